"""Whether work is left lying, as it is when no worker runs."""

from datetime import datetime, timedelta

from sqlalchemy import exists, select
from sqlalchemy.orm import Session

from app.storage.tables.assessments import Sitting, Task
from app.storage.tables.jobs import Job, Step

PATIENCE = timedelta(minutes=1)


def are_jobs_stuck(db: Session, now: datetime) -> bool:
    since = now - PATIENCE
    running = select(Job.id).where(Job.state == "running")
    unmarked = select(Task.id).join(Sitting).where(Task.needs_marking, Sitting.handed_in_at < since)
    is_waiting = (
        exists(running.where(Job.made_at < since))
        | exists().where(Sitting.due_at < since)
        | (exists(unmarked) & ~exists(running))
    )
    is_moving = exists().where(Step.state.in_(["running", "done"]), Step.seen_at >= since)
    return bool(db.scalar(select(is_waiting & ~is_moving)))
