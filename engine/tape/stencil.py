"""A recorded result with a hole for each traced value, to be filled from a tape's registers."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

from pydantic import BaseModel

from engine.tape.recorder import RECORDER, Traced, UnrecordableError

Parts = tuple[Any, ...]
Fill = Callable[[Sequence[Any]], Any]
Table = TypeVar("Table", bound=BaseModel)

_PLAIN = (str, float, int, bool, Decimal, type(None))


class Stencil:
    """Its parts may hold lists, dicts and pydantic models. Whatever has no hole is shared."""

    def __init__(self, parts: Parts) -> None:
        holes: dict[int, int] = {}
        self.fills = [_fill(part, holes) or _constant(part) for part in parts]
        self.registers = list(holes)  # of each hole


class Filling(NamedTuple):
    stencil: Stencil
    values: Sequence[Any]  # one for each hole

    def part(self, number: int) -> Any:
        return self.stencil.fills[number](self.values)

    def parts(self) -> Parts:
        return tuple([fill(self.values) for fill in self.stencil.fills])


def validated_with_holes(table: type[Table], **fields: Any) -> Table:
    """Validate the values that are being recorded, but keep their stand-ins."""
    if RECORDER.get() is None:
        return table(**fields)
    holes = {key: value for key, value in fields.items() if type(value) is Traced}
    made = table(**fields | {key: hole.value for key, hole in holes.items()})
    made.__dict__.update(holes)
    return made


def _constant(part: Any) -> Fill:
    return lambda _: part


def _fill(part: Any, places: dict[int, int]) -> Fill | None:
    kind = type(part)
    if kind is Traced:
        return itemgetter(places.setdefault(part.register, len(places)))
    if kind is dict or kind is list:
        return _of_container(part, places)
    if kind in _PLAIN:
        return None
    if isinstance(part, BaseModel):
        return _of_model(part, places)
    raise UnrecordableError  # it might hide a traced value


def _of_container(part: dict[Any, Any] | list[Any], places: dict[int, int]) -> Fill | None:
    entries = part.items() if isinstance(part, dict) else enumerate(part)
    holes = [(k, fill) for k, x in entries if type(x) is not str and (fill := _fill(x, places))]
    if not holes:
        return None
    blank = part.copy()
    for key, _ in holes:
        blank[key] = None

    def filled(values: Sequence[Any]) -> Any:
        copy = blank.copy()
        for key, fill in holes:
            copy[key] = fill(values)
        return copy

    return filled


def _of_model(model: BaseModel, places: dict[int, int]) -> Fill | None:
    """As `model_copy` does it, but without its checks."""
    if (fields := _of_container(model.__dict__, places)) is None:
        return None
    table, given, put = type(model), model.model_fields_set, object.__setattr__

    def filled(values: Sequence[Any]) -> BaseModel:
        copy = object.__new__(table)
        put(copy, "__dict__", fields(values))
        put(copy, "__pydantic_fields_set__", given)
        put(copy, "__pydantic_extra__", None)
        put(copy, "__pydantic_private__", None)
        return copy

    return filled
