"""Commands on model files."""

from pathlib import Path

import click

from app.cli import options
from app.cli.output import columns, reporting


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


def _shown(value: float | str | None) -> str:
    if value is None:
        return "open (rigid parts leave it undetermined)"
    return value if isinstance(value, str) else f"{value: .6g}"


COMMANDS = [solve]
