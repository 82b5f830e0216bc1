"""Worker processes: each takes steps from the queue, and a dead one is replaced."""

import logging
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from multiprocessing.process import BaseProcess
from pathlib import Path

from app.jobs.chores import do_chores
from app.jobs.queue import Queue
from app.logs import configure_logs
from app.storage.store import Store, open_store

_PAUSE = 0.5  # seconds
_NICENESS = 15  # students' requests come first
_STEPS_IN_A_LIFE = 200  # a new process gives back the memory that rendering has taken

log = logging.getLogger("loadcase.jobs")


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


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


def _work(folder: Path) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    configure_logs()
    parent, steps, looked = multiprocessing.parent_process(), 0, 0.0
    try:
        queue = Queue(store := open_store(folder))
        while steps < _STEPS_IN_A_LIFE and parent is not None and parent.is_alive():
            if time.monotonic() - looked >= _PAUSE:
                _look_around(store, queue, datetime.now(UTC))
                looked = time.monotonic()
            if queue.run_next():
                steps += 1
            else:
                time.sleep(_PAUSE)
    except Exception:
        log.exception("worker failed")
        time.sleep(4 * _PAUSE)


@contextmanager
def workers(folder: Path, count: int) -> Iterator[None]:
    """They end with this process, however it ends."""
    context, ended = multiprocessing.get_context("spawn"), threading.Event()
    processes: list[BaseProcess] = []

    def keep_up() -> None:
        while True:
            processes[:] = [process for process in processes if process.is_alive()]
            while len(processes) < count:
                process = context.Process(target=_work, args=(folder,), daemon=True)
                process.start()
                processes.append(process)
            if ended.wait(_PAUSE):
                return

    keeper = threading.Thread(target=keep_up, daemon=True)
    keeper.start()
    try:
        yield
    finally:
        ended.set()
        keeper.join()
        for process in processes:
            process.terminate()
