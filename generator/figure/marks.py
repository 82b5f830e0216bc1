"""Arrows that name redundants and unknown displacements."""

import cmath

from engine.hand.blocks import Mark
from generator.figure.canvas import ACCENT, LOAD, arc, around, beside, unit
from generator.figure.forces import force_at_node, moment_at_node
from generator.figure.stage import Stage
from generator.text.layout import Row, Text, symbol_row


def draw_mark(stage: Stage, mark: Mark) -> None:
    row: Row = (Text(mark.symbol),) if mark.symbol.isdigit() else symbol_row(mark.symbol)
    if mark.kind in ("x", "y"):
        force_at_node(stage, mark.node, mark.way, row, length=34)
    elif mark.kind == "phi":
        moment_at_node(stage, mark.node, 1, row, radius=19)
    else:
        _on_member(stage, mark, row)


def _on_member(stage: Stage, mark: Mark, row: Row) -> None:
    canvas, member = stage.canvas, stage.model.members[mark.member or ""]
    along, out = stage.along(member), stage.outward(member)
    if mark.kind == "psi":
        start = stage.at[member.start]
        radius = 0.55 * abs(stage.at[member.end] - start)
        canvas.arrow(
            arc(start, radius, cmath.phase(along) - 16 / radius, 36 / radius), LOAD, head=8
        )
        canvas.label(
            row, around(start + along * radius + 22j * along, 4, 1j * along), ACCENT, urgency=2
        )
        return
    inward = along if mark.node == member.start else -along
    centre = stage.at[mark.node] + inward * (0 if mark.kind == "M" else 24)
    for sign in 1, -1:
        side = sign * along
        if mark.kind == "M":
            # Each arc is drawn at the far side of the hinge from the end that it turns.
            canvas.arrow(arc(centre, 17, cmath.phase(side) - sign * 0.95, sign * 1.9), LOAD, head=8)
        elif mark.kind == "N":
            canvas.arrow(
                [centre + out * 13 + side * 26, centre + out * 13 + side * 3], LOAD, head=8
            )
        else:
            canvas.arrow([centre + side * (9 - 14j), centre + side * (9 + 14j)], LOAD, head=8)
    spots = beside(centre - 12 * along, centre + 12 * along, out, 20)
    canvas.label(row, spots + around(centre, 24, unit(out)), ACCENT, urgency=2)
