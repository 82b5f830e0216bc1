"""The largest and smallest value of a curve, from the roots of its slope."""

from collections.abc import Iterator
from itertools import pairwise
from math import factorial
from typing import NamedTuple

from numpy.polynomial import polynomial

from engine.arithmetic import Scalar
from engine.curve import Curve
from engine.errors import UnsupportedError


class Extreme(NamedTuple):
    x: Scalar
    value: Scalar


def extreme(curve: Curve, sign: int) -> Extreme:
    """The maximum for `sign` 1, the minimum for -1; of several equal ones, the first."""
    return extreme_places(curve, sign)[0]


def extreme_places(curve: Curve, sign: int) -> list[Extreme]:
    approx = curve.arithmetic.approx
    found = [Extreme(x, curve.at(x, after)) for x, after in _candidates(curve)]
    heights = [sign * approx(candidate.value) for candidate in found]
    top = max(heights) - 1e-11 * max(map(abs, heights))
    return [candidate for candidate, height in zip(found, heights, strict=True) if height >= top]


def _candidates(curve: Curve) -> Iterator[tuple[Scalar, bool]]:
    for left, right in pairwise(curve.breaks()):
        yield left, True
        for fraction in _level_places(curve, left, right - left):
            yield left + fraction * (right - left), True
        yield right, False


def _level_places(curve: Curve, left: Scalar, width: Scalar) -> list[Scalar]:
    """Where the slope is zero inside one piece, as fractions of its width."""
    slope: list[Scalar] = []
    derivative = curve.derivative()
    while derivative.brackets:
        slope.append(derivative.at(left) * width ** len(slope) / factorial(len(slope)))
        derivative = derivative.derivative()
    sizes = [curve.arithmetic.approx(coefficient) for coefficient in slope]
    while sizes and abs(sizes[-1]) <= 1e-12 * max(map(abs, sizes)):
        sizes.pop()
    if len(sizes) < 2:
        return []
    # A multiple root splits into a complex cluster; its real part is a harmless candidate.
    inside = sorted(float(r.real) for r in polynomial.polyroots(sizes) if 1e-7 < r.real < 1 - 1e-7)
    if not inside or isinstance(width, float):
        return inside
    if len(sizes) == 2:
        return [-slope[0] / slope[1]]
    raise UnsupportedError(
        "an exact extreme is found only where the curve is at most a parabola. Ask for a number."
    )
