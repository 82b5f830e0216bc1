"""Commands that write questions for other systems."""

from pathlib import Path
from typing import Any

import click

from app.cli import options
from app.cli.output import reporting
from app.cli.printing import write_whole
from engine.errors import UnsupportedError
from generator.language import speaking


@click.group()
def export() -> None:
    """Write variants as questions for another system."""


@export.command()
@options.template_names
@options.seed
@options.count
@click.option("-o", "--output", "file", metavar="FILE.xml", type=Path, required=True)
@options.settings
@options.lang
@options.as_json
def moodle(
    names: tuple[str, ...],
    seed: int,
    count: int,
    file: Path,
    settings: dict[str, Any],
    lang: str,
    as_json: bool,
) -> None:
    """Write Moodle XML: a category for each TEMPLATE, and a cloze question for each seed."""
    from generator.generate import generate
    from generator.library import find_template
    from grader.moodle.export import moodle_xml

    with reporting(as_json) as output, output.item(), speaking(lang):
        templates = [find_template(name, settings) for name in names]
        seeds = range(seed, seed + count)
        xml, questions, notes = moodle_xml([generate(t, n) for n in seeds] for t in templates)
        if not questions:
            raise UnsupportedError("\n".join(["No question can be exported.", *notes]))
        write_whole(file, xml)
        made = f"Wrote {questions} {'question' if questions == 1 else 'questions'} to {file}."
        output.show({"file": str(file), "questions": questions, "notes": notes}, [made, *notes])


COMMANDS = [export]
