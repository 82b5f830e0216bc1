"""The equations of a whole structure.

Every unknown force is a link: a member's mode, a support's direction, a rigid body's hold on a
corner. With the links' rows as the matrix B, their forces s and the displacements u:

    B u = flexibility · s + deformation      (compatibility)
    Bᵀ s = loads                             (equilibrium)

A rigid link has zero flexibility, so it is an exact constraint. B holds geometry alone, so no
ratio of stiffnesses can hide a mechanism or feign one.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from engine.arithmetic import Scalar
from engine.element import Element
from engine.errors import MechanismError
from engine.model import DIRECTIONS, Direction, MemberLoad, Model, NodalLoad, Settlement


class Dof(NamedTuple):
    owner: str  # a node, or a rigid body for the rotation of its corners
    direction: Direction
    of_body: bool = False


@dataclass(slots=True)
class Link:
    key: str  # of the member, support or body in the model
    row: dict[int, Scalar]
    flexibility: Scalar
    deformation: Scalar
    # For an axially rigid member: the same two with EA = 1, which decide the limit of growing EA.
    limit_flexibility: Scalar = 0
    limit_deformation: Scalar = 0


class Forces(NamedTuple):
    """A solution of the equations."""

    displacements: list[Scalar]
    forces: list[Scalar]
    open_states: list[list[Scalar]]  # any multiple of each may be added to the forces


class System:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.dofs: list[Dof] = []
        self.index: dict[tuple[str, Direction], int] = {}
        self.links: list[Link] = []
        self.elements: dict[str, Element] = {}
        self.first_link: dict[str, int] = {}
        self.support_links: dict[tuple[str, Direction], int] = {}
        self._number_dofs()
        self._load_terms: list[list[Scalar]] = [[] for _ in self.dofs]
        self._add_members()
        self._add_bodies()
        self._add_supports()
        self._add_nodal_loads()
        self.loads = [model.arithmetic.total(terms) for terms in self._load_terms]

    def _number_dofs(self) -> None:
        model = self.model
        self.dofs = [Dof(body, "phi", of_body=True) for body in model.bodies]
        self.body_rotation = {body: number for number, body in enumerate(model.bodies)}
        turning = model.rigid_joints()
        turning.update(node for node, support in model.supports.items() if support.holds("phi"))
        for node in model.nodes:
            bodies = model.bodies_at(node)
            for direction in DIRECTIONS if node in turning else DIRECTIONS[:2]:
                if direction == "phi" and len(bodies) == 1:
                    self.index[node, direction] = self.body_rotation[bodies[0]]
                else:
                    self.index[node, direction] = len(self.dofs)
                    self.dofs.append(Dof(node, direction))

    def _row(self, entries: list[tuple[int | None, Scalar]]) -> dict[int, Scalar]:
        row: dict[int, Scalar] = {}
        for dof, value in entries:
            if dof is not None and value != 0:
                row[dof] = self.model.arithmetic.total((row[dof], value)) if dof in row else value
        return row

    def _add_members(self) -> None:
        loads: defaultdict[str, list[MemberLoad]] = defaultdict(list)
        for load in self.model.loads:
            if isinstance(load, MemberLoad):
                loads[load.member].append(load)
        for name, member in self.model.members.items():
            self.elements[name] = Element(member, loads[name], self.model.arithmetic)
            self.first_link[name] = len(self.links)
            self._add_element(self.elements[name])

    def _add_element(self, element: Element) -> None:
        member = element.member
        dofs = [
            None if direction == "phi" and "M" in releases else self.index[node, direction]
            for node, releases in member.ends()
            for direction in DIRECTIONS
        ]
        for mode in element.modes:
            row = self._row(list(zip(dofs, element.end_forces(mode.start), strict=True)))
            link = Link(f"members.{member.name}", row, mode.flexibility, mode.deformation)
            if member.EA is None and mode.start.N != 0:
                link.limit_flexibility = member.length
                link.limit_deformation = element.N(element.particular).integral().at_end()
            self.links.append(link)
        if element.is_loaded:
            held = element.end_forces(element.particular, with_loads=True)
            for dof, force in zip(dofs, held, strict=True):
                if dof is not None:
                    self._load_terms[dof].append(-force)

    def _add_bodies(self) -> None:
        """u_P = u_A - (y_P - y_A) φ and v_P = v_A + (x_P - x_A) φ."""
        nodes, arithmetic = self.model.nodes, self.model.arithmetic
        zero, one = arithmetic.zero, arithmetic.one
        for body, (first, *others) in self.model.bodies.items():
            for corner in others:
                dx = arithmetic.total((nodes[corner].x, -nodes[first].x))
                dy = arithmetic.total((nodes[corner].y, -nodes[first].y))
                for direction, arm in zip(DIRECTIONS, (dy, -dx), strict=False):
                    here, there = self.index[corner, direction], self.index[first, direction]
                    row = self._row([(here, one), (there, -one), (self.body_rotation[body], arm)])
                    self.links.append(Link(f"bodies.{body}", row, zero, zero))

    def _add_supports(self) -> None:
        zero, one = self.model.arithmetic.zero, self.model.arithmetic.one
        for node, support in self.model.supports.items():
            x, y, phi = (self.index.get((node, direction)) for direction in DIRECTIONS)
            axes = {
                "x": [(x, support.cos), (y, support.sin)],
                "y": [(x, -support.sin), (y, support.cos)],
                "phi": [(phi, one)],
            }
            for direction in filter(support.holds, DIRECTIONS):
                flexibility = zero if direction in support.fix else 1 / support.springs[direction]
                self.support_links[node, direction] = len(self.links)
                row = self._row(axes[direction])
                self.links.append(Link(f"supports.{node}", row, flexibility, zero))
        for load in self.model.loads:
            if isinstance(load, Settlement):
                for direction, amount in load.movement.items():
                    self.links[self.support_links[load.node, direction]].deformation += amount

    def _add_nodal_loads(self) -> None:
        for load in self.model.loads:
            if not isinstance(load, NodalLoad):
                continue
            for direction, force in zip(DIRECTIONS, (load.Fx, load.Fy, load.M), strict=True):
                if (load.node, direction) in self.index:
                    self._load_terms[self.index[load.node, direction]].append(force)
                elif self.model.arithmetic.approx(force):
                    raise MechanismError(
                        f"the moment at {load.node} turns a hinge that nothing holds. Apply it "
                        'to one of the beams there, as a "point" load.'
                    )
