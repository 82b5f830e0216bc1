"""What element and assembly code needs of a kind of number, beyond + - * and /."""

import math
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias

# A float, or an exact expression. Code that handles one never writes a float literal.
Scalar: TypeAlias = Any

# A sum this much smaller than its largest term is rounding noise.
CANCELLED = 1e-12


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


class Floats:
    zero = 0.0
    one = 1.0
    pi = math.pi

    def number(self, digits: str) -> float:
        return float(digits)

    def symbol(self, name: str, value: float) -> float:
        return value

    def call(self, function: str, argument: float) -> float:
        return _FUNCTIONS[function](argument)

    def power(self, base: float, exponent: float) -> float:
        return math.pow(base, exponent)

    def hypot(self, dx: float, dy: float) -> float:
        return math.sqrt(dx * dx + dy * dy)

    def total(self, terms: Sequence[float]) -> float:
        result = math.fsum(terms)
        if result == 0 or abs(result) < CANCELLED * max(map(abs, terms)):
            return 0.0
        return result

    def approx(self, value: float) -> float:
        return value


FLOATS = Floats()
