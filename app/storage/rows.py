"""The tables of any revision, with values that JSON can hold and both databases take back."""

import base64
from datetime import datetime
from functools import cache
from typing import Any

import sqlalchemy as sa
from sqlalchemy.types import UserDefinedType

from app.storage.migrating import upgrade


class _Base64(sa.TypeDecorator[str]):
    impl = sa.LargeBinary
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: sa.Dialect) -> bytes | None:
        return None if value is None else base64.b64decode(value, validate=True)

    def process_result_value(self, value: bytes | None, dialect: sa.Dialect) -> str | None:
        return None if value is None else base64.b64encode(value).decode()


class _IsoTime(sa.TypeDecorator[str]):
    impl = sa.DateTime
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: sa.Dialect) -> datetime | None:
        return None if value is None else datetime.fromisoformat(value)

    def process_result_value(self, value: datetime | None, dialect: sa.Dialect) -> str | None:
        return None if value is None else value.isoformat()


class _JsonText(UserDefinedType[str]):
    """As text, so that JSON's null and SQL's NULL stay apart."""

    cache_ok = True

    def column_expression(self, colexpr: sa.ColumnElement[str]) -> sa.ColumnElement[str]:
        return sa.cast(colexpr, sa.Text)


_PORTABLE = {sa.LargeBinary: _Base64, sa.DateTime: _IsoTime, sa.JSON: _JsonText}


def _make_portable(_inspector: object, _table: object, column: dict[str, Any]) -> None:
    for kind, portable in _PORTABLE.items():
        if isinstance(column["type"], kind):
            column["type"] = portable()


@cache
def table_names(revision: str) -> list[str]:
    """What the migrations make. The queue's tables and anybody else's are not among them."""
    engine = sa.create_engine("sqlite://", poolclass=sa.NullPool)
    with engine.begin() as connection:
        upgrade(connection, revision)
        return [n for n in sa.inspect(connection).get_table_names() if n != "alembic_version"]


def tables_at(connection: sa.Connection, revision: str) -> list[sa.Table]:
    """Each comes after those that it refers to."""
    metadata = sa.MetaData()
    sa.event.listen(metadata, "column_reflect", _make_portable)
    metadata.reflect(connection, only=table_names(revision))
    return metadata.sorted_tables


def last_id(connection: sa.Connection, table: sa.Table) -> int | None:
    """The highest id ever given, which may be that of a deleted row."""
    if connection.dialect.name == "sqlite":
        query = "SELECT seq FROM sqlite_sequence WHERE name = :name"
    elif "id" in table.c:
        query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(quote_ident(:name), 'id'))"
    else:
        return None
    return connection.scalar(sa.text(query), {"name": table.name}) or None


def set_last_id(connection: sa.Connection, table: sa.Table, last: int) -> None:
    if connection.dialect.name == "sqlite":
        statements = [
            "DELETE FROM sqlite_sequence WHERE name = :name",
            "INSERT INTO sqlite_sequence (name, seq) VALUES (:name, :last)",
        ]
    else:
        statements = ["SELECT setval(pg_get_serial_sequence(quote_ident(:name), 'id'), :last)"]
    for statement in statements:
        connection.execute(sa.text(statement), {"name": table.name, "last": last})
