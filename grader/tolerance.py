"""When two numbers, or two formulas, count as the same."""

import math
from collections.abc import Iterator, Sequence

from engine.errors import InvalidError
from engine.expression.evaluation import evaluate
from engine.expression.tree import (
    PRODUCT,
    SUM,
    Call,
    Chain,
    Expr,
    Number,
    names_in,
    precedence,
    walk,
)
from grader.sampling import Point, all_points

# The edge of a tolerance is inside it, also where floats cannot write that edge.
_EDGE = 1e-12
_TRIGONOMETRY = ("sin", "cos", "tan", "cot")


def within(answer: float, key: float, rel_tol: float, abs_tol: float = 0) -> bool:
    """Zero is never a near miss: it says that there is nothing, where there is something.

    >>> within(0.301, 0.3, 0, 0.001), within(0, 0.0004, 0, 0.001)
    (True, False)
    """
    if answer == 0 and key != 0:
        return False
    tolerance = max(rel_tol * abs(key), abs_tol)
    return abs(answer - key) <= tolerance + _EDGE * max(abs(key), tolerance)


def comparison_points(key: Expr, symbols: Sequence[str], *others: Expr) -> Iterator[Point]:
    calls = (node for node in walk(key) if isinstance(node, Call))
    angles = {name for call in calls if call.function in _TRIGONOMETRY for name in names_in(call)}
    used = names_in(key).union(*map(names_in, others))
    sizes = [1.0, *filter(None, (abs(float(n.digits)) for n in walk(key) if isinstance(n, Number)))]
    return all_points(tuple(symbols), used.intersection(symbols) - angles, max(sizes) / min(sizes))


def same_formula(answer: Expr, key: Expr, symbols: Sequence[str], rel_tol: float) -> bool:
    compared = 0
    for point in comparison_points(key, symbols, answer):
        try:
            right, size = evaluate(key, point), magnitude(key, point)
        except (InvalidError, ArithmeticError):
            continue
        try:
            if abs(evaluate(answer, point) - right) > (rel_tol + 1e-7) * size:
                return False
        except InvalidError:
            return False
        compared += 1
    return compared > 0


def magnitude(expr: Expr, point: Point) -> float:
    """The size without cancelling, so that rounded factors pass also where terms nearly cancel."""
    value: float = abs(evaluate(expr, point))
    if isinstance(expr, Call) and expr.function == "-":
        return magnitude(expr.argument, point)
    if not isinstance(expr, Chain) or not names_in(expr) - {"pi"}:
        return value
    sizes = [magnitude(operand, point) for operand in expr.operands]
    if precedence(expr) == SUM:
        return math.fsum(sizes)
    if not value:
        return 0.0
    excess: list[float] = [
        size / abs(evaluate(o, point)) for size, o in zip(sizes, expr.operands, strict=True) if size
    ]
    return value * (max(excess) if precedence(expr) == PRODUCT else excess[0])
