"""A question whose answer is a formula in the givens."""

from contextlib import suppress
from typing import Literal, Self

from engine.errors import InvalidError, LimitError
from engine.expression.evaluation import evaluate
from engine.expression.tree import Expr, to_text
from generator.questions.measure import agree
from generator.questions.question import Draft, Question

# A student may type 300 characters, and may need more of them than the key does.
MAX_LENGTH = 200


class FormulaQuestion(Question):
    kind: Literal["formula"] = "formula"
    answer: str  # in Python syntax
    symbols: list[str]
    quantity: str | None = None
    rel_tol: float

    @classmethod
    def build(cls, draft: Draft) -> Self:
        spec = draft.asked.spec
        for key in "unit", "per":
            if getattr(spec, key) is not None:
                raise InvalidError('a formula takes none. Remove it, or set kind = "number".', key)
        return cls(
            **draft.shared_fields(),
            answer=to_text(_key(draft)),
            symbols=list(draft.analysis.values),
            quantity=draft.asked.subject.table_quantity(draft.analysis),
            rel_tol=spec.rel_tol,
        )


def _key(draft: Draft) -> Expr:
    """An earlier draw's formula is used only if it gives this draw's number."""
    known = draft.structure.formulas.get(draft.asked.key)
    if known is not None and _gives_the_number(known, draft):
        return known
    key = _derived(draft)
    if len(to_text(key)) > MAX_LENGTH:
        raise LimitError("the formula is too long to ask of a student. Ask for a number.")
    if not _gives_the_number(key, draft):
        raise InvalidError("the formula does not hold for these values of the symbols.")
    draft.structure.formulas[draft.asked.key] = key
    return key


def _gives_the_number(key: Expr, draft: Draft) -> bool:
    with suppress(InvalidError):
        return agree([evaluate(key, draft.analysis.values)], [draft.value])
    return False


def _derived(draft: Draft) -> Expr:
    from engine.exact.budget import time_limit
    from engine.exact.formula import formula
    from engine.exact.results import load_symbols

    with time_limit():
        exact = draft.analysis.exact
        value = exact.arithmetic.zero + draft.asked.subject.value(exact, draft.asked.spec.case)
        return formula(value, load_symbols(exact.spec))
