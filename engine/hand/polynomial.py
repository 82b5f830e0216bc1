"""Just enough algebra for tidy formulas: like terms merge, and brackets stay."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from engine.expression.compose import added, operations, raised, ratio, terms_of
from engine.expression.tree import PRODUCT, SUM, Call, Chain, Expr, Name, Number, precedence

_LONGEST_DENOMINATOR = 420
_LONGEST_NUMERATOR = 8  # operations


class Monomial(NamedTuple):
    factor: Fraction
    powers: tuple[tuple[Expr, int], ...]

    def tree(self) -> Expr:
        powers = sorted(self.powers, key=lambda pair: _place_in_product(pair[0]))
        above = [raised(base, power) for base, power in powers if power > 0]
        below = [raised(base, -power) for base, power in powers if power < 0]
        brackets = [base for base in above if precedence(base) == SUM]
        factor = self.factor
        is_long = abs(factor.numerator) > 20 and 10**15 % factor.denominator == 0
        is_decimal = is_long or (not self.powers and factor.numerator not in (1, -1))
        if factor.denominator > (1 if is_decimal else _LONGEST_DENOMINATOR):
            above.insert(0, Number(f"{abs(float(factor)):.15g}"))
            factor = Fraction(1 if factor > 0 else -1)
        is_short = len(above) == 1 and below and operations(above[0]) < _LONGEST_NUMERATOR
        is_quotient = is_short or any(precedence(base) == SUM for base in below)
        if not brackets or is_quotient or not (below or factor.denominator > 1):
            return ratio(factor, sorted(above, key=brackets.__contains__), below)
        # A long bracket stands beside the fraction, where a line can break inside it.
        front = ratio(factor, [base for base in above if base not in brackets], below)
        assert isinstance(front, Chain)
        return Chain((*front.operands, *brackets), front.operators + ("*",) * len(brackets))


def _place_in_product(base: Expr) -> int:
    """By custom it is qL and F sin θ: lengths come late, and sines last."""
    name = base.name if isinstance(base, Name) else ""
    if name.startswith(("sin ", "cos ")) or (isinstance(base, Call) and base.function != "sqrt"):
        return 2
    return int(re.fullmatch(r"[Llabh](?:[_\d].*)?", name) is not None)


class Polynomial:
    __slots__ = ("monomials",)

    def __init__(self, monomials: Iterable[Monomial]) -> None:
        self.monomials = [monomial for monomial in monomials if monomial.factor]

    @classmethod
    def constant(cls, value: Fraction) -> Polynomial:
        return cls([Monomial(value, ())])

    @classmethod
    def of(cls, tree: Expr) -> Polynomial:
        match tree:
            case Number(digits):
                return cls.constant(Fraction(digits))
            case Call("-", argument):
                return cls(Monomial(-m.factor, m.powers) for m in cls.of(argument).monomials)
            case Chain((base, Number(digits)), ("**",)) if digits.isdigit():
                return cls.of(base).power(int(digits))
            case Chain() if precedence(tree) == SUM:
                return cls.total(map(cls.of, terms_of(tree)))
            case Chain((first, *others), operators) if precedence(tree) == PRODUCT:
                product = cls.of(first)
                for operator, other in zip(operators, others, strict=True):
                    product = product.times(cls.of(other).power(1 if operator == "*" else -1))
                return product
        return cls([Monomial(Fraction(1), ((tree, 1),))])

    @classmethod
    def total(cls, parts: Iterable[Polynomial]) -> Polynomial:
        merged: dict[frozenset[tuple[Expr, int]], Monomial] = {}
        for factor, powers in (monomial for part in parts for monomial in part.monomials):
            earlier = merged.get(frozenset(powers), Monomial(Fraction(0), powers))
            merged[frozenset(powers)] = Monomial(earlier.factor + factor, earlier.powers)
        return cls(merged.values())

    def _as_one(self) -> Monomial:
        if len(self.monomials) == 1:
            return self.monomials[0]
        sign = -1 if all(monomial.factor < 0 for monomial in self.monomials) else 1
        inner = added([m._replace(factor=sign * m.factor).tree() for m in self.monomials])
        return Monomial(Fraction(sign), ((inner, 1),))

    def times(self, other: Polynomial) -> Polynomial:
        if not self.monomials or not other.monomials:
            return Polynomial([])
        for sign, rest in (self, other), (other, self):
            if [abs(m.factor) == 1 and not m.powers for m in sign.monomials] == [True]:
                factor = sign.monomials[0].factor
                return Polynomial(Monomial(factor * m.factor, m.powers) for m in rest.monomials)
        first, second = self._as_one(), other._as_one()
        powers = dict(first.powers)
        for base, power in second.powers:
            powers[base] = powers.get(base, 0) + power
        kept = tuple(pair for pair in powers.items() if pair[1])
        return Polynomial([Monomial(first.factor * second.factor, kept)])

    def power(self, power: int) -> Polynomial:
        if power == 1 or not self.monomials:
            return self
        factor, powers = self._as_one()
        return Polynomial([Monomial(factor**power, tuple((b, n * power) for b, n in powers))])

    def tree(self) -> Expr:
        return added([monomial.tree() for monomial in self.monomials], plus_first=False)
