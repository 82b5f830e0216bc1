"""Bring a database to this release's tables, wholly or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, Engine

from engine.errors import UnsupportedError

_ADVISORY_LOCK = 0x10ADCA5E
_FOLDER = Path(__file__).parent / "migrations"


def configuration(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    return config


@contextmanager
def alone(engine: Engine) -> Iterator[Connection]:
    """One transaction for changing tables. Processes that start together take turns."""
    with engine.connect() as connection:
        is_sqlite = engine.dialect.name == "sqlite"
        if is_sqlite:
            # SQLite alters a table by copying it, and dropping the old one must not cascade.
            connection.exec_driver_sql("PRAGMA foreign_keys=OFF")
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            connection.exec_driver_sql("SET LOCAL lock_timeout = 0")
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_ADVISORY_LOCK})")
        try:
            yield connection
            connection.commit()
        finally:
            if is_sqlite:
                connection.invalidate()


def revision_of(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def check_known(revision: str) -> None:
    scripts = ScriptDirectory(str(_FOLDER)).walk_revisions()
    if revision not in {script.revision for script in scripts}:
        raise UnsupportedError("the data comes from a newer Loadcase. Upgrade Loadcase.")


def upgrade(connection: Connection, to: str = "head") -> None:
    for revision in revision_of(connection), to:
        if revision is not None and revision != "head":
            check_known(revision)
    command.upgrade(configuration(connection), to)
