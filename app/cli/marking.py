"""Commands that mark typed answers."""

from pathlib import Path
from typing import Any

import click

from app.cli import options
from app.cli.output import columns, reporting
from engine.errors import in_source
from generator.language import speaking

MAX_CASES_BYTES = 20 * 1_048_576


@click.command()
@click.argument("name", metavar="TEMPLATE")
@click.argument("answers", metavar="ANSWERS.json")
@options.seed
@options.settings
@options.lang
@options.as_json
def grade(
    name: str, answers: str, seed: int, settings: dict[str, Any], lang: str, as_json: bool
) -> None:
    """Mark one student's answers. The file maps each question's id to the typed text."""
    from generator.files import parse_json, read_text
    from generator.generate import generate
    from generator.library import find_template
    from grader.marking import grade, typed_answers

    with reporting(as_json) as output, output.item(), speaking(lang):
        variant = generate(find_template(name, settings), seed)
        with in_source(answers):
            data = grade(variant, typed_answers(parse_json(read_text(Path(answers))))).to_data()
        rows = [
            (q["id"], f"{q['points']}/{q['max_points']}", q["read_as"] or "", q["feedback"])
            for q in data["questions"]
        ]
        output.show(data, [*columns(rows, indent=""), f"{data['score']}/{data['max_score']}"])


@click.command()
@click.argument("cases", metavar="CASES.jsonl")
@options.as_json
def compare(cases: str, as_json: bool) -> None:
    """Judge typed answers against given keys, one JSON object a line."""
    from generator.files import parse_json, read_text
    from grader.compare import compare

    with reporting(as_json) as output, output.item(cases):
        for number, line in enumerate(read_text(Path(cases), MAX_CASES_BYTES).split("\n"), start=1):
            if line.strip():
                with output.item(f"{cases}: line {number}"):
                    data = compare(parse_json(line))
                    said = data["read_as"] or data["message"]
                    output.show(data, [f"{number}: {data['verdict']}: {said}"])


COMMANDS = [grade, compare]
