"""Commands on model files."""

from pathlib import Path
from typing import Any

import click

from app.cli import options
from app.cli.output import columns, reporting
from generator.language import speaking


@click.command()
@click.argument("files", metavar="MODEL...", nargs=-1, required=True)
@click.option("--exact", is_flag=True, help="Give formulas in the model's symbols.")
@click.option("--case", metavar="NAME", help="One load case. Otherwise all act together.")
@click.option("--ask", metavar="QUANTITY", multiple=True, help="Only this, such as M:AB@max.")
@options.as_json
def solve(
    files: tuple[str, ...], exact: bool, case: str | None, ask: tuple[str, ...], as_json: bool
) -> None:
    """Solve structures given as JSON or TOML."""
    from generator.models import read_model, results

    with reporting(as_json) as output:
        for file in files:
            with output.item(file):
                spec, own_case = read_model(Path(file))
                quantities = results(spec, case or own_case, ask, exact)
                rows = [(name, _shown(value)) for name, value in quantities.items()]
                output.show({"quantities": quantities}, [file, *columns(rows)])


METHODS = [
    "force",
    "slope-deflection",
    "stiffness",
    "bars",
    "symmetry",
    "flexibility",
    "stiffness-full",
]


@click.command()
@click.argument("names", metavar="MODEL...", nargs=-1, required=True)
@click.option("--method", type=click.Choice(METHODS), help="Otherwise a suitable one is picked.")
@click.option("--seed", type=int, help="Take each MODEL as a template, and work this variant.")
@click.option("--case", metavar="NAME", help="One load case. Otherwise all act together.")
@options.settings
@options.lang
@options.as_json
def explain(
    names: tuple[str, ...],
    method: str | None,
    seed: int | None,
    case: str | None,
    settings: dict[str, Any],
    lang: str,
    as_json: bool,
) -> None:
    """Work a structure step by step, by a hand method."""
    from generator.working.explain import as_data, as_text, explained, to_be_explained

    with reporting(as_json) as output, speaking(lang):
        for name in names:
            with output.item(name):
                analysis, own_case = to_be_explained(name, seed, settings, case)
                found = explained(analysis, method)
                if as_json:
                    output.data(as_data(analysis, found, own_case))
                else:
                    click.echo("\n".join(as_text(analysis, found)))


def _shown(value: float | str | None) -> str:
    if value is None:
        return "open (rigid parts leave it undetermined)"
    return value if isinstance(value, str) else f"{value: .6g}"


COMMANDS = [solve, explain]
