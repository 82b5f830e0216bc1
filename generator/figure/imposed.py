"""Marks for what is imposed without a force: heat, misfit and settlement."""

import math

from engine.arithmetic import Scalar
from engine.dimension import ANGLE, LENGTH, TEMPERATURE, Dimension
from engine.expression.tree import Name
from engine.model import Load, Misfit, Settlement, Temperature
from generator.figure.canvas import ACCENT, BACK, FRONT, LIGHT_LOAD, PAPER, Pen, around, beside, dot
from generator.figure.forces import case_row, load_row, moment_at_node
from generator.figure.members import half_thickness
from generator.figure.stage import Stage
from generator.figure.supports import axis_of
from generator.text.layout import Operator, Row, symbol_row

_MOVED = Pen(1.4, ACCENT, "4 2.5")


def _named(stage: Stage, load: Load, symbol: str, size: Scalar, dimension: Dimension) -> Row:
    """ΔT = 20 K; but a symbol such as ΔT₁ says by itself what it is."""
    tree = stage.notation.tree(size)
    speaks = isinstance(tree, Name) and tree.name.startswith(symbol[:2])
    prefix: Row = () if speaks else (*symbol_row(symbol), Operator("="))
    return prefix + stage.notation.row(size, dimension) + case_row(load)


def draw_temperature(stage: Stage, load: Temperature) -> None:
    """A wavy line beside each face that is heated or cooled."""
    member = stage.model.members[load.member]
    fibre_side, total = -1j * stage.along(member), stage.model.arithmetic.total
    faces = [(_quiet_side(stage, load.member), load.dT)]
    if load.dT_diff != 0:
        faces = [(sign * fibre_side, total((load.dT, sign * load.dT_diff / 2))) for sign in (1, -1)]
    start, end = stage.at[member.start], stage.at[member.end]
    length, along = abs(end - start), stage.along(member)
    reach = half_thickness(stage, member) + (7 if member.is_bar else 11)
    for side, change in faces:
        first = start + along * 0.24 * length + side * reach
        steps = range(max(4, round(0.52 * length / 1.5)))
        wave = [first + along * 1.5 * n + side * 1.8 * math.sin(n * math.pi / 3.5) for n in steps]
        stage.canvas.line(wave, LIGHT_LOAD, BACK)
        spots = beside(first, first + along * 0.52 * length, side, 5)[::2]
        if len(faces) == 1:
            spots += [s._replace(cost=s.cost + 9) for s in beside(start, end, -side, reach)[::2]]
        stage.canvas.label(_named(stage, load, "dT", change, TEMPERATURE), spots, ACCENT, urgency=2)


def _quiet_side(stage: Stage, name: str) -> complex:
    member = stage.model.members[name]
    side = stage.outward(member)
    return -side if stage.covered(stage.on(member, member.length / 2), side) else side


def draw_misfit(stage: Stage, load: Misfit) -> None:
    """A short piece set into the member stands for the extra length."""
    member = stage.model.members[load.member]
    start, end, along = stage.at[member.start], stage.at[member.end], stage.along(member)
    is_heated = any(
        isinstance(other, Temperature) and other.member == load.member
        for other in stage.model.loads
    )
    middle = start + (0.5 if stage.axis is not None else 0.42) * (end - start)
    # On a line it is solid and long, so that nobody takes it for a hinge.
    reach, half_length = max(half_thickness(stage, member), 3), 9 if stage.axis is None else 4
    piece = [
        middle + along * complex(half_length * x, reach * y)
        for x, y in ((1, 1), (-1, 1), (-1, -1), (1, -1))
    ]
    stage.canvas.polygon(piece, Pen(1.3, ACCENT), ACCENT if stage.axis is None else PAPER, FRONT)
    side = _quiet_side(stage, load.member) * (-1 if is_heated else 1)
    spots = beside(middle - 6 * along, middle + 6 * along, side, reach + 4)
    stage.canvas.label(_named(stage, load, "dL0", load.dL, LENGTH), spots, ACCENT, urgency=2)


def draw_settlement(stage: Stage, load: Settlement) -> None:
    """A dashed arrow beside the support."""
    support, point = stage.model.supports[load.node], stage.at[load.node]
    stage.legend.add("settlement")
    for direction, amount in load.movement.items():
        sign = math.copysign(1, float(amount))
        if direction == "phi":
            row = load_row(stage, load, abs(amount), ANGLE)
            moment_at_node(stage, load.node, sign, row, _MOVED, radius=38)
            continue
        way = sign * axis_of(support, direction)
        offsets = [way * complex(along, across) for along in (12, -40, -14) for across in (28, -28)]
        offsets.sort(key=lambda offset: dot(offset + 14 * way, 1j) > 1)
        start = point + next(
            (o for o in offsets if stage.canvas.is_free(point + o, point + o + 28 * way)),
            offsets[0],
        )
        stage.canvas.arrow([start, start + 28 * way], _MOVED, head=8)
        side = way * 1j if dot(way * 1j, start - point) > 0 else way * -1j
        spots = beside(start, start + 28 * way, side, 6) + around(start + 28 * way, 9, way)
        stage.canvas.label(load_row(stage, load, abs(amount), LENGTH), spots, ACCENT, urgency=2)
