"""Dimension lines through every node and every place where a load starts or acts."""

import cmath
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from engine.arithmetic import Scalar
from engine.dimension import LENGTH
from engine.expression.tree import Call, Expr, Name, walk
from engine.model import DistributedLoad, PointLoad
from generator.figure.canvas import (
    FINE,
    GUIDE,
    LEFT,
    RIGHT,
    UP,
    Bounds,
    Pen,
    arc,
    around,
    dot,
    unit,
)
from generator.figure.placement import Spot
from generator.figure.stage import Stage
from generator.text.layout import row_of

DISTANCE = 26
_TICK = Pen(1.3)


class Station(NamedTuple):
    x: Scalar
    y: Scalar
    point: complex


def _stations(stage: Stage) -> Iterator[Station]:
    model = stage.model
    for name, (x, y) in model.nodes.items():
        if not stage.unnamed or name in model.supports:
            yield Station(x, y, stage.at[name])
    for load in model.loads:
        if isinstance(load, PointLoad | DistributedLoad):
            member = model.members[load.member]
            x, y = model.nodes[member.start]
            for at in (load.at,) if isinstance(load, PointLoad) else (load.start, load.end):
                if at != 0 and at != member.length:
                    yield Station(x + at * member.cos, y + at * member.sin, stage.on(member, at))


def _chain(stage: Stage, axis: complex) -> list[Station]:
    """One station for each place along the axis: the one nearest to the dimension line."""
    towards_line = -UP if axis == RIGHT else RIGHT
    stations = sorted(_stations(stage), key=lambda station: dot(station.point, towards_line))
    places = {round(dot(station.point, axis), 4): station for station in stations}
    chain = [places[place] for place in sorted(places)]
    if axis == UP:
        # A load's place along a slanted member is fixed by its horizontal dimension already.
        upright = [m for m in stage.model.members.values() if abs(float(m.cos)) < 1e-9]
        columns = {round(stage.at[member.start].real, 4) for member in upright}
        levels = {round(point.imag, 4) for point in stage.at.values()}
        keeps = {round(s.point.imag, 4) for s in stations if round(s.point.real, 4) in columns}
        chain = [s for s in chain if round(s.point.imag, 4) in levels | keeps]
    return chain


def draw_angles(stage: Stage, values: dict[str, float]) -> set[Expr]:
    """Mark each given angle that sets the geometry, if a member's slope is that angle."""
    trees = [stage.notation.tree(value) for node in stage.model.nodes.values() for value in node]
    angles = {
        call.argument.name
        for tree in trees
        for call in walk(tree)
        if isinstance(call, Call) and call.function != "sqrt" and isinstance(call.argument, Name)
    }
    return {
        Name(name)
        for name in sorted(angles & values.keys())
        if _mark_angle(stage, name, values[name])
    }


def _mark_angle(stage: Stage, name: str, angle: float) -> bool:
    arithmetic = stage.model.arithmetic
    cosine = arithmetic.call("cos", arithmetic.symbol(name, angle))
    # Compared in symbols: at 45° the numbers cannot tell an angle from its complement.
    found = [
        (stage.clearance(node, side) > 1, side in (UP, -UP), node, sign * stage.along(member), side)
        for member in stage.model.members.values()
        for node, sign in ((member.start, 1), (member.end, -1))
        for side in (LEFT, RIGHT, UP, -UP)
        if sign * (member.cos * int(side.real) + member.sin * int(side.imag)) == cosine
    ]
    if not found:
        return False
    needs_guide, _, node, away, reference = min(found, key=lambda option: option[:2])
    corner, middle = stage.at[node], unit(away + reference)
    if needs_guide:
        stage.canvas.line([corner, corner + 60 * reference], GUIDE)
    stage.canvas.line(arc(corner, 48, cmath.phase(reference), cmath.phase(away / reference)), FINE)
    spots = [Spot(corner, middle, distance, n) for n, distance in enumerate((51, 60, 70))]
    stage.canvas.label(row_of(Name(name)), spots + around(corner, 75, middle), urgency=4)
    return True


def draw_dimensions(stage: Stage, marked_angles: set[Expr]) -> None:
    stage.canvas.settle()
    bounds = stage.canvas.bounds()
    chains = {axis: _chain(stage, axis) for axis in (RIGHT, UP)}
    for axis, chain in chains.items():
        sizes = [b.x - a.x if axis == RIGHT else b.y - a.y for a, b in pairwise(chain)]
        by_angle = len(sizes) == 1 and marked_angles & set(walk(stage.notation.tree(sizes[0])))
        if sizes and not (by_angle and axis == UP and len(chains[RIGHT]) == 2):
            _draw_chain(stage, [station.point for station in chain], sizes, axis, bounds)
    stage.canvas.settle()


def _draw_chain(
    stage: Stage, points: list[complex], sizes: list[Scalar], axis: complex, bounds: Bounds
) -> None:
    if axis == RIGHT:
        out, side = -UP, UP
        feet = [complex(point.real, bounds.bottom - DISTANCE) for point in points]
    else:
        out, side = RIGHT, RIGHT
        feet = [complex(bounds.right + 0.7 * DISTANCE, point.imag) for point in points]
    runs = [stage.canvas.free_run(foot, point) for foot, point in zip(feet, points, strict=True)]
    for foot, run in zip(feet, runs, strict=True):
        stage.canvas.line([foot + 4 * out, foot - out * max(run - 3, 4)], GUIDE)
        stage.canvas.line([foot - 3 - 3j, foot + 3 + 3j], _TICK)
    stage.canvas.line([feet[0] - 4 * axis, feet[-1] + 4 * axis], FINE)
    for size, (start, end) in zip(sizes, pairwise(feet), strict=True):
        middle = (start + end) / 2
        spots = [Spot(middle, side, 3 if axis == RIGHT else 6), Spot(middle, -side, 4, 4)]
        stage.canvas.label(stage.notation.row(size, LENGTH), spots)
