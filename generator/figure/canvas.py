"""Strokes and labels, and the SVG that they make. It uses nothing that a PDF renderer lacks."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import shapely
from markupsafe import Markup, escape

from generator.figure.lettering import lettering
from generator.figure.placement import Label, Spot, place
from generator.fonts import FAMILY
from generator.text.layout import Row

INK, ACCENT, GREY, SHADE, PAPER = "#16181d", "#9c2a1c", "#5d636e", "#dfe2e7", "#fff"
BACK, MIDDLE, FRONT = range(3)
TEXT_SIZE = 16
MARGIN = 8

UP, DOWN, LEFT, RIGHT = 1j, -1j, -1 + 0j, 1 + 0j


@dataclass(frozen=True, slots=True)
class Pen:
    width: float
    colour: str = INK
    dashes: str = ""

    def dashed(self, dashes: str = "5 3") -> "Pen":
        return replace(self, dashes=dashes)


BEAM, BAR, SYMBOL, FINE = Pen(3), Pen(2), Pen(1.2), Pen(0.7)
LOAD, LIGHT_LOAD, GUIDE, NO_PEN = Pen(1.8, ACCENT), Pen(1, ACCENT), Pen(0.6, GREY), Pen(0, "none")


class Bounds(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float


def unit(vector: complex) -> complex:
    return vector / abs(vector)


def dot(first: complex, second: complex) -> float:
    return (first * second.conjugate()).real


def arc(centre: complex, radius: float, start: float, sweep: float) -> list[complex]:
    count = max(3, round(abs(sweep) / 0.15))
    return [centre + cmath.rect(radius, start + sweep * n / count) for n in range(count + 1)]


def around(point: complex, distance: float, best: complex, count: int = 16) -> list[Spot]:
    """Places on a circle; the further from the direction `best`, the worse."""
    turns = (2 * math.pi * n / count for n in range(1 - count // 2, count // 2 + 1))
    return [Spot(point, best * cmath.rect(1, turn), distance, 2.5 * abs(turn)) for turn in turns]


def beside(start: complex, end: complex, side: complex, distance: float) -> list[Spot]:
    """Places along a line, best at its middle and on the given side."""
    return [
        Spot(start + share * (end - start), sign * side, distance, 30 * abs(share - 0.5) + extra)
        for share in (0.5, 0.42, 0.58, 0.33, 0.67, 0.24, 0.76)
        for sign, extra in ((1, 0), (-1, 3))
    ]


class Canvas:
    def __init__(self) -> None:
        self._layers: tuple[list[str], ...] = ([], [], [])
        self._waiting: list[Label] = []
        self._texts: list[str] = []
        self.strokes: list[Any] = []
        self.boxes: list[Any] = []
        self._reserved: list[Any] = []

    def line(self, points: Sequence[complex], pen: Pen, layer: int = MIDDLE) -> None:
        self._layers[layer].append(f'<polyline {_points(points)} fill="none"{_stroke(pen)}/>')
        self._block(shapely.LineString(_pairs(points)), pen)

    def polygon(
        self,
        points: Sequence[complex],
        pen: Pen,
        fill: str = PAPER,
        layer: int = MIDDLE,
        hollow: bool = False,
    ) -> None:
        """A label may stand inside a hollow one."""
        self._layers[layer].append(f'<polygon {_points(points)} fill="{fill}"{_stroke(pen)}/>')
        ring = shapely.LinearRing(_pairs(points))
        self._block(ring if hollow else shapely.make_valid(shapely.Polygon(ring)), pen)

    def circle(self, centre: complex, radius: float, pen: Pen = SYMBOL, fill: str = PAPER) -> None:
        place = f'cx="{centre.real:.1f}" cy="{-centre.imag:.1f}" r="{radius}"'
        self._layers[FRONT].append(f'<circle {place} fill="{fill}"{_stroke(pen)}/>')
        self._block(shapely.Point(centre.real, centre.imag).buffer(radius, quad_segs=4), pen)

    def arrow(self, points: Sequence[complex], pen: Pen, head: float = 10) -> None:
        tip = points[-1]
        shaft = [point for point in points if abs(point - tip) > 0.9 * head]
        back = unit((shaft or points[:1])[-1] - tip) * head
        if shaft:
            self.line([*shaft, tip + 0.8 * back], pen)
        self.polygon([tip, tip + back * (1 + 0.3j), tip + back * (1 - 0.3j)], NO_PEN, pen.colour)

    def reserve(self, points: Sequence[complex]) -> None:
        """Keep room for what is drawn later, by hand or by a script."""
        self._reserved.append(shapely.MultiPoint(_pairs(points)))

    def _block(self, shape: Any, pen: Pen) -> None:
        self.strokes.append(shape.buffer(pen.width / 2, quad_segs=1) if pen.width > 1.5 else shape)

    def is_free(self, corner: complex, opposite: complex, margin: float = 4) -> bool:
        area = shapely.MultiPoint(_pairs([corner, opposite])).envelope
        return not shapely.dwithin(area, self.strokes + self.boxes, margin).any()

    def free_run(self, start: complex, end: complex) -> float:
        """How far a line can go from `start` towards `end` before it comes near anything."""
        path = shapely.LineString(_pairs([start, end]))
        things = shapely.STRtree(self.strokes + self.boxes)
        near = things.geometries[things.query(path, "dwithin", distance=3)]
        crossings = shapely.intersection(path, shapely.buffer(near, 3.5))
        origin = shapely.Point(start.real, start.imag)
        return min(map(float, shapely.distance(origin, crossings)), default=abs(end - start))

    def label(
        self,
        row: Row,
        spots: Sequence[Spot],
        colour: str = INK,
        size: float = TEXT_SIZE,
        urgency: int = 0,
    ) -> None:
        """The label waits for `settle`, when every line that it must avoid is there."""
        self._waiting.append(Label(lettering(row, size), spots, colour, urgency))

    def settle(self) -> None:
        strokes = shapely.STRtree(self.strokes)
        leaders: list[Any] = []
        for label in sorted(self._waiting, key=lambda label: -label.urgency):
            centre, box, leader = place(label, strokes, self.boxes, leaders)
            self._texts.append(label.lettering.svg(centre, label.colour))
            self.boxes.append(box)
            if leader:
                self.line(leader, Pen(0.6, label.colour))
                leaders.append(self.strokes[-1])
        self._waiting.clear()

    def bounds(self) -> Bounds:
        return Bounds(*map(float, shapely.total_bounds(self.strokes + self.boxes + self._reserved)))

    def svg(self, title: str, description: str) -> Markup:
        self.settle()
        left, bottom, right, top = self.bounds()
        width, height = right - left + 2 * MARGIN, top - bottom + 2 * MARGIN
        return Markup(
            f'<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width:.0f}" '
            f'height="{height:.0f}" viewBox="{left - MARGIN:.1f} {-top - MARGIN:.1f} {width:.1f} '
            f'{height:.1f}" font-family="{FAMILY}" stroke-linejoin="round">'
            f"<title>{escape(title)}</title><desc>{escape(description)}</desc>"
            + "".join(shape for layer in (*self._layers, self._texts) for shape in layer)
            + "</svg>"
        )


def _pairs(points: Sequence[complex]) -> list[tuple[float, float]]:
    return [(point.real, point.imag) for point in points]


def _points(points: Sequence[complex]) -> str:
    return 'points="{}"'.format(" ".join(f"{p.real:.1f},{-p.imag:.1f}" for p in points))


def _stroke(pen: Pen) -> str:
    if not pen.width:
        return ""
    ends = f'stroke-dasharray="{pen.dashes}"' if pen.dashes else 'stroke-linecap="round"'
    return f' stroke="{pen.colour}" stroke-width="{pen.width}" {ends}'
