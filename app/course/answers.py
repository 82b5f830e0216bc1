"""Save answers. Of two versions the one that was typed later stays, whichever arrives last."""

from collections.abc import Sequence
from datetime import datetime
from typing import Literal, NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.course.schedule import milliseconds
from app.storage.database import lock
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


def stored_answers(db: Session, sitting: Sitting) -> list[Answer]:
    own = select(Answer).join(Task).where(Task.sitting_id == sitting.id).order_by(Task.id)
    return list(db.scalars(own.execution_options(populate_existing=True)))


def answers_of(db: Session, sitting: Sitting) -> dict[int, dict[str, str]]:
    """Task -> question -> text."""
    answers: dict[int, dict[str, str]] = {}
    for answer in stored_answers(db, sitting):
        answers.setdefault(answer.task_id, {})[answer.question] = answer.text
    return answers


def save(db: Session, sitting: Sitting, edits: Sequence[Edit], now: datetime) -> list[Outcome]:
    """Returns only once the answers are on the disk."""
    lock(db, sitting)
    stored = {(a.task_id, a.question): a for a in stored_answers(db, sitting)}
    edits = [edit._replace(text=storable(edit.text)) for edit in edits]
    is_running = sitting.due_at is not None and now < sitting.due_at
    # The reply to a save may get lost. Its repeat is then confirmed, even after the deadline.
    if not is_running and not all(_is_stored(edit, stored.get(edit[:2])) for edit in edits):
        raise TimeIsUpError(_("This has been handed in, so the change was not saved."))
    outcomes = []
    for edit in edits:
        answer = stored.get(edit[:2]) or Answer(
            task_id=edit.task_id, question=edit.question, text="", typed_at=0
        )
        is_ahead = edit.typed_at > milliseconds(now) + CLOCK_SLACK_MS
        if is_running and not is_ahead and edit.typed_at > answer.typed_at:
            answer.text, answer.typed_at = edit.text, edit.typed_at
            db.add(stored.setdefault(edit[:2], answer))
        if is_running and is_ahead:
            outcomes.append(Outcome("ahead", answer.text, answer.typed_at))
        else:
            status: Literal["saved", "superseded"] = (
                "saved" if answer.text == edit.text else "superseded"
            )
            outcomes.append(Outcome(status, answer.text, answer.typed_at))
    db.commit()
    return outcomes


def _is_stored(edit: Edit, answer: Answer | None) -> bool:
    return edit.text == (answer.text if answer else "")
