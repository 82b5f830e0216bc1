"""Judge one typed answer against a key that is given with it."""

import difflib
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import Field

from engine.errors import InvalidError, at_key
from engine.expression.evaluation import evaluate
from engine.expression.tree import names_in, to_text
from engine.schema import SymbolName
from engine.validation import Expression, Table, validated
from generator.language import speaking
from generator.questions.formula import FormulaQuestion
from generator.questions.number import NumberQuestion
from generator.questions.question import Question
from generator.template.fields import Finite, UnitField
from generator.text.inline import plain
from generator.units import NO_UNIT
from grader.marking import mark_one, typed_text
from grader.tolerance import same_formula


class Case(Table):
    expect: Expression
    answer: Any
    unit: UnitField | None = None
    symbols: Annotated[list[SymbolName], Field(max_length=60)] | None = None
    rel_tol: Annotated[Finite, Field(ge=0)] = 0.01
    abs_tol: Annotated[Finite, Field(ge=0)] = 0.0
    require_unit: bool = False
    lang: Literal["en", "de"] = "en"


def compare(data: Any) -> dict[str, Any]:
    case = validated(Case, _without_remarks(data))
    with at_key("expect"):
        question = question_of(case)
    with speaking(case.lang):
        mark, _ = mark_one(question, typed_text(case.answer, "answer"))
    return {
        "verdict": mark.verdict,
        "read_as": plain(mark.read_as) or None,
        "message": mark.feedback,
    }


def _without_remarks(data: Any) -> Any:
    """A line may carry keys of its own, such as the expected verdict; but not a misspelt one."""
    if not isinstance(data, dict):
        return data
    known = list(Case.model_fields)
    return {k: v for k, v in data.items() if difflib.get_close_matches(k[:60], known, cutoff=0.85)}


def question_of(case: Case) -> Question:
    shared: dict[str, Any] = {"id": "", "points": Decimal(1), "asks": "", "symbol": "", "text": {}}
    used = sorted(names_in(case.expect) - {"pi"})
    if case.symbols is None and not used:
        return NumberQuestion(
            **shared,
            answer=evaluate(case.expect, {}),
            unit=(case.unit or NO_UNIT).typed,
            rel_tol=case.rel_tol,
            abs_tol=case.abs_tol,
            require_unit=case.require_unit,
        )
    symbols = used if case.symbols is None else case.symbols
    if not same_formula(case.expect, case.expect, symbols, rel_tol=0):
        raise InvalidError('this has no value for positive "symbols". Is one of them missing?')
    key = to_text(case.expect)
    return FormulaQuestion(**shared, answer=key, symbols=symbols, rel_tol=case.rel_tol)
