"""A sample course with marked attempts. Its students and their answers are made up."""

import json
import random
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.course import accounts, assessments, courses, problems, sitting
from app.course.acts import Act
from app.course.answers import Edit, save
from app.course.assessments import Terms
from app.course.codes import access_code
from app.course.drawing import tasks_of
from app.course.enrolment import enrol, students_of
from app.course.marking import check_answers, marked_tasks
from app.course.overriding import set_override
from app.course.pictures import variant_of
from app.course.preparing import prepare_course
from app.course.schedule import milliseconds
from app.course.scores import Given
from app.course.sources import site_sources, starter
from app.roster.reading import Student as Listed
from app.storage.secret import Secret, new_token
from app.storage.store import Store
from app.storage.tables.assessments import Assessment, OwnTemplate, Sitting, Task
from app.storage.tables.people import Account, Course, Student
from generator.questions.diagram import DiagramQuestion
from generator.questions.number import NumberQuestion
from generator.questions.question import Question
from generator.variant import Variant

CLASS_SIZE = 12
_EMAILS = {role: f"sample-{role}@example.org" for role in (courses.INSTRUCTOR, courses.ASSISTANT)}


class Logins(NamedTuple):
    staff: list[tuple[str, str]]  # e-mail and password
    students: list[tuple[str, str]]  # name and access code


def add_sample_course(store: Store, now: datetime) -> Logins:
    """If it is there already, only the staff's passwords are new."""
    with store.session() as db:
        passwords = {role: Secret(new_token()).code().lower() for role in _EMAILS}
        staff = {role: _account(db, role, password) for role, password in passwords.items()}
        course = db.scalar(select(Course).where(Course.is_sample))
        if course is None:
            course = _course(Act(db, now - timedelta(days=15), "Sample instructor"), store, staff)
            _fill(db, store, course, now)
        db.commit()
        codes = [(s.name, access_code(store.secret, s)) for s in students_of(db, course)]
    return Logins([(_EMAILS[role], password) for role, password in passwords.items()], codes)


def _account(db: Session, role: str, password: str) -> Account:
    if account := accounts.account_of(db, _EMAILS[role]):
        accounts.set_password(db, account, password)
        return account
    account = accounts.new_account(db, f"Sample {role}", _EMAILS[role], password)
    account.is_instructor = role == courses.INSTRUCTOR
    return account


def _course(act: Act, store: Store, staff: dict[str, Account]) -> Course:
    course = courses.new_course(act, staff[courses.INSTRUCTOR], "Sample course", "UTC", "en")
    course.is_sample = True
    courses.add_member(act, course, staff[courses.ASSISTANT], courses.ASSISTANT)
    numbers = range(1, CLASS_SIZE + 1)
    enrol(
        act,
        store.secret,
        course,
        [Listed(f"{n:05}", f"Sample Student {n:02}", None) for n in numbers],
    )
    return course


def _fill(db: Session, store: Store, course: Course, now: datetime) -> None:
    today, day = now.replace(minute=0, second=0, microsecond=0), timedelta(days=1)
    # An open exam takes its templates off the practice site, so the quiz has one of its own.
    own = starter()
    db.add(OwnTemplate(course_id=course.id, name=own.name, source=own.text))
    students, sources = students_of(db, course), site_sources(store.folder) | {own.name: own}
    dice = random.Random(1)

    def published(kind: str, terms: Terms, *templates: str) -> Assessment:
        act = Act(db, terms.opens_at - day, "Sample instructor")
        made = assessments.new_assessment(act, course, kind, terms)
        problems.add_problems(act, made, [problems.new_problem(sources[t]) for t in templates])
        assessments.set_published(act, made, True)
        db.commit()
        return made

    aids = "Calculator, and one sheet of your own notes"
    terms = Terms("Midterm", today - 7 * day, today - 7 * day + timedelta(hours=2), 90, aids=aids)
    midterm = published("exam", terms, "heated-truss", "gerber-beam")
    terms = Terms("Homework 1", today - 2 * day, today + 30 * day, attempts=3)
    homework = published("homework", terms, "stepped-bar-misfit", "three-hinged-frame")
    terms = Terms("Quiz", today, today + 30 * day, 30, aids=aids)
    published("exam", terms, own.name)

    written = [_attempt(db, midterm, s, dice, 0.95 - 0.05 * n) for n, s in enumerate(students[:-2])]
    copied = variant_of(tasks_of(db, written[0])[0])
    _attempt(db, midterm, students[-2], dice, 0.6, copied)
    for number, student in enumerate(students[1:8]):
        _attempt(db, homework, student, dice, 0.9 - 0.05 * number)
    act, task = Act(db, today - 6 * day, "Sample instructor"), tasks_of(db, written[-1])[0]
    set_override(act, task, "N_AB", Given(Decimal("0.5"), "Sample comment: the method is right."))
    assessments.set_released(act, midterm, True)
    prepare_course(db, course, now)


def _attempt(
    db: Session,
    assessment: Assessment,
    student: Student,
    dice: random.Random,
    skill: float,
    copied: Variant | None = None,
) -> Sitting:
    began, ended = (assessment.opens_at + timedelta(minutes=m) for m in (2, dice.randint(50, 88)))
    own = sitting.start(db, assessment, student, began)
    for task in tasks_of(db, own):
        if copied and copied.template == task.problem.template:
            edits = _edits(task, copied, dice, 1, ended)
        else:
            edits = _edits(task, variant_of(task), dice, skill, ended)
        save(db, own, edits, ended)
        if assessment.is_homework:
            check_answers(db, task, ended)
    if not assessment.is_homework:
        sitting.hand_in(db, own, ended)
    marked_tasks(db, own, ended)
    return own


def _edits(
    task: Task, variant: Variant, dice: random.Random, skill: float, at: datetime
) -> list[Edit]:
    texts = {q.id: _answer(q, dice, dice.random() < skill) for q in variant.questions}
    return [Edit(task.id, name, text, milliseconds(at)) for name, text in texts.items() if text]


def _answer(question: Question, dice: random.Random, is_right: bool) -> str:
    factor = 1 if is_right else dice.choice([-1, -1, 10, 1.03, 0.5, 0])
    if not factor:
        return ""
    if isinstance(question, NumberQuestion | DiagramQuestion):
        return scaled_key(question, factor)
    return str(getattr(question, "answer", "")) if is_right else ""


def scaled_key(question: NumberQuestion | DiagramQuestion, factor: float) -> str:
    """As a student would type it, to four digits."""
    if isinstance(question, NumberQuestion):
        return f"{question.answer * factor:.4g}"
    rows = [
        {"start": f"{c.start * factor:.4g}", "end": f"{c.end * factor:.4g}", "shape": c.shape}
        for c in question.answer
    ]
    return json.dumps(rows)
