"""The figures of a worked solution."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from markupsafe import Markup

from engine.arithmetic import Scalar
from engine.curve import Curve
from engine.dimension import FORCE, MOMENT
from engine.element import Element, Section
from engine.hand.blocks import Picture
from engine.hand.inputs import in_values
from engine.hand.work import Work
from engine.model import MemberLoad, Model
from engine.quantity import Quantity
from generator.analysis import Analysis
from generator.figure import diagrams
from generator.figure.canvas import ACCENT, RIGHT, UP
from generator.figure.forces import force_at_node, moment_at_node
from generator.figure.marks import draw_mark
from generator.figure.members import draw_members, name_nodes
from generator.figure.poles import draw_motion, near_poles
from generator.figure.problem import draw_loads, draw_structure
from generator.figure.stage import Stage
from generator.figure.supports import draw_lock
from generator.language import _, said
from generator.notation import Notation
from generator.subjects.envelope import Envelope
from generator.subjects.result import Result
from generator.text.layout import Row, row_of
from generator.text.markup import plain_text
from generator.units import base_unit
from generator.working.display import value_tree

ROOM = 330 + 190j
# A flat figure wider than this gets a row of its own, or its labels would be too small.
WIDE = 430


class Shown(NamedTuple):
    svg: Markup
    caption: str  # in authors' markup
    is_wide: bool


class Painter:
    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.notation = Notation(analysis)
        self.valued = analysis.exact if analysis.setting.symbolic else analysis

    def _row(self, value: Scalar) -> Row:
        return row_of(value_tree(value, self.notation.loads, digits=4))

    def _shown(
        self,
        model: Model,
        caption: str,
        draw: Callable[[Stage], None],
        extra: list[complex] | None = None,
    ) -> Shown:
        stage = Stage(model, self.notation, ROOM, extra or (), as_rod=False)
        draw(stage)
        words = plain_text(caption)
        svg, bounds = stage.canvas.svg(words, words), stage.canvas.bounds()
        width, height = bounds.right - bounds.left, bounds.top - bounds.bottom
        return Shown(svg, caption, width > WIDE and width > 2 * height)

    def pictures(self, picture: Picture, work: Work) -> Iterator[Shown]:
        def structure(stage: Stage) -> None:
            draw_structure(stage, fibre=picture.motion is None)
            for node in picture.locks:
                draw_lock(stage, node, ACCENT)
            draw_loads(stage)
            for mark in picture.marks:
                draw_mark(stage, mark)
            if picture.motion is not None:
                draw_motion(stage, picture.motion)
            name_nodes(stage)

        poles = near_poles(picture.motion) if picture.motion else []
        model = picture.model if picture.motion is None else replace(picture.model, loads=())
        yield self._shown(model, said(picture.caption), structure, poles)
        if picture.sections:
            yield from self._state(picture, work)

    def _state(self, picture: Picture, work: Work) -> Iterator[Shown]:
        model = in_values(picture.model, work)
        curves: dict[str, dict[str, Curve]] = {"M": {}, "N": {}}
        for name, member in model.members.items():
            loads = [x for x in model.loads if isinstance(x, MemberLoad) and x.member == name]
            whole = replace(member, release_start=frozenset(), release_end=frozenset())
            element = Element(whole, loads, work.arithmetic)
            start = Section(*map(work.scalar, picture.sections[name]))
            curves["M"][name], curves["N"][name] = element.M(start), element.N(start)
        for kind in "MN":
            if diagrams.peak(curves[kind]):
                yield self._diagram(picture.model, curves[kind], _force_name(kind))
                return

    def _diagram(self, model: Model, curves: dict[str, Curve], caption: str) -> Shown:
        def draw(stage: Stage) -> None:
            diagrams.draw_diagram(stage, curves, self._row)
            diagrams.draw_bare(stage)

        return self._shown(model, caption, draw)

    def _measured(self, text: str, kind: str) -> str:
        if self.analysis.setting.symbolic:
            return text
        return _(
            "{quantity} in {unit}",
            quantity=text,
            unit=base_unit(MOMENT if kind == "M" else FORCE).text,
        )

    def diagram(self, kind: str, case: str | None) -> Shown | None:
        solution, model = self.valued.solution(case), self.analysis.model
        floats = self.analysis.solution(case)
        names = [name for name in model.members if floats.value(f"{kind}:{name}@max") is not None]
        curves = {name: solution.curve(kind, name) for name in names}
        return (
            self._diagram(model, curves, self._measured(_force_name(kind), kind))
            if diagrams.peak(curves)
            else None
        )

    def reactions(self, case: str | None) -> Shown:
        solution = self.valued.solution(case)

        def draw(stage: Stage) -> None:
            draw_members(stage, fibre=False)
            for node in stage.model.supports:
                for kind, axis in ("Ry", UP), ("Rx", RIGHT), ("Rm", None):
                    # An endless beam's planes of symmetry are no supports.
                    is_real = not self.analysis.setting.endless or stage.model.supports[node].holds(
                        "y"
                    )
                    if is_real and (value := solution.value(f"{kind}:{node}")):
                        sign, row = (1 if float(value) > 0 else -1), self._row(abs(value))
                        if axis is None:
                            moment_at_node(stage, node, sign, row)
                        else:
                            force_at_node(stage, node, sign * axis, row, length=36)
            name_nodes(stage)

        caption = _("Reactions") if self.analysis.setting.symbolic else _("Reactions in kN and kNm")
        return self._shown(self.analysis.model, caption, draw)

    def deflection(self, case: str | None) -> Shown:
        solution = self.analysis.solution(case)
        caption = _("Deflected shape, enlarged")
        return self._shown(
            self.notation.model, caption, lambda stage: diagrams.draw_deflection(stage, solution)
        )

    def envelope(self, case: str | None) -> Shown:
        analysis = self.analysis
        beams = [member for member in analysis.model.members.values() if not member.is_bar]

        def value(source: Analysis, extreme: str, member: str, share: Fraction) -> Scalar:
            return Envelope(extreme, Result(Quantity("M", member, share))).value(source, case)

        def draw(stage: Stage) -> None:
            shares = [Fraction(n, 12) for n in range(13)]
            lines = [
                (m, e, [value(analysis, e, m.name, s) for s in shares])
                for m in beams
                for e in ("max", "min")
            ]
            scale = diagrams.AMPLITUDE / (max(abs(y) for *_, ys in lines for y in ys) or 1)
            ordinates = []
            for member, extreme, ys in lines:
                points = [
                    (float(share) * member.length, y) for share, y in zip(shares, ys, strict=True)
                ]
                diagrams.draw_course(stage, member, points, scale)
                for share in shares[:: 12 if analysis.setting.endless else 6]:
                    size = value(self.valued, extreme, member.name, share)
                    ordinates.append(
                        (member, diagrams.Ordinate(float(share) * member.length, size, 0))
                    )
            diagrams.name_ordinates(stage, ordinates, scale, self._row)
            diagrams.draw_bare(stage)

        text = (
            _("Envelope of $M$ from the live load") if case else _("Envelope of $M$ from all loads")
        )
        return self._shown(analysis.model, self._measured(text, "M"), draw)._replace(is_wide=True)


def _force_name(kind: str) -> str:
    return {"N": _("Normal force $N$"), "V": _("Shear force $V$"), "M": _("Bending moment $M$")}[
        kind
    ]
