"""Which rule of statics a wrong segment of a diagram breaks. No hint gives a value away."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from generator.language import _
from generator.questions.diagram import DiagramQuestion, Segment, Station

Matches = Callable[[float | None, float], bool]


class Drawn(NamedTuple):
    start: float | None
    end: float | None
    shape: str


def shape_names() -> dict[str, str]:
    return {
        "constant": _("constant"),
        "linear": _("linear"),
        "parabolic": _("parabolic"),
        "cubic": _("cubic"),
    }


def span_name(segment: Segment) -> str:
    return f"{segment.start.place}–{segment.end.place}"


def broken_rule(
    question: DiagramQuestion, drawn: list[Drawn], number: int, matches: Matches
) -> str:
    return next(_broken_rules(question, drawn, number, matches))


def _broken_rules(
    question: DiagramQuestion, drawn: list[Drawn], number: int, matches: Matches
) -> Iterator[str]:
    segment, own, key = question.segments[number], drawn[number], question.answer[number]
    if own.start is None or own.end is None or not own.shape:
        yield _("A value or the shape is missing.")
        return
    ends = (segment.start, own.start, key.start), (segment.end, own.end, key.end)
    wrong = [
        (side, station) for side, (station, x, right) in enumerate(ends) if not matches(x, right)
    ]
    for _side, station in wrong:
        if station.zero:
            yield _vanishing(station, question.symbol)
    for side, _station in wrong:
        yield from _joint_rules(question, drawn, number, side)
    if own.shape != key.shape and (own.shape, key.shape) != ("linear", "constant"):
        yield _shape_rule(question.symbol)
    if own.shape == "constant" and own.start != own.end:
        yield _("A constant course has the same value at both ends.")
    if wrong and matches(-own.start, key.start) and matches(-own.end, key.end):
        yield _("Check the sign.")
    for _side, station in wrong:
        yield _("Check the value at {place}.", place=station.place)
    yield _("Zeros alone earn nothing.")


def _vanishing(station: Station, force: str) -> str:
    if station.zero == "hinge":
        return _("There is no moment at the hinge {place}.", place=station.place)
    if station.zero == "release":
        return _("The release at {place} passes no {force}.", place=station.place, force=force)
    return _(
        "At the free end {place}, only a load there could cause {force}.",
        place=station.place,
        force=force,
    )


def _shape_rule(force: str) -> str:
    return {
        "N": _("The shape is wrong: N changes only under a load along the member."),
        "V": _(
            "The shape is wrong: V is constant without a line load, and one degree above it under "
            "one."
        ),
        "M": _(
            "The shape is wrong: M is at most linear without a line load, and two degrees above "
            "it under one."
        ),
    }[force]


def _joint_rules(
    question: DiagramQuestion, drawn: list[Drawn], number: int, side: int
) -> Iterator[str]:
    """Compare the step from the one segment that ends where this one starts, or the reverse."""
    station = (question.segments[number].start, question.segments[number].end)[side]
    meeting = [
        (other, end)
        for other, segment in enumerate(question.segments)
        for end, there in enumerate((segment.start, segment.end))
        if other != number and there.place == station.place
    ]
    if len(meeting) != 1 or meeting[0][1] == side:
        return
    (other, end), force, place = meeting[0], question.symbol, station.place
    mine, theirs = (
        (drawn[number].start, drawn[number].end)[side],
        (drawn[other].start, drawn[other].end)[end],
    )
    if mine is None or theirs is None:
        return
    keys = [(course.start, course.end) for course in question.answer]
    jump, drawn_jump = keys[number][side] - keys[other][end], mine - theirs
    noise = 2 * question.rel_tol * question.peak
    if abs(jump) > noise and abs(drawn_jump) <= 1e-9 * question.peak:
        yield (
            _("The jump at {place} is missing: M jumps under a moment.", place=place)
            if force == "M"
            else _(
                "The jump at {place} is missing: {force} jumps under a force, and at a corner.",
                place=place,
                force=force,
            )
        )
    elif abs(jump) <= 1e-9 * question.peak and abs(drawn_jump) > noise:
        yield _("Nothing at {place} makes {force} jump.", place=place, force=force)
    elif abs(drawn_jump - jump) > noise:
        yield _("The jump at {place} must equal what acts there.", place=place)
