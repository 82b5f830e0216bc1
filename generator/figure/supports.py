"""Supports and springs. Each symbol is drawn for ground below the node, and then turned."""

import cmath
import math
from collections.abc import Callable, Iterable

from engine.dimension import LINE_LOAD, MOMENT
from engine.model import Direction, Support
from generator.figure.canvas import (
    BAR,
    BEAM,
    DOWN,
    FINE,
    GUIDE,
    INK,
    LEFT,
    RIGHT,
    SYMBOL,
    UP,
    arc,
    around,
    beside,
    dot,
    unit,
)
from generator.figure.members import HINGE, is_full_hinge
from generator.figure.placement import Spot
from generator.figure.stage import Stage

HEIGHT, HALF_WIDTH, SPRING_LENGTH, SPIRAL = 19, 11, 50, 17

Turned = Callable[[Iterable[complex]], list[complex]]


def _turned(origin: complex, ground: complex) -> Turned:
    return lambda points: [origin + point * ground * 1j for point in points]


def draw_supports(stage: Stage) -> None:
    for node, support in stage.model.supports.items():
        if stage.axis is None:
            _fixed_part(stage, node, support)
        else:
            _rod_support(stage, node, support, stage.axis)
    for node, support in stage.model.supports.items():
        for direction in support.springs:
            if direction != "phi":
                _spring(stage, node, support, direction)
        if "phi" in support.springs:
            _spiral(stage, node, support)


def axis_of(support: Support, direction: Direction) -> complex:
    return complex(float(support.cos), float(support.sin)) * (1j if direction == "y" else 1)


def _both_ways(axis: complex) -> list[complex]:
    """Down before up, and left before right."""
    return sorted((axis, -axis), key=lambda way: (round(way.imag, 6), way.real))


def _ground(stage: Stage, turned: Turned, depth: float, half_width: float = 17) -> None:
    base = -1j * depth
    stage.canvas.line(turned([base - half_width, base + half_width]), SYMBOL)
    count = round(half_width / 2.6)
    for n in range(count):
        top = base + half_width - 2 * half_width * n / count - 0.5
        stage.canvas.line(turned([top, top - 5 - 6j]), FINE)


def _fixed_part(stage: Stage, node: str, support: Support) -> None:
    held = [direction for direction in support.fix if direction != "phi"]
    if not held:
        if "phi" in support.fix:
            draw_lock(stage, node)
        return
    ways = [DOWN, LEFT, RIGHT, UP] if len(held) == 2 else _both_ways(axis_of(support, held[0]))
    if "phi" in support.fix:
        ground = _clamp(stage, node, ways, slides=len(held) == 1)
    else:
        is_truss = all(member.is_bar for member in stage.members_at(node))
        ground = stage.free_way(node, ways, 89 if is_truss else 55)
        _triangle(stage, node, ground, rolls=len(held) == 1)
    if len(held) == 1:
        _slope(stage, node, support, ground, HEIGHT + 4 if "phi" not in support.fix else 5)


def draw_lock(stage: Stage, node: str, colour: str = INK) -> None:
    corners = [stage.at[node] + 5.5 * corner for corner in (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j)]
    stage.canvas.polygon(corners, FINE, colour, layer=2)
    stage.legend.add("lock")


def _triangle(stage: Stage, node: str, ground: complex, rolls: bool) -> None:
    apex = stage.at[node]
    support = stage.model.supports[node]
    if not is_full_hinge(stage, node):
        is_end = "phi" in support.springs and len(stage.members_at(node)) == 1
        apex += 0 if is_end else ground * (HINGE + 0.5)
        stage.canvas.circle(apex, HINGE - (0 if is_end else 0.8))
    turned = _turned(apex, ground)
    stage.canvas.polygon(turned([0, -HALF_WIDTH - HEIGHT * 1j, HALF_WIDTH - HEIGHT * 1j]), SYMBOL)
    if rolls:
        stage.canvas.line(turned([-15 - HEIGHT * 1j, 15 - HEIGHT * 1j]), SYMBOL)
    _ground(stage, turned, HEIGHT + 4.5 * rolls)
    stage.take(node, ground, 35)


def _clamp(stage: Stage, node: str, ways: list[complex], slides: bool) -> complex:
    ground, origin = stage.free_way(node, ways, 180), stage.at[node]
    if stage.clearance(node, ground) < 110:
        # A member runs along the wall, so the wall stands off on a stub.
        stage.canvas.line([origin, origin + 12 * ground], BEAM)
        origin += 12 * ground
    turned = _turned(origin, ground)
    stage.canvas.line(turned([-14, 14] if slides else [-19, 19]), BAR)
    _ground(stage, turned, 5 * slides, 19)
    if slides:
        stage.legend.add("guide")
    stage.take(node, ground, 70)
    return ground


