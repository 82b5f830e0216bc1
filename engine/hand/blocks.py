"""What a worked solution is made of."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.dimension import Dimension
from engine.hand.term import Term
from engine.kinematics.motions import Motion
from engine.model import Model
from engine.phrase import Phrase

Grid = Sequence[Sequence[Term]]


class Heading(NamedTuple):
    text: Phrase
    case: str | None = None
    is_inner: bool = False


@dataclass(frozen=True, slots=True)
class Equations:
    """matrix · unknowns = right. The unknowns are the keys of the steps that follow."""

    matrix: Grid
    right: Sequence[Term]
    unknowns: Sequence[str]


@dataclass(slots=True)
class Step:
    key: str  # its name in later formulas: the symbol, a #, and a number
    symbol: str
    formula: Term | Equations
    result: Term
    dimension: Dimension
    label: Phrase
    case: str | None
    part: Phrase | None  # of the calculation, where the same label occurs in several
    is_minor: bool  # shown by its value alone


class Relation(NamedTuple):
    """An equation that is shown before its unknowns are known."""

    label: Phrase
    left: Term
    right: Term


class Matrix(NamedTuple):
    symbol: str
    entries: Grid
    columns: Sequence[str]  # the symbols of the displacements that they belong to
    by_formula: bool = False


class Mark(NamedTuple):
    """An arrow or arc at a node, or a pair of them at a member's end, with its symbol."""

    symbol: str
    kind: str  # x, y, phi or psi; or N, V, M for a pair
    node: str
    member: str | None = None
    way: complex = 1  # of a force, or the sense of a moment


@dataclass(slots=True)
class Picture:
    caption: Phrase
    model: Model
    marks: Sequence[Mark] = ()
    locks: Sequence[str] = ()
    motion: Motion | None = None
    # For a state of the force method: each member's N, V and M at its start.
    sections: dict[str, tuple[Term, Term, Term]] = field(default_factory=dict)


Block = Heading | Phrase | Step | Equations | Relation | Matrix | Picture
