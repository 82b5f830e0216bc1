"""Run one step. While it runs it gives signs of life; a step that falls silent is queued again."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Update, exists, select, update
from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session

from app.jobs.kinds import KINDS
from app.jobs.planning import Work
from app.storage.store import Store
from app.storage.tables.jobs import Job, Step
from engine.errors import LoadcaseError
from generator.language import _, speaking

HEARTBEAT_SECONDS = 3
MOST_TRIES = 4

log = logging.getLogger("loadcase.jobs")


def run_step(store: Store, step_id: int) -> None:
    """The queue may deliver a step twice. Only one worker can claim it."""
    with store.session() as db:
        claim = update(Step).where(Step.id == step_id, Step.state == "queued")
        claim = claim.values(state="running", tries=Step.tries + 1, seen_at=datetime.now(UTC))
        step = db.scalar(claim.returning(Step))
        db.commit()
        job = step and db.get(Job, step.job_id)
        if step is None or job is None:
            return
        job_id, kind, tries = job.id, job.kind, step.tries
        own = update(Step).where(Step.id == step_id, Step.tries == tries)
        with speaking(job.assessment.course.language), _signs_of_life(store, own):
            outcome = _outcome(
                Work(store, db, job, step.stage, step.items, datetime.now(UTC)), tries
            )
        db.execute(own.values(outcome))
        db.commit()
        finish_if_over(db, job_id)
        log.info("step", extra={"job": job_id, "kind": kind, "state": outcome["state"]})


def _outcome(work: Work, tries: int) -> dict[str, Any]:
    job_id = work.job.id
    if tries > MOST_TRIES:
        return {"state": "failed", "result": _("The work broke off again and again.")}
    try:
        return {"state": "done", "result": KINDS[work.job.kind].run(work)}
    except LoadcaseError as error:
        work.db.rollback()
        return {"state": "failed", "result": str(error)}
    except Exception:
        work.db.rollback()
        # The rows of a cancelled job vanish under its last steps, which is no fault.
        if work.db.scalar(select(Job.id).where(Job.id == job_id)):
            log.exception("step failed", extra={"job": job_id})
        return {"state": "waiting"}


def finish_if_over(db: Session, job_id: int) -> None:
    """A failed step lets the rest of its stage finish, and stops the later stages."""
    steps = select(Step).where(Step.job_id == job_id)
    failed = db.scalar(steps.where(Step.state == "failed").limit(1))
    left = steps.where(Step.state.not_in(["done", "failed"]))
    if not db.scalar(select(exists(left.where(Step.stage <= failed.stage) if failed else left))):
        state, error = ("failed", str(failed.result)) if failed else ("done", "")
        db.execute(update(Job).where(Job.id == job_id).values(state=state, error=error))
    db.commit()


@contextmanager
def _signs_of_life(store: Store, own: Update) -> Iterator[None]:
    ended = threading.Event()

    def beat() -> None:
        while not ended.wait(HEARTBEAT_SECONDS):
            with suppress(SQLAlchemyError), store.engine.begin() as connection:
                connection.execute(own.values(seen_at=datetime.now(UTC)))

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
