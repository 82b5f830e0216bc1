"""A typed number, with or without its unit."""

import math
import re
from typing import NamedTuple

from engine.errors import InvalidError
from engine.expression.compose import split_sign
from engine.expression.evaluation import evaluate
from engine.expression.tree import Expr, Number
from generator.language import _
from generator.text.layout import Operator, Row, Text, row_of
from generator.text.numbers import number_text, with_unit
from generator.units import Unit, find_unit
from grader.reading.characters import UnreadableError, normalised
from grader.reading.pieces import UnknownWordError, pieces
from grader.reading.syntax import tree_of

_UNIT_START = re.compile(r"(?<![^\W\d_])[^\W\d_]|[°%/(]|(?<=[ *])1 ?/")

_OPEN_ANGLE = re.compile(r"(?i)(?:sin|cos|tan|cot)(?:\^\S+)? ?[0-9.,]+$")


class TypedNumber(NamedTuple):
    tree: Expr
    unit: Unit  # as typed, or else the field's
    value: float  # in the field's unit
    field_unit: Unit

    def row(self) -> Row:
        row = (*row_of(self.tree), *(Text(with_unit("", self.unit.text)),) * bool(self.unit.text))
        is_plain = isinstance(split_sign(self.tree)[1], Number)
        if is_plain and self.unit.text == self.field_unit.text:
            return row
        result = with_unit(number_text(self.value, digits=6), self.field_unit.text)
        return (*row, Operator("="), Text(result))


def read_number(text: str, field_unit: Unit, require_unit: bool = False) -> TypedNumber:
    """
    >>> read_number("1,25 × 10⁴ N", find_unit("kN")).value
    12.5
    """
    amount, unit = _split_unit(normalised(text))
    try:
        tree = tree_of(pieces(amount, symbols=()))
        value = evaluate(tree, {})
    except UnknownWordError as error:
        raise _no_number(amount, error.word, field_unit) from None
    except InvalidError:
        raise no_value() from None
    if unit is None and require_unit:
        raise UnreadableError(_("Give the unit too."))
    unit = unit or field_unit
    if not unit.dimension.fits(field_unit.dimension):
        raise _wrong_dimension(unit, field_unit, require_unit)
    try:
        value *= float(unit.factor / field_unit.factor)
    except OverflowError:
        raise no_value() from None
    if not math.isfinite(value):
        raise no_value()
    return TypedNumber(tree, unit, value + 0.0, field_unit)


def no_value() -> UnreadableError:
    return UnreadableError(
        _("This has no value: it divides by zero, takes a negative root, or is too large.")
    )


def _split_unit(text: str) -> tuple[str, Unit | None]:
    for found in _UNIT_START.finditer(text):
        amount, rest = text[: found.start()].rstrip(" *"), text[found.start() :].rstrip(".")
        if rest.startswith("(") and rest.endswith(")") and "(" not in rest[1:]:
            rest = rest[1:-1]
        unit = find_unit("1" * rest.startswith("/") + rest)
        if amount and unit and unit.text and not (rest == "°" and _OPEN_ANGLE.search(amount)):
            return amount, unit
    return text, None


def _no_number(text: str, word: str, field_unit: Unit) -> UnreadableError:
    if re.fullmatch(r"[-+]? ?[0-9.,' ]*[0-9]", text[: text.find(word)].strip()):
        rest = text[text.find(word) :][:20]
        return UnreadableError(_("“{unit}” is not a known unit.", unit=rest))
    example = with_unit(number_text(-12.5), field_unit.text)
    return UnreadableError(_("This is not a number. Write it like {example}.", example=example))


def _wrong_dimension(unit: Unit, field_unit: Unit, require_unit: bool) -> UnreadableError:
    if not field_unit.text:
        return UnreadableError(_("This answer has no unit, but you wrote {unit}.", unit=unit.text))
    if require_unit:
        return UnreadableError(_("{unit} has the wrong dimension for this.", unit=unit.text))
    return UnreadableError(
        _(
            "{unit} has the wrong dimension: it cannot be converted to {wanted}.",
            unit=unit.text,
            wanted=field_unit.text,
        )
    )
