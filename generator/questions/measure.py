"""What a typed number is measured in: a unit, or a product of givens such as qL²."""

import math
from collections.abc import Sequence

from engine.errors import InvalidError, at_key
from engine.expression.evaluation import evaluate
from engine.expression.parser import parse
from engine.expression.tree import to_text
from engine.tape.functions import as_float, decisive
from generator.analysis import Analysis
from generator.questions.question import Draft, Stored
from generator.units import NO_UNIT, find_unit, usual_unit


@decisive
def agree(values: Sequence[float], others: Sequence[float]) -> bool:
    pairs = zip(values, others, strict=False)
    return all(math.isclose(first, second, rel_tol=1e-7) for first, second in pairs)


class Measure(Stored):
    unit: str
    per: str | None = None  # the answer is the factor in front of this

    def scale(self, analysis: Analysis) -> float:
        """What 1 is in kN, m, K and rad."""
        if self.per is None:
            return float((find_unit(self.unit) or NO_UNIT).factor)
        with at_key("per"):
            if size := as_float(evaluate(parse(self.per), analysis.values)):
                return size
            raise InvalidError("this is zero.")

    def check_same(self, answers: Sequence[float], with_other_values: Sequence[float]) -> None:
        if not agree(answers, with_other_values):
            raise InvalidError(
                "this number depends on values that a symbolic template does not print. Ask for a "
                'formula, or mend "per" so that it holds all the symbols.'
            )


def measure_of(draft: Draft) -> Measure:
    spec, wording = draft.asked.spec, draft.wording
    if spec.per is not None:
        if spec.unit is not None:
            raise InvalidError('a factor in front of "per" has no unit. Remove it.', "unit")
        return Measure(unit="", per=to_text(spec.per))
    usual = usual_unit(wording.dimension, wording.is_movement)
    if spec.unit is not None and not spec.unit.dimension.fits(wording.dimension):
        right = f'a unit such as "{usual.typed}"' if usual.text else "no unit"
        raise InvalidError(
            f'{draft.asked.subject.name} has {right}, not "{spec.unit.typed}".', "unit"
        )
    return Measure(unit=(spec.unit or usual).typed)
