"""The blank structure on which a student draws a diagram, or the same with a diagram on it."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from engine.model import DistributedLoad, Model
from generator.figure.canvas import GUIDE, SYMBOL, around
from generator.figure.diagrams import AMPLITUDE
from generator.figure.members import draw_members, name_nodes
from generator.figure.stage import Stage
from generator.notation import Notation
from generator.questions.diagram import DiagramQuestion, Segment
from generator.text.layout import Text

_ROOM = 420 + 210j


class Track(NamedTuple):
    """A segment in the SVG's own coordinates, and to which side a curve over it bulges."""

    start: tuple[float, float]
    end: tuple[float, float]
    bulge: int


def skeleton(
    question: DiagramQuestion, notation: Notation, model: Model, title: str
) -> tuple[Markup, list[Track]]:
    stage = Stage(model, notation, _ROOM)
    draw_members(stage)
    tracks = []
    for segment in question.segments:
        member = model.members[segment.member]
        side = -1j * stage.along(member)
        ends = [
            stage.on(member, station.at * member.length) for station in (segment.start, segment.end)
        ]
        for station, point in zip((segment.start, segment.end), ends, strict=True):
            stage.canvas.reserve([point + side * (AMPLITUDE + 14), point - side * (AMPLITUDE + 14)])
            if station is segment.end and 0 < station.at < 1:
                stage.canvas.line([point - 4 * side, point + 4 * side], SYMBOL)
                stage.canvas.label(
                    (Text(station.place),), around(point, 7, -side), GUIDE.colour, 14
                )
        start, end = ((round(point.real, 1), round(-point.imag, 1)) for point in ends)
        tracks.append(
            Track(start, end, _bulge(segment, model.under_case(question.case).loads, side))
        )
    name_nodes(stage)
    return stage.canvas.svg(title, ""), tracks


def _bulge(segment: Segment, loads: Sequence[object], side: complex) -> int:
    """With the line load, as a rope would hang. This tells nothing that the figure does not."""
    ways = {"x": 1, "y": 1j, "local_x": side * 1j, "local_y": -side}
    push = sum(
        ((load.q_start + load.q_end) * ways[load.direction] / side).real
        for load in loads
        if isinstance(load, DistributedLoad) and load.member == segment.member
    )
    return -1 if push < 0 else 1
