"""A question with one right option."""

from typing import Literal, Self

from generator.language import LANGUAGES, Localized, speaking
from generator.questions.question import Draft, Question, Stored


class Option(Stored):
    id: str
    text: Localized


class ChoiceQuestion(Question):
    kind: Literal["choice"] = "choice"
    answer: str  # an option's id
    options: list[Option]

    @classmethod
    def build(cls, draft: Draft) -> Self:
        texts: dict[str, Localized] = {}
        for language in LANGUAGES:
            with speaking(language):
                for option, text in (draft.wording.options or dict)().items():
                    texts.setdefault(option, {})[language] = text
        options = [Option(id=option, text=text) for option, text in texts.items()]
        return cls(**draft.shared_fields(), answer=draft.value, options=options)
