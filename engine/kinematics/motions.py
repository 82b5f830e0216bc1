"""The motions of a mechanism, its rigid parts and their poles."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from engine.arithmetic import Scalar
from engine.assembly import Forces, System
from engine.echelon import Echelon
from engine.errors import InvalidError, no_such
from engine.kinematics.skeleton import hinged_skeleton
from engine.model import Model
from engine.solution import Solution


class Pole(NamedTuple):
    """A point; or, at infinity, the direction in which it lies."""

    x: Scalar
    y: Scalar
    is_at_infinity: bool = False


class PartMotion(NamedTuple):
    """A rigid motion, by the displacement that it would give the origin, and its rotation."""

    u: Scalar
    v: Scalar
    psi: Scalar


@dataclass(frozen=True)
class Motion:
    model: Model
    nodes: dict[str, tuple[Scalar, Scalar]]
    parts: dict[str, PartMotion]  # of each member and body

    def part(self, name: str) -> PartMotion:
        if name not in self.parts:
            raise no_such("moving member", name, self.parts)
        return self.parts[name]

    def moved(self, part: str, x: Scalar, y: Scalar) -> tuple[Scalar, Scalar]:
        (u, v, psi), total = self.part(part), self.model.arithmetic.total
        return total((u, -y * psi)), total((v, x * psi))

    def pole(self, part: str, other: str | None = None) -> Pole | None:
        """The main pole, or the one relative to `other`. None if there is no such motion."""
        motion = self.part(part)
        if other is not None:
            motion = PartMotion(*map(_difference, motion, self.part(other)))
        u, v, psi = motion
        if psi != 0:
            return Pole(0 - v / psi, u / psi)
        return Pole(0 - v, u, is_at_infinity=True) if u != 0 or v != 0 else None

    def rigid_parts(self) -> list[list[str]]:
        """The members and bodies that move as one."""
        groups: list[list[str]] = []
        for name in self.parts:
            group = next((g for g in groups if self.pole(name, g[0]) is None), None)
            if group is None:
                groups.append([name])
            else:
                group.append(name)
        return groups


def _difference(first: Scalar, second: Scalar) -> Scalar:
    difference = first - second
    is_noise = isinstance(difference, float) and abs(difference) < 1e-9 * abs(first)
    return 0.0 if is_noise else difference


def free_motions(model: Model) -> list[Motion]:
    """Independent motions. In each, one member turns by 1 that stands still in the others."""
    system = System(replace(model, loads=()))
    echelon = Echelon([link.row for link in system.links], range(len(system.dofs))[::-1])
    shapes = [echelon.unit_solution(dof, model.arithmetic.one) for dof in echelon.free]
    first = [motion_of(system, shape) for shape in shapes]
    names = list(first[0].parts) if first else []
    rows: list[dict[str | int, Scalar]] = [
        {**{name: part.psi for name, part in motion.parts.items()}, **shape}  # type: ignore[dict-item]
        for motion, shape in zip(first, shapes, strict=True)
    ]
    rebased = Echelon(rows, [*names, *range(len(system.dofs))])
    return [
        motion_of(
            system,
            {d: x for d, x in {**row, lead: model.arithmetic.one}.items() if isinstance(d, int)},
        )
        for lead, row in rebased.pivots.items()
    ]


def motion_of(system: System, shape: dict[int, Scalar]) -> Motion:
    """`shape` holds the displacements of an unloaded system that deform no member."""
    model, zero = system.model, system.model.arithmetic.zero
    displacements = [shape.get(dof, zero) for dof in range(len(system.dofs))]
    solution = Solution(system, Forces(displacements, [zero] * len(system.links), []))
    nodes = {node: (*solution.movements(node)[:2],) for node in model.nodes}

    def about_origin(node: str, u: Scalar, v: Scalar, psi: Scalar) -> PartMotion:
        x, y = model.nodes[node]
        return PartMotion(_difference(u, -y * psi), _difference(v, x * psi), psi)

    parts = {
        name: about_origin(m.start, *(solution.curve(k, name).at(zero) for k in ("u", "v", "phi")))
        for name, m in model.members.items()
    }
    for body, (corner, *_) in model.bodies.items():
        u, v = nodes[corner]
        parts[body] = about_origin(corner, u, v, displacements[system.body_rotation[body]])
    return Motion(model, {node: (uv[0], uv[1]) for node, uv in nodes.items()}, parts)


def motions_of_interest(model: Model) -> list[Motion]:
    """A mechanism's own motions, or else the sway modes of its hinged skeleton."""
    return free_motions(model) or free_motions(hinged_skeleton(model))


def only_motion(model: Model) -> Motion:
    motions = motions_of_interest(model)
    if len(motions) != 1:
        raise InvalidError(
            "a pole plan needs exactly one way to move, but this structure or its hinged skeleton "
            f"has {len(motions)}."
        )
    return motions[0]
