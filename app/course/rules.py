"""What an instructor sets for a question, on top of what its stored variants say."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from pydantic import BaseModel, ConfigDict

from generator.questions.question import Question
from generator.variant import Variant

WORKING = ""  # in place of a question's id: the written working of a problem
TOLERANCES = ("rel_tol", "abs_tol")


class Rule(BaseModel):
    """What is None stays as the template has it."""

    model_config = ConfigDict(frozen=True)

    points: Decimal | None = None
    rel_tol: float | None = None
    abs_tol: float | None = None
    is_dropped: bool = False

    def worth(self, usual: Decimal) -> Decimal:
        if self.is_dropped:
            return Decimal(0)
        return usual if self.points is None else self.points


NO_RULE = Rule()

Rules = Mapping[str, Rule]


def read_rules(data: Mapping[str, Any]) -> dict[str, Rule]:
    return {question: Rule.model_validate(rule) for question, rule in data.items()}


def rules_data(rules: Rules) -> dict[str, Any]:
    return {
        question: rule.model_dump(mode="json", exclude_defaults=True)
        for question, rule in rules.items()
        if rule != NO_RULE
    }


def working_points(rules: Rules) -> Decimal:
    return rules.get(WORKING, NO_RULE).worth(Decimal(0))


def tolerances(rules: Rules) -> dict[tuple[str, str], float]:
    """The part of the rules on which a verdict depends. Points only weigh it."""
    values = {(q, name): getattr(rule, name) for q, rule in rules.items() for name in TOLERANCES}
    return {place: value for place, value in values.items() if value is not None}


def ruled(variant: Variant, rules: Rules) -> Variant:
    questions = [_ruled(q, rules.get(q.id, NO_RULE)) for q in variant.questions]
    return variant.model_copy(update={"questions": questions})


def _ruled(question: Question, rule: Rule) -> Question:
    changes = {
        name: value
        for name in TOLERANCES
        if (value := getattr(rule, name)) is not None and hasattr(question, name)
    }
    return question.model_copy(update={**changes, "points": rule.worth(question.points)})
