"""What element and assembly code needs of a kind of number, beyond + - * and /."""

import math
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias

from engine import floats
from engine.tape.functions import recordable
from engine.tape.recorder import RECORDER, Recorder, Traced

# A float, or an exact expression. Code that handles one never writes a float literal.
Scalar: TypeAlias = Any


class Arithmetic(Protocol):
    zero: Scalar
    one: Scalar
    pi: Scalar

    def number(self, digits: str) -> Scalar: ...

    def symbol(self, name: str, value: float) -> Scalar: ...

    def call(self, function: str, argument: Scalar) -> Scalar: ...

    def power(self, base: Scalar, exponent: Scalar) -> Scalar: ...

    def hypot(self, dx: Scalar, dy: Scalar) -> Scalar: ...

    def total(self, terms: Sequence[Scalar]) -> Scalar:
        """The sum; exactly zero where the terms cancel."""

    def approx(self, value: Scalar) -> float:
        """The value as a float, to settle signs and order."""


def _trigonometric(function: Callable[[float], float]) -> Callable[[float], float]:
    def exact_at_zeros(angle: float) -> float:
        value = function(angle)
        return 0.0 if abs(value) < 1e-15 * abs(angle) else value

    return exact_at_zeros


_sin, _cos = _trigonometric(math.sin), _trigonometric(math.cos)
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sqrt": math.sqrt,
    "sin": _sin,
    "cos": _cos,
    "tan": lambda angle: _sin(angle) / _cos(angle),
    "cot": lambda angle: _cos(angle) / _sin(angle),
    "asin": math.asin,
    "acos": math.acos,
    "atan": math.atan,
    "abs": abs,
}


@recordable
def _call(function: str, argument: float) -> float:
    return _FUNCTIONS[function](argument)


_power = recordable(math.pow)


def _recorded_total(recorder: Recorder, terms: Sequence[Scalar]) -> Scalar:
    kept: list[Scalar] = [term for term in terms if type(term) is Traced or term]
    if Traced not in map(type, kept):
        return floats.total(kept)
    if len(kept) == 1:
        return kept[0]
    result = (
        recorder.call(floats.total_of_two, *kept)
        if len(kept) == 2
        else recorder.call(floats.total, kept)
    )
    # Terms that cancel once mostly cancel always, and a plain zero spares what follows from it.
    return result if result.value or result else 0.0


class Floats:
    zero = 0.0
    one = 1.0
    pi = math.pi

    def number(self, digits: str) -> float:
        return float(digits)

    def symbol(self, name: str, value: float) -> float:
        return value

    def call(self, function: str, argument: float) -> float:
        return _call(function, argument)

    def power(self, base: float, exponent: float) -> float:
        return _power(base, exponent)

    def hypot(self, dx: float, dy: float) -> float:
        return floats.hypot(dx, dy)

    def total(self, terms: Sequence[float]) -> float:
        if (recorder := RECORDER.get()) is not None:
            result: float = _recorded_total(recorder, terms)
            return result
        return floats.total_of_two(*terms) if len(terms) == 2 else floats.total(terms)

    def approx(self, value: float) -> float:
        return value


FLOATS = Floats()
