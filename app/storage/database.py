"""Connections. On both databases a read sees the last commit, and `lock` orders the writers."""

import sqlite3
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from sqlalchemy import (
    URL,
    Engine,
    Executable,
    Select,
    bindparam,
    create_engine,
    event,
    make_url,
    select,
)
from sqlalchemy.exc import ArgumentError
from sqlalchemy.orm import MANYTOONE, Session, joinedload

from app.storage.tables.base import Row
from engine.errors import InvalidError, UnsupportedError

PATIENCE = 10  # seconds to wait for a connection or a lock
# So that a client notices a PostgreSQL that has fallen silent.
TIMEOUTS = {
    "connect_timeout": PATIENCE,
    "tcp_user_timeout": 1000 * PATIENCE,
    "keepalives_idle": PATIENCE // 2,
    "keepalives_interval": 2,
}

AnyRow = TypeVar("AnyRow", bound=Row)


def database_url(text: str | None, folder: Path) -> URL:
    if not text:
        return URL.create("sqlite", database=str(folder.resolve() / "loadcase.sqlite3"))
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        url = URL.create("unknown")
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url.set(drivername="sqlite")
    raise InvalidError(
        "must look like postgresql://USER:PASSWORD@HOST/NAME.", "LOADCASE_DATABASE_URL"
    )


def connect(url: URL) -> Engine:
    # Parameters hold answers, so they stay out of error messages.
    shared: dict[str, Any] = {"hide_parameters": True, "pool_size": 8, "pool_timeout": PATIENCE}
    if url.get_backend_name() == "sqlite":
        # The driver begins a transaction at the first write, and then takes the lock at once.
        options = {"isolation_level": "IMMEDIATE", "timeout": PATIENCE}
        engine = create_engine(url, connect_args=options, **shared)
        event.listen(engine, "connect", _make_durable)
        return engine
    try:
        engine = create_engine(url, connect_args=TIMEOUTS, pool_pre_ping=True, **shared)
    except ImportError:
        raise UnsupportedError(
            'PostgreSQL needs its driver. Install it with: pip install "psycopg[binary]".'
        ) from None
    event.listen(engine, "connect", _bound_locks)
    return engine


def _bound_locks(connection: Any, _: object) -> None:
    """A machine that loses power says no goodbye, and by default would keep its locks for hours."""
    connection.execute(
        f"SET lock_timeout = '{PATIENCE}s'; SET tcp_keepalives_idle = 5; "
        "SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 5"
    )
    connection.commit()


def _make_durable(connection: sqlite3.Connection, _: object) -> None:
    """A commit is on the disk before it returns, and what is deleted is overwritten."""
    for pragma in "journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON", "secure_delete=ON":
        connection.execute(f"PRAGMA {pragma}")


def lock(db: Session, row: Row) -> None:
    """Hold the row until the next commit, and read it afresh.

    On SQLite this stops every other writer, so do slow work before it. Take locks in the order
    course, assessment, sitting, task.
    """
    db.flush()
    kind, row_id = type(row), row.id
    connection = db.connection()
    driver = connection.connection.driver_connection
    if isinstance(driver, sqlite3.Connection) and not driver.in_transaction:
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    db.expire(row)
    db.scalars(_holding(kind), {"id": row_id}).one()


def find(db: Session, kind: type[AnyRow], row_id: int) -> AnyRow | None:
    """A row together with those that it is part of, in one query."""
    return db.scalars(_finding(kind), {"id": row_id}).first()


def commit_alone(db: Session, statement: Executable, values: Mapping[str, Any]) -> int:
    """Run one statement and commit. Returns how many rows it changed.

    SQLite then takes and frees its lock within one call, so no other thread of the interpreter
    can get in between and keep every writer waiting.
    """
    connection = db.connection()
    driver = connection.connection.driver_connection
    if isinstance(driver, sqlite3.Connection) and not driver.in_transaction:
        usual, driver.isolation_level = driver.isolation_level, None
        try:
            count = connection.execute(statement, values).rowcount
        finally:
            driver.isolation_level = usual
    else:
        count = connection.execute(statement, values).rowcount
    db.commit()
    return count


# Making a statement costs more than running it, so those of every request are made once.
@cache
def _holding(kind: type[Row]) -> Select[Row]:
    return select(kind).where(kind.id == bindparam("id")).with_for_update(key_share=True, of=kind)


@cache
def _finding(kind: type[AnyRow]) -> Select[AnyRow]:
    owners = (
        joinedload(link.class_attribute)
        for link in kind.__mapper__.relationships
        if link.direction is MANYTOONE and not any(key.nullable for key in link.local_columns)
    )
    return select(kind).where(kind.id == bindparam("id")).options(*owners)
