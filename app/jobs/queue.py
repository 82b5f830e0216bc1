"""The huey queue, in the site's own database. It may lose a message: the steps' table does not."""

from datetime import datetime, timedelta

from huey import PostgresHuey, SqliteHuey
from sqlalchemy import and_, exists, or_, select, update
from sqlalchemy.orm import Session, aliased

from app.jobs.kinds import KINDS
from app.jobs.steps import finish_if_over, run_step
from app.storage.database import PATIENCE, TIMEOUTS
from app.storage.migrating import alone
from app.storage.store import Store
from app.storage.tables.jobs import Job, Step

SILENCE = timedelta(seconds=20)  # after which a step's worker counts as dead


class Queue:
    def __init__(self, store: Store) -> None:
        url = store.engine.url
        if url.get_backend_name() == "sqlite":
            self.huey = SqliteHuey(
                "loadcase", filename=url.database, fsync=True, timeout=PATIENCE, results=False
            )
        else:
            dsn = url.set(drivername="postgresql").render_as_string(hide_password=False)
            with alone(store.engine):  # huey makes its tables, which two must not do at once
                self.huey = PostgresHuey(
                    "loadcase", dsn=dsn, blocking=False, results=False, **TIMEOUTS
                )
        self._task = self.huey.task(name="step")(lambda step_id: run_step(store, step_id))

    def run_next(self) -> bool:
        # Looking first spares SQLite's writers the lock that taking needs.
        task = self.huey.dequeue() if self.huey.pending_count() else None
        if task is not None:
            self.huey.execute(task)
        return task is not None

    def fill(self, db: Session, now: datetime) -> None:
        """Queue the steps whose turn it is, and those that a dead worker took with it."""
        earlier = aliased(Step)
        is_early = exists().where(
            earlier.job_id == Step.job_id, earlier.stage < Step.stage, earlier.state != "done"
        )
        taken = ["running"] if self.huey.pending_count() else ["running", "queued"]
        is_due = or_(
            Step.state == "waiting", and_(Step.state.in_(taken), Step.seen_at < now - SILENCE)
        )
        due = select(Step.id, Job.kind).join(Job).where(Job.state == "running", is_due, ~is_early)
        for step_id, kind in db.execute(due.order_by(Step.id).limit(100)).all():
            queued = update(Step).where(Step.id == step_id, is_due).returning(Step.id)
            is_mine = db.scalar(queued.values(state="queued", seen_at=now))
            db.commit()
            if is_mine:
                self._task(step_id, priority=KINDS[kind].priority)
        # A worker may have died between a job's last step and its end.
        for job_id in db.scalars(select(Job.id).where(Job.state == "running")).all():
            finish_if_over(db, job_id)

    def close(self) -> None:
        self.huey.storage.close()
