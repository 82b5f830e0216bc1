"""Where a model's nodes are on the canvas, and which ways from each are still free."""

import cmath
import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import shapely

from engine.arithmetic import Scalar
from engine.model import Member, Model, NodalLoad, PointLoad
from generator.figure.canvas import UP, Canvas, dot, unit
from generator.notation import Notation

ROOM = 480 + 290j
SHORTEST_MEMBER = 64
MOST_ENLARGED = 1.7


class Stage:
    def __init__(
        self,
        model: Model,
        notation: Notation,
        room: complex = ROOM,
        also: Sequence[complex] = (),
        as_rod: bool = True,
    ) -> None:
        """`also` holds further places that must fit in the room."""
        self._may_be_rod = as_rod
        self.model = model
        self.notation = notation
        self.canvas = Canvas()
        self.unnamed: set[str] = set()
        self.bands: list[Any] = []  # the areas of line loads
        self.legend: set[str] = set()  # the unusual symbols drawn
        places = {name: complex(float(x), float(y)) for name, (x, y) in model.nodes.items()}
        self.scale = self._scale([*places.values(), *also], room)
        self._origin = next(iter(places.values()))
        self.at = {name: self.point(place) for name, place in places.items()}
        self.centre = sum(self.at.values()) / len(self.at)
        self._taken: defaultdict[str, list[tuple[complex, float]]] = defaultdict(list)
        for member in model.members.values():
            self.take(member.start, self.along(member))
            self.take(member.end, -self.along(member))
        for corners in model.bodies.values():
            self._take_body(corners)

    def _scale(self, places: list[complex], room: complex) -> float:
        xs, ys = sorted(p.real for p in places), sorted(p.imag for p in places)
        scale = 1 / max((xs[-1] - xs[0]) / room.real, (ys[-1] - ys[0]) / room.imag)
        shortest = min((float(m.length) for m in self.model.members.values()), default=math.inf)
        return min(max(scale, SHORTEST_MEMBER / shortest), MOST_ENLARGED * scale)

    def _take_body(self, corners: Sequence[str]) -> None:
        for corner in corners:
            ways = [self.at[other] - self.at[corner] for other in corners]
            for way in [*ways, sum(ways), *(a + b for a, b in pairwise(ways))]:
                if abs(way) > 1:
                    self.take(corner, unit(way))

    def point(self, place: complex) -> complex:
        return (place - self._origin) * self.scale

    def along(self, member: Member) -> complex:
        return complex(float(member.cos), float(member.sin))

    def on(self, member: Member, distance: Scalar) -> complex:
        return self.at[member.start] + self.along(member) * float(distance) * self.scale

    def outward(self, member: Member) -> complex:
        """The side of a member that faces away from the structure, or else up."""
        side, middle = self.along(member) * 1j, self.on(member, member.length / 2)
        lean = dot(side, middle - self.centre + 5 * UP + 1)
        return side if lean > 0 else -side

    def members_at(self, node: str) -> list[Member]:
        return [m for m in self.model.members.values() if node in (m.start, m.end)]

    def covered(self, point: complex, way: complex) -> float:
        """How much longer an arrow must be to stand clear of the line loads that it crosses."""
        ends = [(end.real, end.imag) for end in (point, point + 200 * way)]
        ray, start = shapely.LineString(ends), shapely.Point(ends[0])
        reach = 0.0
        for band in sorted(self.bands, key=start.distance):
            crossing = band.buffer(1).intersection(ray)
            if not crossing.is_empty and start.distance(crossing) < reach + 30:
                reach = max(reach, start.hausdorff_distance(crossing))
        return max(0.0, reach - 16)

    def take(self, node: str, direction: complex, half_angle: float = 0) -> None:
        self._taken[node].append((direction, half_angle))

    def clearance(self, node: str, direction: complex) -> float:
        """In degrees, to the nearest thing that leaves the node."""
        gaps = (
            abs(math.degrees(cmath.phase(direction / taken))) - half_angle
            for taken, half_angle in self._taken[node]
        )
        return min(gaps, default=180)

    def free_way(self, node: str, ways: Sequence[complex], needed: float) -> complex:
        """The first way with enough clearance, or else the one with most."""
        return max(ways, key=lambda way: round(min(self.clearance(node, way), needed), 3))

    def widest_way(self, node: str) -> complex:
        ways = [cmath.rect(1, math.pi / 4 * n) for n in (3, 1, 5, 7, 2, 6, 4, 0)]
        return self.free_way(node, ways, 90)

    @cached_property
    def axis(self) -> complex | None:
        """The common line of a rod, which is drawn in sections with their thickness."""
        members = list(self.model.members.values())
        if (
            not self._may_be_rod
            or self.model.bodies
            or not all(member.is_bar for member in members)
        ):
            return None
        axis, first = self.along(members[0]), self.at[members[0].start]
        is_straight = all(abs(dot(point - first, axis * 1j)) < 1e-6 for point in self.at.values())
        forces = [
            complex(float(load.Fx), float(load.Fy))
            for load in self.model.loads
            if isinstance(load, PointLoad | NodalLoad)
        ]
        is_axial = all(abs(dot(force, axis * 1j)) <= 1e-9 * abs(force) for force in forces)
        overlaps = sum(float(m.length) for m in members) > 1.001 * _reach(self.at) / self.scale
        return axis if is_straight and is_axial and not overlaps else None


def _reach(points: dict[str, complex]) -> float:
    return max(abs(a - b) for a in points.values() for b in points.values())
