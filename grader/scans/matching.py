"""Which spot in a scan is which mark on the page.

Points are x + iy, so turning, scaling and shifting the page is z -> factor z + shift. Any two
pairs of points propose such a placement, and the one that explains the most marks wins. Punched
holes and ink blots explain none.
"""

from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np
from PIL import Image

from grader.paper.layout import Layout, Point
from grader.scans.marks import Points, find_spots
from grader.scans.stamps import Stamp

Pairs = list[tuple[complex, complex]]  # on the page in mm, and in the image in pixels

_NEAR = 7  # mm; a feeder stretches the page a little, and a camera more
_QR_ERROR = 0.12  # how far the factor that the small QR code gives may be off
_ERROR_OF_THREE = 3  # mm; so few spots can agree by chance, but seldom so well
_SIZES_WITHOUT_QR = (0.95, 0.75, 0.58)  # of the page, against the image


class Placement(NamedTuple):
    factor: complex
    shift: complex

    @classmethod
    def through(cls, pairs: Pairs) -> "Placement":
        page, image = np.array(pairs).T
        arms = page - page.mean()
        factor = complex(np.vdot(arms, image) / np.vdot(arms, arms))
        return cls(factor, complex(image.mean() - factor * page.mean()))

    def pairs(self, marks: Points, spots: Points) -> Pairs:
        gaps = np.abs((self.factor * marks + self.shift)[:, None] - spots)
        near = gaps.min(axis=1) < _NEAR * abs(self.factor)
        return list(zip(marks[near], spots[gaps.argmin(axis=1)][near], strict=True))

    def error(self, pairs: Pairs) -> float:
        """In mm."""
        return sum(abs(self.factor * a + self.shift - b) for a, b in pairs) / abs(self.factor)


def as_points(points: list[Point] | tuple[Point, ...]) -> Points:
    return np.array([complex(*point) for point in points])


def pairs_by_stamp(image: Image.Image, stamp: Stamp, layout: Layout) -> Pairs:
    """The marks that are found and the QR code's centre; without any mark, the code's corners."""
    corners = list(zip(as_points(layout.qr.corners), as_points(stamp.corners), strict=True))
    rough, centre = Placement.through(corners), tuple(np.mean(corners, axis=0))
    marks = as_points(layout.marks)
    spots = find_spots(image, layout.mark_size * abs(rough.factor))
    proposed = [Placement.through([centre, (mark, spot)]) for mark in marks for spot in spots]
    likely = [p for p in proposed if abs(p.factor / rough.factor - 1) < _QR_ERROR]
    found = _best(likely, marks, spots)
    return [centre, *found] if found else corners


def pairs_by_marks(image: Image.Image, layout: Layout) -> Pairs:
    """Nothing unless three marks or more agree."""
    marks, filling = as_points(layout.marks), min(image.size) / layout.width
    three: Pairs = []
    for size in _SIZES_WITHOUT_QR:
        spots = find_spots(image, layout.mark_size * filling * size)
        factors = (
            ((q - p) / (b - a), a, p)
            for a, b in combinations(marks, 2)
            for p, q in permutations(spots, 2)
        )
        likely = [
            Placement(f, p - f * a) for f, a, p in factors if 0.75 < abs(f) / filling / size < 1.3
        ]
        if len(found := _best(likely, marks, spots)) > 3:
            return found
        if len(found) == 3 and Placement.through(found).error(found) < _ERROR_OF_THREE:
            three = three or found
    return three


def _best(placements: list[Placement], marks: Points, spots: Points) -> Pairs:
    def merit(placement: Placement) -> tuple[int, bool, float]:
        pairs = placement.pairs(marks, spots)
        # The four corners alone fit either way up.
        return len(pairs), placement.factor.real > 0, -placement.error(pairs)

    pairs = max(placements, key=merit).pairs(marks, spots) if placements else []
    return Placement.through(pairs).pairs(marks, spots) if len(pairs) > 2 else pairs
