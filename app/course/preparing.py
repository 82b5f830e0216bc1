"""The job that draws a class's variants and figures ahead of time."""

from datetime import datetime

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.course.assessments import assessments_of
from app.course.drawing import draw, seat
from app.course.enrolment import students_of
from app.course.pictures import draw_pictures
from app.jobs.planning import Work, batches, cancel, submit
from app.storage.database import lock
from app.storage.tables.assessments import Assessment, Sitting, Task
from app.storage.tables.people import Course

PREPARE = "prepare"


def plan_preparation(db: Session, assessment: Assessment, now: datetime) -> None:
    """Call this after any change to the class or the problems. Starting does not wait for it."""
    lock(db, assessment)
    cancel(db, assessment, PREPARE)
    if not assessment.is_published or assessment.is_on_paper or assessment.is_released:
        return
    sittings = seat(db, assessment, students_of(db, assessment.course))
    drawn = select(Task.sitting_id).where(
        Task.problem_id.in_([p.id for p in assessment.problems]), Task.pictures.is_not(None)
    )
    whole = drawn.group_by(Task.sitting_id).having(func.count() == len(assessment.problems))
    ready = set(db.scalars(whole))
    if waiting := [sitting.id for sitting in sittings if sitting.id not in ready]:
        submit(db, assessment, PREPARE, now, [batches(waiting, 10)])


def prepare_course(db: Session, course: Course, now: datetime) -> None:
    for assessment in assessments_of(db, course):
        if assessment.closes_at > now:
            plan_preparation(db, assessment, now)


def prepare(work: Work) -> None:
    for sitting in work.db.scalars(select(Sitting).where(Sitting.id.in_(work.items))).all():
        draw(work.db, sitting)
        draw_pictures(work.db, sitting)
