"""The course of an inner force over the beams: `diagram:M`, or `diagram:V:AB,BC` for some."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from engine.curve import Curve
from engine.dimension import OF_QUANTITY
from engine.errors import InvalidError, no_such
from engine.model import Member
from engine.tape.functions import decisive
from generator.analysis import Analysis
from generator.language import _
from generator.subjects.subject import Subject, Wording


class Piece(NamedTuple):
    """Between two places where a load starts or acts; `left` and `right` are distances."""

    member: Member
    left: float
    right: float
    start: float
    end: float
    degree: int


class Diagram(Subject):
    kinds = ("diagram",)

    def __init__(self, text: str) -> None:
        self.force, _, members = text.partition(":")
        if self.force not in ("N", "V", "M"):
            raise InvalidError("a diagram shows N, V or M, as in diagram:M.")
        self.members = [name.strip() for name in members.split(",") if name.strip()]
        self.name = f"diagram:{text}"

    def beams(self, analysis: Analysis) -> list[Member]:
        beams = {name: m for name, m in analysis.model.members.items() if not m.is_bar}
        for name in self.members:
            if name not in beams:
                raise no_such("beam", name, beams)
        if not beams:
            raise InvalidError("a diagram needs a beam. Of a bar, ask for N.")
        chosen = [beams[name] for name in dict.fromkeys(self.members or beams)]
        nodes = analysis.model.nodes
        return sorted(chosen, key=lambda m: round(nodes[m.start].x + nodes[m.end].x, 9))

    def value(self, analysis: Analysis, case: str | None) -> list[Piece]:
        solution, pieces = analysis.solution(case), []
        for member in self.beams(analysis):
            if solution.is_open(self.force, member.name, 0, member.length):
                raise InvalidError(f"the model leaves {self.force} in {member.name} open.")
            curve, element = (
                solution.curve(self.force, member.name),
                solution.system.elements[member.name],
            )
            for left, right in pairwise((element.N_loads + element.M_loads).breaks()):
                ends = curve.at(left), curve.at(right, after=False)
                pieces.append(Piece(member, left, right, *ends, _degree(curve, left, right - left)))
        return pieces

    def wording(self, analysis: Analysis, case: str | None) -> Wording:
        def prompt() -> str:
            return {
                "N": _("Normal force diagram"),
                "V": _("Shear force diagram"),
                "M": _("Bending moment diagram"),
            }[self.force]

        return Wording(prompt, self.force, OF_QUANTITY[self.force])


def _degree(curve: Curve, left: float, width: float) -> int:
    sizes = []
    for order in range(4):
        sizes.append(abs(curve.at(left)) * width**order)
        curve = curve.derivative()
    return _last_to_count(sizes)


@decisive
def _last_to_count(sizes: Sequence[float]) -> int:
    noise = 1e-9 * max(sizes)
    return max((order for order, size in enumerate(sizes) if size > noise), default=0)
