"""The kinds of value that several tables of a template share."""

from typing import Annotated, Any

from pydantic import Field, PlainSerializer, PlainValidator

from engine.errors import InvalidError
from engine.expression.parser import parse
from engine.expression.tree import Expr
from engine.validation import OPAQUE, unknown_key
from generator.language import LANGUAGES, Localized
from generator.text.markup import check_markup
from generator.units import Unit, find_unit

MAX_TEXT = 5000


def _texts(value: Any) -> Localized:
    texts = {"en": value} if isinstance(value, str) else value
    if not isinstance(texts, dict) or not texts:
        raise ValueError('must be text, or a table such as { en = "…", de = "…" }.')
    for language, text in texts.items():
        if language not in LANGUAGES:
            raise ValueError(unknown_key(language, list(LANGUAGES)))
        if not isinstance(text, str) or not text.strip() or len(text) > MAX_TEXT:
            raise ValueError(InvalidError(f"must be text of 1 to {MAX_TEXT} letters.", language))
        try:
            check_markup(text.replace("{", "").replace("}", ""))
        except InvalidError as error:
            raise ValueError(error.under(language)) from None
    return {language: text.strip() for language, text in texts.items()}


def _unit(value: Any) -> Unit:
    unit = find_unit(value) if isinstance(value, str) else None
    if unit is None:
        raise ValueError(
            f"{value!r:.60} is no known unit. Examples are kN, m, kNm, kN/m, cm^2, GPa, K, 1/K, "
            "mrad and deg."
        )
    return unit


def to_condition(value: Any) -> Expr:
    if not isinstance(value, str):
        raise InvalidError('must be a condition in quotes, such as "a < 2*b".')
    return parse(value)


def _condition(value: Any) -> Expr:
    try:
        return to_condition(value)
    except InvalidError as error:
        raise ValueError(error) from None


Texts = Annotated[Localized, PlainValidator(_texts)]
UnitField = Annotated[Unit, OPAQUE, PlainValidator(_unit), PlainSerializer(lambda unit: unit.text)]
Condition = Annotated[Expr, OPAQUE, PlainValidator(_condition)]
Finite = Annotated[float, Field(strict=True, ge=-1e30, le=1e30)]
Share = Annotated[float, Field(strict=True, ge=0, le=1)]
