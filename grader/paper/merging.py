"""Many PDFs -> one, written as they arrive.

pikepdf's own merge holds every source until the end. This keeps one at a time, and of the others
only where their objects went.
"""

import hashlib
import io
from array import array
from collections.abc import Iterable
from contextlib import nullcontext
from decimal import Decimal
from pathlib import Path
from typing import IO, Any

import pikepdf

_CATALOG, _PAGES = 1, 2
# These lead back to the source's other pages. Our documents have no links to lose.
_LEFT_BEHIND = ("/Parent", "/Annots")
_KEPT_OF_CATALOG = ("/Lang", "/ViewerPreferences")
_MOST_REMEMBERED = 20_000


def merge_pdfs(documents: Iterable[bytes], target: Path | IO[bytes], title: str = "") -> int:
    """For PDFs that this package made. Returns the number of pages."""
    with target.open("wb") if isinstance(target, Path) else nullcontext(target) as stream:
        merger = _Merger(stream)
        for document in documents:
            merger.add(document)
        return merger.finish(title)


def merged(documents: Iterable[bytes], title: str = "") -> bytes:
    output = io.BytesIO()
    merge_pdfs(documents, output, title)
    return output.getvalue()


class _Merger:
    def __init__(self, stream: IO[bytes]) -> None:
        self.stream = stream
        self.position = 0  # counted here, since a pipe cannot tell
        self.offsets = array("Q", [0, 0])
        self.pages = array("Q")
        self.settings = b""
        self.by_content: dict[bytes, int] = {}
        self.by_source: dict[tuple[int, int], int] = {}
        self._write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")

    def add(self, document: bytes) -> None:
        self.by_source = {}
        with pikepdf.open(io.BytesIO(document)) as source:
            if not self.pages:
                root = source.Root
                self.settings = self._entries({k: root[k] for k in _KEPT_OF_CATALOG if k in root})
            for page in source.pages:
                own = self._entries({k: v for k, v in page.obj.items() if k not in _LEFT_BEHIND})
                self.pages.append(self._object(b"<<%b/Parent %d 0 R>>" % (own, _PAGES)))

    def finish(self, title: str) -> int:
        if not self.pages:
            raise ValueError("there is nothing to merge")
        kids = b"\n".join(b"%d 0 R" % number for number in self.pages)
        self._object(b"<</Type/Pages/Count %d/Kids[%b]>>" % (len(self.pages), kids), _PAGES)
        self._object(b"<</Type/Catalog/Pages %d 0 R%b>>" % (_PAGES, self.settings), _CATALOG)
        info = self._object(b"<</Title %b>>" % pikepdf.String(title).unparse())
        start, size = self.position, len(self.offsets) + 1
        self._write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        for offset in self.offsets:
            self._write(b"%010d 00000 n \n" % offset)
        self._write(b"trailer\n<</Size %d/Root %d 0 R/Info %d 0 R>>\n" % (size, _CATALOG, info))
        self._write(b"startxref\n%d\n%%%%EOF\n" % start)
        return len(self.pages)

    def _value(self, value: Any) -> bytes:
        if not isinstance(value, pikepdf.Object):
            text = f"{value:f}" if isinstance(value, Decimal) else str(value).lower()
            return b"null" if value is None else text.encode()
        if not value.is_indirect:
            return self._content(value)
        if value.objgen not in self.by_source:
            self.by_source[value.objgen] = self._shared(self._content(value))
        return b"%d 0 R" % self.by_source[value.objgen]

    def _content(self, value: Any) -> bytes:
        if isinstance(value, pikepdf.Stream):
            data = value.read_raw_bytes()
            entries = self._entries(dict(value.stream_dict.items()) | {"/Length": len(data)})
            return b"<<%b>>\nstream\n%b\nendstream" % (entries, data)
        if isinstance(value, pikepdf.Dictionary):
            return b"<<%b>>" % self._entries(dict(value.items()))
        if isinstance(value, pikepdf.Array):
            return b"[%b]" % b" ".join(map(self._value, value.as_list()))
        return bytes(value.unparse(resolved=True))

    def _entries(self, entries: dict[str, Any]) -> bytes:
        pairs = ((pikepdf.Name(key).unparse(), self._value(v)) for key, v in entries.items())
        return b"".join(b"%b %b" % pair for pair in pairs)

    def _shared(self, content: bytes) -> int:
        """A font or a page's drawing that several sheets have in common is written once."""
        digest = hashlib.sha256(content).digest()
        if digest not in self.by_content:
            if len(self.by_content) >= _MOST_REMEMBERED:
                self.by_content.clear()
            self.by_content[digest] = self._object(content)
        return self.by_content[digest]

    def _object(self, content: bytes, number: int = 0) -> int:
        if not number:
            self.offsets.append(0)
            number = len(self.offsets)
        self.offsets[number - 1] = self.position
        self._write(b"%d 0 obj\n%b\nendobj\n" % (number, content))
        return number

    def _write(self, data: bytes) -> None:
        self.stream.write(data)
        self.position += len(data)
