"""Exact work can grow without bound, so it runs against a size limit and a clock."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from engine.errors import LimitError

SECONDS = 5.0
MAX_TERMS = 4000

_deadline: ContextVar[float | None] = ContextVar("deadline", default=None)


def too_large() -> LimitError:
    return LimitError(
        "the model is too large for an exact solution. Use fewer members, symbols or different "
        "slopes, or solve it in numbers."
    )


@contextmanager
def time_limit(seconds: float = SECONDS) -> Iterator[None]:
    """Counts this thread's processor time, so a busy machine refuses nothing more."""
    token = _deadline.set(time.thread_time() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)


def spend(terms: int = 0) -> None:
    deadline = _deadline.get()
    if terms > MAX_TERMS or (deadline is not None and time.thread_time() > deadline):
        raise too_large()
