"""Inner forces along the members, and the deflected shape. Positive is on the dashed side."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from engine.arithmetic import FLOATS, Scalar
from engine.curve import Curve
from engine.errors import UnsupportedError
from engine.extremes import extreme
from engine.model import Member
from engine.solution import Solution
from generator.figure.canvas import ACCENT, BACK, GREY, Pen, around, beside
from generator.figure.members import draw_members, name_nodes
from generator.figure.stage import Stage
from generator.figure.supports import draw_supports
from generator.text.layout import Row

AMPLITUDE = 38
SWING = 26
TINT = "#f5e4e0"
_OUTLINE = Pen(1.3, ACCENT)
_SAMPLES = 16

Caption = Callable[[Scalar], Row]


class Ordinate(NamedTuple):
    x: float
    value: Scalar
    lean: int  # towards which side along the member its label goes


def in_floats(curve: Curve) -> Curve:
    brackets = [(float(start), order, float(size)) for start, order, size in curve.brackets]
    return Curve(FLOATS, float(curve.length), brackets)


def samples(curve: Curve) -> list[tuple[float, float]]:
    curve = in_floats(curve)
    return [
        (x, curve.at(x, after=n < _SAMPLES))
        for left, right in pairwise(curve.breaks())
        for n in range(_SAMPLES + 1)
        for x in [left + (right - left) * n / _SAMPLES]
    ]


def peak(curves: Mapping[str, Curve]) -> float:
    return max((abs(y) for curve in curves.values() for _, y in samples(curve)), default=0.0)


def _ordinates(curve: Curve) -> Iterator[Ordinate]:
    """At ends, kinks, jumps and extremes. A level stretch gets one, at its middle."""
    floats, edges = in_floats(curve), [float(edge) for edge in curve.breaks()]
    for left, right in pairwise(curve.breaks()):
        first, last, middle = curve.at(left), curve.at(right, after=False), float(left + right) / 2
        if not curve.arithmetic.total((first, -last)) and abs(
            floats.at(middle) - float(first)
        ) <= 1e-9 * abs(float(first)):
            yield Ordinate(middle, first, 0)
        else:
            yield from (Ordinate(float(left), first, 1), Ordinate(float(right), last, -1))
    for sign in 1, -1:
        if min(abs(extreme(floats, sign).x - edge) for edge in edges) > 0.02 * edges[-1]:
            with suppress(UnsupportedError):
                x, value = extreme(curve, sign)
                yield Ordinate(float(x), value, 0)


def draw_course(
    stage: Stage, member: Member, points: list[tuple[float, float]], scale: float, fill: str = TINT
) -> None:
    side = -1j * stage.along(member) * scale
    outline = [stage.on(member, x) + side * value for x, value in points]
    ends = [stage.at[member.end], stage.at[member.start]]
    stage.canvas.polygon([*outline, *ends], _OUTLINE, fill, BACK, hollow=True)


def name_ordinates(
    stage: Stage, ordinates: list[tuple[Member, Ordinate]], scale: float, caption: Caption
) -> None:
    named: set[tuple[int, int, Row]] = set()
    for member, (x, value, lean) in ordinates:
        along, size = stage.along(member), float(value) * scale
        tip, row = stage.on(member, x) - 1j * along * size, caption(value)
        if abs(size) > 1e-6 and (key := (round(tip.real), round(tip.imag), row)) not in named:
            named.add(key)
            out = -1j * along * size / abs(size)
            spots = around(tip, 4, out) + around(tip + along * lean * 12, 5, out)
            stage.canvas.label(row, spots, ACCENT, size=14, urgency=4)


def draw_diagram(stage: Stage, curves: Mapping[str, Curve], caption: Caption) -> None:
    """A bar gets its force as a number, not as an area."""
    members = stage.model.members
    beams = {name: curve for name, curve in curves.items() if not members[name].is_bar}
    scale = AMPLITUDE / (peak(beams) or 1)
    for name, curve in beams.items():
        if peak({name: curve}):
            draw_course(stage, members[name], samples(curve), scale)
    ordinates = [(members[name], each) for name, c in beams.items() for each in _ordinates(c)]
    name_ordinates(stage, ordinates, scale, caption)
    for name in (name for name in curves if name not in beams and peak({name: curves[name]})):
        bar, curve = members[name], curves[name]
        spots = beside(stage.at[bar.start], stage.at[bar.end], stage.outward(bar), 5)
        stage.canvas.label(caption(curve.at(curve.length / 2)), spots, ACCENT, size=14, urgency=4)


def draw_deflection(stage: Stage, solution: Solution) -> None:
    """The solution must be in floats."""
    model = solution.model
    shares = [n / (2 * _SAMPLES) for n in range(2 * _SAMPLES + 1)]
    lines = []
    for name, member in model.members.items():
        u, v = solution.curve("u", name), solution.curve("v", name)
        places = [share * member.length for share in shares]
        lines.append([(stage.on(member, x), complex(u.at(x), v.at(x))) for x in places])
    for corners in model.bodies.values():
        ring = (*corners, corners[0])
        lines.append([(stage.at[n], complex(*solution.movements(n)[:2])) for n in ring])
    scale = SWING / (max(abs(move) for line in lines for _, move in line) or 1)
    for member in model.members.values():
        stage.canvas.line([stage.at[member.start], stage.at[member.end]], Pen(1, GREY))
    for corners in model.bodies.values():
        stage.canvas.line([stage.at[n] for n in (*corners, corners[0])], Pen(1, GREY))
    for line in lines:
        stage.canvas.line([point + move * scale for point, move in line], Pen(2, ACCENT))
    draw_supports(stage)
    name_nodes(stage)


def draw_bare(stage: Stage) -> None:
    draw_members(stage)
    name_nodes(stage)
