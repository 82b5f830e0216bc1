"""Choices: `is:determinate`, `is:sway`, `is:restrained`, `sign:N:AB`."""

from engine.dimension import FORCE, MOMENT
from engine.errors import InvalidError
from engine.model import Misfit, Settlement, Temperature
from generator.analysis import Analysis
from generator.language import _
from generator.subjects.degrees import Degree
from generator.subjects.result import Result
from generator.subjects.subject import Subject, Wording


class IsDeterminate(Subject):
    name, kinds, needs_loads, topic, kind = (
        "is:determinate",
        ("choice",),
        False,
        "degrees",
        "static",
    )

    def value(self, analysis: Analysis, case: str | None) -> str:
        if Degree("mobility").value(analysis, case):
            return "mechanism"
        return "indeterminate" if Degree("static").value(analysis, case) else "determinate"

    def wording(self, analysis: Analysis, case: str | None) -> Wording:
        return Wording(
            lambda: _("The structure is"),
            options=lambda: {
                "determinate": _("statically determinate"),
                "indeterminate": _("statically indeterminate"),
                "mechanism": _("a mechanism"),
            },
        )


class IsSway(Subject):
    name, kinds, needs_loads, topic, kind = "is:sway", ("choice",), False, "degrees", "sway"

    def value(self, analysis: Analysis, case: str | None) -> str:
        return "sway" if Degree("sway").value(analysis, case) else "non-sway"

    def wording(self, analysis: Analysis, case: str | None) -> Wording:
        return Wording(
            lambda: _("With axially rigid members, the structure is"),
            options=lambda: {"sway": _("free to sway"), "non-sway": _("held against sway")},
        )


class IsRestrained(Subject):
    name, kinds = "is:restrained", ("choice",)

    def value(self, analysis: Analysis, case: str | None) -> str:
        imposed = Temperature | Misfit | Settlement
        alone = analysis.with_loads([x for x in analysis.model.loads if isinstance(x, imposed)])
        return "yes" if alone.sizes(FORCE, case) or alone.sizes(MOMENT, case) else "no"

    def wording(self, analysis: Analysis, case: str | None) -> Wording:
        return Wording(
            lambda: _("Do heat, misfit or settlement alone cause forces in this structure?"),
            options=lambda: {"yes": _("yes"), "no": _("no")},
        )


class Sign(Subject):
    kinds = ("choice",)

    def __init__(self, force: Result) -> None:
        if force.quantity.kind != "N":
            raise InvalidError("sign: asks for tension or compression, as in sign:N:AB.")
        self.force, self.name = force, f"sign:{force.name}"

    def value(self, analysis: Analysis, case: str | None) -> str:
        force = self.force.value(analysis, case)
        return "tension" if force > 0 else "compression" if force < 0 else "none"

    def check(self, analysis: Analysis, case: str | None) -> None:
        self.force.check(analysis, case)
        nudged = analysis.nudged if analysis.setting.symbolic else None
        if nudged and self.value(nudged, case) != self.value(analysis, case):
            raise InvalidError("this depends on values that a symbolic template does not print.")

    def results_needed(self) -> list[str]:
        return self.force.results_needed()

    def mirrored(self) -> "Sign":
        return Sign(self.force.mirrored())

    def wording(self, analysis: Analysis, case: str | None) -> Wording:
        return Wording(
            self.force.wording(analysis, case).prompt,
            options=lambda: {
                "tension": _("tension"),
                "compression": _("compression"),
                "none": _("no force"),
            },
        )
