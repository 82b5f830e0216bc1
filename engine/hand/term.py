"""A number that remembers how it came about."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any

from engine.arithmetic import Scalar
from engine.expression.tree import Expr, Name, Number
from engine.floats import plain_sum, total_by_hand
from engine.hand.polynomial import Polynomial
from engine.tape.functions import as_float, decisive


class Term:
    """`value` is a float or exact. `rough` is what one gets who rounds each step to four digits.

    The formula is put together only when it is asked for.
    """

    __slots__ = ("_origin", "_polynomial", "literal", "name", "rough", "value")

    def __init__(
        self,
        value: Scalar,
        rough: float,
        origin: tuple[Any, ...],
        name: tuple[int, str] | None = None,
    ) -> None:
        self.value, self.rough, self._origin = value, rough, origin
        self.name = name  # with its sign, if the term is just that
        self.literal: int | None = None  # the whole number, if the term is just that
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
    def named(cls, name: str, value: Scalar, rough: float) -> Term:
        return cls(value, rough, ("leaf", Name(name)), (1, name))

    @classmethod
    def number(cls, value: float) -> Term:
        """A float, which formulas show with 15 digits."""
        whole = _zero_or_one(value)
        return cls(value, value, ("number", value)) if whole is None else cls.whole(whole)

    @staticmethod
    @lru_cache(maxsize=1024, typed=True)
    def whole(number: int) -> Term:
        term = Term(number, number, ("whole", number))
        term.literal = number
        return term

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
            elif operation == "number":
                self._polynomial = Polynomial.of(Number(f"{first:.15g}"))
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
        if not isinstance(other, Term):
            other = Term.whole(other)
        mine, theirs = self.literal, other.literal
        if mine == 0 or theirs == 1:
            return self
        if theirs == 0 or mine == 1:
            return other
        if mine is not None and theirs is not None:
            return Term.whole(mine * theirs)
        name = other.name if mine == -1 else self.name if theirs == -1 else None
        first, second = self.value, other.value
        has_fraction = type(first) is Fraction or type(second) is Fraction
        value = _product(first, second) if has_fraction else first * second
        return Term(
            value, self.rough * other.rough, ("*", self, other), name and (-name[0], name[1])
        )

    def __pow__(self, power: int) -> Term:
        if power == 0 or self.literal == 1:
            return ONE
        if power == 1 or (self.literal == -1 and power % 2) or (self.literal == 0 and power > 0):
            return self
        return self._raised(power) if self.literal is None else _whole_power(self.literal, power)

    def _raised(self, power: int) -> Term:
        base = Fraction(self.value) if type(self.value) is int else self.value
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
        return self * _MINUS_ONE

    def __abs__(self) -> Term:
        return -self if as_float(self) < 0 else self

    __radd__ = __add__
    __rmul__ = __mul__

    def __float__(self) -> float:
        return float(self.value)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Term | int) and not self - other

    __hash__ = None  # type: ignore[assignment]


ZERO, ONE, _MINUS_ONE = Term.whole(0), Term.whole(1), Term.whole(-1)
_RATIONAL = (int, Fraction)


@decisive
def _zero_or_one(value: float) -> int | None:
    """0, 1 or -1, if the value is one of them to 15 digits."""
    if not value or (0.99 < abs(value) < 1.01 and abs(float(f"{value:.15g}")) == 1):
        return round(value)
    return None


@lru_cache(maxsize=1024)
def _whole_power(number: int, power: int) -> Term:
    return Term.whole(number)._raised(power)


def _term(number: Term | int) -> Term:
    return number if isinstance(number, Term) else Term.whole(number)


def _product(first: Scalar, second: Scalar) -> Scalar:
    if type(first) is Fraction:
        first, second = second, first
    if type(second) is Fraction and type(first) not in _RATIONAL:
        return first * second.numerator / second.denominator
    return first * second


def total(terms: Iterable[Term]) -> Term:
    kept = [term for term in terms if term.literal != 0]
    if len(kept) < 2:
        return kept[0] if kept else ZERO
    plain, others, roughs = 0, [], []
    for term in kept:
        roughs.append(term.rough)
        if type(term.value) in _RATIONAL:
            plain += term.value
        else:
            others.append(term.value)
    value: Scalar = plain
    if not others:
        if all(term.literal is not None for term in kept):
            return Term.whole(plain)
    elif isinstance(others[0], float):
        value = total_by_hand(others, plain)
    else:
        value = sum(others) + (_product(others[0] * 0 + 1, plain) if plain else 0)
    return Term(value, plain_sum(roughs), ("+", *kept))


class TermArithmetic:
    """Lets a model hold terms. It only has to serve what is done with a finished model."""

    zero, one = ZERO, ONE

    def __init__(self, pi: Scalar) -> None:
        self.pi = Term.leaf(Name("pi"), pi)

    def total(self, terms: Iterable[Term | int]) -> Term:
        return total(map(_term, terms))

    def approx(self, value: Term | int) -> float:
        return as_float(value)
