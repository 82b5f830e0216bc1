"""Commands on a course's own data."""

from pathlib import Path

import click

from app.cli import options
from app.cli.output import columns, reporting
from engine.errors import LoadcaseError


@click.command()
@click.argument("file", metavar="FILE")
@options.as_json
def roster(file: str, as_json: bool) -> None:
    """Show how a class list in CSV or XLSX is read. Nothing is stored."""
    from app.roster.reading import MAX_BYTES, read_roster
    from generator.files import read_bytes

    with reporting(as_json) as output, output.item(file):
        rows = []
        for entry in read_roster(read_bytes(Path(file), MAX_BYTES)):
            with output.item(file):
                if isinstance(entry, LoadcaseError):
                    raise entry
                rows.append((entry.id, entry.name, entry.email or ""))
                if as_json:
                    output.data(entry._asdict())
        if not as_json:
            click.echo("\n".join([*columns(rows, indent=""), f"Students: {len(rows)}"]))


COMMANDS = [roster]
