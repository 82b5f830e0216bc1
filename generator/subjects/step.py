"""A step of the worked solution: `step:K_11`, or `step:force:delta_11` to name the method."""

from statistics import median_high

from engine.arithmetic import Scalar
from engine.dimension import ANGLE, LENGTH, NUMBER
from engine.errors import InvalidError, listing
from engine.hand.blocks import Step
from engine.hand.derivation import METHODS, Derivation
from engine.hand.term import Term
from engine.tape.functions import as_float, recordable
from generator.analysis import Analysis
from generator.language import said
from generator.subjects.subject import Subject, Wording

_MOVEMENTS = ("u_", "v_", "w_", "phi_", "psi_", "dL_", "delta_")
_middle = recordable(median_high)


class Guided(Subject):
    def __init__(self, text: str) -> None:
        method, _, symbol = text.partition(":")
        self.method = method if method in METHODS else None
        self.symbol = symbol if self.method else text
        self.name = f"step:{text}"
        self.is_count = self.symbol in ("n", "K", "S", "L", "B")
        if self.is_count:
            self.kinds = ("number",)

    def _step_in(self, derivation: Derivation, case: str | None) -> Step | None:
        if self.method not in (None, derivation.method):
            return None
        steps = (s for s in derivation.work.steps.values() if s.symbol == self.symbol)
        return next((step for step in steps if step.case in (case, None)), None)

    def locate(self, analysis: Analysis, case: str | None) -> tuple[Derivation, Step]:
        from generator.working.plan import by_method, methods_of

        known: dict[str, None] = {}
        for method in [self.method] if self.method else methods_of(analysis):
            derivation = by_method(analysis, method)
            if step := self._step_in(derivation, case):
                return derivation, step
            known |= dict.fromkeys(
                s.symbol for s in derivation.work.steps.values() if not s.is_minor
            )
        if self.symbol in known:
            raise InvalidError(f'the step {self.symbol} differs by load case. Give a "case".')
        raise InvalidError(
            f'there is no step "{self.symbol}". The steps are {listing(known, most=60)}.'
        )

    def value(self, analysis: Analysis, case: str | None) -> Scalar:
        derivation, step = self.locate(analysis, case)
        return derivation.work.scalar(step.result)

    def term(self, derivation: Derivation, case: str | None) -> Term | None:
        step = self._step_in(derivation, case)
        return step.result if step else None

    def typical_size(self, analysis: Analysis, case: str | None) -> float:
        derivation, own = self.locate(analysis, case)
        like = (s for s in derivation.work.steps.values() if s.dimension == own.dimension)
        sizes = [abs(as_float(s.result)) for s in like if s.symbol[0] == own.symbol[0] and s.result]
        return _middle(sizes) if sizes else analysis.typical(own.dimension, case)

    def wording(self, analysis: Analysis, case: str | None) -> Wording:
        derivation, step = self.locate(analysis, case)
        is_named = self.method is not None and len(analysis.setting.methods) > 1
        context = [derivation.title] * is_named + [step.part] * (step.part is not None)
        return Wording(
            lambda: ": ".join(map(said, [*context, step.label])),
            step.symbol,
            NUMBER if self.is_count else step.dimension,
            is_movement=step.dimension in (LENGTH, ANGLE) and step.symbol.startswith(_MOVEMENTS),
        )
