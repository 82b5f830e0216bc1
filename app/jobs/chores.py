"""What must happen even when nobody has a page open."""

from datetime import datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.course.regrading import MARK, plan_marking
from app.course.sitting import hand_in_overdue
from app.storage.tables.assessments import Assessment, Problem, Task
from app.storage.tables.jobs import Job

_AFTER_FAILURE = timedelta(minutes=10)


def do_chores(db: Session, now: datetime) -> None:
    hand_in_overdue(db, now)
    is_busy = (Job.state == "running") | (
        (Job.state == "failed") & (Job.made_at > now - _AFTER_FAILURE)
    )
    busy = select(Job.assessment_id).where(Job.kind == MARK, is_busy)
    unmarked = select(Problem.assessment_id).join(Task).where(Task.needs_marking)
    waiting = select(Assessment).where(Assessment.id.in_(unmarked), Assessment.id.not_in(busy))
    for assessment in db.scalars(waiting).all():
        plan_marking(db, assessment, now)
        db.commit()
