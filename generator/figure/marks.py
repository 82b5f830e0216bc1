"""Arrows that name redundants and unknown displacements."""

import cmath

from engine.hand.blocks import Mark
from engine.model import Member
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
    if mark.kind == "M":
        _moment_pair(stage, mark.node, member, inward)
        canvas.label(row, around(stage.at[mark.node], 17, out), ACCENT, urgency=2)
        return
    centre = stage.at[mark.node] + inward * 24
    for side in along, -along:
        if mark.kind == "N":
            canvas.arrow(
                [centre + out * 13 + side * 26, centre + out * 13 + side * 3], LOAD, head=8
            )
        else:
            canvas.arrow([centre + side * (9 - 14j), centre + side * (9 + 14j)], LOAD, head=8)
    spots = beside(centre - 12 * along, centre + 12 * along, out, 20)
    canvas.label(row, spots + around(centre, 24, unit(out)), ACCENT, urgency=2)


def _moment_pair(stage: Stage, node: str, member: Member, inward: complex) -> None:
    """Each arc goes round the piece that it turns, and faces the hinge."""
    others = [other for other in stage.members_at(node) if other is not member and not other.is_bar]
    beyond = stage.along(others[0]) * (1 if others[0].start == node else -1) if others else -inward
    turn = 1 if node == member.end else -1
    for way, sense in (inward, turn), (beyond, -turn):
        start = cmath.phase(-way) - sense * 1.25
        stage.canvas.arrow(arc(stage.at[node] + 27 * way, 14, start, sense * 2.5), LOAD, head=8)
