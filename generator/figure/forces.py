"""Arrows for single forces and moments."""

import cmath
import math

from engine.arithmetic import Scalar
from engine.dimension import FORCE, MOMENT, Dimension
from engine.model import Load, NodalLoad, PointLoad
from generator.figure.canvas import LOAD, RIGHT, UP, Pen, arc, around, beside, dot
from generator.figure.members import half_thickness
from generator.figure.placement import Spot
from generator.figure.stage import Stage
from generator.text.cases import case_name
from generator.text.layout import Row, Text

LENGTH, GAP, RADIUS = 46, 5, 22


def load_row(stage: Stage, load: Load, size: Scalar, dimension: Dimension) -> Row:
    return stage.notation.row(size, dimension) + case_row(load)


def case_row(load: Load) -> Row:
    return () if load.case is None else (Text(f" ({case_name(load.case)})"),)


def draw_force(stage: Stage, load: NodalLoad | PointLoad) -> None:
    node = _node_of(stage, load)
    for size, axis in (load.Fx, RIGHT), (load.Fy, UP):
        if size != 0:
            way = axis * math.copysign(1, float(size))
            row = load_row(stage, load, abs(size), FORCE)
            if node is not None:
                force_at_node(stage, node, way, row)
            elif isinstance(load, PointLoad):
                _force_on_member(stage, load, way, row)
    if load.M != 0:
        row, turn = load_row(stage, load, abs(load.M), MOMENT), math.copysign(1, float(load.M))
        if isinstance(load, PointLoad):
            member = stage.model.members[load.member]
            # At an end, it must be seen to act on this member, not on the joint.
            inset = 16 / stage.scale
            distance = min(max(float(load.at), inset), float(member.length) - inset)
            centre = stage.on(member, distance)
            stage.canvas.circle(centre, 1.8, LOAD, LOAD.colour)
            moment(stage, centre, stage.outward(member), turn, row, radius=15)
        else:
            moment_at_node(stage, load.node, turn, row)


def _node_of(stage: Stage, load: NodalLoad | PointLoad) -> str | None:
    if isinstance(load, NodalLoad):
        return load.node
    member = stage.model.members[load.member]
    for place, (node, releases) in zip((0, member.length), member.ends(), strict=True):
        if load.at == place and not releases - {"M"}:
            return node
    return None


def force_at_node(
    stage: Stage, node: str, way: complex, row: Row, pen: Pen = LOAD, length: float = LENGTH
) -> None:
    """It pushes the node from behind, or else pulls it, or else runs beside the members."""
    point, side = stage.at[node], stage.free_way(node, [-way, way], 28)
    if stage.clearance(node, side) < 12:
        across = stage.free_way(node, [way * 1j, way * -1j], 60)
        covered = stage.covered(point, across)
        reach = 0 if stage.axis is not None else covered + 28 if covered else 13
        thickness = max((half_thickness(stage, m) for m in stage.members_at(node)), default=0)
        start = point + across * reach
        if reach:
            stage.canvas.line([point, start], Pen(0.8, pen.colour))
        stage.canvas.arrow([start, start + way * length], pen)
        spots = beside(start, start + way * length, across, thickness + 5)
        stage.canvas.label(row, spots, pen.colour, urgency=2)
        return
    far = point + side * (GAP + length + stage.covered(point, side))
    near = point + side * GAP
    stage.canvas.arrow([near, far] if side == way else [far, near], pen)
    stage.take(node, side, 8)
    _name_arrow(stage, near, far, row, pen)


def _force_on_member(stage: Stage, load: PointLoad, way: complex, row: Row) -> None:
    member = stage.model.members[load.member]
    inset = 30 / stage.scale
    distance = float(load.at)
    if load.at == 0 or load.at == member.length:
        distance = inset if load.at == 0 else float(member.length) - inset
    point = stage.on(member, distance)
    if abs(dot(way, stage.along(member))) > 0.97:
        across = stage.outward(member)
        start = point + across * (0 if stage.axis is not None else 11)
        stage.canvas.line([point - across * 4, start + across * 4], Pen(0.8, LOAD.colour))
        stage.canvas.arrow([start, start + way * LENGTH], LOAD)
        spots = beside(start, start + way * LENGTH, across, half_thickness(stage, member) + 5)
        stage.canvas.label(row, spots, LOAD.colour, urgency=2)
        return
    far = point - way * (LENGTH + stage.covered(point, -way))
    stage.canvas.arrow([far, point - 2 * way], LOAD)
    _name_arrow(stage, point, far, row, LOAD)


def _name_arrow(stage: Stage, near: complex, far: complex, row: Row, pen: Pen) -> None:
    out = (far - near) / abs(far - near)
    flank = out * 1j if dot(out * 1j, 1 + 1j) > 0 else out * -1j
    spots = [
        Spot(far - out * 10, flank, 6),
        Spot(far, out, 4, 1),
        Spot(far - out * 10, -flank, 6, 2),
    ]
    spots += [spot._replace(cost=spot.cost + 5) for spot in around(far, 5, out)]
    stage.canvas.label(row, spots, pen.colour, urgency=2)


def moment_at_node(
    stage: Stage, node: str, turn: float, row: Row, pen: Pen = LOAD, radius: float = RADIUS
) -> None:
    support = stage.model.supports.get(node)
    radius += 5 * (support is not None and "phi" in support.springs)
    way = stage.free_way(
        node, [cmath.rect(1, math.pi / 4 * n) for n in (2, 4, 0, 6, 3, 1, 5, 7)], 90
    )
    moment(stage, stage.at[node], way, turn, row, pen, radius)


def moment(
    stage: Stage,
    centre: complex,
    way: complex,
    turn: float,
    row: Row,
    pen: Pen = LOAD,
    radius: float = RADIUS,
) -> None:
    """An arc on the side `way`; `turn` is 1 for counter-clockwise."""
    sweep = turn * math.radians(160)
    stage.canvas.arrow(arc(centre, radius, cmath.phase(way) - sweep / 2, sweep), pen, head=9)
    stage.canvas.label(row, around(centre, radius + 4, way), pen.colour, urgency=2)
