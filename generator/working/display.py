"""Values as a worked solution prints them."""

from collections.abc import Collection
from fractions import Fraction

from engine.arithmetic import Scalar
from engine.exact.formula import formula
from engine.expression.compose import (
    added,
    fraction_parts,
    multiplied,
    negated,
    split_sign,
    terms_of,
)
from engine.expression.evaluation import evaluate
from engine.expression.tree import Call, Chain, Expr, Number, map_children, names_in, walk
from generator.text.numbers import school_rounded

DIGITS = 5


def value_tree(
    value: Scalar, loads: Collection[str] = (), digits: int = DIGITS, keeps_roots: bool = True
) -> Expr:
    if isinstance(value, float | int | Fraction):
        return Number(school_rounded(float(value), digits))
    return added([_short(term, digits, keeps_roots) for term in terms_of(formula(value, loads))])


def has_unwieldy_roots(value: Scalar) -> bool:
    if isinstance(value, float | int | Fraction):
        return False
    tree = formula(value)
    return _has_root(tree) and _has_long_number(tree)


def _has_root(tree: Expr) -> bool:
    return any(isinstance(node, Call) and node.function == "sqrt" for node in walk(tree))


def _has_long_number(tree: Expr) -> bool:
    return any(isinstance(node, Number) and len(node.digits) > 3 for node in walk(tree))


def _short(term: Expr, digits: int, keeps_roots: bool) -> Expr:
    """An exact factor with long numbers in it says less than its decimal."""
    sign, size = split_sign(term)
    above, below = fraction_parts(size)
    plain = [[factor for factor in side if not names_in(factor)] for side in (above, below)]
    numbers = multiplied(plain[0] + plain[1])
    if not _has_long_number(numbers) and (keeps_roots or not _has_root(numbers)):
        return term
    factor = evaluate(multiplied(plain[0]), {}) / evaluate(multiplied(plain[1]), {})
    above, below = ([x for x in side if names_in(x)] for side in (above, below))
    size = multiplied(above)
    if below:
        size = Chain((size, multiplied(below)), ("/",))
    number = Number(f"{abs(factor):.{digits}g}")
    size = Chain((number, size), ("*",)) if above or below else number
    return size if sign * factor > 0 else negated(size)


def with_short_numbers(tree: Expr) -> Expr:
    if isinstance(tree, Number) and ("." in tree.digits or "e" in tree.digits):
        return Number(f"{float(tree.digits):.{DIGITS}g}")
    return map_children(tree, with_short_numbers)
