"""Check users' data against a pydantic schema, and word the first fault for people."""

import difflib
import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Annotated, Any, TypeVar

from pydantic import (
    BaseModel,
    ConfigDict,
    GetPydanticSchema,
    PlainSerializer,
    PlainValidator,
    ValidationError,
    model_validator,
)
from pydantic_core import ErrorDetails, core_schema

from engine.errors import InvalidError, LoadcaseError, listing
from engine.expression.parser import parse
from engine.expression.tree import Expr, Number, to_text


class Table(BaseModel):
    """A table with fixed keys: an unknown one is a typing error, never ignored."""

    model_config = ConfigDict(frozen=True, coerce_numbers_to_str=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys_only(cls, data: Any) -> Any:
        if isinstance(data, dict):
            known = _keys_of(cls)
            for key in data:
                if key not in known:
                    raise ValueError(unknown_key(str(key), known))
        return data


@cache
def _keys_of(table: type[Table]) -> list[str]:
    return [field.alias or name for name, field in table.model_fields.items()]


def unknown_key(key: str, known: Sequence[str]) -> InvalidError:
    by_lower_case = {name.lower(): name for name in known}
    close = difflib.get_close_matches(key.lower()[:60], by_lower_case, n=1)
    guess = f' Did you mean "{by_lower_case[close[0]]}"?' if close else ""
    return InvalidError(f"unknown key.{guess} The keys are {listing(known, most=30)}.", key[:60])


def to_expr(value: Any) -> Expr:
    if type(value) is not float and isinstance(value, Expr):
        return value
    if isinstance(value, str):
        try:
            return parse(value)
        except InvalidError as error:
            raise ValueError(error) from None
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError("must be a number, or an expression in quotes.")
    if abs(value) > 1e300 or math.isnan(value):
        raise ValueError("must be a finite number.")
    return Number(repr(value))


def from_expr(expr: Expr) -> float | str:
    return float(expr.digits) if isinstance(expr, Number) else to_text(expr)


# For a type that only our own function checks. Pydantic would take long to describe it in vain.
OPAQUE = GetPydanticSchema(lambda *_: core_schema.any_schema())
Expression = Annotated[Expr, OPAQUE, PlainValidator(to_expr), PlainSerializer(from_expr)]
TableT = TypeVar("TableT", bound=BaseModel)


def validated(schema: type[TableT], data: Any) -> TableT:
    try:
        return schema.model_validate(data)
    except ValidationError as failure:
        raise _worded(failure.errors()[0], data) from None


_CAUSES = {
    "missing": "this key is missing.",
    "dict_type": "must be a table of keys and values.",
    "model_type": "must be a table of keys and values.",
    "model_attributes_type": "must be a table of keys and values.",
    "list_type": "must be a list in square brackets.",
    "tuple_type": "must be a list in square brackets.",
    "string_type": "must be text in quotes.",
    "bool_type": "must be true or false.",
    "bool_parsing": "must be true or false.",
}


def _worded(fault: ErrorDetails, data: Any) -> LoadcaseError:
    key = "".join(_path(fault["loc"], data)).lstrip(".")
    context = fault.get("ctx", {})
    match fault["type"]:
        case "value_error":
            (reason,) = context["error"].args
            error = reason if isinstance(reason, LoadcaseError) else InvalidError(str(reason))
            return error.under(key)
        case "union_tag_invalid":
            cause = f'must be one of {context["expected_tags"]}, not "{context["tag"][:60]}".'
            return InvalidError(cause, f"{key}.type")
        case "union_tag_not_found":
            return InvalidError(_CAUSES["missing"], f"{key}.type")
        case "literal_error":
            return InvalidError(f"must be {context['expected']}, not {fault['input']!r:.60}.", key)
    general = fault["msg"].replace("Input should", "must") + "."
    return InvalidError(_CAUSES.get(fault["type"], general[0].lower() + general[1:]), key)


def _path(location: Sequence[int | str], data: Any) -> Iterator[str]:
    """The steps to a fault as the file shows them, without pydantic's own; lists count from 1."""
    for step in location:
        if isinstance(step, int):
            yield f"[{step + 1}]"
            data = data[step] if isinstance(data, list) and step < len(data) else None
        elif step != "[key]" and not (isinstance(data, dict) and data.get("type") == step):
            yield f".{step[:60]}"
            data = data.get(step) if isinstance(data, dict) else None


def pair(what: str) -> Any:
    """A check for a list of exactly two entries."""

    def check(value: Any) -> Any:
        if not isinstance(value, list | tuple) or len(value) != 2:
            raise ValueError(f"must be a list of two: {what}.")
        return value

    return check
