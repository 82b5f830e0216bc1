"""An exact number: a ratio of polynomials in atoms.

While a calculation runs, a root is a variable like any other, so common factors cancel. What the
polynomials cannot see (that √2² - 2 is zero) is decided by a value to 600 digits that goes along.
"""

from __future__ import annotations

import flint

from engine.exact.atoms import ONE, RING, Atoms, Ball, Polynomial, cancelled, times
from engine.exact.budget import spend, too_large

_CERTAIN = flint.arb(10) ** -300
_MAX_BITS = 50_000
_MAX_DEGREE = 200


class Exact:
    __slots__ = ("atoms", "ball", "bottom", "top")

    def __init__(self, atoms: Atoms, top: Polynomial, bottom: Polynomial, ball: Ball) -> None:
        self.atoms, self.top, self.bottom, self.ball = atoms, top, bottom, ball

    @classmethod
    def rational(cls, atoms: Atoms, numerator: int, denominator: int = 1) -> Exact:
        value = flint.fmpq(numerator, denominator)
        return cls(atoms, RING.constant(value), ONE, flint.arb(value))

    def _like(self, other: Exact | int) -> Exact:
        return other if isinstance(other, Exact) else Exact.rational(self.atoms, other)

    def _ratio(self, top: Polynomial, bottom: Polynomial, ball: Ball) -> Exact:
        if ball.contains(0):
            if not ball.rad() < _CERTAIN:
                raise too_large()
            return self._like(0)
        top, bottom = cancelled(top, bottom)
        spend(len(top) + len(bottom))
        # Roots of plain numbers leave the denominator at once, or they would pile up there.
        has_roots = bool(self.atoms.relations)
        if has_roots and (len(bottom) == 1 or self._is_plain(bottom / bottom.term_content())):
            top, bottom = self._without_surds_below(top, bottom)
        return Exact(self.atoms, top, bottom, ball)

    def _is_plain(self, polynomial: Polynomial) -> bool:
        return all(atom.is_surd for atom in self.atoms.used_in(polynomial))

    def _without_surds_below(
        self, top: Polynomial, bottom: Polynomial
    ) -> tuple[Polynomial, Polynomial]:
        symbolic = ONE
        if not bottom.is_constant():
            for atom, power in self.atoms.terms(bottom.term_content())[0][1]:
                symbolic *= ONE if atom.is_surd else atom.variable**power
        top, plain = self.atoms.rationalised(top, bottom / symbolic)
        return cancelled(top, plain * symbolic)

    def __add__(self, other: Exact | int) -> Exact:
        other = self._like(other)
        if not self or not other:
            return self or other
        mine, theirs = cancelled(self.bottom, other.bottom)
        top = times(self.top, theirs) + times(other.top, mine)
        return self._ratio(top, times(self.bottom, theirs), self.ball + other.ball)

    def __mul__(self, other: Exact | int) -> Exact:
        if isinstance(other, int) and abs(other) == 1 and not self.atoms.relations:
            return self if other == 1 else -self
        other = self._like(other)
        if not self or not other:
            return self._like(0)
        top_1, bottom_2 = cancelled(self.top, other.bottom)
        top_2, bottom_1 = cancelled(other.top, self.bottom)
        return self._ratio(times(top_1, top_2), times(bottom_1, bottom_2), self.ball * other.ball)

    def __truediv__(self, other: Exact | int) -> Exact:
        other = self._like(other)
        if not other:
            raise ZeroDivisionError
        return self * Exact(self.atoms, other.bottom, other.top, 1 / other.ball)

    def __pow__(self, exponent: int) -> Exact:
        factors = [*self.top.coeffs(), *self.bottom.coeffs()]
        bits = max(factor.height_bits() for factor in factors)
        degree = max(self.top.total_degree(), self.bottom.total_degree(), 1)
        if bits * abs(exponent) > _MAX_BITS or degree * abs(exponent) > _MAX_DEGREE:
            raise too_large()
        result = self._like(1)
        for _ in range(abs(exponent)):
            result = result * self if exponent > 0 else result / self
        return result

    def __neg__(self) -> Exact:
        return Exact(self.atoms, -self.top, self.bottom, -self.ball)

    def __abs__(self) -> Exact:
        return -self if self.ball < 0 else self

    def __sub__(self, other: Exact | int) -> Exact:
        return self + -other

    def __rsub__(self, other: int) -> Exact:
        return -self + other

    def __rtruediv__(self, other: int) -> Exact:
        return self._like(other) / self

    __radd__ = __add__
    __rmul__ = __mul__

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Exact | int) and bool(self.ball.overlaps(self._like(other).ball))

    def __hash__(self) -> int:
        return hash(float(self.ball))

    def __float__(self) -> float:
        return float(self.ball)

    @property
    def size(self) -> int:
        return len(self.top) + len(self.bottom)
