"""Commands that write files."""

import os
from pathlib import Path
from typing import Any

import click

from app.cli import options
from app.cli.output import reporting
from engine.errors import InvalidError, in_source
from generator.language import speaking


def write_whole(path: Path, content: bytes) -> None:
    """An earlier file of that name stays until the new one is complete."""
    draft = path.parent / f".{path.name}.{os.getpid()}"
    with in_source(str(path)):
        try:
            if path.exists() and not path.is_file():
                path.write_bytes(content)
                return
            try:
                draft.write_bytes(content)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)
        except OSError as error:
            raise InvalidError(f"the file cannot be written: {error.strerror}.") from None


@click.command()
@options.template_names
@options.seed
@options.count
@click.option("--solutions", is_flag=True, help="Make the key and the worked solutions.")
@click.option("--paper", type=click.Choice(["a4", "letter"], case_sensitive=False), default="a4")
@click.option("-o", "--output", "file", metavar="FILE.pdf", type=Path, required=True)
@options.settings
@options.lang
@options.as_json
def worksheet(
    names: tuple[str, ...],
    seed: int,
    count: int,
    solutions: bool,
    paper: str,
    file: Path,
    settings: dict[str, Any],
    lang: str,
    as_json: bool,
) -> None:
    """Make a PDF with one worksheet for each seed. Each sheet has every TEMPLATE."""
    from generator.generate import generate
    from generator.library import find_template
    from grader.worksheet import worksheets_pdf

    with reporting(as_json) as output, output.item(), speaking(lang):
        templates = [find_template(name, settings) for name in names]
        sheets = ([generate(t, number) for t in templates] for number in range(seed, seed + count))
        write_whole(file, worksheets_pdf(sheets, solutions, paper))
        made = f"Wrote {count} {'sheet' if count == 1 else 'sheets'} to {file}."
        output.show({"file": str(file), "sheets": count}, [made])


COMMANDS = [worksheet]
