"""A variant is a value: all that is needed to show, work and mark one exercise."""

from decimal import Decimal
from functools import cached_property
from typing import Any, Literal, Self

from engine.schema import read_spec
from generator.analysis import Analysis
from generator.language import Localized
from generator.questions.kinds import StoredQuestion
from generator.questions.question import Stored
from generator.template.schema import Setting


class Given(Stored):
    value: float
    unit: str


class Variant(Stored):
    template: str
    seed: int
    givens: dict[str, Given]
    model: dict[str, Any]
    questions: list[StoredQuestion]
    title: Localized
    statement: Localized
    setting: Setting
    sketch: dict[str, Any]  # the model in the givens' symbols, from which the figure is labelled
    format: Literal[1] = 1

    @cached_property
    def analysis(self) -> Analysis:
        asks = [(question.asks, question.case) for question in self.questions]
        return Analysis(read_spec(self.sketch), self.setting, asks=asks)

    @property
    def max_score(self) -> Decimal:
        return sum((question.points for question in self.questions), Decimal(0))

    def to_json(self) -> str:
        return self.model_dump_json(exclude_none=True)

    @classmethod
    def from_json(cls, text: str) -> Self:
        return cls.model_validate_json(text)
