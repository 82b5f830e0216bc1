"""Options that several commands share."""

from pathlib import Path

import click

from generator.language import LANGUAGES


def _settings(_: click.Context, __: click.Parameter, pairs: tuple[str, ...]) -> dict[str, object]:
    settings: dict[str, object] = {}
    for pair in pairs:
        name, equals, text = (part.strip() for part in pair.partition("="))
        if not equals or not name or not text:
            raise click.BadParameter(f'"{pair}" must be NAME=VALUE, as in F=20.')
        try:
            settings[name] = float(text)
        except ValueError:
            settings[name] = {"true": True, "false": False}.get(text, text)
    return settings


as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")
seed = click.option("--seed", type=int, required=True, help="The variant's number, from 0.")
count = click.option(
    "--count", type=click.IntRange(min=1), default=1, help="How many seeds, counting up."
)
lang = click.option("--lang", type=click.Choice(list(LANGUAGES)), default="en", show_default=True)
settings = click.option(
    "--set",
    "settings",
    metavar="NAME=VALUE",
    multiple=True,
    callback=_settings,
    help="Fix a parameter, in its own unit, or a family's difficulty.",
)
template_names = click.argument("names", metavar="TEMPLATE...", nargs=-1, required=True)

USUAL_FOLDER = "loadcase-data"

data = click.option(
    "--data",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    default=USUAL_FOLDER,
    envvar="LOADCASE_DATA",
    show_default=True,
    show_envvar=True,
    help="The data folder. Templates in DIR/templates join the library.",
)
