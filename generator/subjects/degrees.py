"""Counts: `degree:static`, `degree:kinematic`, `degree:sway`, `degree:mobility`."""

from engine.errors import no_such
from engine.kinematics.degrees import degrees, sway_count
from generator.analysis import Analysis
from generator.language import _
from generator.subjects.subject import Subject, Wording

_SYMBOLS = {"static": "n", "kinematic": "n_k", "sway": "n_s", "mobility": "m"}


class Degree(Subject):
    kinds = ("number",)
    needs_loads = False
    is_count = True
    topic = "degrees"

    def __init__(self, kind: str) -> None:
        if kind not in _SYMBOLS:
            raise no_such("degree", kind, _SYMBOLS)
        self.kind, self.name = kind, f"degree:{kind}"

    def value(self, analysis: Analysis, case: str | None) -> int:
        if self.kind == "sway":
            return sway_count(analysis.model)
        if self.kind != "kinematic" and (system := analysis.stable_system()):
            return len(system.links) - len(system.dofs) if self.kind == "static" else 0
        return int(getattr(analysis.once("degrees", lambda: degrees(analysis.model)), self.kind))

    def wording(self, analysis: Analysis, case: str | None) -> Wording:
        return Wording(self._prompt, _SYMBOLS[self.kind])

    def _prompt(self) -> str:
        return {
            "static": _("Degree of static indeterminacy"),
            "kinematic": _("Number of independent displacements and rotations of all nodes"),
            "sway": _("Number of sway modes"),
            "mobility": _("Ways to move without deforming"),
        }[self.kind]
