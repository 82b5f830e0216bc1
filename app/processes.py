"""Child processes that are replaced when they die, and that end with their parent."""

import logging
import multiprocessing
import os
import pkgutil
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing.process import BaseProcess

from app.logs import configure_logs

_PAUSE = 0.5  # seconds
_AFTER_FAILURE = 2
_TO_END = 6

log = logging.getLogger("loadcase.processes")


@contextmanager
def kept_running(count: int, function: str, *arguments: object) -> Iterator[None]:
    """The function is named as "module:name", so a child watches its parent while it imports."""
    context, ended = multiprocessing.get_context("spawn"), threading.Event()
    processes: list[BaseProcess] = []

    def keep_up() -> None:
        while not ended.is_set():
            processes[:] = [process for process in processes if process.is_alive()]
            try:
                while len(processes) < count:
                    child = context.Process(target=_live, args=(function, *arguments), daemon=True)
                    child.start()
                    processes.append(child)
            except OSError:
                log.exception("a process could not start")
            ended.wait(_PAUSE)

    keeper = threading.Thread(target=keep_up, daemon=True)
    keeper.start()
    try:
        yield
    finally:
        ended.set()
        keeper.join()
        _end(processes)


def _end(processes: list[BaseProcess]) -> None:
    for process in processes:
        process.terminate()
    for process in processes:
        process.join(_TO_END)
        process.kill()


def _live(function: str, *arguments: object) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    configure_logs()
    try:
        pkgutil.resolve_name(function)(*arguments)
    except Exception:
        log.exception("a process failed")
        time.sleep(_AFTER_FAILURE)


def _end_with_parent() -> None:
    """However the parent ends. All that a child has confirmed is in the database."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
