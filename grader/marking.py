"""Variant + typed answers -> marks."""

import json
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from engine.errors import InvalidError, no_such
from generator.language import _
from generator.questions.question import Question
from generator.variant import Variant
from grader.kinds.lookup import kind_of
from grader.marks import Mark, Report
from grader.reading.characters import UnreadableError
from grader.tutor.tutor import Tutor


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


class Marker:
    """Marks any number of attempts at one variant."""

    def __init__(self, variant: Variant) -> None:
        self.variant = variant

    @cached_property
    def tutor(self) -> Tutor:
        return Tutor(self.variant)

    def grade(self, answers: Mapping[str, str]) -> Report:
        """An answer to a question that does not exist is an error, so it is not lost unseen."""
        ids = [question.id for question in self.variant.questions]
        for question_id in answers:
            if question_id not in ids:
                raise no_such("question", question_id, ids)
        pairs = [mark_one(q, answers.get(q.id, "")) for q in self.variant.questions]
        marks = [mark for mark, _reading in pairs]
        if any(mark.verdict in ("wrong", "partial") for mark in marks):
            readings = {mark.question.id: x for mark, x in pairs if x is not None}
            marks = self.tutor.reviewed(marks, readings)
        return Report(marks)


def grade(variant: Variant, answers: Mapping[str, str]) -> Report:
    return Marker(variant).grade(answers)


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