def _rod_support(stage: Stage, node: str, support: Support, axis: complex) -> None:
    """What only keeps a rod straight carries nothing, and is left out."""
    held = [axis_of(support, direction) for direction in support.fix if direction != "phi"]
    if not any(abs(dot(way, axis)) > 1e-9 for way in held):
        return
    ground = stage.free_way(node, [axis, -axis], 180)
    if stage.clearance(node, ground) > 90:
        _ground(stage, _turned(stage.at[node], ground), 0, 34)
        stage.take(node, ground, 80)
    else:
        _triangle(stage, node, _both_ways(axis * 1j)[0], rolls=False)


def _spring(stage: Stage, node: str, support: Support, direction: Direction) -> None:
    ground = stage.free_way(node, _both_ways(axis_of(support, direction)), 35)
    origin = stage.at[node]
    if stage.clearance(node, ground) < 15:
        # Members lie both ways, so the spring stands beside them on a short arm.
        arm = 22 * stage.free_way(node, [ground * 1j, ground * -1j], 60)
        stage.canvas.line([origin, origin + arm], SYMBOL)
        origin += arm
    elif not is_full_hinge(stage, node) and stage.axis is None and "phi" not in support.fix:
        stage.canvas.circle(origin + ground * (HINGE + 0.5), HINGE - 0.8)
    turned = _turned(origin, ground)
    coils = [complex(7 * (-1) ** n, -15.5 - 4.4 * n) for n in range(6)]
    stage.canvas.line(turned([0, -13j, *coils, -40j, -SPRING_LENGTH * 1j]), SYMBOL)
    _ground(stage, turned, SPRING_LENGTH, 13)
    stage.take(node, ground, 18)
    start, end = turned([-14j, -42j])
    row = stage.notation.row(support.springs[direction], LINE_LOAD)
    stage.canvas.label(row, beside(start, end, _both_ways(ground * 1j)[1], 11), urgency=2)
    if not set(support.fix) - {"phi"} and direction == next(iter(support.springs)):
        _slope(stage, node, support, ground, SPRING_LENGTH)


def _spiral(stage: Stage, node: str, support: Support) -> None:
    """It winds from the member round the node to the ground."""
    centre = stage.at[node]
    ways = [LEFT, RIGHT, UP, DOWN, *(unit(way) for way in (-1 + 1j, 1 + 1j, -1 - 1j, 1 - 1j))]
    ground = stage.free_way(node, ways, 50)
    rigid_ends = [
        stage.along(member) * (1 if end == member.start else -1)
        for member in stage.members_at(node)
        for end, releases in member.ends()
        if end == node and "M" not in releases
    ]
    start = cmath.phase((rigid_ends or [-ground])[0])
    sweep = (cmath.phase(ground) - start) % math.tau + math.tau
    turns = arc(0, 1, start, sweep)
    points = [centre + way * (7.5 + (SPIRAL - 7.5) * n / len(turns)) for n, way in enumerate(turns)]
    stage.canvas.line([*points, centre + ground * (SPIRAL + 12)], SYMBOL)
    _ground(stage, _turned(centre, ground), SPIRAL + 12, 9)
    stage.take(node, ground, 22)
    row = stage.notation.row(support.springs["phi"], MOMENT)
    spots = around(centre + ground * (SPIRAL + 14), 9, ground) + [
        spot._replace(cost=spot.cost + 8) for spot in around(centre, SPIRAL + 3, ground)
    ]
    stage.canvas.label(row, spots, urgency=2)


def _slope(stage: Stage, node: str, support: Support, ground: complex, depth: float) -> None:
    """The angle between a turned support's ground and the horizontal."""
    if min(abs(ground.real), abs(ground.imag)) < 1e-9:
        return
    downhill = _both_ways(ground * 1j)[0]
    way = downhill if ground.imag < 0 else -downhill
    corner = stage.at[node] + ground * depth + way * 17
    level = RIGHT if way.real > 0 else LEFT
    for ray in way, level:
        stage.canvas.line([corner, corner + 30 * ray], GUIDE)
    opening = cmath.phase(way / level)
    stage.canvas.line(arc(corner, 24, cmath.phase(level), opening), FINE)
    angle, degrees = support.angle, abs(math.degrees(opening))
    # A rising ground gets steeper as the support turns on. At 45° only this tells α from 90° - α.
    sign = 1 if way.real * way.imag > 0 else -1
    shown = sign * angle + 90 * round((degrees - sign * float(angle)) / 90)
    middle = unit(way + level)
    spots = [Spot(corner, middle, 28), *around(corner + 24 * middle, 10, middle)]
    stage.canvas.label(stage.notation.angle(shown), spots, size=14, urgency=2)
