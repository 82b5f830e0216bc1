"""One line of JSON for each item, or text for people. A failed item does not stop the others."""

import json
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import click

from engine.errors import LoadcaseError, in_source


class Output:
    def __init__(self, as_json: bool) -> None:
        self.as_json = as_json
        self.has_failed = False

    @contextmanager
    def item(self, source: str = "") -> Iterator[None]:
        try:
            with in_source(source):
                yield
        except LoadcaseError as error:
            self.has_failed = True
            if self.as_json:
                self.data({"error": {"kind": error.kind, "message": str(error)}})
            else:
                click.echo(str(error), err=True)

    def data(self, data: Any) -> None:
        click.echo(json.dumps(data, ensure_ascii=False, allow_nan=False))

    def show(self, data: Any, lines: Iterable[str]) -> None:
        if self.as_json:
            self.data(data)
        else:
            click.echo("\n".join(lines))


@contextmanager
def reporting(as_json: bool) -> Iterator[Output]:
    output = Output(as_json)
    yield output
    if output.has_failed:
        raise click.exceptions.Exit(1)


def columns(rows: Sequence[Sequence[str]], indent: str = "  ") -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield (indent + "  ".join(map(str.ljust, row, widths))).rstrip()
