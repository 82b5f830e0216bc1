"""Twins of recorded functions that take arrays with one entry for each set of inputs.

A twin gives the very bits that its function gives. Its arguments are arrays of finite floats,
constants, and tuples of both. Where it cannot, it raises ArithmeticError, and the function itself
is called for each entry.
"""

import math
import operator
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from inspect import unwrap
from typing import Any

import numpy as np

from engine import floats
from engine.float_solver import Factors, factors_of
from engine.rank import Array
from engine.stacked_solver import FactorStack, open_states, solve
from engine.tape.functions import has_pattern

_EXACT_POWERS = np.array([float(10**n) for n in range(23)])
_FEWEST_TO_ROUND = 100


def _sum(terms: Sequence[Array]) -> Any:
    if len(terms) > 2 and sys.version_info >= (3, 12):
        raise ArithmeticError  # there, `sum` corrects its rounding errors
    return reduce(operator.add, terms)


def _greatest(values: Sequence[Array]) -> Any:
    return reduce(np.maximum, values)


def _greatest_size(values: Sequence[Array]) -> Any:
    return reduce(np.maximum, map(abs, values))


def _total_of_two(first: Array, second: Array) -> Array:
    return _unless_cancelled(first + second + 0.0, (first, second), floats.CANCELLED)


def _total_by_hand(terms: Sequence[Array], plain: int | Fraction) -> Array:
    result = _sum(terms) + 1.0 * plain.numerator / plain.denominator
    return _unless_cancelled(result, terms, floats.CANCELLED_BY_HAND)


def _unless_cancelled(result: Array, terms: Sequence[Array], noise: float) -> Array:
    result[abs(result) < noise * _greatest_size(terms)] = 0.0
    return result


def _rounded(values: Array, digits: int) -> Array:
    """A whole number over an exact power of ten is rounded once, as reading the digits is."""
    if len(values) < _FEWEST_TO_ROUND or digits > 10:
        raise ArithmeticError
    shift = digits - 1 - np.floor(np.log10(np.maximum(abs(values), 1e-300))).astype(int)
    up, down = (_EXACT_POWERS.take(n, mode="clip") for n in (shift, -shift))
    scaled = values * up / down
    whole = np.rint(scaled)
    result: Array = whole * down / up + 0.0
    has_its_digits = (abs(scaled) >= 10 ** (digits - 1)) & (abs(scaled) < 10**digits)
    is_sure = has_its_digits & (abs(scaled - whole) < 0.499)
    unsure = np.flatnonzero(~is_sure)
    result[unsure] = [floats.rounded(value, digits) for value in values[unsure].tolist()]
    return result


def _has_pattern(rows: Array, pattern: bytes) -> Any:
    if rows.shape[1] != len(pattern):
        raise ArithmeticError
    return ((rows != 0) == np.frombuffer(pattern, bool)).all(axis=1)


def _of_numbers(function: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    def kernel(first: Any, second: Any) -> Any:
        if type(first) not in _NUMBERS or type(second) not in _NUMBERS:
            raise ArithmeticError
        return function(first, second)

    return kernel


_NUMBERS = (np.ndarray, float, int)
_ARITHMETIC = operator.add, operator.sub, operator.mul, operator.truediv
_COMPARISONS = operator.eq, operator.lt, operator.le, operator.gt, operator.ge
_TWINS: dict[Any, Callable[..., Any]] = {
    **{function: _of_numbers(function) for function in (*_ARITHMETIC, *_COMPARISONS)},
    abs: abs,
    math.isfinite: np.isfinite,
    operator.getitem: lambda rows, number: rows[:, number],
    has_pattern: _has_pattern,
    floats.total_of_two: _total_of_two,
    floats.total_by_hand: _total_by_hand,
    floats.plain_sum: _sum,
    floats.hypot: lambda dx, dy: np.sqrt(dx * dx + dy * dy),
    floats.rounded: _rounded,
    floats.greatest: _greatest,
    floats.greatest_size: _greatest_size,
    floats.spread: lambda values: _greatest(values) - reduce(np.minimum, values),
    factors_of: FactorStack.of,
    Factors.solve: solve,
    Factors.open_states: open_states,
}
_BY_PLAIN_FUNCTION = {unwrap(function): twin for function, twin in _TWINS.items()}


@lru_cache(maxsize=256)
def twin_of(function: Callable[..., Any]) -> Callable[..., Any] | None:
    return _BY_PLAIN_FUNCTION.get(unwrap(function))
