"""When two numbers, or two formulas, count as the same."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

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


class Sample(NamedTuple):
    point: Point
    value: float
    magnitude: float


def within(answer: float, key: float, rel_tol: float, abs_tol: float = 0) -> bool:
    """Zero is never a near miss: it says that there is nothing, where there is something.

    >>> within(0.301, 0.3, 0, 0.001), within(0, 0.0004, 0, 0.001)
    (True, False)
    """
    if answer == 0 and key != 0:
        return False
    tolerance = max(rel_tol * abs(key), abs_tol)
    return abs(answer - key) <= tolerance + _EDGE * max(abs(key), tolerance)


@lru_cache(maxsize=1024)
def _samples(key: Expr, symbols: tuple[str, ...], used: frozenset[str]) -> list[Sample]:
    """Where the key has a value. An angle is never stretched."""
    calls = (node for node in walk(key) if isinstance(node, Call))
    angles = {name for call in calls if call.function in _TRIGONOMETRY for name in names_in(call)}
    sizes = [1.0, *filter(None, (abs(float(n.digits)) for n in walk(key) if isinstance(n, Number)))]
    samples = []
    for point in all_points(symbols, set(used) - angles, max(sizes) / min(sizes)):
        with suppress(InvalidError, ArithmeticError):
            samples.append(Sample(point, evaluate(key, point), magnitude(key, point)))
    return samples


def same_formula(answer: Expr, key: Expr, symbols: Sequence[str], rel_tol: float) -> bool:
    used = frozenset(symbols) & (names_in(key) | names_in(answer))
    samples = _samples(key, tuple(symbols), used)
    try:
        gaps = ((abs(evaluate(answer, point) - right), size) for point, right, size in samples)
        return bool(samples) and all(gap <= (rel_tol + 1e-7) * size for gap, size in gaps)
    except InvalidError:
        return False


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
