"""Write a backup: one moment of the whole site, taken while the site runs."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, is_zipfile

from sqlalchemy import Connection, Table, select

from app.storage.archive import MANIFEST, TEMPLATES, Content, Manifest, open_archive, table_member
from app.storage.migrating import revision_of
from app.storage.rows import last_id, tables_at
from app.storage.secret import FILE_NAME
from app.storage.store import existing_engine, explaining_faults, matching_secret
from app.storage.whole import drafting
from engine.errors import InvalidError

_ROWS_AT_ONCE = 16  # a row may hold half a megabyte of a file


def back_up(folder: Path, target: Path) -> Manifest:
    """Migrates nothing, so a new release can back up a site before it first starts on it."""
    with explaining_faults(target):
        _check_target(target)
        with drafting(target) as draft:
            with ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=3) as zipped:
                _write(zipped, folder)
            with open_archive(draft) as archive:
                archive.verify()
                return archive.manifest


def _check_target(target: Path) -> None:
    """A slip of the hand must not put the backup in the place of the database."""
    if not target.parent.is_dir():
        raise InvalidError(f"there is no folder {target.parent}.")
    if target.exists() and not (
        target.is_file() and (target.stat().st_size == 0 or is_zipfile(target))
    ):
        raise InvalidError(f"{target} exists and is not a backup. Pick another name.")


def _write(zipped: ZipFile, folder: Path) -> None:
    with _snapshot(folder) as connection:
        made_at = datetime.now(UTC).isoformat(timespec="seconds")
        if (revision := revision_of(connection)) is None:
            raise InvalidError("the database holds no site, so there is nothing to back up.")
        tables = tables_at(connection, revision)
        zipped.writestr(FILE_NAME, matching_secret(connection, folder).text + "\n")
        contents = {table.name: _write_table(zipped, connection, table) for table in tables}
    templates = _write_templates(zipped, folder / TEMPLATES)
    manifest = Manifest(revision=revision, made_at=made_at, tables=contents, templates=templates)
    zipped.writestr(MANIFEST, manifest.model_dump_json(indent=1))


@contextmanager
def _snapshot(folder: Path) -> Iterator[Connection]:
    """Every read sees the same commit, and no writer waits for it."""
    engine = existing_engine(folder)
    try:
        with engine.connect() as connection:
            connection.exec_driver_sql(
                "BEGIN DEFERRED"
                if engine.dialect.name == "sqlite"
                else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY"
            )
            yield connection
    finally:
        engine.dispose()


def _write_table(zipped: ZipFile, connection: Connection, table: Table) -> Content:
    rows = select(table).order_by(*table.primary_key).execution_options(yield_per=_ROWS_AT_ONCE)
    count = 0
    with zipped.open(table_member(table.name), "w", force_zip64=True) as member:
        for row in connection.execute(rows):
            member.write(json.dumps(list(row), separators=(",", ":")).encode() + b"\n")
            count += 1
    return Content(columns=table.c.keys(), rows=count, last_id=last_id(connection, table))


def _write_templates(zipped: ZipFile, folder: Path) -> list[str]:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    names = [path.relative_to(folder).as_posix() for path in paths]
    for name, path in zip(names, paths, strict=True):
        zipped.writestr(f"{TEMPLATES}/{name}", path.read_bytes())
    return names
