"""Add the source's new messages to each catalogue, drop the unused, and list the untranslated."""

import ast
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po
from jinja2 import Environment, nodes

ROOT = Path(__file__).parent.parent
PACKAGES = ("engine", "generator", "grader", "app")
MARKERS = ("_", "Phrase")


def _in_python(path: Path) -> Iterator[str]:
    """Babel's own reader misses a message that stands inside the call for another."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in MARKERS and node.args:
            yield getattr(node.args[0], "value", "")


def _in_layout(path: Path) -> Iterator[str]:
    for node in Environment().parse(path.read_text(encoding="utf-8")).find_all(nodes.Call):
        if getattr(node.node, "name", "") == "_":
            yield getattr(node.args[0], "value", "")


def messages_in_source() -> list[str]:
    readers = {".py": _in_python, ".html": _in_layout}
    paths = [path for package in PACKAGES for path in sorted((ROOT / package).rglob("*.*"))]
    found = (
        text for path in paths if path.suffix in readers for text in readers[path.suffix](path)
    )
    return [text for text in dict.fromkeys(found) if text]


def update(path: Path) -> None:
    with path.open("rb") as file:
        known = {entry.id: entry.string for entry in read_po(file)}
    catalogue = Catalog(locale=path.stem)
    for message in messages_in_source():
        catalogue.add(message, known.get(message, "")).flags.clear()
        if not known.get(message):
            print(f"{path.name}: {message}")
    with path.open("wb") as file:
        file.write(b'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n')
        write_po(file, catalogue, width=100, omit_header=True)


if __name__ == "__main__":
    for path in sorted((ROOT / "generator" / "locale").glob("*.po")):
        update(path)
