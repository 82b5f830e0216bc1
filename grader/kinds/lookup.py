"""A stored question -> its kind."""

from typing import Any

from generator.questions.question import Question
from grader.kinds.choice import ChoiceKind
from grader.kinds.diagram import DiagramKind
from grader.kinds.formula import FormulaKind
from grader.kinds.kind import Kind
from grader.kinds.number import NumberKind

_KINDS: dict[str, type[Kind[Any]]] = {
    "number": NumberKind,
    "formula": FormulaKind,
    "choice": ChoiceKind,
    "diagram": DiagramKind,
}


def kind_of(question: Question) -> Kind[Any]:
    return _KINDS[question.kind](question)
