"""Piecewise polynomials along a member, as sums of Macaulay brackets."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import factorial
from typing import NamedTuple, Self

from engine.arithmetic import Arithmetic, Scalar
from engine.model import SAME_PLACE


class Bracket(NamedTuple):
    """factor · <x - start>^order / order!, which is zero before `start`."""

    start: Scalar
    order: int
    factor: Scalar


@dataclass(slots=True)
class Curve:
    arithmetic: Arithmetic
    length: Scalar
    brackets: list[Bracket]

    def _with(self, brackets: Iterable[Bracket]) -> Self:
        return type(self)(self.arithmetic, self.length, list(brackets))

    def __add__(self, other: Self) -> Self:
        return self._with(self.brackets + other.brackets)

    def times(self, scale: Scalar) -> Self:
        return self._with(Bracket(a, n, factor * scale) for a, n, factor in self.brackets)

    def plus_line(self, value: Scalar, slope: Scalar = 0) -> Self:
        zero = self.arithmetic.zero
        line = (Bracket(zero, 0, value), Bracket(zero, 1, slope))
        return self._with(self.brackets + [bracket for bracket in line if bracket.factor != 0])

    def integral(self) -> Self:
        return self._with(Bracket(a, n + 1, factor) for a, n, factor in self.brackets)

    def derivative(self) -> Self:
        return self._with(Bracket(a, n - 1, factor) for a, n, factor in self.brackets if n)

    def at(self, x: Scalar, after: bool = True) -> Scalar:
        """The value just after `x`, or just before it."""
        approx = self.arithmetic.approx
        margin = SAME_PLACE * approx(self.length)
        reach = approx(x) + (margin if after else -margin)
        return self.arithmetic.total(
            [
                factor * self.arithmetic.total((x, -start)) ** order / factorial(order)
                for start, order, factor in self.brackets
                if approx(start) < reach
            ]
        )

    def at_end(self) -> Scalar:
        """The value past every load, one at the very end included."""
        return self.at(self.length) if self.brackets else self.arithmetic.zero

    def breaks(self) -> list[Scalar]:
        """The ends of the polynomial pieces, in order."""
        approx = self.arithmetic.approx
        margin = SAME_PLACE * approx(self.length)
        places = [self.arithmetic.zero]
        for start in sorted((bracket.start for bracket in self.brackets), key=approx):
            if approx(places[-1]) + margin < approx(start) < approx(self.length) - margin:
                places.append(start)
        return [*places, self.length]
