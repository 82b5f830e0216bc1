"""The blank structure on which a student draws a diagram, or the same with a diagram on it."""

from typing import NamedTuple

from markupsafe import Markup

from engine.arithmetic import FLOATS
from generator.analysis import Analysis
from generator.figure.canvas import GUIDE, SYMBOL, around
from generator.figure.diagrams import AMPLITUDE
from generator.figure.members import draw_members, name_nodes
from generator.figure.stage import Stage
from generator.notation import Notation
from generator.questions.diagram import DiagramQuestion, Segment
from generator.text.layout import Text
from generator.text.numbers import rounded

_ROOM = 420 + 210j


class Track(NamedTuple):
    """A segment in the SVG's own coordinates, and how far a curve over it bulges."""

    start: tuple[float, float]
    end: tuple[float, float]
    sag: float


def skeleton(
    question: DiagramQuestion, analysis: Analysis, title: str
) -> tuple[Markup, list[Track]]:
    model = analysis.model
    stage = Stage(model, Notation(analysis), _ROOM)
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
        tracks.append(Track(start, end, _sag(question, segment, analysis)))
    name_nodes(stage)
    return stage.canvas.svg(title, ""), tracks


def _sag(question: DiagramQuestion, segment: Segment, analysis: Analysis) -> float:
    """How far the line loads lift the middle off the chord. The givens alone decide that."""
    element = analysis.solution(question.case).system.elements[segment.member]
    curve = element.N_loads if question.symbol == "N" else element.M_loads
    curve = curve.derivative() if question.symbol == "V" else curve
    edges = (element.N_loads + element.M_loads).breaks()
    left, right = (
        min(edges, key=lambda edge: abs(edge - station.at * curve.length))
        for station in (segment.start, segment.end)
    )
    chord = (curve.at(left) + curve.at(right, after=False)) / 2
    sag = FLOATS.total((curve.at((left + right) / 2), -chord))
    return rounded(sag / question.scale(analysis), 2)
