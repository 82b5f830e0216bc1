"""Make a site from a backup, wholly or not at all, on either kind of database."""

from contextlib import ExitStack, suppress
from pathlib import Path

from sqlalchemy import Connection, Engine, Table, delete, insert, select
from sqlalchemy.exc import DataError, DBAPIError, IntegrityError, StatementError

from app.storage.archive import TEMPLATES, Archive, Manifest, damaged, open_archive
from app.storage.migrating import alone, check_known, revision_of, upgrade
from app.storage.rows import set_last_id, tables_at
from app.storage.secret import FILE_NAME, find_secret
from app.storage.store import FINGERPRINT, engine_for, explaining_faults
from app.storage.tables.people import Setting
from app.storage.whole import drafting
from engine.errors import InvalidError, in_source


def restore(source: Path, folder: Path) -> Manifest:
    with in_source(str(source)), explaining_faults(folder), open_archive(source) as archive:
        check_known(archive.manifest.revision)
        archive.verify()
        engine = engine_for(folder)
        with ExitStack() as undo:
            _make_folder(folder, undo)
            _forget_new_database(engine, undo)
            with alone(engine) as connection:
                _check_empty(connection)
                _write_files(archive, folder, undo)
                _load(archive, connection)
            undo.pop_all()
        engine.dispose()
        return archive.manifest


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _make_folder(folder: Path, undo: ExitStack) -> None:
    if not folder.is_dir():
        _make_folder(folder.parent, undo)
        folder.mkdir(mode=0o700)
        undo.callback(_remove_if_empty, folder)


def _forget_new_database(engine: Engine, undo: ExitStack) -> None:
    """Other commands would take the empty file for a site."""
    file = Path(engine.url.database or "")
    if engine.dialect.name == "sqlite" and not file.exists():
        undo.callback(_remove_if_bare, engine, file)
    undo.callback(engine.dispose)


def _remove_if_bare(engine: Engine, file: Path) -> None:
    with suppress(DBAPIError):
        with engine.connect() as connection:
            is_bare = revision_of(connection) is None  # a server may have got there first
        engine.dispose()
        if is_bare:
            file.unlink()


def _check_empty(connection: Connection) -> None:
    if revision_of(connection) is not None:
        raise InvalidError(
            "there is a site here already, and a restore overwrites nothing. Name a new data "
            "folder with --data, and on PostgreSQL an empty database."
        )


def _write_files(archive: Archive, folder: Path, undo: ExitStack) -> None:
    """Before the commit, so that no crash leaves a database without its secret."""
    secret, present = archive.secret(), find_secret(folder)
    if present is None:
        _write_new(folder / FILE_NAME, f"{secret.text}\n".encode(), undo)
    elif present != secret:
        raise InvalidError(
            f"the backup has another secret than LOADCASE_SECRET or {folder / FILE_NAME}. Unset "
            "the variable, and name a new data folder with --data."
        )
    for name in archive.manifest.templates:
        path, content = folder / TEMPLATES / name, archive.template(name)
        if not path.exists():
            _write_new(path, content, undo)
        elif path.read_bytes() != content:
            raise InvalidError(f"{path} differs from the backup's. Move it away.")


def _write_new(path: Path, content: bytes, undo: ExitStack) -> None:
    _make_folder(path.parent, undo)
    with drafting(path) as draft:
        draft.write_bytes(content)
    undo.callback(path.unlink)


def _load(archive: Archive, connection: Connection) -> None:
    manifest = archive.manifest
    upgrade(connection, manifest.revision)
    tables = tables_at(connection, manifest.revision)
    columns = {name: set(content.columns) for name, content in manifest.tables.items()}
    if columns != {table.name: set(table.c.keys()) for table in tables}:
        raise damaged(f"its tables are not those of revision {manifest.revision}")
    for table in reversed(tables):
        connection.execute(delete(table))  # a migration may put in first rows
    for table in tables:
        _load_table(archive, connection, table)
    _check_references(connection)
    upgrade(connection)
    known = connection.scalar(select(Setting.value).where(Setting.name == FINGERPRINT))
    if known != archive.secret().fingerprint:
        raise damaged("its secret does not belong to its tables")


def _load_table(archive: Archive, connection: Connection, table: Table) -> None:
    try:
        for batch in archive.batches(table.name):
            connection.execute(insert(table), batch)
    except StatementError as error:
        if isinstance(error, DBAPIError) and not isinstance(error, IntegrityError | DataError):
            raise  # the database's own trouble, such as a full disk
        raise damaged(f'a row does not fit the table "{table.name}"') from None
    if last := archive.manifest.tables[table.name].last_id:
        set_last_id(connection, table, last)


def _check_references(connection: Connection) -> None:
    """SQLite does not check them while its tables may change."""
    is_sqlite = connection.dialect.name == "sqlite"
    if is_sqlite and (row := connection.exec_driver_sql("PRAGMA foreign_key_check").first()):
        raise damaged(f'a row does not fit the table "{row[0]}"')
