"""A question whose answer is a number."""

from typing import Literal, Self

from engine.floats import greatest
from engine.tape.stencil import validated_with_holes
from generator.questions.measure import Measure, measure_of
from generator.questions.question import Draft, Question
from generator.text.numbers import rounded

# The last digits of a float differ between processors; these do not.
KEY_DIGITS = 10


class NumberQuestion(Measure, Question):
    kind: Literal["number"] = "number"
    answer: float
    quantity: str | None = None
    rel_tol: float
    abs_tol: float
    require_unit: bool = False

    @property
    def tolerance(self) -> float:
        return self.tolerance_with(self.rel_tol)

    def tolerance_with(self, rel_tol: float) -> float:
        relative = rel_tol * abs(self.answer)
        return greatest((relative, self.abs_tol)) if self.abs_tol else relative

    @classmethod
    def build(cls, draft: Draft) -> Self:
        spec, subject, analysis = draft.asked.spec, draft.asked.subject, draft.analysis
        measure = measure_of(draft)
        scale = measure.scale(analysis)
        answer = rounded(draft.value / scale, KEY_DIGITS)
        if analysis.setting.symbolic and not subject.is_count and (nudged := analysis.nudged):
            measure.check_same([answer], [subject.value(nudged, spec.case) / measure.scale(nudged)])
        abs_tol = spec.abs_tol
        if not answer and not abs_tol and not subject.is_count:
            size = subject.typical_size(analysis, spec.case)
            abs_tol = rounded(spec.rel_tol * size / abs(scale), 2)
        return validated_with_holes(
            cls,
            **draft.shared_fields(),
            **vars(measure),
            answer=answer,
            quantity=subject.table_quantity(analysis) if spec.per is None else None,
            rel_tol=0 if subject.is_count else spec.rel_tol,
            abs_tol=abs_tol,
            require_unit=spec.require_unit and bool(measure.unit),
        )
