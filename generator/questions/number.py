"""A question whose answer is a number."""

import math
from typing import Literal, Self

from engine.errors import InvalidError, at_key
from engine.expression.evaluation import evaluate
from engine.expression.parser import parse
from engine.expression.tree import to_text
from generator.analysis import Analysis
from generator.questions.question import Draft, Question
from generator.text.numbers import rounded
from generator.units import NO_UNIT, Unit, find_unit, usual_unit

# The last digits of a float differ between processors; these do not.
KEY_DIGITS = 10


class NumberQuestion(Question):
    kind: Literal["number"] = "number"
    answer: float
    unit: str
    quantity: str | None = None
    per: str | None = None  # the answer is the factor in front of this
    rel_tol: float
    abs_tol: float
    require_unit: bool = False

    @property
    def tolerance(self) -> float:
        return max(self.rel_tol * abs(self.answer), self.abs_tol)

    def scale(self, analysis: Analysis) -> float:
        """What one unit of the answer is in kN, m, K and rad."""
        if self.per is not None:
            return float(evaluate(parse(self.per), analysis.values))
        return (find_unit(self.unit) or NO_UNIT).to_base(1.0)

    @classmethod
    def build(cls, draft: Draft) -> Self:
        spec, subject, analysis = draft.asked.spec, draft.asked.subject, draft.analysis
        unit = _unit(draft)
        with at_key("per"):
            scale = unit.to_base(1.0) if spec.per is None else evaluate(spec.per, analysis.values)
            if not scale:
                raise InvalidError("this is zero.")
        answer = rounded(draft.value / scale, KEY_DIGITS)
        if analysis.setting.symbolic:
            _check_needs_no_values(draft, answer)
        abs_tol = spec.abs_tol
        if not answer and not abs_tol and not subject.is_count:
            size = subject.typical_size(analysis, spec.case)
            abs_tol = rounded(spec.rel_tol * size / abs(scale), 2)
        return cls(
            **draft.shared_fields(),
            answer=answer,
            unit=unit.typed,
            quantity=subject.table_quantity(analysis) if spec.per is None else None,
            per=None if spec.per is None else to_text(spec.per),
            rel_tol=0 if subject.is_count else spec.rel_tol,
            abs_tol=abs_tol,
            require_unit=spec.require_unit and bool(unit.text),
        )


def _unit(draft: Draft) -> Unit:
    spec, wording = draft.asked.spec, draft.wording
    if spec.per is not None:
        if spec.unit is not None:
            raise InvalidError('a factor in front of "per" has no unit. Remove it.', "unit")
        return NO_UNIT
    usual = usual_unit(wording.dimension, wording.is_movement)
    if spec.unit is not None and not spec.unit.dimension.fits(wording.dimension):
        right = f'a unit such as "{usual.text}"' if usual.text else "no unit"
        cause = f'{draft.asked.subject.name} has {right}, not "{spec.unit.text}".'
        raise InvalidError(cause, "unit")
    return spec.unit or usual


def _check_needs_no_values(draft: Draft, answer: float) -> None:
    spec, nudged = draft.asked.spec, draft.analysis.nudged
    if nudged is None:
        return
    scale = _unit(draft).to_base(1.0) if spec.per is None else evaluate(spec.per, nudged.values)
    if not math.isclose(draft.asked.subject.value(nudged, spec.case) / scale, answer, rel_tol=1e-7):
        raise InvalidError(
            "this number depends on values that a symbolic template does not print. Ask for a "
            'formula, or mend "per" so that it holds all the symbols.'
        )
