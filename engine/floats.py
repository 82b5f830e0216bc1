"""Small functions of floats, each of which a tape takes as one operation."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from engine.tape.functions import recordable

# A sum this much smaller than its largest term is rounding noise.
CANCELLED = 1e-12
# The same in a hand method, whose terms have come a longer way.
CANCELLED_BY_HAND = 1e-11


def total(terms: Sequence[float]) -> float:
    result = math.fsum(terms)
    if result == 0 or abs(result) < CANCELLED * max(map(abs, terms)):
        return 0.0
    return result


def total_of_two(first: float, second: float) -> float:
    """The same as `total`: one addition is rounded once, as `fsum` is."""
    result = first + second + 0.0
    size = abs(result)
    if not size < math.inf:
        return total((first, second))
    return 0.0 if size < CANCELLED * abs(first) or size < CANCELLED * abs(second) else result


@recordable
def total_by_hand(terms: Sequence[float], plain: int | Fraction) -> float:
    result = sum(terms) + (1.0 * plain.numerator / plain.denominator if plain else 0)
    return 0.0 if abs(result) < CANCELLED_BY_HAND * max(map(abs, terms)) else result


plain_sum = recordable(sum)


@recordable
def hypot(dx: float, dy: float) -> float:
    return math.sqrt(dx * dx + dy * dy)


@recordable
@lru_cache(maxsize=16384)  # the draws of a template meet the same numbers again and again
def rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}") + 0.0


@recordable
def greatest(values: Sequence[float]) -> float:
    return max(values, default=0.0)


@recordable
def greatest_size(values: Sequence[float]) -> float:
    return max(map(abs, values), default=0.0)


@recordable
def spread(values: Sequence[float]) -> float:
    return max(values, default=0.0) - min(values, default=0.0)
