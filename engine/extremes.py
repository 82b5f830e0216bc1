"""The largest and smallest value of a curve, from the roots of its slope."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import factorial
from typing import NamedTuple

from engine.arithmetic import Scalar
from engine.curve import Curve
from engine.errors import UnsupportedError
from engine.floats import greatest, greatest_size
from engine.tape.functions import costly, unpacked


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
    top = greatest(heights) - 1e-11 * greatest_size(heights)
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
    while sizes and abs(sizes[-1]) <= 1e-12 * greatest_size(sizes):
        sizes.pop()
    if len(sizes) < 2:
        return []
    inside = unpacked(_roots_inside(sizes))
    if not inside or isinstance(width, float):
        return inside
    if len(sizes) == 2:
        return [-slope[0] / slope[1]]
    raise UnsupportedError(
        "an exact extreme is found only where the curve is at most a parabola. Ask for a number."
    )


@costly()
def _roots_inside(coefficients: Sequence[float]) -> list[float]:
    if len(coefficients) == 2:
        roots = [-coefficients[0] / coefficients[1]]
    else:
        from numpy.polynomial import polynomial

        # A multiple root splits into a complex cluster; its real part is a harmless candidate.
        roots = polynomial.polyroots(coefficients).real.tolist()
    return sorted(root for root in roots if 1e-7 < root < 1 - 1e-7)
