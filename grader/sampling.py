"""Seeded values of the symbols, at which formulas are compared."""

from collections.abc import Iterator
from functools import lru_cache

from generator.template.parameters import Dice

Point = dict[str, float]

_LIKE_POINTS = 10
_SPREAD_POINTS = 6
_STRETCH = 1e4


def _share(number: int, symbol: str) -> float:
    return Dice(number, 0).below(symbol, 10**9) / 10**9


@lru_cache(maxsize=256)
def like_points(symbols: tuple[str, ...]) -> list[Point]:
    """Every symbol is near 1, which also suits an acute angle."""
    return [{name: 0.3 + _share(n, name) for name in symbols} for n in range(_LIKE_POINTS)]


def all_points(symbols: tuple[str, ...], stretched: set[str], spread: float) -> Iterator[Point]:
    """Also points where each term in turn outweighs the others, however small its factor.

    `spread` is how far apart the factors are. Going further than needed would invite rounding.
    """
    reaches = [_STRETCH] if spread <= 1e3 else [_STRETCH, min(100 * spread, 1e20)]
    factors = [reach**way for reach in reaches for way in (1, -1)]
    points = like_points(symbols)
    yield from points
    for number, name in enumerate(sorted(stretched)):
        point = points[number % len(points)]
        yield from ({**point, name: point[name] * factor} for factor in factors)
    for number, point in enumerate(points[:_SPREAD_POINTS]):
        yield point | {name: 10 ** (3 * _share(-1 - number, name) - 1.5) for name in stretched}
