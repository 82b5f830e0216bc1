"""The variables of exact polynomials: symbols, square roots, sines and cosines."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import flint

from engine.exact.budget import spend, too_large
from engine.expression.tree import Expr

Polynomial: TypeAlias = Any  # flint.fmpq_mpoly
Ball: TypeAlias = Any  # flint.arb: a number with a rigorous error bound

flint.ctx.prec = 2048
MAX_ATOMS = 80
RING: Any = flint.fmpq_mpoly_ctx.get(("x", MAX_ATOMS), "lex")
ONE: Polynomial = RING.constant(1)


@dataclass(frozen=True, slots=True)
class Atom:
    number: int
    tree: Expr
    variable: Polynomial
    ball: Ball
    square: Polynomial | None = None  # for a root or a sine, in terms of earlier atoms

    @property
    def is_surd(self) -> bool:
        """The root of a whole number."""
        return self.square is not None and bool(self.square.is_constant())


class Atoms:
    """A later atom gets an earlier variable, so that dividing by r² - square removes r²."""

    def __init__(self) -> None:
        self._by_tree: dict[Expr, Atom] = {}
        self._in_order: list[Atom] = []
        self.relations: list[Polynomial] = []  # r² - square for each root or sine, the last first
        self.circles: list[tuple[Atom, Atom]] = []  # the cosine and sine of each free angle

    def get(self, tree: Expr, ball: Ball, square: Polynomial | None = None) -> Atom:
        if tree not in self._by_tree:
            if len(self._in_order) == MAX_ATOMS:
                raise too_large()
            variable = RING.gen(MAX_ATOMS - 1 - len(self._in_order))
            self._by_tree[tree] = Atom(len(self._in_order), tree, variable, ball, square)
            self._in_order.append(self._by_tree[tree])
            if square is not None:
                self.relations.insert(0, variable**2 - square)
        return self._by_tree[tree]

    def _powers(self, exponents: tuple[int, ...]) -> list[tuple[Atom, int]]:
        pairs = zip(self._in_order, reversed(exponents), strict=False)
        return [(atom, int(power)) for atom, power in pairs if power > 0]

    def used_in(self, polynomial: Polynomial) -> list[Atom]:
        return [atom for atom, _ in self._powers(polynomial.degrees())]

    def terms(self, polynomial: Polynomial) -> list[tuple[Any, list[tuple[Atom, int]]]]:
        """Each term's rational factor and its powers of atoms."""
        spend(len(polynomial))
        return [(factor, self._powers(powers)) for powers, factor in polynomial.terms()]

    def ball(self, polynomial: Polynomial) -> Ball:
        total = flint.arb(0)
        for factor, powers in self.terms(polynomial):
            term = flint.arb(factor)
            for atom, power in powers:
                term *= atom.ball**power
            total += term
        return total

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        """With no root or sine to a power above 1."""
        for relation in self.relations:
            spend(len(polynomial))
            polynomial %= relation
        return polynomial

    def reduced_to_sines(self, polynomial: Polynomial) -> Polynomial:
        """With no cosine to a power above 1."""
        polynomial = self.reduced(polynomial)
        for cos, sin in self.circles:
            if polynomial.degrees()[MAX_ATOMS - 1 - cos.number] < 2:
                continue
            swap = [
                sin.variable if x == cos.variable else cos.variable if x == sin.variable else x
                for x in RING.gens()
            ]
            polynomial = (polynomial.compose(*swap) % (sin.variable**2 - sin.square)).compose(*swap)
        return polynomial

    def rationalised(self, top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
        """The same ratio with no root below the line."""
        top, bottom = self.reduced(top), self.reduced(bottom)
        while roots := [atom for atom in self.used_in(bottom) if atom.square is not None]:
            root = roots[-1].variable
            conjugate = bottom - 2 * root * bottom.derivative(str(root))
            product = self.reduced(times(bottom, conjugate))
            if product.is_zero():
                break  # nested roots need not be independent
            top, bottom = cancelled(self.reduced(times(top, conjugate)), product)
        return top, bottom


def times(left: Polynomial, right: Polynomial) -> Polynomial:
    spend(len(left) * len(right) // 200)
    product = left * right
    spend(len(product) // 10)
    return product


def cancelled(top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    if bottom.is_one():
        return top, bottom
    common = bottom if bottom.is_constant() else top.gcd(bottom) * bottom.leading_coefficient()
    return top / common, bottom / common
