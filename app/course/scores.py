"""From marks, rules and overrides to points. Every page, export and reply adds up here."""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from app.course.rules import NO_RULE, WORKING, Rules, read_rules, working_points
from app.storage.tables.assessments import Override, Task

ZERO = Decimal(0)


class Given(NamedTuple):
    """Points that a person gave."""

    points: Decimal
    comment: str


class QuestionScore(NamedTuple):
    points: Decimal
    worth: Decimal
    automatic: Decimal
    mark: Mapping[str, Any] | None
    key: float | None
    override: Given | None
    is_dropped: bool


class TaskScore(NamedTuple):
    points: Decimal
    worth: Decimal
    questions: dict[str, QuestionScore]
    working: Given | None

    @property
    def working_points(self) -> Decimal:
        """As far as they count."""
        return self.points - sum(question.points for question in self.questions.values())


@lru_cache(maxsize=4096)
def _earned(worth: Decimal, share: str) -> Decimal:
    return Decimal(round(Fraction(worth) * Fraction(share) * 1000)) / 1000


def score(
    outline: Mapping[str, Any], marks: Mapping[str, Any], rules: Rules, given: Mapping[str, Given]
) -> TaskScore:
    """Nothing earns more than it is worth. Working with no points of its own fills up a problem."""
    questions = {}
    for name, (usual, key) in outline.items():
        rule, mark, override = rules.get(name, NO_RULE), marks.get(name), given.get(name)
        worth = rule.worth(Decimal(usual))
        automatic = _earned(worth, mark["share"]) if mark else ZERO
        points = min(override.points, worth) if override else automatic
        questions[name] = QuestionScore(
            points, worth, automatic, mark, key, override, rule.is_dropped
        )
    working = given.get(WORKING)
    worth = sum((q.worth for q in questions.values()), working_points(rules))
    added = min(working.points, working_points(rules) or worth) if working else ZERO
    points = sum((q.points for q in questions.values()), added)
    return TaskScore(min(points, worth), worth, questions, working)


def overrides(db: Session, which: ColumnElement[bool]) -> dict[int, dict[str, Given]]:
    """Task -> question -> what was given, for the tasks that meet the condition."""
    given: dict[int, dict[str, Given]] = defaultdict(dict)
    columns = Override.task_id, Override.question, Override.points, Override.comment
    for task_id, question, points, comment in db.execute(select(*columns).join(Task).where(which)):
        given[task_id][question] = Given(points, comment)
    return given


def task_score(db: Session, task: Task, marks: Mapping[str, Any] | None = None) -> TaskScore:
    given = overrides(db, Task.id == task.id)[task.id]
    rules = read_rules(task.problem.rules)
    return score(task.outline, task.marks if marks is None else marks, rules, given)
