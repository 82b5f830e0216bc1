"""A question whose answer is a diagram: two values and a shape for each segment."""

from collections.abc import Iterator
from typing import Literal, Self

from engine.errors import InvalidError
from engine.floats import greatest_size
from engine.model import Model, NodalLoad, PointLoad
from engine.tape.stencil import validated_with_holes
from generator.questions.measure import Measure, measure_of
from generator.questions.number import KEY_DIGITS
from generator.questions.question import Draft, Question, Stored
from generator.subjects.diagram import Piece
from generator.text.numbers import rounded

Shape = Literal["constant", "linear", "parabolic", "cubic"]
SHAPES: tuple[Shape, ...] = ("constant", "linear", "parabolic", "cubic")
MAX_SEGMENTS = 16


class Station(Stored):
    place: str  # a node's name, or a number for a place inside a member
    at: float  # as a share of the member's length
    zero: Literal["hinge", "release", "end"] | None = None  # why the force must vanish here


class Segment(Stored):
    member: str
    start: Station
    end: Station


class Course(Stored):
    start: float
    end: float
    shape: Shape


class DiagramQuestion(Measure, Question):
    kind: Literal["diagram"] = "diagram"
    segments: list[Segment]
    answer: list[Course]
    rel_tol: float
    abs_tol: float

    @property
    def peak(self) -> float:
        return greatest_size(_values(self.answer))

    @classmethod
    def build(cls, draft: Draft) -> Self:
        pieces: list[Piece] = draft.value
        if len(pieces) > MAX_SEGMENTS:
            raise InvalidError(
                f"a diagram has up to {MAX_SEGMENTS} segments. Name some members.", "ask"
            )
        measure = measure_of(draft)
        answer = _courses(pieces, measure.scale(draft.analysis))
        spec, nudged = draft.asked.spec, draft.analysis.setting.symbolic and draft.analysis.nudged
        if nudged:
            others = _courses(draft.asked.subject.value(nudged, spec.case), measure.scale(nudged))
            measure.check_same(_values(answer), _values(others))
        model = draft.analysis.model.under_case(spec.case)
        return cls(
            **draft.shared_fields(),
            **vars(measure),
            segments=list(_segments(pieces, draft.wording.symbol, model)),
            answer=answer,
            rel_tol=spec.rel_tol,
            abs_tol=spec.abs_tol,
        )


def _courses(pieces: list[Piece], scale: float) -> list[Course]:
    return [
        validated_with_holes(
            Course,
            start=rounded(p.start / scale, KEY_DIGITS),
            end=rounded(p.end / scale, KEY_DIGITS),
            shape=SHAPES[p.degree],
        )
        for p in pieces
    ]


def _values(courses: list[Course]) -> list[float]:
    return [value for course in courses for value in (course.start, course.end)]


def _segments(pieces: list[Piece], force: str, model: Model) -> Iterator[Segment]:
    inner = 0
    for member, left, right, start, end, _ in pieces:
        first = _inner_station(inner, left / member.length)
        if left == 0:
            first = _end_station(model, member.name, 0, force, start)
        inner += right != member.length
        last = _inner_station(inner, right / member.length)
        if right == member.length:
            last = _end_station(model, member.name, 1, force, end)
        yield Segment(member=member.name, start=first, end=last)


def _inner_station(number: int, share: float) -> Station:
    return validated_with_holes(Station, place=str(number), at=rounded(share, 9))


def _end_station(model: Model, name: str, end: int, force: str, value: float) -> Station:
    node, releases = model.members[name].ends()[end]
    others = [r for m in model.members.values() if m.name != name for n, r in m.ends() if n == node]
    support = model.supports.get(node)
    is_loaded = any(
        isinstance(load, NodalLoad | PointLoad) and getattr(load, "node", None) == node and load.M
        for load in model.loads
    )
    zero: Literal["hinge", "release", "end"] | None = None
    if force in releases:
        zero = "hinge" if force == "M" else "release"
    elif not others and support is None:
        zero = "end"
    elif force == "M" and all("M" in r for r in others) and not is_loaded:
        zero = None if support and support.holds("phi") else "hinge"
    return Station(place=node, at=end, zero=None if value else zero)
