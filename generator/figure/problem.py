"""The figure of an exercise, with the notes that go under it."""

from collections.abc import Iterator
from typing import NamedTuple

from markupsafe import Markup

from engine.endless import unfolded
from engine.model import Misfit, NodalLoad, PointLoad, Settlement, Temperature
from generator.analysis import Analysis
from generator.figure.axes import draw_axes
from generator.figure.canvas import SYMBOL
from generator.figure.description import describe
from generator.figure.dimensions import draw_angles, draw_dimensions
from generator.figure.forces import draw_force
from generator.figure.imposed import draw_misfit, draw_settlement, draw_temperature
from generator.figure.line_loads import draw_line_loads
from generator.figure.members import draw_members, name_nodes
from generator.figure.properties import label_members, member_facts, member_notes, property_notes
from generator.figure.stage import Stage
from generator.figure.supports import draw_supports
from generator.language import _
from generator.notation import Notation
from generator.subjects.lookup import find_subject
from generator.text.cases import case_name
from generator.text.markup import plain_text


class Figure(NamedTuple):
    """Notes and description are in authors' markup."""

    svg: Markup
    notes: list[str]
    description: list[str]


def draw_structure(stage: Stage, fibre: bool = True) -> None:
    draw_members(stage, fibre)
    draw_supports(stage)


def draw_loads(stage: Stage) -> None:
    draw_line_loads(stage)
    for load in stage.model.loads:
        if isinstance(load, NodalLoad | PointLoad):
            draw_force(stage, load)
        elif isinstance(load, Temperature):
            draw_temperature(stage, load)
        elif isinstance(load, Misfit):
            draw_misfit(stage, load)
    for load in stage.model.loads:
        if isinstance(load, Settlement):
            draw_settlement(stage, load)


def problem_figure(analysis: Analysis, title: str) -> Figure:
    notation = Notation(analysis)
    stage = _endless(notation) if analysis.setting.endless else Stage(notation.model, notation)
    is_kinematic = bool(analysis.asks) and not any(
        find_subject(n).needs_loads for n, _ in analysis.asks
    )
    draw_structure(stage, fibre=not is_kinematic)
    draw_loads(stage)
    common, own = (
        member_facts(stage)
        if not is_kinematic
        else ({}, {name: [] for name in stage.model.members})
    )
    label_members(stage, own)
    name_nodes(stage)
    draw_dimensions(stage, draw_angles(stage, dict(analysis.values)))
    z_down = analysis.setting.axes == "z-down"
    draw_axes(stage.canvas, z_down, turns=is_kinematic or bool(stage.model.rigid_joints()))
    notes = [
        *property_notes(stage, common),
        *member_notes(own),
        *_legend(stage),
        *_signs(stage, is_kinematic),
    ]
    if (live := analysis.setting.live_load) is not None:
        notes.insert(
            0, _("The load marked “{case}” may stand on any choice of spans.", case=case_name(live))
        )
    description = [line for line in describe(notation.model, notation, own) if line]
    words = " ".join(map(plain_text, description + notes))
    return Figure(stage.canvas.svg(title, words), notes, description)


def _endless(notation: Notation) -> Stage:
    """Several copies of the cell, and dots at both ends."""
    cell = notation.model
    stage = Stage(unfolded(cell, range(-1, 3)), notation)
    stage.unnamed = stage.model.nodes.keys() - cell.nodes.keys()
    ends = sorted(stage.at.values(), key=lambda point: point.real)
    for end, way in (ends[0], -1), (ends[-1], 1):
        for step in 9, 16, 23:
            stage.canvas.circle(end + way * step, 1, SYMBOL, SYMBOL.colour)
    stage.legend.add("endless")
    return stage


def _legend(stage: Stage) -> Iterator[str]:
    meanings = {
        "endless": _("The beam goes on in the same way at both ends, without end."),
        "guide": _("A clamp with a gap slides along the gap, but cannot turn."),
        "slanted": _("A line load drawn along a slanted member is per length of that member."),
        "projected": _("A line load drawn level or upright is per projected length."),
        "V": _("A double stroke across a member passes no shear force."),
        "N": _("A sleeve passes no normal force."),
        "lock": _("A black square prevents rotation only."),
        "settlement": _("A dashed arrow is a movement of the support."),
    }
    yield from (meaning for symbol, meaning in meanings.items() if symbol in stage.legend)


def _signs(stage: Stage, is_kinematic: bool) -> Iterator[str]:
    if is_kinematic:
        yield _("Rotations are positive counter-clockwise.")
    elif all(member.is_bar for member in stage.model.members.values()):
        yield _("Tension is positive. Reactions are positive along the axes.")
    else:
        yield _(
            "$N$ is positive in tension, $M$ with tension in the dashed fibre, and $V$ when it "
            "turns a piece of the member clockwise. Reactions are positive along the axes and "
            "counter-clockwise."
        )
