"""The sheet on which a hand method works."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import NamedTuple

from engine.arithmetic import FLOATS, Arithmetic, Scalar
from engine.dimension import Dimension
from engine.echelon import Echelon
from engine.errors import UnsupportedError
from engine.floats import rounded
from engine.hand.blocks import Block, Equations, Grid, Heading, Picture, Step
from engine.hand.term import ZERO, Term
from engine.phrase import Phrase
from engine.tape.functions import as_float

_ELIMINATION_NOISE = 1e-12


class Unknown(NamedTuple):
    symbol: str
    dimension: Dimension
    label: Phrase
    is_result: bool = False


class Work:
    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic  # of the terms' values
        self.blocks: list[Block] = []
        self.steps: dict[str, Step] = {}
        self.unknowns: list[Term] = []  # the redundants or displacements that the method solves for
        self.case: str | None = None
        self.key_picture: Picture | None = None  # what a guided question needs to be understood
        self._tag = ""
        self.is_minor = False
        self._part: Phrase | None = None

    def add(self, block: Block) -> None:
        self.blocks.append(block)

    def heading(self, text: Phrase) -> None:
        self.blocks.append(Heading(text, self.case, self._part is not None))

    @contextmanager
    def as_part(self, part: Phrase) -> Iterator[None]:
        self._part = part
        try:
            yield
        finally:
            self._part = None

    @contextmanager
    def tagged(self, tag: str, minor: bool = False) -> Iterator[None]:
        """Every symbol inside gets `tag` in its superscript."""
        outer = self._tag, self.is_minor
        self._tag, self.is_minor = ",".join(filter(None, (self._tag, tag))), minor
        try:
            yield
        finally:
            self._tag, self.is_minor = outer

    def symbol(self, symbol: str) -> str:
        joint = "^" if "^" not in symbol else "" if self._tag.startswith("(") else ","
        return symbol + joint + self._tag if self._tag else symbol

    def scalar(self, term: Term) -> Scalar:
        if type(term.value) in (int, Fraction):
            return self.arithmetic.one * term.value.numerator / term.value.denominator
        return term.value

    def constant(self, value: Scalar) -> Term:
        """A number that is read off the geometry."""
        if self.arithmetic is FLOATS:
            return Term.number(value)
        from engine.exact.formula import formula

        return Term.leaf(formula(value), value)

    def step(
        self,
        symbol: str,
        formula: Term,
        dimension: Dimension,
        label: Phrase,
        is_result: bool = False,
    ) -> Term:
        """A zero drops out of later formulas, unless it is a result: one may get that wrong."""
        unknown = Unknown(symbol, dimension, label, is_result)
        return self._record(unknown, formula, formula.value, formula.rough)

    def named(self, symbol: str, formula: Term, dimension: Dimension, label: Phrase) -> Term:
        """A step, unless the formula is as short as its name would be."""
        return formula if formula.is_plain else self.step(symbol, formula, dimension, label)

    def _record(
        self, unknown: Unknown, formula: Term | Equations, value: Scalar, rough: float
    ) -> Term:
        symbol = self.symbol(unknown.symbol)
        key = f"{symbol}#{len(self.steps)}"
        result = Term.named(key, value, rounded(rough, 4) if value else 0.0)
        step = Step(
            key,
            symbol,
            formula,
            result,
            unknown.dimension,
            unknown.label,
            self.case,
            self._part,
            self.is_minor,
        )
        self.steps[key] = step
        self.blocks.append(step)
        is_certain = isinstance(formula, Term) and formula.literal == 0
        return result if value or (unknown.is_result and not is_certain) else ZERO

    def solve(self, matrix: Grid, right: Sequence[Term], unknowns: Sequence[Unknown]) -> list[Term]:
        """One unknown by division, two by Cramer's rule, and more by elimination."""
        count = len(unknowns)
        if all(bool(matrix[i][j]) == (i == j) for i in range(count) for j in range(count)):
            quotients = [right[i] / matrix[i][i] for i in range(count)]
            return [
                self._record(u, x, x.value, x.rough)
                for u, x in zip(unknowns, quotients, strict=True)
            ]
        first = len(self.steps)
        keys = [f"{self.symbol(u.symbol)}#{first + n}" for n, u in enumerate(unknowns)]
        equations = Equations(matrix, right, keys)
        rows = [[*row, side] for row, side in zip(matrix, right, strict=True)]
        values = solved([[self.scalar(entry) for entry in row] for row in rows])
        if values is None:
            raise UnsupportedError("the stiffnesses differ too much for a hand calculation.")
        if not self.is_minor:
            self.blocks.append(equations)
        if count == 2:
            (a, b), (c, d) = matrix
            tops = d * right[0] - b * right[1], a * right[1] - c * right[0]
            quotients = [top / (a * d - b * c) for top in tops]
            return [
                self._record(u, x, x.value, x.rough)
                for u, x in zip(unknowns, quotients, strict=True)
            ]
        rough = solved([[as_float(entry.rough) for entry in row] for row in rows]) or [0.0] * count
        return [
            self._record(unknown, equations, value, as_float(estimate))
            for unknown, value, estimate in zip(unknowns, values, rough, strict=True)
        ]


def solved(rows: Sequence[Sequence[Scalar]]) -> list[Scalar] | None:
    """Each row ends with its right side. None if the matrix is singular."""
    count = len(rows)
    echelon = Echelon([dict(enumerate(row)) for row in rows], range(count), _ELIMINATION_NOISE)
    return None if echelon.free else [echelon.pivots[n].get(count, 0) for n in range(count)]


def placeholder(symbol: str) -> Term:
    """An unknown, to be shown in a relation."""
    return Term.named(f"{symbol}#", 1, 1.0)
