"""Connections. On both databases a read sees the last commit, and `lock` orders the writers."""

import sqlite3
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Engine, create_engine, event, make_url, update
from sqlalchemy.exc import ArgumentError
from sqlalchemy.orm import Session

from app.storage.tables.base import Row
from engine.errors import InvalidError, UnsupportedError

PATIENCE = 10  # seconds to wait for a connection, or for SQLite's one writer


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
        options = {"connect_timeout": PATIENCE, "tcp_user_timeout": 1000 * PATIENCE}
        return create_engine(url, connect_args=options, pool_pre_ping=True, **shared)
    except ImportError:
        raise UnsupportedError(
            'PostgreSQL needs its driver. Install it with: pip install "psycopg[binary]".'
        ) from None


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
    table = row.metadata.tables[row.__tablename__]
    db.execute(update(table).where(table.c.id == row.id).values(id=table.c.id))
    db.refresh(row)
