"""Commands that start the web service."""

import contextlib
import socket
from pathlib import Path

import click

from app.cli.output import reporting
from engine.errors import InvalidError

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8000

port_option = click.option(
    "--port",
    type=click.IntRange(0, 65535),
    help=f"[default: {USUAL_PORT}; the demo takes a free one if that is in use]",
)
data_option = click.option(
    "--data",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="The data folder. Templates in DIR/templates join the library.",
)


@click.command()
@click.option("--host", default=LOOPBACK, show_default=True, help="The address to listen on.")
@port_option
@data_option
def serve(host: str, port: int | None, data: Path | None) -> None:
    """Run the practice site."""
    _run(host, [USUAL_PORT if port is None else port], data)


@click.command()
@port_option
@data_option
def demo(port: int | None, data: Path | None) -> None:
    """Run the practice site for this machine alone."""
    _run(LOOPBACK, [USUAL_PORT, 0] if port is None else [port], data)


def _run(host: str, ports: list[int], data: Path | None) -> None:
    import waitress

    from app.web import create_app

    with reporting(as_json=False) as output, output.item():
        app, listener = create_app(data), _listen(host, ports)
        name = f"[{host}]" if ":" in host else host
        click.echo(f"Loadcase is at http://{name}:{listener.getsockname()[1]}/ (Ctrl+C stops it)")
        with contextlib.suppress(KeyboardInterrupt):
            limit = app.config["MAX_CONTENT_LENGTH"]
            waitress.serve(app, sockets=[listener], max_request_body_size=4 * limit, _quiet=True)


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


COMMANDS = [serve, demo]
