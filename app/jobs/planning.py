"""Ask for a job, and see how far it is. A job is stored with the change that calls for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import delete, func, select, update
from sqlalchemy.orm import Session

from app.storage.store import Store
from app.storage.tables.assessments import Assessment
from app.storage.tables.jobs import Job, Step


@dataclass(frozen=True)
class Work:
    """What a job's function gets for one step. It may get the same step again after a crash."""

    store: Store
    db: Session
    job: Job
    stage: int
    items: list[Any]
    now: datetime


class Progress(NamedTuple):
    done: int
    total: int


def batches(items: Sequence[Any], size: int) -> list[list[Any]]:
    return [list(items[start : start + size]) for start in range(0, len(items), size)]


def submit(
    db: Session,
    assessment: Assessment,
    kind: str,
    now: datetime,
    stages: Sequence[Sequence[list[Any]]],
    options: Mapping[str, Any] | None = None,
) -> Job:
    job = Job(assessment=assessment, kind=kind, options=dict(options or {}), made_at=now)
    db.add(job)
    add_steps(db, job, stages)
    return job


def add_steps(db: Session, job: Job, stages: Sequence[Sequence[list[Any]]]) -> None:
    """Each stage is a list of steps, and each step the list of its items."""
    job.state = "running" if any(stages) else "done"
    db.add_all(
        Step(job=job, stage=stage, items=items)
        for stage, steps in enumerate(stages)
        for items in steps
    )
    db.flush()


def retry(db: Session, job: Job) -> None:
    if job.state == "failed":
        failed = update(Step).where(Step.job_id == job.id, Step.state == "failed")
        db.execute(failed.values(state="waiting", tries=0))
        job.state, job.error = "running", ""


def cancel(db: Session, assessment: Assessment, kind: str) -> None:
    """Forget the jobs of this kind, with their files."""
    db.execute(delete(Job).where(Job.assessment_id == assessment.id, Job.kind == kind))


def progress_of(db: Session, job: Job) -> Progress:
    counts = func.count().filter(Step.state == "done"), func.count()
    return Progress(*db.execute(select(*counts).where(Step.job_id == job.id)).one())


def results_of(db: Session, job: Job) -> list[Any]:
    done = select(Step.result).where(Step.job_id == job.id, Step.state == "done")
    return list(db.scalars(done.order_by(Step.id)))


def jobs_of(db: Session, assessment: Assessment, *kinds: str) -> list[Job]:
    own = select(Job).where(Job.assessment_id == assessment.id, Job.kind.in_(kinds))
    return list(db.scalars(own.order_by(Job.id.desc())))
