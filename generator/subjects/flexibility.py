"""A flexibility coefficient: `delta:v:B/phi:A` is v:B under a unit moment at A."""

from engine.arithmetic import Scalar
from engine.dimension import FORCE, MOMENT, OF_QUANTITY
from engine.flexibility import under_unit_load
from engine.hand.derivation import Derivation, Wanted
from engine.hand.term import Term
from engine.quantity import Quantity
from engine.symbols import quantity_symbol
from generator.analysis import Analysis
from generator.language import _
from generator.subjects.result import Result
from generator.subjects.subject import Subject, Wording


class Flexibility(Subject):
    def __init__(self, effect: Result, cause: Quantity) -> None:
        self.effect, self.cause = effect, cause
        self.name, self.topic = f"delta:{effect.name}/{cause}", f"unit load {cause}"

    def loaded(self, analysis: Analysis) -> Analysis:
        return analysis.once(
            self.topic, lambda: analysis.changed(under_unit_load(analysis.model, self.cause))
        )

    def value(self, analysis: Analysis, case: str | None) -> Scalar:
        return self.effect.value(self.loaded(analysis), None)

    def results_needed(self) -> list[str]:
        return self.effect.results_needed()

    def term(self, derivation: Derivation, case: str | None) -> Term | None:
        return derivation.results.get(Wanted(None, self.effect.name))

    def mirrored(self) -> "Flexibility":
        return Flexibility(self.effect.mirrored(), self.cause)

    def typical_size(self, analysis: Analysis, case: str | None) -> float:
        return self.effect.typical_size(self.loaded(analysis), None)

    def wording(self, analysis: Analysis, case: str | None) -> Wording:
        effect, model = self.effect.quantity, analysis.model
        return Wording(
            lambda: _(
                "{effect}, per unit load in the direction of $\\{cause}$",
                effect=self.effect.wording(analysis, None).prompt(),
                cause=quantity_symbol(self.cause, model),
            ),
            f"delta_{effect.target}{self.cause.target}",
            OF_QUANTITY[effect.kind]
            .without_angle()
            .per(MOMENT if self.cause.kind == "phi" else FORCE),
        )
