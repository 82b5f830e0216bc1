"""Worker processes: each takes steps from the queue, and a dead one is replaced."""

import os
import time
from contextlib import AbstractContextManager, closing
from datetime import UTC, datetime
from pathlib import Path

from app.jobs.chores import do_chores
from app.jobs.queue import Queue
from app.processes import kept_running
from app.storage.store import Store, open_store

_PAUSE = 0.5  # seconds
_NICENESS = 15  # students' requests come first
_STEPS_IN_A_LIFE = 200  # a new process gives back the memory that rendering has taken


def _look_around(store: Store, queue: Queue, now: datetime) -> None:
    with store.session() as db:
        do_chores(db, now)
        queue.fill(db, now)


def work_off(store: Store, now: datetime | None = None) -> None:
    """Do all that is waiting, in this process."""
    with closing(Queue(store)) as queue:
        while True:
            _look_around(store, queue, now or datetime.now(UTC))
            if not queue.run_next():
                return


def work(folder: Path) -> None:
    """After a fault, such as a database that is away, a new process starts afresh."""
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    queue, steps, looked = Queue(store := open_store(folder)), 0, 0.0
    while steps < _STEPS_IN_A_LIFE:
        if time.monotonic() - looked >= _PAUSE:
            _look_around(store, queue, datetime.now(UTC))
            looked = time.monotonic()
        if queue.run_next():
            steps += 1
        else:
            time.sleep(_PAUSE)


def workers(folder: Path, count: int) -> AbstractContextManager[None]:
    return kept_running(count, f"{__name__}:work", folder)
