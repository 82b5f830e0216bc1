"""Add the source's new messages to each catalogue, drop the unused, and list the untranslated."""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po
from jinja2 import Environment, nodes

ROOT = Path(__file__).parent.parent
PACKAGES = ("engine", "generator", "grader", "app")
MARKERS = ("_", "Phrase")
# Each catalogue, with the folder whose messages it holds. Name some on the command line to update
# only those.
PARTS = {"exercises": "", "paper": "grader/paper/", "moodle": "grader/moodle/", "site": "app/"}


def _in_python(path: Path) -> Iterator[str]:
    """Babel's own reader misses a message that stands inside the call for another."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in MARKERS and node.args:
            yield getattr(node.args[0], "value", "")


def _in_layout(path: Path) -> Iterator[str]:
    for node in Environment().parse(path.read_text(encoding="utf-8")).find_all(nodes.Call):
        if getattr(node.node, "name", "") == "_":
            yield getattr(node.args[0], "value", "")


def messages_by_part() -> dict[str, list[str]]:
    """A message that several parts use belongs to the first of them."""
    readers = {".py": _in_python, ".html": _in_layout}
    paths = [path for package in PACKAGES for path in sorted((ROOT / package).rglob("*.*"))]
    owners: dict[str, str] = {}
    for part in PARTS:
        for path in paths:
            if path.suffix in readers and _part_of(path) == part:
                for text in filter(None, readers[path.suffix](path)):
                    owners.setdefault(text, part)
    return {part: [text for text, owner in owners.items() if owner == part] for part in PARTS}


def _part_of(path: Path) -> str:
    name = path.relative_to(ROOT).as_posix()
    return next(part for part, folder in reversed(PARTS.items()) if name.startswith(folder))


def messages_in_source() -> list[str]:
    return [text for texts in messages_by_part().values() for text in texts]


def update(folder: Path, parts: list[str]) -> None:
    known = {}
    for path in folder.glob("*.po"):
        with path.open("rb") as file:
            known |= {entry.id: entry.string for entry in read_po(file) if entry.string}
    messages = messages_by_part()
    for part in parts:
        catalogue = Catalog(locale=folder.name)
        for message in messages[part]:
            catalogue.add(message, known.get(message, "")).flags.clear()
            if message not in known:
                print(f"{folder.name}/{part}.po: {message}")
        with (folder / f"{part}.po").open("wb") as file:
            file.write(b'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n')
            write_po(file, catalogue, width=100, omit_header=True)


if __name__ == "__main__":
    for folder in sorted((ROOT / "generator" / "locale").iterdir()):
        update(folder, sys.argv[1:] or list(PARTS))
