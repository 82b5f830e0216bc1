"""The `loadcase` command. Each command imports what it needs when it runs, so help is quick."""

import io
import os
import sys

import click

from app.cli import course, exercises, exporting, marking, models, operating, printing, serving


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="loadcase")
def main() -> None:
    """Generate and mark exercises in structural mechanics."""
    # The matrices are small: more threads only wait for each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Pydantic would search every installed package for plug-ins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


for module in models, exercises, marking, printing, exporting, course, serving, operating:
    for command in module.COMMANDS:
        main.add_command(command)
