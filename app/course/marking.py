"""Mark stored answers against stored variants.

A mark holds the share that an answer earned, not its points, so weights can change without
marking again. Whatever a mark rests on calls `want_marks` when it changes.
"""

import json
from datetime import datetime
from fractions import Fraction
from functools import lru_cache, partial
from typing import NotRequired, TypedDict

from sqlalchemy import ColumnElement, update
from sqlalchemy.orm import Session

from app.course.acts import Act
from app.course.answers import TimeIsUpError, answers_of
from app.course.attempts import Check, checked, final_check, next_check
from app.course.drawing import tasks_of
from app.course.overriding import place_name
from app.course.problems import title_of
from app.course.rules import Rules, read_rules, ruled, rules_data
from app.course.schedule import is_running
from app.course.scores import task_score
from app.storage.database import lock
from app.storage.tables.assessments import Override, Sitting, Task
from generator.language import LANGUAGES, Localized, _, speaking
from generator.text.numbers import number_text
from generator.variant import Variant
from grader.kinds.lookup import kind_of
from grader.kinds.number import NumberKind
from grader.marking import Marker


class StoredMark(TypedDict):
    text: str
    verdict: str
    share: str  # a fraction
    diagnosis: str | None
    feedback: Localized
    value: float | None  # of a number, in the unit of its field
    latest: NotRequired["StoredMark"]  # if a later attempt earned less


def want_marks(db: Session, which: ColumnElement[bool]) -> None:
    db.execute(
        update(Task).where(which).values(revision=Task.revision + 1, needs_marking=True),
        execution_options={"synchronize_session": False},
    )


@lru_cache(maxsize=32)
def _marker(variant: str, rules: str) -> Marker:
    return Marker(ruled(Variant.from_json(variant), read_rules(json.loads(rules))))


def marks_under(db: Session, task: Task, rules: Rules) -> dict[str, StoredMark]:
    """Each question keeps its best attempt."""
    sitting, checks = task.sitting, list(task.checks)
    if not checks and not sitting.handed_in_at:
        return {}
    marker = _marker(task.variant, json.dumps(rules_data(rules)))
    if sitting.handed_in_at:
        saved = answers_of(db, sitting).get(task.id, {})
        checks.append(final_check(marker.variant, checks, saved, sitting.assessment.attempts))
    best: dict[str, StoredMark] = {}
    for count in range(1, len(checks) + 1):
        for name, mark in _marked(marker, checked(checks[:count])).items():
            if name in best and Fraction(mark["share"]) < Fraction(best[name]["share"]):
                best[name]["latest"] = mark
            else:
                best[name] = mark
    return best


def _marked(marker: Marker, answers: Check) -> dict[str, StoredMark]:
    reports = {}
    for language in LANGUAGES:
        with speaking(language):
            reports[language] = marker.grade(answers).marks
    marks = {}
    for number, mark in enumerate(reports["en"]):
        text, kind = answers.get(mark.question.id, ""), kind_of(mark.question)
        was_read = mark.verdict not in ("blank", "invalid")
        marks[mark.question.id] = StoredMark(
            text=text,
            verdict=mark.verdict,
            share=str(mark.share),
            diagnosis=mark.diagnosis,
            feedback={language: each[number].feedback for language, each in reports.items()},
            value=kind.read(text).value if was_read and isinstance(kind, NumberKind) else None,
        )
    return marks


def mark_task(db: Session, task: Task, now: datetime) -> None:
    """The slow part holds no lock. If anything changed meanwhile, it is done again."""
    db.refresh(task)
    while task.needs_marking:
        revision = task.revision
        for row in task.sitting.assessment, task.sitting, task.problem:
            db.refresh(row)
        marks = marks_under(db, task, read_rules(task.problem.rules))
        lock(db, task)
        if task.revision == revision and task.needs_marking:
            _log_regrade(Act(db, now), task, marks)
            _end_beaten_overrides(Act(db, now), task, marks)
            task.marks, task.needs_marking = marks, False
        db.commit()


def _log_regrade(act: Act, task: Task, marks: dict[str, StoredMark]) -> None:
    """If the same answers now earn other points."""
    if not marks or _last_texts(marks) != _last_texts(task.marks):
        return
    old, new = (task_score(act.db, task, each).points for each in (task.marks, marks))
    if old != new:
        act.log(
            task.sitting,
            lambda: _(
                "{title} was marked again: {old} → {new} points.",
                title=title_of(task.problem),
                old=number_text(float(old)),
                new=number_text(float(new)),
            ),
        )


def _end_beaten_overrides(act: Act, task: Task, marks: dict[str, StoredMark]) -> None:
    """On a homework, points given for one attempt must not cap a better one that follows."""
    if not task.marks or not task.sitting.assessment.is_homework:
        return
    for name, score in task_score(act.db, task, marks).questions.items():
        is_new = name in marks and marks[name]["text"] != task.marks[name]["text"]
        if is_new and score.override and score.automatic > score.points:
            act.db.delete(act.db.get_one(Override, (task.id, name)))
            act.log(task.sitting, partial(_beaten, task, name))


def _beaten(task: Task, question: str) -> str:
    place = place_name(task, question)
    return _("{place}: a later attempt earned more than the override.", place=place)


def _last_texts(marks: dict[str, StoredMark]) -> Check:
    return {name: mark.get("latest", mark)["text"] for name, mark in marks.items()}


def marked_tasks(db: Session, sitting: Sitting, now: datetime) -> list[Task]:
    """For a page about one sitting, which need not wait for the workers."""
    tasks = tasks_of(db, sitting)
    for task in tasks:
        if task.needs_marking:
            mark_task(db, task, now)
    return tasks


def check_answers(db: Session, task: Task, now: datetime) -> Check:
    """Mark the saved answers of one problem of a homework."""
    lock(db, task.sitting)
    if not is_running(task.sitting, now):
        raise TimeIsUpError(_("This has been handed in, so the change was not saved."))
    check = spend_attempts(db, task)
    db.commit()
    mark_task(db, task, now)
    return check


def spend_attempts(db: Session, task: Task) -> Check:
    """The caller holds the sitting. A repeat spends none."""
    lock(db, task)
    sitting, variant = task.sitting, Variant.from_json(task.variant)
    saved = answers_of(db, sitting).get(task.id, {})
    if check := next_check(variant, task.checks, saved, sitting.assessment.attempts):
        task.checks = [*task.checks, check]
        want_marks(db, Task.id == task.id)
    return check
