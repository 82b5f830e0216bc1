"""Find each label the best place where it touches no line and no other label."""

import cmath
from collections.abc import Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np
import shapely

from generator.figure.lettering import Lettering

CLEARANCE = 2.0
_STEPS_BACK = (0, 3, 7, 12)


class Spot(NamedTuple):
    """A label here keeps `distance` from `anchor`, in `direction`."""

    anchor: complex
    direction: complex
    distance: float
    cost: float = 0.0


class Label(NamedTuple):
    lettering: Lettering
    spots: Sequence[Spot]
    colour: str
    urgency: int


class Placed(NamedTuple):
    centre: complex
    box: Any
    leader: tuple[complex, complex] | None = None


def place(label: Label, strokes: Any, boxes: list[Any], leaders: list[Any]) -> Placed:
    """Where no spot is free, the label moves out, and a thin line points back."""
    taken = shapely.STRtree(boxes + leaders)
    near = [
        spot._replace(distance=spot.distance + extra, cost=spot.cost + extra)
        for spot in label.spots
        for extra in _STEPS_BACK
    ]
    near.sort(key=lambda spot: spot.cost)
    if free := _free(label.lettering, near, strokes, taken):
        return free[0]
    anchor, heading = label.spots[0].anchor, label.spots[0].direction
    turns = sorted(range(-11, 13), key=abs)
    for ring in count(1):
        far = [
            Spot(anchor, heading * cmath.rect(1, n * cmath.pi / 12), 16 + 10 * ring) for n in turns
        ]
        for centre, box, _ in _free(label.lettering, far, strokes, taken):
            line = shapely.shortest_line(shapely.Point(anchor.real, anchor.imag), box)
            end = complex(*line.coords[1])
            if not shapely.dwithin(line, boxes, 1).any():
                return Placed(centre, box, (anchor, end + 2 * (anchor - end) / abs(anchor - end)))
            if ring > 8:
                return Placed(centre, box)
    raise AssertionError("the rings never end")


def _free(text: Lettering, spots: list[Spot], strokes: Any, taken: Any) -> list[Placed]:
    centres = np.array([_centre(text, spot) for spot in spots])
    x, y, half_width, half_height = centres.real, centres.imag, text.width / 2, text.height / 2
    boxes = shapely.box(x - half_width, y - half_height, x + half_width, y + half_height)
    blocked = {
        *strokes.query(boxes, "dwithin", distance=CLEARANCE)[0],
        *taken.query(boxes, "dwithin", distance=2 * CLEARANCE)[0],
    }
    return [Placed(complex(centres[n]), boxes[n]) for n in range(len(spots)) if n not in blocked]


def _centre(text: Lettering, spot: Spot) -> complex:
    """A slanted direction meets the box at a corner, an upright one at the middle of a side."""
    x, y = (max(-1.0, min(1.0, 2.5 * part)) for part in (spot.direction.real, spot.direction.imag))
    return (
        spot.anchor + spot.direction * spot.distance + complex(x * text.width, y * text.height) / 2
    )
