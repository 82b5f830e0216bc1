"""Read a backup. docs/operating.md describes the format, which later releases must keep reading."""

import json
import lzma
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath
from typing import Any
from zipfile import BadZipFile, ZipFile

from pydantic import BaseModel

from app.storage.secret import FILE_NAME, Secret
from engine.errors import InvalidError, UnsupportedError

KIND, FORMAT = "loadcase-backup", 1
MANIFEST, TEMPLATES = "manifest.json", "templates"
_LONGEST = 128 * 2**20  # bytes of one row or one template
_BATCH = 2**20


class Content(BaseModel):
    columns: list[str]
    rows: int
    last_id: int | None


class Manifest(BaseModel):
    kind: str = KIND
    format: int = FORMAT
    revision: str
    made_at: str
    tables: dict[str, Content]
    templates: list[str]


def table_member(name: str) -> str:
    return f"tables/{name}.jsonl"


def damaged(reason: str) -> InvalidError:
    return InvalidError(f"the backup is damaged: {reason}. Use another copy.")


@contextmanager
def _reading(member: str) -> Iterator[None]:
    faults = BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError
    try:
        yield
    except faults:
        raise damaged(f'"{member}" cannot be read') from None


class Archive:
    def __init__(self, zipped: ZipFile) -> None:
        self._zipped = zipped
        self.manifest = self._manifest()
        self._check_names()

    def _read(self, member: str) -> bytes:
        with _reading(member), self._zipped.open(member) as file:
            if len(content := file.read(_LONGEST + 1)) > _LONGEST:
                raise damaged(f'"{member}" is too large')
            return content

    def _manifest(self) -> Manifest:
        with _reading(MANIFEST):
            data = json.loads(self._read(MANIFEST)) if MANIFEST in self._zipped.namelist() else None
            if not isinstance(data, dict) or data.get("kind") != KIND:
                raise InvalidError("this is not a backup of Loadcase.")
            if data.get("format") != FORMAT:
                raise UnsupportedError("the backup comes from a newer Loadcase. Upgrade Loadcase.")
            return Manifest.model_validate(data)

    def _check_names(self) -> None:
        wanted = {MANIFEST, FILE_NAME, *map(table_member, self.manifest.tables)}
        wanted |= {f"{TEMPLATES}/{name}" for name in self.manifest.templates}
        found = {member.filename for member in self._zipped.infolist() if not member.is_dir()}
        if unsafe := sorted(filter(_is_unsafe, wanted | found)):
            raise InvalidError(f"the backup has a file with the unsafe name {unsafe[0]!r}.")
        if missing := sorted(wanted - found):
            raise damaged(f'"{missing[0]}" is missing')
        if extra := sorted(found - wanted):
            raise damaged(f'"{extra[0]}" does not belong in it')

    def secret(self) -> Secret:
        return Secret(self._read(FILE_NAME).decode(errors="replace").strip())

    def template(self, name: str) -> bytes:
        return self._read(f"{TEMPLATES}/{name}")

    def batches(self, table: str) -> Iterator[list[dict[str, Any]]]:
        """The table's rows, about a megabyte at a time."""
        member, content = table_member(table), self.manifest.tables[table]
        batch, size, count = [], 0, 0
        with _reading(member), self._zipped.open(member) as file:
            while line := file.readline(_LONGEST):
                if not isinstance(values := json.loads(line), list):
                    raise damaged(f'"{member}" has a line that is not a row')
                batch.append(dict(zip(content.columns, values, strict=True)))
                size, count = size + len(line), count + 1
                if size >= _BATCH:
                    yield batch
                    batch, size = [], 0
        if count != content.rows:
            raise damaged(f'"{member}" has {count} rows instead of {content.rows}')
        if batch:
            yield batch

    def verify(self) -> None:
        """Read everything, and so check each member's checksum and each table's length."""
        self.secret()
        for name in self.manifest.templates:
            self.template(name)
        for table in self.manifest.tables:
            for _ in self.batches(table):
                pass


def _is_unsafe(name: str) -> bool:
    """Whether it could lead out of the data folder, on any system."""
    return any(
        part in ("", ".", "..") or "\\" in part or "\0" in part or PureWindowsPath(part).drive
        for part in name.split("/")
    )


@contextmanager
def open_archive(path: Path) -> Iterator[Archive]:
    with path.open("rb") as file:
        try:
            zipped = ZipFile(file)
        except (BadZipFile, NotImplementedError, OSError, ValueError):
            raise InvalidError("this is not a backup of Loadcase, or it is cut short.") from None
        with zipped:
            yield Archive(zipped)
