"""A number that remembers how it came about."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from engine.arithmetic import Scalar
from engine.expression.tree import Expr, Name, Number
from engine.hand.polynomial import Polynomial

# A float sum this much smaller than its largest term is zero.
_NOISE = 1e-11


class Term:
    """`value` is a float or exact. `rough` is what one gets who rounds each step to four digits.

    The formula is put together only when it is asked for.
    """

    __slots__ = ("_origin", "_polynomial", "name", "rough", "value")

    def __init__(
        self,
        value: Scalar,
        rough: float,
        origin: tuple[Any, ...],
        name: tuple[int, str] | None = None,
    ) -> None:
        self.value, self.rough, self._origin = value, rough, origin
        self.name = name  # with its sign, if the term is just that
        self._polynomial: Polynomial | None = None

    @classmethod
    def leaf(cls, tree: Expr, value: Scalar, rough: float | None = None) -> Term:
        if isinstance(tree, Number) and float(tree.digits) in (0, 1, -1):
            return cls.whole(round(float(tree.digits)))
        negative = getattr(tree, "function", "") == "-"
        bare = getattr(tree, "argument", None) if negative else tree
        name = (-1 if negative else 1, bare.name) if isinstance(bare, Name) else None
        return cls(value, float(value) if rough is None else rough, ("leaf", tree), name)

    @classmethod
    def whole(cls, number: int) -> Term:
        return cls(number, number, ("whole", number))

    @property
    def literal(self) -> int | None:
        number: int | None = self._origin[1] if self._origin[0] == "whole" else None
        return number

    @property
    def is_plain(self) -> bool:
        return self.name is not None or self.literal in (0, 1, -1)

    @property
    def polynomial(self) -> Polynomial:
        if self._polynomial is None:
            operation, first, *others = self._origin
            if operation == "whole":
                self._polynomial = Polynomial.constant(Fraction(first))
            elif operation == "leaf":
                self._polynomial = Polynomial.of(first)
            elif operation == "+":
                self._polynomial = Polynomial.total(term.polynomial for term in (first, *others))
            elif operation == "*":
                self._polynomial = first.polynomial.times(others[0].polynomial)
            else:
                self._polynomial = first.polynomial.power(others[0])
        return self._polynomial

    @property
    def tree(self) -> Expr:
        return self.polynomial.tree()

    def spread(self, factor: Term | int) -> Term:
        """The product, multiplied out so that like terms can merge."""
        if self._origin[0] == "+":
            return total(term.spread(factor) for term in self._origin[1:])
        if self._origin[0] == "*" and self._origin[2].literal == -1:
            inner: Term = self._origin[1]
            return inner.spread(-_term(factor))
        return self * factor

    def __mul__(self, other: Term | int) -> Term:
        other = _term(other)
        mine, theirs = self.literal, other.literal
        if mine == 0 or theirs == 1:
            return self
        if theirs == 0 or mine == 1:
            return other
        if mine is not None and theirs is not None:
            return Term.whole(mine * theirs)
        name = other.name if mine == -1 else self.name if theirs == -1 else None
        value = _product(self.value, other.value)
        return Term(
            value, self.rough * other.rough, ("*", self, other), name and (-name[0], name[1])
        )

    def __pow__(self, power: int) -> Term:
        if power == 0 or self.literal == 1:
            return ONE
        if power == 1 or (self.literal == -1 and power % 2) or (self.literal == 0 and power > 0):
            return self
        base = Fraction(self.value) if isinstance(self.value, int) else self.value
        rough = self.rough**power if self.rough or power > 0 else float("inf")
        return Term(base**power, rough, ("**", self, power))

    def __truediv__(self, other: Term | int) -> Term:
        return self * _term(other) ** -1

    def __rtruediv__(self, other: int) -> Term:
        return self**-1 * other

    def __add__(self, other: Term | int) -> Term:
        return total((self, _term(other)))

    def __sub__(self, other: Term | int) -> Term:
        return total((self, -_term(other)))

    def __rsub__(self, other: int) -> Term:
        return total((_term(other), -self))

    def __neg__(self) -> Term:
        return self * -1

    def __abs__(self) -> Term:
        return -self if float(self) < 0 else self

    __radd__ = __add__
    __rmul__ = __mul__

    def __float__(self) -> float:
        return float(self.value)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Term | int) and not self - other

    __hash__ = None  # type: ignore[assignment]


ZERO, ONE = Term.whole(0), Term.whole(1)


def _term(number: Term | int) -> Term:
    return number if isinstance(number, Term) else Term.whole(number)


def _product(first: Scalar, second: Scalar) -> Scalar:
    if isinstance(first, Fraction):
        first, second = second, first
    if isinstance(second, Fraction) and not isinstance(first, int | Fraction):
        return first * second.numerator / second.denominator
    return first * second


def total(terms: Iterable[Term]) -> Term:
    kept = [term for term in terms if term.literal != 0]
    if len(kept) < 2:
        return kept[0] if kept else ZERO
    if all(term.literal is not None for term in kept):
        return Term.whole(sum(term.value for term in kept))
    plain = sum(term.value for term in kept if isinstance(term.value, int | Fraction))
    others = [term.value for term in kept if not isinstance(term.value, int | Fraction)]
    value: Scalar = plain
    if others:
        value = sum(others) + (_product(others[0] * 0 + 1, plain) if plain else 0)
    if isinstance(value, float) and abs(value) < _NOISE * max(map(abs, others)):
        value = 0.0
    return Term(value, sum(term.rough for term in kept), ("+", *kept))


class TermArithmetic:
    """Lets a model hold terms. It only has to serve what is done with a finished model."""

    zero, one = ZERO, ONE

    def __init__(self, pi: Scalar) -> None:
        self.pi = Term.leaf(Name("pi"), pi)

    def total(self, terms: Iterable[Term | int]) -> Term:
        return total(map(_term, terms))

    def approx(self, value: Term | int) -> float:
        return float(value)
