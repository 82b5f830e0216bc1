"""Commands on model files."""

from pathlib import Path
from typing import Any

import click

from app.cli import options
from app.cli.output import columns, reporting
from app.cli.printing import write_whole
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


@click.command()
@click.argument("files", metavar="MODEL...", nargs=-1, required=True)
@click.option(
    "--flexibility", metavar="MOVEMENT", multiple=True, help="A row of the matrix, such as phi:A."
)
@click.option("-o", "--output", "folder", metavar="DIR", type=Path, help="Draw pole plans here.")
@options.as_json
def kinematics(
    files: tuple[str, ...], flexibility: tuple[str, ...], folder: Path | None, as_json: bool
) -> None:
    """Give the degrees of indeterminacy, the sway modes or motions, and their poles."""
    from generator.kinematics import as_data, as_text, pole_plans
    from generator.models import read_model

    with reporting(as_json) as output:
        for file in files:
            with output.item(file):
                spec, _ = read_model(Path(file))
                data = as_data(spec, flexibility)
                for number, svg in enumerate(pole_plans(spec) if folder else (), start=1):
                    write_whole(Path(folder or "", f"{Path(file).stem}-{number}.svg"), svg.encode())
                output.show(data, [file, *as_text(data)])


def _shown(value: float | str | None) -> str:
    if value is None:
        return "open (rigid parts leave it undetermined)"
    return value if isinstance(value, str) else f"{value: .6g}"


COMMANDS = [solve, explain, kinematics]
