"""The failures that a user can cause and mend. Anything else is a bug."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Self


class LoadcaseError(Exception):
    """Says where, what, and how to mend it."""

    kind = "invalid"

    def __init__(self, cause: str, key: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.key = key
        self.source = ""

    def __str__(self) -> str:
        return ": ".join(part for part in (self.source, self.key, self.cause) if part)

    def under(self, key: str) -> Self:
        self.key = ".".join(part for part in (key, self.key) if part)
        return self


class InvalidError(LoadcaseError):
    """The input is wrong."""


class UnknownNameError(InvalidError):
    """The input names something that is not there, whatever its numbers are."""


class MechanismError(LoadcaseError):
    """The structure can move without deforming."""

    kind = "mechanism"


class LimitError(LoadcaseError):
    """The input is larger than a stated limit."""

    kind = "limit"


class UnsupportedError(LoadcaseError):
    """The input is right, but this cannot be done with it."""

    kind = "unsupported"


class at_key:
    """Put `key` in front of the key of any failure inside. As a class, it is quick to enter."""

    __slots__ = ("key",)

    def __init__(self, key: str) -> None:
        self.key = key

    def __enter__(self) -> None:
        pass

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        if isinstance(error, LoadcaseError):
            error.under(self.key)


@contextmanager
def in_source(source: str) -> Iterator[None]:
    """Name the file that any failure inside belongs to."""
    try:
        yield
    except LoadcaseError as error:
        error.source = error.source or source
        raise


def listing(names: Iterable[str], most: int = 12) -> str:
    """Join names for a message.

    >>> listing("ABC"), listing("ABCDE", most=2)
    ('A, B and C', 'A, B and 3 more')
    """
    shown = list(names)
    if len(shown) > most:
        shown[most:] = [f"{len(shown) - most} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def no_such(noun: str, name: str, known: Iterable[str], key: str = "") -> InvalidError:
    names = list(known)
    if len(names) > 1:
        choices = f"The {noun}s are {listing(names, most=26)}."
    else:
        choices = f"The only {noun} is {names[0]}." if names else f"There are no {noun}s."
    return UnknownNameError(f'there is no {noun} "{name[:60]}". {choices}', key)
