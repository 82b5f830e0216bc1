"""Piecewise polynomials along a member, as sums of Macaulay brackets."""

from dataclasses import dataclass
from math import factorial
from typing import Self

from engine.arithmetic import Arithmetic, Scalar
from engine.model import SAME_PLACE

# A start, an order and a factor: factor · <x - start>^order / order!, and zero before the start.
Bracket = tuple[Scalar, int, Scalar]


@dataclass(slots=True)
class Curve:
    arithmetic: Arithmetic
    length: Scalar
    brackets: list[Bracket]

    def _with(self, brackets: list[Bracket]) -> Self:
        return type(self)(self.arithmetic, self.length, brackets)

    def __add__(self, other: Self) -> Self:
        return self._with(self.brackets + other.brackets)

    def times(self, scale: Scalar) -> Self:
        return self._with([(a, n, factor * scale) for a, n, factor in self.brackets])

    def plus_line(self, value: Scalar, slope: Scalar = 0) -> Self:
        zero, brackets = self.arithmetic.zero, self.brackets.copy()
        if value != 0:
            brackets.append((zero, 0, value))
        if slope != 0:
            brackets.append((zero, 1, slope))
        return self._with(brackets)

    def integral(self) -> Self:
        return self._with([(a, n + 1, factor) for a, n, factor in self.brackets])

    def derivative(self) -> Self:
        return self._with([(a, n - 1, factor) for a, n, factor in self.brackets if n])

    def at(self, x: Scalar, after: bool = True) -> Scalar:
        """The value just after `x`, or just before it."""
        arithmetic = self.arithmetic
        if not self.brackets:
            return arithmetic.zero
        approx, zero = arithmetic.approx, arithmetic.zero
        margin = SAME_PLACE * approx(self.length)
        reach = approx(x) + margin if after else approx(x) - margin
        terms, has_begun = [], reach > 0
        for start, order, factor in self.brackets:
            if has_begun if start is zero else approx(start) < reach:
                if order:
                    arm = x if start is zero else arithmetic.total((x, -start))
                    factor = factor * arm**order / factorial(order)
                terms.append(factor)
        return arithmetic.total(terms)

    def at_end(self) -> Scalar:
        """The value past every load, one at the very end included."""
        return self.at(self.length)

    def breaks(self) -> list[Scalar]:
        """The ends of the polynomial pieces, in order."""
        approx = self.arithmetic.approx
        margin = SAME_PLACE * approx(self.length)
        places = [self.arithmetic.zero]
        for start in sorted((start for start, _, _ in self.brackets), key=approx):
            if approx(places[-1]) + margin < approx(start) < approx(self.length) - margin:
                places.append(start)
        return [*places, self.length]
