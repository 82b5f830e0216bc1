"""Save answers. Of two versions the one that was typed later stays, whichever arrives last."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, Literal, NamedTuple

from sqlalchemy import Executable, bindparam, select
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Session

from app.course.schedule import is_running, milliseconds
from app.storage.database import commit_alone, lock
from app.storage.tables.assessments import Answer, Sitting, Task
from app.storage.tables.base import storable
from engine.errors import InvalidError
from generator.language import _

# A browser estimates the server's time. A stamp further ahead than this would block later answers.
CLOCK_SLACK_MS = 2000


class TimeIsUpError(InvalidError):
    """The sitting takes no more answers."""


class Edit(NamedTuple):
    task_id: int
    question: str
    text: str
    typed_at: int


class Outcome(NamedTuple):
    """With what is stored now. "ahead" asks the browser to set its clock and send again."""

    status: Literal["saved", "superseded", "ahead"]
    text: str
    typed_at: int


class _Stored(NamedTuple):
    text: str = ""
    typed_at: int = 0


def _if_newer_and_in_time(dialect: Any) -> Executable:
    """Holds the sitting as `lock` does, so it comes wholly before or after a hand-in."""
    values = (bindparam(name, type_=Answer.__table__.c[name].type) for name in Edit._fields)
    in_time = Sitting.id == bindparam("sitting"), Sitting.due_at > bindparam("now")
    source = select(*values).where(*in_time).with_for_update(key_share=True)
    new = dialect.insert(Answer.__table__).from_select(Edit._fields, source)
    statement: Executable = new.on_conflict_do_update(
        index_elements=["task_id", "question"],
        set_={"text": new.excluded.text, "typed_at": new.excluded.typed_at},
        where=new.excluded.typed_at > Answer.typed_at,
    ).execution_options(preserve_rowcount=True)
    return statement


# A whole class runs these every few seconds, so they are made once, and a save loads no objects.
_OWN = select(Answer).join(Task).where(Task.sitting_id == bindparam("sitting")).order_by(Task.id)
_ANSWERS = _OWN.execution_options(populate_existing=True)
_TEXTS = _OWN.with_only_columns(Answer.task_id, Answer.question, Answer.text, Answer.typed_at)
_STORE = {"sqlite": _if_newer_and_in_time(sqlite), "postgresql": _if_newer_and_in_time(postgresql)}


def stored_answers(db: Session, sitting: Sitting) -> list[Answer]:
    return list(db.scalars(_ANSWERS, {"sitting": sitting.id}))


def _texts(db: Session, sitting: Sitting) -> dict[tuple[int, str], _Stored]:
    db.flush()
    rows = db.connection().execute(_TEXTS, {"sitting": sitting.id}).all()
    return {(task, question): _Stored(text, typed_at) for task, question, text, typed_at in rows}


def answers_of(db: Session, sitting: Sitting) -> dict[int, dict[str, str]]:
    """Task -> question -> text."""
    answers: dict[int, dict[str, str]] = {}
    for (task, question), stored in _texts(db, sitting).items():
        answers.setdefault(task, {})[question] = stored.text
    return answers


def save(db: Session, sitting: Sitting, edits: Sequence[Edit], now: datetime) -> list[Outcome]:
    """Returns only once the answers are on the disk."""
    edits = [edit._replace(text=storable(edit.text)) for edit in edits]
    store, place = _STORE[db.get_bind().dialect.name], {"sitting": sitting.id, "now": now}
    db.flush()
    # Nearly every save is one new edit, which needs a single statement.
    is_usual = len(edits) == 1 and _judge(edits[0], _Stored(), now).typed_at > 0
    if not edits or (is_usual and commit_alone(db, store, place | edits[0]._asdict())):
        return [Outcome("saved", edit.text, edit.typed_at) for edit in edits]
    lock(db, sitting)
    stored, outcomes = _texts(db, sitting), []
    is_in_time = is_running(sitting, now)
    for edit in edits:
        old = stored.get(edit[:2], _Stored())
        outcomes.append(outcome := _judge(edit, old, now) if is_in_time else _confirm(edit, old))
        if outcome.typed_at > old.typed_at:
            db.connection().execute(store, place | edit._asdict())
            stored[edit[:2]] = _Stored(edit.text, edit.typed_at)
    db.commit()
    return outcomes


def _judge(edit: Edit, old: _Stored, now: datetime) -> Outcome:
    if edit.typed_at > milliseconds(now) + CLOCK_SLACK_MS:
        return Outcome("ahead", *old)
    if edit.typed_at > old.typed_at:
        return Outcome("saved", edit.text, edit.typed_at)
    return Outcome("saved" if old.text == edit.text else "superseded", *old)


def _confirm(edit: Edit, old: _Stored) -> Outcome:
    """The reply to a save may get lost. Its repeat is then confirmed, even after the deadline."""
    if edit.text != old.text:
        raise TimeIsUpError(_("This has been handed in, so the change was not saved."))
    return Outcome("saved", *old)
