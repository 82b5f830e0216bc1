"""Work on all cores, politely: at low priority, a few items ahead, and gone when it is stopped."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from multiprocessing.process import BaseProcess
from typing import TypeVar

from engine.errors import LimitError

Item = TypeVar("Item")
Result = TypeVar("Result")

# Starting a worker costs about as much as setting two sheets.
_ITEMS_PER_WORKER = 3
_AHEAD = 3
_NICENESS = 10
_MOST_ON_WINDOWS = 61


def cores() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return min(os.cpu_count() or 1, _MOST_ON_WINDOWS)


def in_parallel(
    work: Callable[[Item], Result], items: Sequence[Item], workers: int | None = None
) -> Generator[Result, None, None]:
    """The results in order. Close the generator to stop. `work` and the items must pickle."""
    workers = workers or min(cores(), len(items) // _ITEMS_PER_WORKER)
    if workers < 2:
        yield from map(work, items)
        return
    waiting: deque[Future[Result]] = deque()
    with _pool(workers) as pool:
        for item in items:
            with _interrupts_held():
                waiting.append(pool.submit(tidily, work, item))
            if len(waiting) >= _AHEAD * workers:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()


@contextmanager
def _pool(workers: int) -> Iterator[ProcessPoolExecutor]:
    # A fork would copy the locks that other threads hold.
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(workers, context, _start_worker) as pool:
        try:
            yield pool
        except BrokenProcessPool:
            raise LimitError(
                "a process that was setting sheets has died. The memory may have run out."
            ) from None
        except BaseException:
            # The public way to do this comes only with Python 3.14.
            for process in list(pool._processes.values()):
                process.terminate()
            raise


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A worker inherits this, so Ctrl+C cannot make it print a traceback while it starts."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        with suppress(OSError):
            os.nice(_NICENESS)
    parent = multiprocessing.parent_process()
    threading.Thread(target=_leave_with, args=[parent], daemon=True).start()


def _leave_with(parent: BaseProcess) -> None:
    """A parent that is killed cannot stop its workers."""
    parent.join()
    os._exit(1)


def tidily(work: Callable[[Item], Result], item: Item) -> Result:
    """A layout is a great many objects that all live to its end, so it is collected only then."""
    gc.disable()
    try:
        return work(item)
    finally:
        gc.enable()  # a site's worker goes on to other kinds of work
        gc.collect()
        if not gc.get_freeze_count():
            gc.freeze()  # the libraries and fonts, which need not be searched again
