"""Change a problem's points and tolerances, with a preview of who gains and who loses."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.course.acts import Act
from app.course.enrolment import name_order
from app.course.marking import mark_task, marks_under, want_marks
from app.course.problems import questions_of, title_of
from app.course.rules import NO_RULE, WORKING, Rules, read_rules, rules_data, tolerances
from app.course.scores import overrides, score, task_score
from app.jobs.planning import Work, batches, cancel, results_of, submit
from app.storage.database import lock
from app.storage.tables.assessments import Assessment, Problem, Sitting, Task
from app.storage.tables.jobs import Job
from app.storage.tables.people import Student
from engine.errors import InvalidError
from generator.language import _
from generator.text.numbers import number_text

PREVIEW, MARK = "preview", "mark"
_BATCH = 20


class Shift(NamedTuple):
    """What one student has for the problem, before and after."""

    student: Student
    old: Decimal
    old_worth: Decimal
    new: Decimal
    new_worth: Decimal
    has_override: bool


def rule_changes(problem: Problem, rules: Rules) -> Iterator[str]:
    before = read_rules(problem.rules)
    usual = {q.id: (q.points, q.rel_tol, q.unit) for q in questions_of(problem)}
    for name, (points, rel_tol, unit) in (usual | {WORKING: (Decimal(0), None, "")}).items():
        old, new = (
            {
                _("Points"): number_text(float(points if rule.points is None else rule.points)),
                _("Tolerance"): _percent(rel_tol if rule.rel_tol is None else rule.rel_tol),
                _("Absolute tolerance"): (
                    "–" if rule.abs_tol is None else f"{number_text(rule.abs_tol)} {unit}".strip()
                ),
                _("Dropped"): _("yes") if rule.is_dropped else _("no"),
            }
            for rule in (before.get(name, NO_RULE), rules.get(name, NO_RULE))
        )
        for label in (label for label in old if old[label] != new[label]):
            yield f"{name or _('working')}, {label}: {old[label]} → {new[label]}"


def _percent(share: float | None) -> str:
    return f"{number_text(100 * (share or 0))} %"


def set_rules(act: Act, problem: Problem, rules: Rules) -> None:
    lock(act.db, problem.assessment)
    act.db.refresh(problem)
    if rules_data(rules) == problem.rules:
        return
    act.log(
        problem.assessment,
        lambda: f"{title_of(problem)}: {'; '.join(rule_changes(problem, rules))}",
    )
    if tolerances(rules) != tolerances(read_rules(problem.rules)):
        want_marks(act.db, Task.problem_id == problem.id)
    problem.rules = rules_data(rules)
    plan_marking(act.db, problem.assessment, act.now)


def started_tasks(db: Session, problem: Problem) -> list[int]:
    tasks = select(Task.id).join(Sitting).where(Task.problem_id == problem.id)
    return list(db.scalars(tasks.where(Sitting.started_at.is_not(None)).order_by(Task.id)))


def plan_preview(db: Session, problem: Problem, rules: Rules, now: datetime) -> Job:
    cancel(db, problem.assessment, PREVIEW)
    stages = [batches(started_tasks(db, problem), _BATCH)]
    options = {"problem": problem.id, "before": problem.rules, "rules": rules_data(rules)}
    return submit(db, problem.assessment, PREVIEW, now, stages, options)


def preview(work: Work) -> list[list[str | int | None]]:
    db, rules = work.db, read_rules(work.job.options["rules"])
    given, shifts = overrides(db, Task.id.in_(work.items)), []
    for task in db.scalars(select(Task).where(Task.id.in_(work.items))).all():
        mark_task(db, task, work.now)
        is_alike = tolerances(rules) == tolerances(read_rules(task.problem.rules))
        marks = task.marks if is_alike else marks_under(db, task, rules)
        old, new = task_score(db, task), score(task.outline, marks, rules, given[task.id])
        if old[:2] != new[:2]:
            points = map(str, (*old[:2], *new[:2]))
            shifts.append([task.sitting.student_id, *points, bool(given[task.id])])
    return shifts


def shifts_of(db: Session, job: Job) -> list[Shift]:
    own = select(Student).where(Student.course_id == job.course_id)
    students = {student.id: student for student in db.scalars(own)}
    shifts = (
        Shift(students[student], Decimal(old), Decimal(was), Decimal(new), Decimal(worth), is_held)
        for result in results_of(db, job)
        for student, old, was, new, worth, is_held in result
        if student in students
    )
    return sorted(shifts, key=lambda shift: name_order(shift.student))


def apply_preview(act: Act, job: Job) -> None:
    problem = act.db.get_one(Problem, job.options["problem"])
    lock(act.db, problem.assessment)
    act.db.refresh(problem)
    if problem.rules != job.options["before"]:
        raise InvalidError(_("The problem has changed since this preview. Make a new one."))
    set_rules(act, problem, read_rules(job.options["rules"]))
    cancel(act.db, problem.assessment, PREVIEW)


def plan_marking(db: Session, assessment: Assessment, now: datetime) -> None:
    lock(db, assessment)
    running = select(Job.id).filter_by(assessment_id=assessment.id, kind=MARK, state="running")
    waiting = select(Task.id).join(Problem).filter_by(assessment_id=assessment.id)
    tasks = list(db.scalars(waiting.where(Task.needs_marking).order_by(Task.id)))
    if tasks and not db.scalar(running):
        cancel(db, assessment, MARK)
        submit(db, assessment, MARK, now, [batches(tasks, _BATCH)])


def mark(work: Work) -> None:
    """A task that cannot be marked stays flagged, and does not hold up the others."""
    faults = []
    for task in work.db.scalars(select(Task).where(Task.id.in_(work.items))).all():
        try:
            mark_task(work.db, task, work.now)
        except Exception as fault:
            work.db.rollback()
            faults.append(fault)
    if faults:
        raise faults[0]
