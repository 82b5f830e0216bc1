"""The equations of a whole structure.

Every unknown force is a link: a member's mode, a support's direction, a rigid body's hold on a
corner. With the links' rows as the matrix B, their forces s and the displacements u:

    B u = flexibility · s + deformation      (compatibility)
    Bᵀ s = loads                             (equilibrium)

A rigid link has zero flexibility, so it is an exact constraint. B holds geometry alone, so no
ratio of stiffnesses can hide a mechanism or feign one.
"""

from collections import defaultdict
from collections.abc import Iterable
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
    # For an axially rigid member: the same with EA = 1, which decides the limit of growing EA.
    limit_flexibility: Scalar = 0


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
        self.first_link: dict[str, int] = {}
        self.support_links: dict[tuple[str, Direction], int] = {}
        self.rigid_joints = model.rigid_joints()
        self._member_dofs: dict[str, list[int | None]] = {}
        self._number_dofs()
        self.elements = self._elements({})
        for element in self.elements.values():
            self._add_element(element)
        self._add_bodies()
        self._add_supports()
        self._add_loads()

    def is_structure_of(self, model: Model) -> bool:
        """Whether the model was made from this system's own by changing only the loads."""
        own = self.model
        has_same_parts = own.members is model.members and own.bodies is model.bodies
        return has_same_parts and own.nodes is model.nodes and own.supports is model.supports

    def with_loads_of(self, model: Model) -> "System":
        """It shares the links, which no load enters."""
        twin = object.__new__(System)
        twin.__dict__.update(self.__dict__)
        twin.model = model
        twin.elements = twin._elements({n: e for n, e in self.elements.items() if e.is_idle})
        twin._add_loads()
        return twin

    def _number_dofs(self) -> None:
        model = self.model
        self.dofs = [Dof(body, "phi", of_body=True) for body in model.bodies]
        self.body_rotation = {body: number for number, body in enumerate(model.bodies)}
        turning = set(self.rigid_joints)
        turning.update(node for node, support in model.supports.items() if support.holds("phi"))
        for node in model.nodes:
            bodies = model.bodies_at(node) if model.bodies else []
            for direction in DIRECTIONS if node in turning else DIRECTIONS[:2]:
                if direction == "phi" and len(bodies) == 1:
                    self.index[node, direction] = self.body_rotation[bodies[0]]
                else:
                    self.index[node, direction] = len(self.dofs)
                    self.dofs.append(Dof(node, direction))

    def _row(self, entries: Iterable[tuple[int | None, Scalar]]) -> dict[int, Scalar]:
        row: dict[int, Scalar] = {}
        for dof, value in entries:
            if dof is not None and value != 0:
                row[dof] = self.model.arithmetic.total((row[dof], value)) if dof in row else value
        return row

    def _elements(self, idle: dict[str, Element]) -> dict[str, Element]:
        loads: defaultdict[str, list[MemberLoad]] = defaultdict(list)
        for load in self.model.loads:
            if isinstance(load, MemberLoad):
                loads[load.member].append(load)
        return {
            name: idle[name]
            if name in idle and name not in loads
            else Element(member, loads.get(name, ()), self.model.arithmetic)
            for name, member in self.model.members.items()
        }

    def _add_element(self, element: Element) -> None:
        member, index = element.member, self.index
        dofs = self._member_dofs[member.name] = []
        for node, releases in member.ends():
            turn = None if "M" in releases else index[node, "phi"]
            dofs += index[node, "x"], index[node, "y"], turn
        self.first_link[member.name] = len(self.links)
        for mode in element.modes:
            entries = zip(dofs, element.end_forces(mode.start), strict=True)
            if dofs[2] is not None and dofs[2] == dofs[5]:  # both ends turn with one rigid body
                row = self._row(entries)
            else:
                row = {dof: value for dof, value in entries if dof is not None and value}
            link = Link(f"members.{member.name}", row, mode.flexibility)
            if member.EA is None and mode.start.N != 0:
                link.limit_flexibility = member.length
            self.links.append(link)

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
                    self.links.append(Link(f"bodies.{body}", row, zero))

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
                self.links.append(Link(f"supports.{node}", row, flexibility))

    def _add_loads(self) -> None:
        zero, total = self.model.arithmetic.zero, self.model.arithmetic.total
        self.deformations: list[Scalar] = [zero] * len(self.links)
        self.limit_deformations: list[Scalar] = [zero] * len(self.links)  # as with EA = 1
        terms: defaultdict[int, list[Scalar]] = defaultdict(list)
        for element in self.elements.values():
            if not element.is_idle:
                self._add_member_loads(element, terms)
        for load in self.model.loads:
            if isinstance(load, NodalLoad):
                self._add_nodal_load(load, terms)
            elif isinstance(load, Settlement):
                for direction, amount in load.movement.items():
                    self.deformations[self.support_links[load.node, direction]] += amount
        self.loads = [total(terms[n]) if n in terms else zero for n in range(len(self.dofs))]

    def _add_member_loads(self, element: Element, terms: dict[int, list[Scalar]]) -> None:
        name = element.member.name
        for number, mode in enumerate(element.modes, self.first_link[name]):
            self.deformations[number] = mode.deformation
            if self.links[number].limit_flexibility != 0:
                self.limit_deformations[number] = element.N(element.particular).integral().at_end()
        if element.is_loaded:
            held = element.end_forces(element.particular, with_loads=True)
            for dof, force in zip(self._member_dofs[name], held, strict=True):
                if dof is not None:
                    terms[dof].append(-force)

    def _add_nodal_load(self, load: NodalLoad, terms: dict[int, list[Scalar]]) -> None:
        for direction, force in zip(DIRECTIONS, (load.Fx, load.Fy, load.M), strict=True):
            if (load.node, direction) in self.index:
                terms[self.index[load.node, direction]].append(force)
            elif self.model.arithmetic.approx(force):
                raise MechanismError(
                    f"the moment at {load.node} turns a hinge that nothing holds. Apply it "
                    'to one of the beams there, as a "point" load.'
                )
