"""Commands that write files."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import click
from click.core import ParameterSource

from app.cli import options
from app.cli.output import reporting
from engine.errors import InvalidError
from generator.language import speaking

_COVER_OPTIONS = ("course", "title", "date", "minutes", "aids", "instructions")


@contextmanager
def writing_whole(path: Path) -> Iterator[IO[bytes]]:
    """An earlier file of that name stays until the new one is complete."""
    draft = path.parent / f".{path.name}.{os.getpid()}"
    try:
        if path.exists() and not path.is_file():
            with path.open("wb") as stream:
                yield stream
            return
        try:
            with draft.open("wb") as stream:
                yield stream
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        failure = InvalidError(f"the file cannot be written: {error.strerror}.")
        failure.source = str(path)
        raise failure from None


def write_whole(path: Path, content: bytes) -> None:
    with writing_whole(path) as stream:
        stream.write(content)


@click.command()
@options.template_names
@options.seed
@options.count
@click.option("--solutions", is_flag=True, help="Make the answers and the worked solutions.")
@click.option("--paper", type=click.Choice(["a4", "letter"], case_sensitive=False), default="a4")
@click.option("-o", "--output", "file", metavar="FILE.pdf", type=Path, required=True)
@click.option("--course", help="For the cover.")
@click.option("--title", help="For the cover.")
@click.option("--date", help="For the cover, as it is to be printed.")
@click.option("--minutes", type=click.IntRange(min=1), help="The duration, for the cover.")
@click.option("--aids", help="The permitted aids, for the cover.")
@click.option("--instructions", help="For the cover.")
@click.option("--no-cover", is_flag=True, help="Begin with the first problem.")
@click.option("--formulas", is_flag=True, help="Add fixed-end moments and element matrices.")
@click.option(
    "--groups",
    type=click.IntRange(1, 4),
    is_flag=False,
    flag_value=4,
    metavar="[N]",
    help="Only N variants, as groups A to D in turn. Without N, all four.",
)
@click.option("--roster", metavar="FILE", type=Path, help="A class list: a named sheet for each.")
@click.option("--zip", "archive", metavar="FILE.zip", type=Path, help="Also each sheet alone.")
@click.option("--key", metavar="FILE.pdf", type=Path, help="Also the markers' key.")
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
    **for_class: Any,
) -> None:
    """Make a PDF with one worksheet for each seed. Each sheet has every TEMPLATE.

    More than one sheet, or any option from --course to --key, makes sheets for a class: with a
    cover, a code in place of the seed, and an even number of pages each.
    """
    from generator.generate import generate
    from generator.library import find_template
    from grader.worksheet import worksheets_pdf

    _check_options(file, for_class)
    with reporting(as_json) as output, output.item(), speaking(lang):
        templates = [find_template(name, settings) for name in names]
        if count == 1 and all(value in (None, False) for value in for_class.values()):
            variants = [generate(template, seed) for template in templates]
            write_whole(file, worksheets_pdf([variants], solutions, paper))
            output.show({"file": str(file), "sheets": 1}, [f"Wrote 1 sheet to {file}."])
            return

        from app.cli.class_printing import Files, print_class, seats_for
        from grader.paper.run import Run
        from grader.paper.sheet import Cover

        texts = {name: for_class[name] for name in _COVER_OPTIONS if for_class[name]}
        cover = None if for_class["no_cover"] else Cover(**texts)
        run = Run(templates, cover, paper, lang, for_class["formulas"], solutions)
        source = click.get_current_context().get_parameter_source("count")
        wanted = None if source is ParameterSource.DEFAULT else count
        seats = seats_for(seed, wanted, for_class["groups"], for_class["roster"])
        output.show(*print_class(run, seats, Files(file, for_class["archive"], for_class["key"])))


def _check_options(file: Path, for_class: dict[str, Any]) -> None:
    given = [name for name in _COVER_OPTIONS if for_class[name]]
    if given and for_class["no_cover"]:
        raise click.UsageError(f"--{given[0]} stands on the cover, so it rules out --no-cover.")
    paths = [file, *filter(None, (for_class[name] for name in ("archive", "key", "roster")))]
    if len(set(map(os.path.realpath, paths))) < len(paths):
        raise click.UsageError("-o, --zip, --key and --roster must each name a file of its own.")


COMMANDS = [worksheet]
