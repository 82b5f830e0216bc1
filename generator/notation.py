"""A model's numbers as the sheet names them: by the givens' symbols wherever there are any."""

from fractions import Fraction

from engine.arithmetic import FLOATS, Scalar
from engine.dimension import Dimension
from engine.errors import LoadcaseError
from engine.exact.budget import time_limit
from engine.exact.formula import formula
from engine.exact.results import load_symbols
from engine.expression.compose import added, fraction_parts, multiplied, negated, split_sign
from engine.expression.evaluation import evaluate
from engine.expression.parser import parse
from engine.expression.tree import Expr, Number, names_in, to_text
from engine.hand.polynomial import Polynomial
from engine.hand.term import Term
from engine.model import Model
from generator.analysis import Analysis
from generator.text.layout import Row, Text, row_of
from generator.text.numbers import number_text, with_unit
from generator.units import base_unit

DIGITS = 6


class Notation:
    def __init__(self, analysis: Analysis) -> None:
        self.loads = load_symbols(analysis.spec)
        self._values = analysis.values
        self.model: Model = analysis.model
        if analysis.values:
            try:
                with time_limit():
                    self.model = analysis.exact.model
            except LoadcaseError:
                pass  # too large for symbols: it is labelled with numbers

    def tree(self, value: Scalar) -> Expr:
        if isinstance(value, float | int):
            return Number(f"{value:.{DIGITS}g}")
        tree = self._tidied(value.tree) if isinstance(value, Term) else formula(value, self.loads)
        if not names_in(tree) - {"pi"}:
            return Number(f"{float(value):.{DIGITS}g}")
        return _with_decimal_factor(tree)

    def _tidied(self, tree: Expr) -> Expr:
        """A hand method's formula keeps its brackets. A label should be as short as it can be."""
        arithmetic = self.model.arithmetic
        if arithmetic is FLOATS or not names_in(tree) <= self._values.keys():
            return tree
        symbols = {name: arithmetic.symbol(name, self._values[name]) for name in names_in(tree)}
        return formula(evaluate(tree, symbols, arithmetic), self.loads)

    def row(self, value: Scalar, dimension: Dimension) -> Row:
        tree = self.tree(value)
        if isinstance(tree, Number):
            return (Text(_measured(tree, dimension)),)
        return row_of(tree)

    def markup(self, value: Scalar, dimension: Dimension) -> str:
        tree = self.tree(value)
        return _measured(tree, dimension) if isinstance(tree, Number) else f"${to_text(tree)}$"

    def angle(self, degrees: Scalar) -> Row:
        if not isinstance(tree := self.tree(degrees), Number):
            per_degree = Polynomial.of(parse("pi/180"))
            terms = (Polynomial([term]).times(per_degree) for term in Polynomial.of(tree).monomials)
            return row_of(added([term.tree() for term in terms]))
        return (Text(f"{number_text(float(degrees), DIGITS)}°"),)


def _measured(number: Number, dimension: Dimension) -> str:
    value = float(number.digits)
    return with_unit(number_text(value), base_unit(dimension).text if value else "")


def _with_decimal_factor(tree: Expr) -> Expr:
    """3a/2 reads better as 1.5a; a/2 and 2a/3 stay."""
    sign, size = split_sign(tree)
    above, below = fraction_parts(size)
    if len(below) != 1 or not isinstance(above[0], Number) or not isinstance(below[0], Number):
        return tree
    factor = Fraction(above[0].digits) / Fraction(below[0].digits)
    if 10_000 % factor.denominator:
        return tree
    size = multiplied([Number(repr(float(factor))), *above[1:]])
    return size if sign > 0 else negated(size)
