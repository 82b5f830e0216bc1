"""The points of a whole class."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import cached_property

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.course.assessments import assessments_of
from app.course.enrolment import students_of
from app.course.problems import usual_worth
from app.course.rules import read_rules
from app.course.schedule import Phase, phase_of
from app.course.scores import ZERO, TaskScore, overrides, score
from app.course.sitting import hand_in_overdue
from app.storage.tables.assessments import Assessment, Sitting, Task
from app.storage.tables.people import Course, Student
from generator.language import _


@dataclass(frozen=True)
class Entry:
    """One student's line."""

    student: Student
    sitting: Sitting | None
    phase: Phase
    tasks: dict[int, TaskScore]  # by problem
    worth: Decimal
    is_being_marked: bool

    @cached_property
    def is_overridden(self) -> bool:
        return any(
            task.working or any(q.override for q in task.questions.values())
            for task in self.tasks.values()
        )

    @cached_property
    def points(self) -> Decimal | None:
        """None where a zero would be false: nothing was handed in, or it is not marked yet."""
        has_marks = any(q.mark for task in self.tasks.values() for q in task.questions.values())
        if self.is_being_marked or not (has_marks or self.is_overridden):
            return None
        return sum((task.points for task in self.tasks.values()), ZERO)

    @property
    def status(self) -> str:
        if self.is_being_marked:
            return _("being marked")
        names = {"running": _("at work"), "handed-in": _("handed in"), "missed": _("absent")}
        return names.get(self.phase, _("not started"))


def gradebook(db: Session, assessment: Assessment, now: datetime) -> list[Entry]:
    """Whoever is enrolled, and whoever worked on it before leaving the course."""
    hand_in_overdue(db, now, assessment)
    own = select(Sitting).where(Sitting.assessment_id == assessment.id)
    sittings = {s.student_id: s for s in db.scalars(own.execution_options(populate_existing=True))}
    scores, unmarked = _scores(db, assessment)
    usual = {problem.id: usual_worth(problem) for problem in assessment.problems}
    entries = []
    for student in students_of(db, assessment.course, with_former=True):
        sitting = sittings.get(student.id)
        has_started = bool(sitting and sitting.started_at)
        if student.is_enrolled or has_started:
            tasks = scores[sitting.id] if sitting else {}
            worth = sum((tasks[p].worth if p in tasks else usual[p] for p in usual), ZERO)
            phase = phase_of(assessment, sitting, now)
            is_waiting = bool(sitting and has_started and _awaits_marks(sitting, phase, unmarked))
            entries.append(Entry(student, sitting, phase, tasks, worth, is_waiting))
    return entries


def _awaits_marks(sitting: Sitting, phase: Phase, unmarked: set[int]) -> bool:
    return sitting.id in unmarked or (phase == "handed-in" and not sitting.handed_in_at)


def _scores(
    db: Session, assessment: Assessment
) -> tuple[dict[int, dict[int, TaskScore]], set[int]]:
    rules = {problem.id: read_rules(problem.rules) for problem in assessment.problems}
    own = Task.problem_id.in_(rules)
    given = overrides(db, own)
    scores: dict[int, dict[int, TaskScore]] = defaultdict(dict)
    unmarked = set()
    columns = Task.id, Task.sitting_id, Task.problem_id, Task.outline, Task.marks
    for task, sitting, problem, outline, marks, is_due in db.execute(
        select(*columns, Task.needs_marking).where(own)
    ):
        scores[sitting][problem] = score(outline, marks, rules[problem], given.get(task, {}))
        if is_due:
            unmarked.add(sitting)
    return scores, unmarked


@dataclass(frozen=True)
class Overview:
    """One student's line for a whole course."""

    student: Student
    entries: list[Entry | None]

    @property
    def is_being_marked(self) -> bool:
        return any(entry.is_being_marked for entry in self.entries if entry)

    @property
    def points(self) -> Decimal | None:
        entries = [entry for entry in self.entries if entry]
        if self.is_being_marked or all(entry.points is None for entry in entries):
            return None
        return sum((entry.points or ZERO for entry in entries), ZERO)

    @property
    def worth(self) -> Decimal:
        return sum((entry.worth for entry in self.entries if entry), ZERO)


def course_gradebook(
    db: Session, course: Course, now: datetime
) -> tuple[list[Assessment], list[Overview]]:
    """Of every assessment that is published, or has been worked on."""
    books = {
        assessment: {entry.student.id: entry for entry in entries}
        for assessment in assessments_of(db, course)
        for entries in [gradebook(db, assessment, now)]
        if assessment.is_published or any(e.phase == "handed-in" for e in entries)
    }
    lines = (
        Overview(student, [book.get(student.id) for book in books.values()])
        for student in students_of(db, course, with_former=True)
    )
    return list(books), [line for line in lines if line.student.is_enrolled or any(line.entries)]
