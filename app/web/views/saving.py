"""What the script of a running sitting talks to."""

from typing import Annotated, Any

from flask import Blueprint, abort, request
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import generate_csrf
from pydantic import BaseModel, Field, TypeAdapter, ValidationError
from sqlalchemy import bindparam, select

from app.course.answers import Edit, TimeIsUpError, save
from app.course.drawing import tasks_of
from app.course.schedule import is_running, milliseconds
from app.storage.tables.assessments import Sitting, Task
from app.web.access import access
from app.web.context import db, now, site
from app.web.worked import fields_of, worked_problems
from generator.questions.kinds import StoredQuestion
from generator.questions.question import Question
from grader.kinds.lookup import kind_of
from grader.preview import preview

blueprint = Blueprint("saving", __name__)


class _Typed(BaseModel):
    task: Annotated[int, Field(gt=0, lt=2**31)]
    question: str
    fields: dict[str, str]
    typed_at: Annotated[int, Field(ge=0, lt=2**53)]


class _Asked(BaseModel):
    """The part of a stored variant that a save needs."""

    questions: list[StoredQuestion]


_BATCH = TypeAdapter(list[_Typed])
_VARIANTS = select(Task.id, Task.variant).where(Task.sitting_id == bindparam("sitting"))


def _clock(sitting: Sitting) -> dict[str, Any]:
    due_at = milliseconds(sitting.due_at) if sitting.due_at and is_running(sitting, now()) else None
    return {"now": milliseconds(site().clock()), "due_at": due_at}


def _stored(task_id: int, question: Question, text: str, typed_at: int) -> dict[str, Any]:
    return {
        "task": task_id,
        "question": question.id,
        "fields": fields_of(question, text),
        "typed_at": typed_at,
        **preview(question, text)._asdict(),
    }


@blueprint.post("/sittings/<row:sitting>/answers")
@access("student")
def save_answers(sitting: Sitting) -> ResponseReturnValue:
    try:
        batch = _BATCH.validate_json(request.get_data())
    except ValidationError:
        abort(400)
    questions = _questions(sitting, {typed.task for typed in batch})
    asked = [questions.get((typed.task, typed.question)) or abort(404) for typed in batch]
    edits = [
        Edit(typed.task, question.id, kind_of(question).collect(typed.fields), typed.typed_at)
        for typed, question in zip(batch, asked, strict=True)
    ]
    try:
        outcomes = save(db(), sitting, edits, now())
    except TimeIsUpError as error:
        return {"error": {"kind": "time-is-up", "message": str(error)}, **_clock(sitting)}, 409
    answers = [
        {"status": outcome.status, **_stored(edit.task_id, question, *outcome[1:])}
        for edit, question, outcome in zip(edits, asked, outcomes, strict=True)
    ]
    return {"answers": answers, **_clock(sitting)}


def _questions(sitting: Sitting, task_ids: set[int]) -> dict[tuple[int, str], Question]:
    own = db().connection().execute(_VARIANTS, {"sitting": sitting.id}).all()
    return {
        (task, question.id): question
        for task, variant in own
        if sitting.started_at and task in task_ids
        for question in _Asked.model_validate_json(variant).questions
    }


@blueprint.get("/sittings/<row:sitting>/answers")
@access("student")
def saved_answers(sitting: Sitting) -> ResponseReturnValue:
    """With a fresh token, for a tab whose student has signed in again in another."""
    problems = worked_problems(sitting, tasks_of(db(), sitting))
    lines = (line for problem in problems for line in problem.lines if line.typed_at)
    answers = [_stored(line.task.id, line.question, line.text, line.typed_at) for line in lines]
    return {"answers": answers, "token": generate_csrf(), **_clock(sitting)}
