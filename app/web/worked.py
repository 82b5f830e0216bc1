"""A sitting's problems with the answers given, as the pages show them."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from app.course.answers import stored_answers
from app.course.attempts import attempts_left
from app.course.pictures import exercise_of, variant_of
from app.course.rules import read_rules, working_points
from app.course.scores import TaskScore, task_score
from app.storage.tables.assessments import Answer, Sitting, Task
from app.web import forms
from app.web.context import db
from app.web.typeset import reading_of
from generator.questions.question import Question
from grader.exercise import Exercise
from grader.kinds.diagram import DiagramKind
from grader.kinds.kind import Kind
from grader.kinds.lookup import kind_of
from grader.marks import letter
from grader.preview import Preview


def fields_of(question: Question, text: str) -> dict[str, str]:
    """What a form's fields hold for this answer: the reverse of `Kind.collect`."""
    kind = kind_of(question)
    if not isinstance(kind, DiagramKind):
        return {question.id: text}
    rows = enumerate(kind.entries(text))
    return {kind.field(n, part): value for n, row in rows for part, value in row.items()}


def fingerprint(question: Question, text: str) -> str:
    """Tells whether a form's answer was changed since the page was made."""
    filled = sorted((name, value) for name, value in fields_of(question, text).items() if value)
    return hashlib.sha256(ascii(filled).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Line:
    """One question of a task, with its saved answer."""

    task: Task
    letter: str
    question: Question
    text: str
    typed_at: int

    @property
    def kind(self) -> Kind[Any]:
        return kind_of(self.question)

    @property
    def prefix(self) -> str:
        """Of its fields' names, since two problems may ask the same."""
        return f"{self.task.id}/"

    @property
    def was_field(self) -> str:
        return f"was/{self.prefix}{self.question.id}"

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.question, self.text)

    @cached_property
    def text_in_form(self) -> str:
        return self.kind.collect(forms.part(self.prefix))

    @property
    def fingerprint_in_form(self) -> str:
        return fingerprint(self.question, self.text_in_form)

    @property
    def is_blank(self) -> bool:
        return self.kind.is_blank(self.text)

    @cached_property
    def reading(self) -> Preview:
        return reading_of(self.question, self.text)

    @property
    def attempts_left(self) -> int | None:
        allowed = self.task.sitting.assessment.attempts
        return attempts_left(self.task.checks, self.question.id, allowed)


@dataclass(frozen=True)
class Worked:
    task: Task
    answers: Mapping[str, Answer]

    @cached_property
    def exercise(self) -> Exercise:
        return exercise_of(self.task)

    @cached_property
    def score(self) -> TaskScore:
        return task_score(db(), self.task)

    @property
    def working_worth(self) -> Decimal:
        return working_points(read_rules(self.task.problem.rules))

    @cached_property
    def lines(self) -> list[Line]:
        blank = Answer(text="", typed_at=0)
        return [
            Line(self.task, letter(number), question, answer.text, answer.typed_at)
            for number, question in enumerate(variant_of(self.task).questions)
            for answer in [self.answers.get(question.id, blank)]
        ]


def worked_problems(sitting: Sitting, tasks: Sequence[Task]) -> list[Worked]:
    answers = stored_answers(db(), sitting)
    return [Worked(t, {a.question: a for a in answers if a.task_id == t.id}) for t in tasks]


def changed_answers(problems: Sequence[Worked]) -> Iterator[tuple[Line, str]]:
    """Those of the submitted form that differ from what its page showed."""
    for line in (line for problem in problems for line in problem.lines):
        if forms.typed(line.was_field) not in ("", line.fingerprint_in_form):
            yield line, line.text_in_form
