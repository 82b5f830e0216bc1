"""Sittings as printed sheets: their codes, and what stands on them."""

from collections.abc import Sequence
from datetime import timedelta
from zoneinfo import ZoneInfo

from babel.dates import format_date
from sqlalchemy import delete, exists, func, select, update
from sqlalchemy.orm import Session, joinedload

from app.course.acts import Act
from app.course.drawing import draw, group_at, seat, tasks_of
from app.course.enrolment import name_order
from app.course.pictures import variant_of
from app.course.rules import read_rules, working_points
from app.storage.database import lock
from app.storage.tables.assessments import Assessment, Sitting
from app.storage.tables.jobs import Job
from app.storage.tables.paper import Printing, Scan
from app.storage.tables.people import Student
from engine.errors import InvalidError
from generator.language import _, current_language
from grader.paper.codes import new_code, read_code
from grader.paper.layout import Layout
from grader.paper.sheet import Cover, Sheet

_LONGEST_SITTING = timedelta(hours=8)


def printed_sittings(db: Session, assessment: Assessment) -> list[Sitting]:
    """By name, and then those without one."""
    own = (
        select(Sitting).filter_by(assessment_id=assessment.id).options(joinedload(Sitting.student))
    )
    sittings = db.scalars(own.where(Sitting.sheet_code.is_not(None)).order_by(Sitting.id))
    return sorted(sittings, key=lambda s: (0, name_order(s.student)) if s.student else (1, s.id))


def sitting_with_code(db: Session, typed: str) -> Sitting | None:
    return db.scalar(select(Sitting).where(Sitting.sheet_code == read_code(typed)))


def issue(
    db: Session, assessment: Assessment, students: Sequence[Student], unnamed: int
) -> list[Sitting]:
    """A student's sheet keeps its code. Unnamed ones are always new, so that none is shared."""
    sittings = seat(db, assessment, students)
    spare = select(func.count()).where(Sitting.assessment_id == assessment.id)
    taken = db.scalar(spare.where(Sitting.sheet_code.is_not(None))) or 0
    first = taken + sum(not sitting.sheet_code for sitting in sittings)
    for place in range(first, first + unnamed):
        sittings.append(Sitting(assessment=assessment, group=group_at(assessment, place)))
    for sitting in sittings:
        db.add(sitting)
        give_code(db, sitting)
    db.flush()
    return sittings


def give_code(db: Session, sitting: Sitting) -> None:
    while not sitting.sheet_code:
        if not sitting_with_code(db, code := new_code()):
            sitting.sheet_code = code


def withdraw(act: Act, assessment: Assessment, job_kinds: Sequence[str]) -> None:
    """After a trial print. The codes are void, and the problems can change again."""
    db, own = act.db, Sitting.assessment_id == assessment.id
    lock(db, assessment)
    if assessment.opens_at <= act.now:
        raise InvalidError(
            _("The exam's time has come, so sheets may be written on. They stay valid.")
        )
    is_written = exists().where(own, Sitting.started_at.is_not(None))
    if db.scalar(select(is_written | exists().where(Scan.assessment_id == assessment.id))):
        raise InvalidError(_("There are answers or scans already, so the sheets stay valid."))
    db.execute(delete(Job).where(Job.assessment_id == assessment.id, Job.kind.in_(job_kinds)))
    db.execute(delete(Printing).where(Printing.sitting_id.in_(select(Sitting.id).where(own))))
    db.execute(delete(Sitting).where(own, Sitting.student_id.is_(None)))
    db.execute(update(Sitting).where(own).values(sheet_code=None))
    act.log(assessment, lambda: _("The printed sheets were withdrawn."))


def sheet_of(db: Session, sitting: Sitting, edition: int = 0) -> Sheet:
    draw(db, sitting)
    tasks, student = tasks_of(db, sitting), sitting.student
    return Sheet(
        code=sitting.sheet_code or "",
        variants=[variant_of(task) for task in tasks],
        name=student.name if student else "",
        student_id=student.number if student else "",
        group=sitting.group,
        edition=edition,
        working_points=[working_points(read_rules(task.problem.rules)) for task in tasks],
    )


def cover_of(assessment: Assessment, extra_minutes: int = 0) -> Cover:
    course, window = assessment.course, assessment.closes_at - assessment.opens_at
    day = assessment.opens_at.astimezone(ZoneInfo(course.time_zone)).date()
    minutes = assessment.minutes or (window <= _LONGEST_SITTING and window // timedelta(minutes=1))
    return Cover(
        course=course.title,
        title=assessment.title,
        date=format_date(day, "long", current_language()),
        minutes=minutes + extra_minutes if minutes else None,
        aids=assessment.aids,
        instructions=assessment.instructions,
    )


def layouts_of(db: Session, sitting: Sitting) -> dict[int, Layout]:
    """By edition, the newest first."""
    own = select(Printing).filter_by(sitting_id=sitting.id).order_by(Printing.edition.desc())
    return {each.edition: Layout.model_validate(each.layout) for each in db.scalars(own)}
