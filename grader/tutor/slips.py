"""Slips that show in one answer by itself."""

import math
from collections.abc import Iterator, Mapping

from engine.dimension import ANGLE, Dimension
from engine.errors import InvalidError
from engine.expression.compose import added, negated, terms_of
from engine.expression.parser import parse
from engine.expression.tree import Call, Expr, map_children
from generator.language import _
from generator.questions.formula import FormulaQuestion
from generator.questions.number import NumberQuestion
from generator.text.numbers import rounded
from generator.unit_check import dimension_of
from grader.tolerance import same_formula, within
from grader.tutor.diagnosis import Finding

NEAR_MISS = 4  # tolerances
_SWAPPED = {"sin": "cos", "cos": "sin", "tan": "cot", "cot": "tan"}
_MOST_TERMS = 8


def _sign() -> Finding:
    return Finding("sign", _("Check the sign against the convention under the figure."))


def number_slip(question: NumberQuestion, typed: float) -> Finding | None:
    key, rel_tol = question.answer, question.rel_tol
    if not key or not typed or not question.tolerance:
        return None
    if within(-typed, key, rel_tol, question.abs_tol):
        return _sign()
    power = round(math.log10(abs(typed)) - math.log10(abs(key)))
    if 0 < abs(power) <= 12 and within(typed / 10**power, key, rel_tol, question.abs_tol):
        return Finding("power-of-ten", _("Check your units and powers of ten."))
    is_near = abs(typed - key) <= min(
        NEAR_MISS * max(question.tolerance, 0.01 * abs(key)), 0.1 * abs(key)
    )
    if is_near or typed == rounded(key, 2):
        return Finding(
            "rounding", _("This may come from rounding too early. Carry at least four digits.")
        )
    return None


def formula_slip(
    question: FormulaQuestion, typed: Expr, units: Mapping[str, Dimension]
) -> Finding | None:
    key = parse(question.answer)
    with_angles = {name: ANGLE if not any(size) else size for name, size in units.items()}
    try:
        own, right = (dimension_of(tree, with_angles) or Dimension() for tree in (typed, key))
    except InvalidError:
        return Finding("wrong-dimension", _("Your formula adds terms of different dimensions."))
    for finding, changed in _changed_keys(key):
        if same_formula(typed, changed, question.symbols, question.rel_tol):
            return finding
    if own[:3] != right[:3] and key != parse("0") and typed != parse("0"):
        return Finding(
            "wrong-dimension", _("Your formula has the wrong dimension. Put in the units to see.")
        )
    return None


def _changed_keys(key: Expr) -> Iterator[tuple[Finding, Expr]]:
    yield _sign(), negated(key)
    terms = terms_of(key)
    for number, term in enumerate(terms if 1 < len(terms) <= _MOST_TERMS else ()):
        others = terms[:number] + terms[number + 1 :]
        yield (
            Finding("missing-term", _("A term is missing.")),
            added(others),
        )
        yield Finding("sign", _("Check the sign of each term.")), added([*others, negated(term)])
    if (swapped := _swapped(key)) != key:
        yield Finding("sine-cosine", _("Check where you used sine and where cosine.")), swapped


def _swapped(expr: Expr) -> Expr:
    expr = map_children(expr, _swapped)
    return (
        Call(_SWAPPED.get(expr.function, expr.function), expr.argument)
        if isinstance(expr, Call)
        else expr
    )
