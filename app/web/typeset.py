"""A whole class gets the same texts and symbols, so each is typeset once in each language."""

from collections.abc import Callable
from functools import lru_cache

from jinja2 import Environment

from generator.language import current_language


def remember(environment: Environment) -> None:
    for name in "line", "paragraphs", "symbol":
        environment.filters[name] = _remembered(environment.filters[name])


def _remembered(typeset: Callable[[str], object]) -> Callable[[str], object]:
    @lru_cache(maxsize=4096, typed=True)
    def in_language(text: str, _language: str) -> object:
        return typeset(text)

    return lambda text: in_language(text, current_language())
