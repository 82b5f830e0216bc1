"""Everything that a site keeps: its data folder, its secret and its database."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import Connection, Engine, insert, select
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Session

from app.storage.database import connect, database_url
from app.storage.migrating import alone, upgrade
from app.storage.secret import FILE_NAME, Secret, find_secret, keep_secret, new_token
from app.storage.tables.people import Setting
from engine.errors import InvalidError

FINGERPRINT = "secret's fingerprint"


@dataclass(frozen=True)
class Store:
    folder: Path
    engine: Engine
    secret: Secret

    def session(self) -> Session:
        return Session(self.engine, expire_on_commit=False)


def engine_for(folder: Path) -> Engine:
    return connect(database_url(os.environ.get("LOADCASE_DATABASE_URL"), folder))


@contextmanager
def explaining_faults(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        place = error.filename or folder
        raise InvalidError(f"{place} cannot be used: {error.strerror}.") from None
    except DBAPIError as error:
        reason = str(error.orig).strip().partition("\n")[0]
        raise InvalidError(f"the database cannot be used: {reason}.") from None


def open_store(folder: Path) -> Store:
    """Make what is missing, and migrate what is old."""
    with explaining_faults(folder):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        engine = engine_for(folder)
        with alone(engine) as connection:
            upgrade(connection)
            return Store(folder, engine, matching_secret(connection, folder))


def existing_engine(folder: Path) -> Engine:
    """For commands on a site, where a mistyped folder must not make a new, empty one."""
    engine = engine_for(folder)
    if engine.dialect.name == "sqlite" and not Path(engine.url.database or "").is_file():
        raise InvalidError(f"there is no database in {folder}. Name the data folder with --data.")
    return engine


def existing_store(folder: Path) -> Store:
    existing_engine(folder).dispose()
    return open_store(folder)


def matching_secret(connection: Connection, folder: Path) -> Secret:
    """With another secret, every access code would fail without a word. So refuse to start."""
    known = connection.scalar(select(Setting.value).where(Setting.name == FINGERPRINT))
    secret = find_secret(folder)
    if known is None:
        if secret is None:
            keep_secret(folder, secret := Secret(new_token()))
        connection.execute(insert(Setting).values(name=FINGERPRINT, value=secret.fingerprint))
    elif secret is None or secret.fingerprint != known:
        raise InvalidError(
            f'the database was made with another secret. Copy the file "{FILE_NAME}" from its '
            f"first data folder or a backup into {folder}, or put its text in LOADCASE_SECRET. If "
            'it is lost, "loadcase new-secret" makes one, and with it new access codes.'
        )
    return secret
