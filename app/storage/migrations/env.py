"""Alembic runs this file, on the connection that `app.storage.migrating` hands it."""

from typing import Any, Literal

from alembic import context
from sqlalchemy import TypeDecorator

from app.storage.tables import Base


def _is_ours(name: str | None, kind: str, _: Any) -> bool:
    """The queue keeps tables of its own in the same database."""
    return kind != "table" or name in Base.metadata.tables


def _plain_type(kind: str, item: Any, _: Any) -> str | Literal[False]:
    """A migration must not depend on classes that a later release may change."""
    return f"sa.{item.impl!r}" if kind == "type" and isinstance(item, TypeDecorator) else False


context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=Base.metadata,
    include_name=_is_ours,
    render_item=_plain_type,
    render_as_batch=True,
)
context.run_migrations()
