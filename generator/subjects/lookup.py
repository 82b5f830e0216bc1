"""The text of a question's `ask` -> its subject."""

from functools import lru_cache

from engine.quantity import parse_quantity
from generator.subjects.result import Result
from generator.subjects.subject import Subject


@lru_cache(maxsize=4096)
def find_subject(name: str) -> Subject:
    return Result(parse_quantity(name))
