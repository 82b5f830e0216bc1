"""What must happen even when nobody has a page open."""

from datetime import datetime, timedelta

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.course.regrading import MARK, plan_marking
from app.course.sitting import hand_in_overdue
from app.storage.tables.assessments import Assessment, Problem, Sitting, Task
from app.storage.tables.jobs import Job

_AFTER_FAILURE = timedelta(minutes=10)
_RUSH, _LATELY = 15, timedelta(seconds=3)  # hand-ins, and within what time


def do_chores(db: Session, now: datetime) -> None:
    hand_in_overdue(db, now)
    is_busy = (Job.state == "running") | (
        (Job.state == "failed") & (Job.made_at > now - _AFTER_FAILURE)
    )
    busy = select(Job.assessment_id).where(Job.kind == MARK, is_busy)
    unmarked = select(Problem.assessment_id).join(Task).where(Task.needs_marking)
    waiting = select(Assessment).where(Assessment.id.in_(unmarked), Assessment.id.not_in(busy))
    for assessment in db.scalars(waiting).all():
        if not _is_being_handed_in(db, assessment, now):
            plan_marking(db, assessment, now)
            db.commit()


def _is_being_handed_in(db: Session, assessment: Assessment, now: datetime) -> bool:
    """In that rush the workers get little time, and would hold up the last saves with a lock."""
    counts = func.count().filter(Sitting.handed_in_at > now - _LATELY), func.count(Sitting.due_at)
    lately, running = db.execute(
        select(*counts).where(Sitting.assessment_id == assessment.id)
    ).one()
    return lately >= _RUSH and running > 0
