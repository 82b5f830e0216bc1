"""Variant + typed answers -> marks."""

import json
from collections.abc import Mapping
from typing import Any

from engine.errors import InvalidError, no_such
from generator.language import _
from generator.questions.question import Question
from generator.variant import Variant
from grader.kinds.lookup import kind_of
from grader.marks import Mark, Report
from grader.reading.characters import UnreadableError


def mark_one(question: Question, text: str) -> tuple[Mark, Any]:
    """The mark that the answer earns by itself, and how it was read."""
    kind = kind_of(question)
    if kind.is_blank(text):
        return Mark(question, "blank", feedback=_("No answer.")), None
    try:
        reading = kind.read(text)
    except UnreadableError as error:
        return Mark(question, "invalid", feedback=str(error)), None
    share, feedback, diagnosis = kind.judge(reading)
    if share == 1:
        return Mark(question, "correct", share, _("Correct."), None, kind.read_as(reading)), reading
    feedback = feedback or _("Not correct.")
    mark = Mark(
        question, "partial" if share else "wrong", share, feedback, diagnosis, kind.read_as(reading)
    )
    return mark, reading


def grade(variant: Variant, answers: Mapping[str, str]) -> Report:
    """An answer to a question that does not exist is an error, so that it is not lost unseen."""
    ids = [question.id for question in variant.questions]
    for question_id in answers:
        if question_id not in ids:
            raise no_such("question", question_id, ids)
    return Report([mark_one(q, answers.get(q.id, ""))[0] for q in variant.questions])


def typed_answers(data: Any) -> dict[str, str]:
    """An answers file may also hold plain numbers, a diagram's list, and null for no answer."""
    if not isinstance(data, dict):
        raise InvalidError('must map each question\'s id to the typed text: {"N": "12.5 kN"}.')
    return {question_id: typed_text(answer, question_id) for question_id, answer in data.items()}


def typed_text(answer: Any, key: str) -> str:
    if isinstance(answer, list):
        return json.dumps(answer)
    if isinstance(answer, bool | dict):
        raise InvalidError("must be the typed text, in quotes.", key[:60])
    return "" if answer is None else str(answer)
