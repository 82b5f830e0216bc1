"""A student's readable answers as numbers, at each set of values of the givens."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.errors import InvalidError
from engine.expression.evaluation import evaluate
from engine.expression.parser import parse
from generator.questions.formula import FormulaQuestion
from generator.questions.measure import Measure
from generator.questions.number import NumberQuestion
from generator.template.parameters import Dice
from generator.variant import Variant
from grader.reading.formula import TypedFormula
from grader.reading.number import TypedNumber
from grader.sampling import Point
from grader.tolerance import within

_MORE_POINTS = 2

Scalars = tuple[float, ...]  # one for each point, in kN, m, K and rad


def points_of(variant: Variant) -> list[Point]:
    """The variant's own values. A symbolic answer must hold at some others too."""
    values = dict(variant.analysis.values)
    others = range(_MORE_POINTS if variant.setting.symbolic else 0)
    return [
        values,
        *(
            {n: x * (0.75 + Dice(k, 0).below(n, 500) / 1000) for n, x in values.items()}
            for k in others
        ),
    ]


def scales(question: Measure, variant: Variant, points: Sequence[Point]) -> Scalars:
    if question.per is None:
        return (question.scale(variant.analysis),) * len(points)
    return tuple(evaluate(parse(question.per), point) for point in points)


class Answer(NamedTuple):
    values: Scalars
    is_right: bool


class Gauge:
    """Compares values for one question, by that question's tolerance."""

    def __init__(
        self, question: NumberQuestion | FormulaQuestion, variant: Variant, points: Sequence[Point]
    ) -> None:
        self.question, self.points = question, points
        if isinstance(question, NumberQuestion):
            self.scales = scales(question, variant, points)
            self.key = tuple(question.answer * scale for scale in self.scales)
            self.floors = tuple(question.abs_tol * abs(scale) for scale in self.scales)
        else:
            self.scales = (1.0,) * len(points)
            self.key = tuple(evaluate(parse(question.answer), point) for point in points)
            self.floors = (0.0,) * len(points)

    def measure(self, reading: TypedNumber | TypedFormula) -> Scalars | None:
        if isinstance(reading, TypedNumber):
            return tuple(reading.value * scale for scale in self.scales)
        try:
            return tuple(evaluate(reading.tree, point) for point in self.points)
        except InvalidError:
            return None

    def agrees(self, values: Sequence[float], expected: Sequence[float]) -> bool:
        triples = zip(values, expected, self.floors, strict=False)
        return all(within(x, key, self.question.rel_tol, floor) for x, key, floor in triples)
