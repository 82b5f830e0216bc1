"""Real processes on loopback, a student who reaches them over HTTP, and a line that can be cut."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from http.client import HTTPException
from itertools import count
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from sqlalchemy import make_url

from tests.app.campus import fields_of

PATIENCE = 120  # seconds, for a machine that is busy with other tests
ROOT = Path(__file__).parents[2]


def until(condition):
    end = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.05)
    return result


def _read(path):
    with suppress(OSError):
        return path.read_text(errors="replace")
    return ""


class Program:
    """In a process group of its own, by which all that it starts can be found and ended."""

    def __init__(self, arguments, folder, environment=None, **options):
        folder.mkdir()
        self.out, self.log = folder / "out", folder / "log"
        own = {"PYTHONPATH": str(ROOT), "XDG_RUNTIME_DIR": str(folder), **(environment or {})}
        with self.out.open("w") as out, self.log.open("w") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", *map(str, arguments)],
                stdout=out,
                stderr=log,
                cwd=folder,
                env=os.environ | own,
                start_new_session=True,
                **options,
            )

    def printed(self, pattern):
        def found():
            assert self.process.poll() is None, self.log.read_text()
            return re.search(pattern, self.out.read_text())

        return until(found)[0]

    def members(self):
        stats = {path: _read(path) for path in Path("/proc").glob("[0-9]*/stat")}
        fields = {path: text.rpartition(")")[2].split() for path, text in stats.items() if text}
        own = (p for p, (state, _, group, *_) in fields.items() if self._has(state, group))
        return [int(path.parent.name) for path in own]

    def _has(self, state, group):
        return state != "Z" and int(group) == self.process.pid

    def children(self):
        """Workers and further web processes."""
        return [p for p in self.members() if "spawn_main" in _read(Path(f"/proc/{p}/cmdline"))]

    def kill(self):
        if self.members():
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        until(lambda: not self.members())


class Machines:
    def __init__(self, folder):
        self.folder, self.programs = folder, []

    def start(self, *arguments, **options):
        folder = self.folder / f"program-{len(self.programs)}"
        self.programs.append(Program(arguments, folder, **options))
        return self.programs[-1]

    def serve(self, data, workers=0, processes=1, port=0, **options):
        counts = f"--workers={workers}", f"--processes={processes}"
        server = self.start("app", "serve", f"--port={port}", "--data", data, *counts, **options)
        server.address = server.printed(r"http://127\.0\.0\.1:\d+(?=/)")
        return server

    def worker(self, data, **options):
        return self.start("app", "worker", "--workers=1", "--data", data, **options)

    def gunicorn(self, environment):
        with socket.create_server(("127.0.0.1", 0)) as listener:
            arguments = f"--bind=fd://{listener.fileno()}", "--threads=4", f"--timeout={PATIENCE}"
            options = {"environment": environment, "pass_fds": [listener.fileno()]}
            server = self.start("gunicorn", *arguments, "app.wsgi:application", **options)
            server.address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        return server

    def close(self):
        for program in self.programs:
            program.kill()


class Remote:
    """One browser. Its cookie is good for every port of loopback."""

    def __init__(self):
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        self.token = ""

    def ask(self, url, body=None, headers=None):
        """The status and the text. Without a reply, the status is None."""
        try:
            with self.opener.open(Request(url, body, headers or {}), timeout=PATIENCE) as reply:
                return reply.status, reply.read().decode()
        except HTTPError as error:
            with error:
                return error.code, error.read().decode()
        except (OSError, HTTPException):
            return None, ""

    def open(self, url, form=None):
        body = None if form is None else urlencode({**form, "csrf_token": self.token}).encode()
        status, page = self.ask(url, body)
        assert status == 200
        self.token = fields_of(page).get("csrf_token", self.token)
        return page

    def sign_in(self, server, code):
        self.open(f"{server.address}/sign-in")
        self.open(f"{server.address}/sign-in", {"code": code})
        return self

    def save(self, server, desk, question, number):
        """Whether it was acknowledged. A higher number counts as typed later."""
        edit = {"task": desk.task_id, "question": question, "fields": {question: str(number)}}
        headers = {"X-CSRFToken": self.token, "Content-Type": "application/json"}
        body = json.dumps([{**edit, "typed_at": number}]).encode()
        status, text = self.ask(f"{server.address}{desk.address}/answers", body, headers)
        return status == 200 and json.loads(text)["answers"][0]["status"] == "saved"


class Typists:
    """For each question of each desk, a thread that saves higher and higher numbers."""

    def __init__(self, desks):
        self.desks, self.numbers = desks, count(1)
        self.acknowledged = {(d.task_id, q): [] for d in desks for q in ("R", "M", "phi")}
        self.failures = 0

    @contextmanager
    def typing(self, *servers):
        ended = threading.Event()

        def keep_on(desk, question):
            for turn in count():
                if ended.is_set():
                    return
                number = next(self.numbers)
                if desk.remote.save(servers[turn % len(servers)], desk, question, number):
                    self.acknowledged[desk.task_id, question].append(number)
                else:
                    self.failures += 1
                    ended.wait(0.02)

        places = [(desk, question) for desk in self.desks for question in ("R", "M", "phi")]
        threads = [threading.Thread(target=keep_on, args=place) for place in places]
        for thread in threads:
            thread.start()
        try:
            yield
        finally:
            ended.set()
            for thread in threads:
                thread.join()

    def wait_for(self, more):
        """Until each question has been saved so many more times."""
        goals = {place: len(numbers) + more for place, numbers in self.acknowledged.items()}
        until(lambda: all(len(self.acknowledged[place]) >= goals[place] for place in goals))

    def latest(self):
        return {place: numbers[-1] for place, numbers in self.acknowledged.items()}


class Relay:
    """Stands between a program and the test's own PostgreSQL."""

    def __init__(self):
        url = make_url(os.environ["LOADCASE_DATABASE_URL"])
        self.target, self.listener = (url.host, url.port), socket.create_server(("127.0.0.1", 0))
        through = url.set(host="127.0.0.1", port=self.listener.getsockname()[1])
        self.environment = {"LOADCASE_DATABASE_URL": through.render_as_string(hide_password=False)}
        self.ends, self.is_cut, self.refused, self.changing = [], False, 0, threading.Lock()
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with suppress(OSError):
            while near := self.listener.accept()[0]:
                with self.changing:
                    self._connect(near)

    def _connect(self, near):
        if self.is_cut:
            self.refused += 1
            near.close()
            return
        self.ends += [near, far := socket.create_connection(self.target)]
        for pair in (near, far), (far, near):
            threading.Thread(target=self._pass_on, args=pair, daemon=True).start()

    def _pass_on(self, source, sink):
        with suppress(OSError):
            while data := source.recv(65536):
                sink.sendall(data)
        _hang_up(sink)

    @contextmanager
    def cut(self):
        with self.changing:
            self.is_cut = True
            for end in self.ends:
                _hang_up(end)
        try:
            yield
        finally:
            self.is_cut = False

    def close(self):
        for end in self.listener, *self.ends:
            _hang_up(end)
            end.close()


def _hang_up(end):
    with suppress(OSError):
        end.shutdown(socket.SHUT_RDWR)
