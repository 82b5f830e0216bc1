"""Waitress, set for a lecture hall."""

import gc
import signal
import socket
import sys
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

from flask import Flask
from waitress import wasyncore
from waitress.adjustments import Adjustments
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import TcpWSGIServer
from waitress.task import ThreadedTaskDispatcher

from app.web import create_app
from app.web.safety import LARGEST_MEGABYTES, trusted_proxies

PAGE_THREADS, SAVE_THREADS = 6, 2
_CONNECTIONS = 4000
_ACCEPTED_A_TURN = 32
_PAUSE_A_CONNECTION = 15e-6  # seconds
_PAGE_SECONDS = 0.1  # after which the next page starts beside it
_IDLE_SECONDS = 2  # between requests. Every open connection slows each turn of waitress's loop.
_STALLED_SECONDS = 60  # within a request or a reply
_FOR_USUAL_BODIES = Adjustments(max_request_body_size=16 * 2**20)


class _Turns:
    """Pages go one at a time and in order, unless one takes long.

    Threads that share the interpreter only slow each other, also while one holds SQLite's lock.
    """

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._ends = 0.0
        self._line: deque[object] = deque()

    @contextmanager
    def turn(self) -> Iterator[None]:
        with self._changed:
            self._line.append(place := object())
            while self._line[0] is not place:
                self._changed.wait()
            while (left := self._ends - time.monotonic()) > 0:
                self._changed.wait(left)
            self._line.popleft()
            own = self._ends = time.monotonic() + _PAGE_SECONDS
            self._changed.notify_all()
        try:
            yield
        finally:
            with self._changed:
                if self._ends == own:
                    self._ends = 0.0
                    self._changed.notify_all()


class _Parser(HTTPRequestParser):
    """Waitress stores a whole body before the site can refuse it. Only scans may be huge."""

    path: str

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if not self.path.endswith("/scans"):
            self.adj = _FOR_USUAL_BODIES


class _Channel(HTTPChannel):
    parser_class = _Parser
    has_served = False
    pages = _Turns()

    def service(self) -> None:
        self.has_served = True
        with nullcontext() if self.is_quick else self.pages.turn():
            super().service()

    @property
    def is_quick(self) -> bool:
        """A save, or a script, style or font."""
        path: str = getattr(self.requests[0], "path", "")
        return path.endswith("/answers") or path.startswith(("/static/", "/assets/"))

    def writable(self) -> bool:
        """A thread sends its own reply. Waitress's loop would spin meanwhile, and hold it up."""
        if self.requests and self.total_outbufs_len < self.adj.outbuf_high_watermark:
            return self.will_close
        return bool(super().writable())

    @property
    def is_between_requests(self) -> bool:
        return self.has_served and not (self.request or self.requests or self.total_outbufs_len)


class Server(TcpWSGIServer):
    """Saves have threads of their own, so that no queue of pages is ahead of them."""

    channel_class = _Channel
    active_channels: Any  # by descriptor
    _map: Any

    def __init__(self, app: Flask, listener: socket.socket, adj: Adjustments) -> None:
        self.saves = ThreadedTaskDispatcher()
        self.saves.set_thread_count(SAVE_THREADS)
        place = listener.family, listener.type, listener.proto, listener.getsockname()
        super().__init__(app, _sock=listener, adj=adj, bind_socket=False, sockinfo=place)

    def run(self) -> None:
        """A turn visits every connection. With many, a pause lets one turn serve several."""
        with suppress(KeyboardInterrupt):
            while self._map:
                wasyncore.loop(timeout=1, use_poll=True, map=self._map, count=1)
                time.sleep(_PAUSE_A_CONNECTION * len(self._map))
        self.saves.shutdown()
        self.task_dispatcher.shutdown()

    def handle_accept(self) -> None:
        """Waitress would take only one a turn."""
        for _ in range(min(_ACCEPTED_A_TURN, self.adj.connection_limit - len(self._map))):
            before = len(self._map)
            super().handle_accept()
            if len(self._map) == before:
                return

    def add_task(self, task: Any) -> None:
        (self.saves if task.is_quick else self.task_dispatcher).add_task(task)

    def maintenance(self, now: float) -> None:
        for channel in self.active_channels.values():
            patience = _IDLE_SECONDS if channel.is_between_requests else _STALLED_SECONDS
            if not channel.requests and channel.last_activity < now - patience:
                channel.will_close = True


def make_server(app: Flask, listener: socket.socket) -> Server:
    adj = Adjustments(
        threads=PAGE_THREADS,
        connection_limit=_most_connections(),
        backlog=_CONNECTIONS,
        cleanup_interval=1,
        max_request_body_size=(LARGEST_MEGABYTES + 1) * 2**20,
        clear_untrusted_proxy_headers=not trusted_proxies(),
    )
    return Server(app, listener, adj)


def run_server(app: Flask, listener: socket.socket) -> None:
    # A save gives up the interpreter at every query, and must get it back soon from a long page.
    sys.setswitchinterval(0.0005)
    gc.freeze()  # a full collection need not walk through what was imported
    gc.set_threshold(20_000)
    make_server(app, listener).run()


def join_in(folder: Path, listener: socket.socket) -> None:
    """A further process on the same address. One interpreter can use only one core."""
    app = create_app(folder)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        run_server(app, listener)


def _most_connections() -> int:
    """Past the limit on open files, the database could not be opened. So raise it, and keep off."""
    if sys.platform == "win32":
        return 500  # as many as select() takes there
    import resource

    wanted = 2 * _CONNECTIONS  # a connection may also need a file as its buffer
    soft, hard = (
        wanted if limit == resource.RLIM_INFINITY else limit
        for limit in resource.getrlimit(resource.RLIMIT_NOFILE)
    )
    if soft < wanted:
        with suppress(ValueError, OSError):
            limits = min(hard, wanted), resource.getrlimit(resource.RLIMIT_NOFILE)[1]
            resource.setrlimit(resource.RLIMIT_NOFILE, limits)
            soft = limits[0]
    return min(soft, wanted) // 2
