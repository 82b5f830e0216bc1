"""A checked model, its numbers evaluated.

x points right and y up; rotations and moments are positive counter-clockwise. A member's local x
runs from its start to its end, and its local y is local x turned by 90° counter-clockwise.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self

from engine.arithmetic import Arithmetic, Scalar
from engine.errors import no_such
from engine.floats import greatest, spread

Direction = Literal["x", "y", "phi"]
Release = Literal["M", "V", "N"]
LoadDirection = Literal["x", "y", "local_x", "local_y"]
DIRECTIONS: tuple[Direction, ...] = ("x", "y", "phi")

# Positions closer than this fraction of a member's length are the same place.
SAME_PLACE = 1e-9


class Node(NamedTuple):
    x: Scalar
    y: Scalar


@dataclass(slots=True)
class Member:
    """A stiffness of None is rigid. A bar is a straight member with a hinge at each end."""

    name: str
    start: str
    end: str
    is_bar: bool
    length: Scalar
    cos: Scalar
    sin: Scalar
    EA: Scalar | None
    EI: Scalar | None
    area: Scalar | None
    alpha_T: Scalar | None
    depth: Scalar | None
    release_start: frozenset[Release]
    release_end: frozenset[Release]

    def ends(self) -> tuple[tuple[str, frozenset[Release]], ...]:
        return (self.start, self.release_start), (self.end, self.release_end)


@dataclass(slots=True)
class Support:
    """Its directions are its own axes, turned by `angle` degrees."""

    fix: tuple[Direction, ...]
    springs: dict[Direction, Scalar]
    angle: Scalar
    cos: Scalar
    sin: Scalar

    def holds(self, direction: Direction) -> bool:
        return direction in self.fix or direction in self.springs


@dataclass(slots=True)
class NodalLoad:
    case: str | None
    node: str
    Fx: Scalar
    Fy: Scalar
    M: Scalar


@dataclass(slots=True)
class PointLoad:
    case: str | None
    member: str
    at: Scalar
    Fx: Scalar
    Fy: Scalar
    M: Scalar


@dataclass(slots=True)
class DistributedLoad:
    case: str | None
    member: str
    direction: LoadDirection
    q_start: Scalar
    q_end: Scalar
    start: Scalar
    end: Scalar
    projected: bool


@dataclass(slots=True)
class Temperature:
    case: str | None
    member: str
    dT: Scalar
    dT_diff: Scalar


@dataclass(slots=True)
class Misfit:
    case: str | None
    member: str
    dL: Scalar


@dataclass(slots=True)
class Settlement:
    case: str | None
    node: str
    movement: dict[Direction, Scalar]


MemberLoad = PointLoad | DistributedLoad | Temperature | Misfit
Load = NodalLoad | Settlement | MemberLoad


def scaled(load: Load, factor: Scalar) -> Load:
    if isinstance(load, Settlement):
        return replace(load, movement={way: x * factor for way, x in load.movement.items()})
    keys = ("Fx", "Fy", "M", "q_start", "q_end", "dT", "dT_diff", "dL")
    return replace(load, **{key: getattr(load, key) * factor for key in keys if hasattr(load, key)})


@dataclass(slots=True)
class Model:
    arithmetic: Arithmetic
    nodes: dict[str, Node]
    members: dict[str, Member]
    bodies: dict[str, tuple[str, ...]]
    supports: dict[str, Support]
    loads: tuple[Load, ...]
    named_cases: Sequence[str] = ()  # load cases that exist even without a load

    def cases(self) -> list[str]:
        loaded = (load.case for load in self.loads if load.case is not None)
        return list(dict.fromkeys([*self.named_cases, *loaded]))

    def extent(self) -> float:
        """The longer side of the box around the nodes."""
        axes = ([self.arithmetic.approx(node[i]) for node in self.nodes.values()] for i in (0, 1))
        return greatest([spread(axis) for axis in axes])

    def under_case(self, case: str | None) -> Self:
        """The model with the loads of one case, or with all of them for None."""
        if case is None:
            return self
        if case not in self.cases():
            raise no_such("load case", case, self.cases())
        return self.with_loads([load for load in self.loads if load.case == case])

    def with_loads(self, loads: Sequence[Load], named_cases: Sequence[str] = ()) -> Self:
        parts = self.nodes, self.members, self.bodies, self.supports
        return type(self)(self.arithmetic, *parts, tuple(loads), named_cases)

    def bodies_at(self, node: str) -> list[str]:
        return [name for name, corners in self.bodies.items() if node in corners]

    def rigid_joints(self) -> set[str]:
        """The nodes that have a rotation: something is joined there without a hinge."""
        beam_ends = {
            node
            for member in self.members.values()
            for node, releases in member.ends()
            if "M" not in releases
        }
        corners = {node for corners in self.bodies.values() for node in corners}
        return beam_ends | {node for node in corners if len(self.bodies_at(node)) == 1}
