"""Let a tape take a whole function as one operation.

Such a function must be pure. It takes numbers, lists and tuples of them, and hashable constants; on
a tape, a list arrives as a tuple. Outside a recording, it is simply called.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache, wraps
from operator import getitem
from typing import Any, TypeVar, cast

from engine.tape.recorder import RECORDER, Traced

Function = TypeVar("Function", bound=Callable[..., Any])
Value = TypeVar("Value")


def is_traced(value: object) -> bool:
    return type(value) is Traced


def any_traced(values: Sequence[Any]) -> bool:
    for value in values:
        kind = type(value)
        if kind is Traced or ((kind is list or kind is tuple) and any_traced(value)):
            return True
    return False


def recordable(function: Function) -> Function:
    """The decisions inside it need no guards, so one tape serves however they fall."""

    @wraps(function)
    def call(*arguments: Any) -> Any:
        if (recorder := RECORDER.get()) is None or not any_traced(arguments):
            return function(*arguments)
        return recorder.call(function, *arguments)

    return cast(Function, call)


def decisive(function: Function) -> Function:
    """Its result steers the calculation, so a tape holds only for that result."""

    @wraps(function)
    def call(*arguments: Any) -> Any:
        if (recorder := RECORDER.get()) is None or not any_traced(arguments):
            return function(*arguments)
        return recorder.call(function, *arguments).decided()

    return cast(Function, call)


def costly(remembered: int = 0) -> Callable[[Function], Function]:
    """Like `recordable`, but it never sees values that a failed guard has made meaningless.

    Tapes share its last `remembered` results.
    """

    def decorate(function: Function) -> Function:
        on_tape = lru_cache(remembered)(function) if remembered else function

        @wraps(function)
        def call(*arguments: Any) -> Any:
            if (recorder := RECORDER.get()) is None or not any_traced(arguments):
                return function(*arguments)
            recorder.checkpoints.append(len(recorder.operations))
            return recorder.call(on_tape, *arguments)

        return cast(Function, call)

    return decorate


def decided(value: Value) -> Value:
    """A recorded function's result itself, as if the function were `decisive`."""
    result: Any = value
    return cast(Value, result.decided()) if type(result) is Traced else value


def settled(number: Any) -> Any:
    """A number that is 0, 1 or -1 is taken to be so always, which spares what is done with it."""
    return number.decided() if type(number) is Traced and number.value in (0, 1, -1) else number


def unpacked(values: list[float]) -> list[float]:
    """The entries of a recorded function's result. Its length and its zeros are guarded."""
    whole: Any = values
    if type(whole) is not Traced:
        return values
    pattern, call = bytes(map(bool, whole.value)), whole.recorder.call
    bool(call(has_pattern, whole, pattern))
    entries: list[Any] = [
        call(getitem, whole, n) if is_filled else 0.0 for n, is_filled in enumerate(pattern)
    ]
    for entry in filter(is_traced, entries):
        entry.is_guarded = True
    return entries


def has_pattern(values: list[float], pattern: bytes) -> bool:
    return bytes(map(bool, values)) == pattern


def as_float(value: Any) -> float:
    """Like `float`, for a number or for a term of a hand method, but a recording can follow it."""
    if type(value) is float or type(value) is Traced:
        return cast(float, value)
    return as_float(value.value) if hasattr(value, "rough") else float(value)
