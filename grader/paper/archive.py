"""A ZIP of single PDFs, under names that every system can unpack."""

import re
import unicodedata
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import IO

_MOST_BYTES = 120
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)


def file_stem(*parts: str) -> str:
    """Letters of any script stay. Whatever a path or a shell would read as its own does not.

    >>> file_stem("../Zoë O'Neil", "", "K7QM-4XP3"), file_stem("NUL"), file_stem("<>")
    ('Zoë-O-Neil_K7QM-4XP3', 'NUL_', 'sheet')
    """
    stem = "_".join(filter(None, map(_words, parts))) or "sheet"
    return f"{stem}_" if _DEVICES.fullmatch(stem) else stem


def _words(text: str) -> str:
    signs = unicodedata.normalize("NFC", text)
    kept = "".join(s if s == "_" or unicodedata.category(s)[0] in "LMN" else " " for s in signs)
    return "-".join(kept.split())


class Archive(zipfile.ZipFile):
    def __init__(self, target: Path | IO[bytes]) -> None:
        super().__init__(target, "w", zipfile.ZIP_DEFLATED)
        self._taken: set[str] = set()

    def add(self, label: str, pdf: bytes) -> str:
        """Returns the name that the file was given."""
        stem = file_stem(label).encode()[:_MOST_BYTES].decode(errors="ignore")
        name, number = f"{stem}.pdf", 1
        # Windows and macOS take names that differ only in case for the same.
        while name.casefold() in self._taken:
            number += 1
            name = f"{stem}-{number}.pdf"
        self._taken.add(name.casefold())
        self.writestr(name, pdf)
        return name


def zip_pdfs(documents: Iterable[tuple[str, bytes]], target: Path | IO[bytes]) -> list[str]:
    """Each PDF comes with a label, such as "name code". Returns the names in the archive."""
    with Archive(target) as archive:
        return [archive.add(label, pdf) for label, pdf in documents]
