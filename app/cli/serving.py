"""Commands that start the web service and its workers."""

import contextlib
import signal
import socket
import sys
import threading
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from app.cli import options
from app.cli.output import columns, reporting
from engine.errors import InvalidError

if TYPE_CHECKING:
    from app.storage.store import Store

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8000
MOST_WORKERS_UNASKED = 8
MOST_PROCESSES_UNASKED = 4

port_option = click.option(
    "--port",
    type=click.IntRange(0, 65535),
    help=f"[default: {USUAL_PORT}; the demo takes a free one if that is in use]",
)
workers_option = click.option(
    "--workers",
    type=click.IntRange(0, 64),
    help=f"Processes for jobs.  [default: one for each core, up to {MOST_WORKERS_UNASKED}]",
)


@click.command()
@click.option("--host", default=LOOPBACK, show_default=True, help="The address to listen on.")
@port_option
@options.data
@workers_option
@click.option(
    "--processes",
    type=click.IntRange(1, 64),
    help=f"Processes for pages.  [default: one for each core, up to {MOST_PROCESSES_UNASKED}]",
)
def serve(
    host: str, port: int | None, data: Path, workers: int | None, processes: int | None
) -> None:
    """Run the site: courses, exams and practice."""
    from grader.paper.parallel import cores

    processes = processes or min(cores(), MOST_PROCESSES_UNASKED)
    _run(host, [USUAL_PORT if port is None else port], data, workers, processes, is_demo=False)


@click.command()
@port_option
@click.option(
    "--data",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    default="loadcase-demo",
    show_default=True,
    help="The data folder.",
)
def demo(port: int | None, data: Path) -> None:
    """Run the site for this machine alone, with a sample course."""
    _run(LOOPBACK, [USUAL_PORT, 0] if port is None else [port], data, None, 1, is_demo=True)


@click.command()
@options.data
@workers_option
def worker(data: Path, workers: int | None) -> None:
    """Add workers for marking and printing, on this machine or another."""
    from app.cli.progress import show_jobs
    from app.storage.store import existing_store

    with reporting(as_json=False) as output, output.item():
        store = existing_store(data)
        with _working(data, workers):
            click.echo("Waiting for jobs (Ctrl+C stops it)")
            if sys.stderr.isatty():
                show_jobs(store, wait_for_more=True)
            threading.Event().wait()


@contextlib.contextmanager
def _working(data: Path, count: int | None) -> Iterator[None]:
    """Ctrl+C and a service manager's stop end the block quietly."""
    from app.jobs.worker import workers
    from app.logs import configure_logs
    from grader.paper.parallel import cores

    configure_logs()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    usual = min(cores(), MOST_WORKERS_UNASKED)
    with contextlib.suppress(KeyboardInterrupt), workers(data, usual if count is None else count):
        yield


def _run(
    host: str, ports: list[int], data: Path, workers: int | None, processes: int, is_demo: bool
) -> None:
    from app.processes import kept_running
    from app.server import run_server
    from app.web import create_app

    with reporting(as_json=False) as output, output.item():
        listener, app = _listen(host, ports), create_app(data)
        store = app.extensions["site"].store
        address = f"http://{_name(host)}:{listener.getsockname()[1]}"
        lines = [*_first_link(store, address), *(_sample_logins(store, address) if is_demo else ())]
        click.echo(f"Loadcase is at {address}/ (Ctrl+C stops it)")
        click.echo("\n".join([f"Its data folder is {data.resolve()}", *lines]))
        others = kept_running(processes - 1, "app.server:join_in", data, listener)
        with _working(data, workers), others:
            run_server(app, listener)


def _name(host: str) -> str:
    if host in ("0.0.0.0", "::", ""):
        return "localhost"
    return f"[{host}]" if ":" in host else host


def _first_link(store: "Store", address: str) -> Iterator[str]:
    from app.course.accounts import first_invitation

    with store.session() as db:
        token = first_invitation(db, datetime.now(UTC))
        db.commit()
    if token:
        yield "\nTo become the first instructor, open this link. It works once:"
        yield f"  {address}/invitation/{token}"


def _sample_logins(store: "Store", address: str) -> Iterator[str]:
    from app.course.sample import add_sample_course

    logins = add_sample_course(store, datetime.now(UTC))
    yield f"\nThe sample course's staff sign in at {address}/sign-in/staff"
    yield from columns([(email, f"password {password}") for email, password in logins.staff])
    yield f"Its students sign in at {address}/sign-in"
    yield from columns([(name, f"access code {code}") for name, code in logins.students[:3]])


def _listen(host: str, ports: list[int]) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, ports[0]), family=family)
    except OSError as error:
        if ports[1:]:
            return _listen(host, ports[1:])
        raise InvalidError(
            f"cannot listen on {host}, port {ports[0]}: {error.strerror}. Try another --port."
        ) from None


COMMANDS = [serve, demo, worker]
