"""The contract of a kind of question."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Generic, NamedTuple, TypeVar

from markupsafe import Markup

from generator.questions.question import Question
from generator.text.html import math_html
from generator.text.inline import plain
from generator.text.layout import Row
from grader.reading.characters import is_blank

QuestionT = TypeVar("QuestionT", bound=Question)


class Judgement(NamedTuple):
    share: Fraction  # of the points
    feedback: str = ""
    diagnosis: str | None = None


class Kind(ABC, Generic[QuestionT]):
    def __init__(self, question: QuestionT) -> None:
        self.question = question

    @abstractmethod
    def read(self, text: str) -> Any:
        """What the text says, or UnreadableError. It must not depend on the key."""

    @abstractmethod
    def judge(self, reading: Any) -> Judgement: ...

    @abstractmethod
    def read_as(self, reading: Any) -> Row: ...

    @abstractmethod
    def key(self) -> Row: ...

    def collect(self, form: Mapping[str, str]) -> str:
        """The answer's text, from the fields of a submitted form."""
        return form.get(self.question.id, "")

    def is_blank(self, text: str) -> bool:
        return is_blank(text)

    def accepted(self) -> str:
        """For the marker: what else counts as right."""
        return ""

    def suffix(self) -> Row:
        """What stands after the answer field."""
        return ()

    def key_html(self) -> Markup:
        return math_html(self.key())

    def key_text(self) -> str:
        return plain(self.key())
