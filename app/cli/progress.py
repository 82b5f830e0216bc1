"""Progress bars for the jobs of a site."""

import sys
import time

import click
from sqlalchemy import select

from app.jobs.kinds import KINDS
from app.jobs.planning import Progress, progress_of
from app.storage.store import Store
from app.storage.tables.jobs import Job

_PAUSE = 0.5


def show_jobs(store: Store, wait_for_more: bool = False) -> None:
    """One bar after the other, until no job runs."""
    while True:
        with store.session() as db:
            job = db.scalar(select(Job).where(Job.state == "running").order_by(Job.id).limit(1))
            label = f"{job.assessment.title}: {KINDS[job.kind].title()}" if job else ""
        if job:
            _follow(store, job.id, label)
        elif wait_for_more:
            time.sleep(_PAUSE)
        else:
            return


def _look(store: Store, job_id: int) -> tuple[Job | None, Progress]:
    with store.session() as db:
        job = db.get(Job, job_id)
        return job, progress_of(db, job) if job else Progress(1, 1)


def _follow(store: Store, job_id: int, label: str) -> None:
    job, progress = _look(store, job_id)
    with click.progressbar(length=progress.total, label=label, file=sys.stderr) as bar:
        while job and job.state == "running":
            time.sleep(_PAUSE)
            job, progress = _look(store, job_id)
            bar.update(max(progress.done - bar.pos, 0))
    if job and job.error:
        click.echo(f"{label} failed: {job.error}", err=True)
