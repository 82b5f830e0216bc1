"""The model format as users write it: its keys and limits. Numbers are still expressions."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from engine.errors import LimitError
from engine.expression.parser import KEYWORDS, NAME
from engine.expression.tree import Number
from engine.model import Direction, LoadDirection, Release
from engine.validation import Expression, Table, pair, validated

LIMITS = {
    "members": 500,
    "nodes": 600,
    "bodies": 100,
    "supports": 600,
    "loads": 2000,
    "symbols": 2000,
}
ZERO = Number("0")


def _label(name: str) -> str:
    if not re.fullmatch(r"[^:@]{1,40}", name) or not name.isprintable() or name != name.strip():
        raise ValueError('a name has 1 to 40 characters, no ":" or "@", and no space at its ends.')
    return name


def _symbol(name: str) -> str:
    if not re.fullmatch(NAME, name) or len(name) > 40 or name in KEYWORDS:
        raise ValueError("a symbol starts with a letter, and has only letters, digits and _.")
    return name


def _both_ends(q: Any) -> Any:
    return pair("[start, end]")(q) if isinstance(q, list | tuple) else (q, q)


Label = Annotated[str, AfterValidator(_label)]
SymbolName = Annotated[str, AfterValidator(_symbol)]


class MemberSpec(Table):
    nodes: Annotated[tuple[str, str], BeforeValidator(pair("the first and the second node"))]
    type: Literal["bar", "beam"]
    EA: Expression
    EI: Expression | None = None
    area: Expression | None = None
    alpha_T: Expression | None = None
    depth: Expression | None = None
    release_start: tuple[Release, ...] = ()
    release_end: tuple[Release, ...] = ()


class SupportSpec(Table):
    fix: tuple[Direction, ...] = ()
    springs: dict[Direction, Expression] = Field(default_factory=dict)
    angle: Expression = ZERO


class _Load(Table):
    case: Label | None = None


class _Force(_Load):
    Fx: Expression = ZERO
    Fy: Expression = ZERO
    M: Expression = ZERO


class NodalSpec(_Force):
    type: Literal["nodal"]
    node: str


class PointSpec(_Force):
    type: Literal["point"]
    member: str
    at: Expression


class DistributedSpec(_Load):
    type: Literal["distributed"]
    member: str
    direction: LoadDirection
    q: Annotated[tuple[Expression, Expression], BeforeValidator(_both_ends)]
    start: Expression | None = Field(None, alias="from")
    end: Expression | None = Field(None, alias="to")
    projected: bool = False


class TemperatureSpec(_Load):
    type: Literal["temperature"]
    member: str
    dT: Expression = ZERO
    dT_diff: Expression = ZERO


class MisfitSpec(_Load):
    type: Literal["misfit"]
    member: str
    dL: Expression = ZERO


class SettlementSpec(_Load):
    type: Literal["settlement"]
    node: str
    x: Expression = ZERO
    y: Expression = ZERO
    phi: Expression = ZERO


LoadSpec = NodalSpec | PointSpec | DistributedSpec | TemperatureSpec | MisfitSpec | SettlementSpec


class ModelSpec(Table):
    symbols: dict[SymbolName, Expression] = Field(default_factory=dict)
    nodes: dict[Label, Annotated[tuple[Expression, Expression], BeforeValidator(pair("[x, y]"))]]
    members: dict[Label, MemberSpec] = Field(default_factory=dict)
    bodies: dict[Label, tuple[str, ...]] = Field(default_factory=dict)
    supports: dict[str, SupportSpec] = Field(default_factory=dict)
    loads: tuple[Annotated[LoadSpec, Field(discriminator="type")], ...] = ()

    def to_data(self) -> dict[str, Any]:
        return self.model_dump(mode="json", by_alias=True, exclude_defaults=True)


def check_size(data: Any) -> None:
    for key, most in LIMITS.items():
        entries = data.get(key) if isinstance(data, dict) else None
        if isinstance(entries, dict | list) and len(entries) > most:
            raise LimitError(f"there are {len(entries)} {key}; the limit is {most}.", key)


def read_spec(data: Any) -> ModelSpec:
    check_size(data)
    return validated(ModelSpec, data)
