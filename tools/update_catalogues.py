"""Add the source's new messages to each catalogue, drop the unused, and list the untranslated."""

from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).parent.parent
PACKAGES = ("engine", "generator", "grader", "app")
READERS = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")]
MARKERS = {"_": None, "Phrase": None}


def messages_in_source() -> list[str]:
    found = (
        message
        for package in PACKAGES
        for _, _, message, *_ in extract_from_dir(ROOT / package, READERS, keywords=MARKERS)
    )
    return list(dict.fromkeys(found))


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
