"""Build trees that read well: no factor 1, no term 0, and signs in front."""

from collections.abc import Sequence
from fractions import Fraction

from engine.expression.tree import PRODUCT, SUM, Call, Chain, Expr, Number, precedence, walk

ZERO, ONE = Number("0"), Number("1")


def split_sign(expr: Expr) -> tuple[int, Expr]:
    """The sign that is written in front, and the rest."""
    if isinstance(expr, Call) and expr.function == "-":
        sign, rest = split_sign(expr.argument)
        return -sign, rest
    if isinstance(expr, Number) and expr.digits.startswith("-"):
        return -1, Number(expr.digits[1:])
    if isinstance(expr, Chain) and precedence(expr) == PRODUCT:
        sign, first = split_sign(expr.operands[0])
        return sign, Chain((first, *expr.operands[1:]), expr.operators)
    return 1, expr


def negated(expr: Expr) -> Expr:
    sign, rest = split_sign(expr)
    if sign < 0 or (isinstance(rest, Number) and not float(rest.digits)):
        return rest
    if isinstance(rest, Chain) and precedence(rest) == PRODUCT:
        return Chain((Call("-", rest.operands[0]), *rest.operands[1:]), rest.operators)
    return Call("-", rest)


def terms_of(expr: Expr) -> list[Expr]:
    """The terms of a sum, each with its sign."""
    if not isinstance(expr, Chain) or precedence(expr) != SUM:
        return [expr]
    signs = ("+", *expr.operators)
    return [t if s == "+" else negated(t) for s, t in zip(signs, expr.operands, strict=True)]


def added(terms: Sequence[Expr], plus_first: bool = True) -> Expr:
    """
    >>> from engine.expression.parser import parse
    >>> from engine.expression.tree import to_text
    >>> to_text(added([parse("-2*a"), parse("0"), parse("b - c")]))
    'b - 2*a - c'
    """
    signed = [split_sign(part) for term in terms for part in terms_of(term) if part != ZERO]
    if not signed:
        return ZERO
    if plus_first:
        signed.insert(0, signed.pop(next((n for n, s in enumerate(signed) if s[0] > 0), 0)))
    (sign, first), *others = signed
    first = first if sign > 0 else negated(first)
    if not others:
        return first
    operators = tuple("+" if sign > 0 else "-" for sign, _ in others)
    return Chain((first, *(term for _, term in others)), operators)


def multiplied(factors: Sequence[Expr]) -> Expr:
    if len(factors) < 2:
        return factors[0] if factors else ONE
    return Chain(tuple(factors), ("*",) * (len(factors) - 1))


def raised(base: Expr, power: int) -> Expr:
    return base if power == 1 else Chain((base, Number(str(power))), ("**",))


def ratio(coefficient: Fraction, above: Sequence[Expr], below: Sequence[Expr]) -> Expr:
    if abs(coefficient.numerator) != 1 or not above:
        above = [Number(str(abs(coefficient.numerator))), *above]
    if coefficient.denominator != 1:
        below = [Number(str(coefficient.denominator)), *below]
    size = multiplied(above)
    if below:
        size = Chain((*above, multiplied(below)), ("*",) * (len(above) - 1) + ("/",))
    return negated(size) if coefficient < 0 else size


def fraction_parts(expr: Expr) -> tuple[list[Expr], list[Expr]]:
    """The factors above and below the line."""
    if not isinstance(expr, Chain) or precedence(expr) != PRODUCT:
        return [expr], []
    above: list[Expr] = []
    below: list[Expr] = []
    for operator, operand in zip(("*", *expr.operators), expr.operands, strict=True):
        inner_above, inner_below = fraction_parts(operand)
        above += inner_above if operator == "*" else inner_below
        below += inner_below if operator == "*" else inner_above
    return above, below


def operations(expr: Expr) -> int:
    return sum(
        len(node.operators) if isinstance(node, Chain) else isinstance(node, Call)
        for node in walk(expr)
    )
