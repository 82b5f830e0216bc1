"""What pages would typeset again and again is remembered, for each language."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import lru_cache

from jinja2 import Environment

from generator.language import current_language
from generator.questions.question import Question
from grader.preview import Preview, preview

_LONGEST = 1000  # characters of an answer that is remembered


def remember(environment: Environment) -> None:
    """A whole class gets the same texts and symbols."""
    for name in "line", "math", "paragraphs", "symbol":
        environment.filters[name] = _remembered(environment.filters[name])


def _remembered(typeset: Callable[[Hashable], object]) -> Callable[[Hashable], object]:
    @lru_cache(maxsize=4096, typed=True)
    def in_language(text: Hashable, _language: str) -> object:
        return typeset(text)

    return lambda text: in_language(text, current_language())


@dataclass(frozen=True)
class _Asked:
    """A question that can be a key."""

    question: Question = field(compare=False)
    content: str


def reading_of(question: Question, text: str) -> Preview:
    """The review and the receipt show the same readings within moments."""
    if len(text) > _LONGEST:
        return preview(question, text)
    return _reading(_Asked(question, question.model_dump_json()), text, current_language())


@lru_cache(maxsize=4096)
def _reading(asked: _Asked, text: str, _language: str) -> Preview:
    return preview(asked.question, text)
