"""New models from old ones, while their numbers are still expressions."""

from collections.abc import Callable
from typing import Any, TypeVar

from pydantic import BaseModel

from engine import schema
from engine.expression.compose import ZERO, added, negated, raised
from engine.expression.tree import Call, Expr
from engine.schema import LoadSpec, ModelSpec

Part = TypeVar("Part")


def map_expressions(part: Part, change: Callable[[Expr], Expr]) -> Part:
    result: Any = part
    if part is None or isinstance(part, str):
        pass
    elif isinstance(part, Expr):
        result = change(part)
    elif isinstance(part, tuple):
        result = tuple([map_expressions(value, change) for value in part])
    elif isinstance(part, dict):
        result = {key: map_expressions(value, change) for key, value in part.items()}
    elif isinstance(part, BaseModel):
        result = part.model_copy(update=map_expressions(vars(part), change))
    changed: Part = result
    return changed


def expressions_in(part: Any) -> list[Expr]:
    if isinstance(part, Expr):
        return [part]
    if not isinstance(part, tuple | dict) and isinstance(part, BaseModel):
        part = vars(part)
    entries = part.values() if isinstance(part, dict) else part if isinstance(part, tuple) else ()
    inner = (entry for entry in entries if entry and not isinstance(entry, str))
    return [expr for entry in inner for expr in expressions_in(entry)]


def mirrored(spec: ModelSpec) -> ModelSpec:
    """Left and right swapped. Members are reversed, so each dashed fibre stays on its side."""
    members = {
        name: member.model_copy(
            update={
                "nodes": member.nodes[::-1],
                "release_start": member.release_end,
                "release_end": member.release_start,
            }
        )
        for name, member in spec.members.items()
    }
    return spec.model_copy(
        update={
            "nodes": {name: (negated(x), y) for name, (x, y) in spec.nodes.items()},
            "members": members,
            "supports": {name: _flipped(s, "angle") for name, s in spec.supports.items()},
            "loads": tuple(_mirrored_load(load, spec) for load in spec.loads),
        }
    )


Table = TypeVar("Table", bound=BaseModel)


def _flipped(table: Table, *keys: str) -> Table:
    return table.model_copy(update={key: negated(getattr(table, key)) for key in keys})


def _mirrored_load(load: LoadSpec, spec: ModelSpec) -> LoadSpec:
    match load:
        case schema.NodalSpec():
            return _flipped(load, "Fx", "M")
        case schema.SettlementSpec():
            return _flipped(load, "x", "phi")
        case schema.PointSpec():
            at = _from_other_end(load.at, load.member, spec)
            return _flipped(load, "Fx", "M").model_copy(update={"at": at})
        case schema.DistributedSpec():
            q = tuple(map(negated, load.q)) if load.direction.endswith("x") else load.q
            start, end = (
                None if place is None else _from_other_end(place, load.member, spec)
                for place in (load.end, load.start)
            )
            return load.model_copy(update={"q": q[::-1], "start": start, "end": end})
    return load


def _from_other_end(place: Expr, member: str, spec: ModelSpec) -> Expr:
    start, end = (spec.nodes[node] for node in spec.members[member].nodes)
    spans = [added([b, negated(a)]) for a, b in zip(start, end, strict=True) if a != b] or [ZERO]
    length = Call("abs", spans[0])
    if len(spans) > 1:
        length = Call("sqrt", added([raised(span, 2) for span in spans]))
    return added([length, negated(place)])
