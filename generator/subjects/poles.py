"""The pole plan: `pole:x:BC`, `pole:y:AB/CD`, `pole:BC`, `psi:BC/AB`, `virtual:v:BC@0.5/AB`."""

from abc import abstractmethod
from fractions import Fraction
from typing import Any

from engine.arithmetic import Scalar
from engine.dimension import LENGTH
from engine.errors import InvalidError, no_such
from engine.hand.pole_plan import PolePlan
from engine.hand.term import Term
from engine.kinematics.motions import Motion, Pole, only_motion
from engine.phrase import Phrase
from engine.quantity import Quantity
from engine.symbols import quantity_symbol
from generator.analysis import Analysis
from generator.language import _
from generator.subjects.result import Result
from generator.subjects.subject import Subject, Wording


def motion(analysis: Analysis) -> Motion:
    return analysis.once("motion", lambda: only_motion(analysis.model))


class OfPolePlan(Subject):
    needs_loads = False
    topic = "poles"
    reference: str | None = None
    reason = Phrase("From the motion of the parts")

    @abstractmethod
    def formula(self, plan: PolePlan) -> Term | None:
        """How it follows from the worked motion."""

    def typical_size(self, analysis: Analysis, case: str | None) -> float:
        return analysis.model.extent() if self.wording(analysis, case).dimension == LENGTH else 1

    def _turn(self, analysis: Analysis) -> Scalar:
        psi = motion(analysis).part(self.reference or "").psi
        if not psi:
            raise InvalidError(f"{self.reference} does not turn, so nothing can be measured by it.")
        return psi


class PoleKind(OfPolePlan):
    kinds: tuple[str, ...] = ("choice",)

    def __init__(self, parts: str) -> None:
        self.part, _, other = parts.partition("/")
        self.other, self.name = other or None, f"pole:{parts}"

    def pole(self, analysis: Analysis) -> Pole | None:
        return motion(analysis).pole(self.part, self.other)

    def value(self, analysis: Analysis, case: str | None) -> Any:
        pole = self.pole(analysis)
        return "none" if pole is None else "infinite" if pole.is_at_infinity else "finite"

    def formula(self, plan: PolePlan) -> Term | None:
        return None

    def noun(self) -> str:
        if self.other is None:
            return _("Main pole of {part}", part=self.part)
        return _("Relative pole of {part} and {other}", part=self.part, other=self.other)

    def wording(self, analysis: Analysis, case: str | None) -> Wording:
        return Wording(
            self.noun,
            options=lambda: {
                "finite": _("a finite point"),
                "infinite": _("at infinity"),
                "none": _("there is no such motion"),
            },
        )


class PolePlace(PoleKind):
    """Measured from the model's first node."""

    kinds = ("number", "formula")
    reason = Phrase("The pole is the point at which the motion is zero")

    def __init__(self, axis: str, parts: str) -> None:
        super().__init__(parts)
        self.axis, self.name = axis, f"pole:{axis}:{parts}"

    def value(self, analysis: Analysis, case: str | None) -> Scalar:
        pole, origin = self.pole(analysis), next(iter(analysis.model.nodes.values()))
        if pole is None or pole.is_at_infinity:
            raise InvalidError(f"this pole is no point. Ask pole:{self.name[7:]} for its kind.")
        return analysis.arithmetic.total((getattr(pole, self.axis), -getattr(origin, self.axis)))

    def formula(self, plan: PolePlan) -> Term:
        u, v, psi = plan.part_motion(self.part)
        if self.other is not None:
            u, v, psi = (
                a - b for a, b in zip((u, v, psi), plan.part_motion(self.other), strict=True)
            )
        origin = next(iter(plan.model.nodes.values()))
        place: Term = (-v / psi - origin.x) if self.axis == "x" else (u / psi - origin.y)
        return place

    def wording(self, analysis: Analysis, case: str | None) -> Wording:
        origin = next(iter(analysis.model.nodes))
        return Wording(
            lambda: _(
                "{pole}: ${axis}$ from {node}, {way}",
                pole=self.noun(),
                axis=self.axis,
                node=origin,
                way=self._way(),
            ),
            f"{self.axis}_{','.join(filter(None, (self.part, self.other)))}",
            LENGTH,
        )

    def _way(self) -> str:
        return _("positive to the right") if self.axis == "x" else _("positive upwards")


class TurnRatio(OfPolePlan):
    def __init__(self, part: str, reference: str) -> None:
        self.part, self.reference, self.name = part, reference, f"psi:{part}/{reference}"

    def value(self, analysis: Analysis, case: str | None) -> Scalar:
        return motion(analysis).part(self.part).psi / self._turn(analysis)

    def formula(self, plan: PolePlan) -> Term:
        return plan.moved(self.part, "psi") / plan.moved(self.reference or "", "psi")

    def wording(self, analysis: Analysis, case: str | None) -> Wording:
        return Wording(
            lambda: _(
                "Rotation of {part} for $\\psi_{reference}$ = 1",
                part=self.part,
                reference=self.reference,
            ),
            f"psi_{self.part}",
        )


class VirtualMove(OfPolePlan):
    def __init__(self, quantity: Quantity, reference: str) -> None:
        if quantity.kind not in ("u", "v", "w") or quantity.extreme:
            raise InvalidError(
                "virtual: takes u, v or w at a node or a place, as in virtual:v:B/AB."
            )
        self.quantity, self.reference = quantity, reference
        self.name = f"virtual:{quantity}/{reference}"

    def _pick(self, u: Scalar, v: Scalar) -> Scalar:
        return {"u": u, "v": v, "w": 0 - v}[self.quantity.kind]

    def _place(self, model: Any, at: Fraction) -> tuple[Scalar, Scalar]:
        member = model.members[self.quantity.target]
        start, end = model.nodes[member.start], model.nodes[member.end]
        x, y = (
            a + (b - a) * at.numerator / at.denominator for a, b in zip(start, end, strict=True)
        )
        return x, y

    def value(self, analysis: Analysis, case: str | None) -> Scalar:
        moving, target, at = motion(analysis), self.quantity.target, self.quantity.at
        known = moving.nodes if at is None else moving.model.members
        if target not in known:
            raise no_such("moving node" if at is None else "moving member", target, known)
        move = (
            moving.nodes[target]
            if at is None
            else moving.moved(target, *self._place(moving.model, at))
        )
        return self._pick(*move) / self._turn(analysis)

    def formula(self, plan: PolePlan) -> Term:
        target, at = self.quantity.target, self.quantity.at
        u, v = plan.moved(target, "x"), plan.moved(target, "y")
        if at is not None:
            (u, v, psi), (x, y) = plan.part_motion(target), self._place(plan.model, at)
            u, v = u - y * psi, v + x * psi
        move: Term = self._pick(u, v) / plan.moved(self.reference or "", "psi")
        return move

    def _described(self, analysis: Analysis) -> str:
        return Result(self.quantity).wording(analysis, None).prompt()

    def mirrored(self) -> "VirtualMove":
        return VirtualMove(Result(self.quantity).mirrored().quantity, self.reference or "")

    def wording(self, analysis: Analysis, case: str | None) -> Wording:
        def prompt() -> str:
            place = self._described(analysis)
            return _("{place}, for $\\psi_{reference}$ = 1", place=place, reference=self.reference)

        return Wording(prompt, quantity_symbol(self.quantity, analysis.model), LENGTH)
