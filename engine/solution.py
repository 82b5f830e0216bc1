"""A solved structure, and the quantities that follow from it."""

from collections.abc import Sequence
from fractions import Fraction

from engine.arithmetic import Scalar
from engine.assembly import Forces, System
from engine.curve import Curve
from engine.deflection import Deflection, deflection
from engine.element import Section
from engine.errors import InvalidError, no_such
from engine.extremes import extreme
from engine.float_solver import solve_floats
from engine.model import DIRECTIONS, Model
from engine.quantity import EXTREMES, INNER_FORCES, REACTIONS, Quantity, parse_quantity


def solve(model: Model) -> "Solution":
    """Solve a model in floats.

    >>> from engine.build import build_model
    >>> from engine.schema import read_spec
    >>> cantilever = {
    ...     "nodes": {"A": [0, 0], "B": [2, 0]},
    ...     "members": {"AB": {"nodes": ["A", "B"], "type": "beam", "EA": "rigid", "EI": 800}},
    ...     "supports": {"A": {"fix": ["x", "y", "phi"]}},
    ...     "loads": [{"type": "nodal", "node": "B", "Fy": -3}],
    ... }
    >>> round(solve(build_model(read_spec(cantilever))).value("v:B"), 9)
    -0.01
    """
    system = System(model)
    return Solution(system, solve_floats(system))


class Solution:
    def __init__(self, system: System, result: Forces) -> None:
        self.system = system
        self.model = system.model
        self.result = result
        self._total = self.model.arithmetic.total

    def value(self, name: str) -> Scalar | None:
        """None for a force that the model leaves open."""
        return self.of(parse_quantity(name))

    def of(self, quantity: Quantity) -> Scalar | None:
        if quantity.is_on_member:
            return self._on_member(quantity)
        if quantity.target not in self.model.nodes:
            raise no_such("node", quantity.target, self.model.nodes)
        if quantity.kind not in REACTIONS:
            return self._movement(quantity.kind, quantity.target)
        if quantity.target not in self.model.supports:
            raise InvalidError(f"there is no support at {quantity.target}, so no reaction.")
        if any(self._reaction(quantity, state) != 0 for state in self.result.open_states):
            return None
        return self._reaction(quantity, self.result.forces)

    def _movement(self, kind: str, node: str) -> Scalar:
        u, v, phi = self.movements(node)
        if kind == "phi" and node not in self.model.rigid_joints():
            raise InvalidError(
                f"{node} has no rotation of its own: every member is hinged there. "
                "Ask at a member's end, as in phi:AB@1."
            )
        return {"u": u, "v": v, "w": 0 - v, "phi": phi}[kind]

    def movements(self, node: str) -> list[Scalar]:
        dofs = (self.system.index.get((node, direction)) for direction in DIRECTIONS)
        zero = self.model.arithmetic.zero
        return [zero if dof is None else self.result.displacements[dof] for dof in dofs]

    def _reaction(self, quantity: Quantity, forces: Sequence[Scalar]) -> Scalar:
        support, zero = self.model.supports[quantity.target], self.model.arithmetic.zero
        links = (self.system.support_links.get((quantity.target, d)) for d in DIRECTIONS)
        x, y, moment = (zero if link is None else -forces[link] for link in links)
        terms = {
            "Rx": (support.cos * x, -support.sin * y),
            "Ry": (support.sin * x, support.cos * y),
            "Rz": (-support.sin * x, -support.cos * y),
            "Rm": (moment,),
        }
        return self._total(terms[quantity.kind])

    def _start_forces(self, member: str, forces: Sequence[Scalar], base: Section) -> Section:
        modes, first = self.system.elements[member].modes, self.system.first_link[member]
        return Section._make(
            self._total([base[i], *(m.start[i] * forces[n] for n, m in enumerate(modes, first))])
            for i in range(3)
        )

    def start_forces(self, member: str) -> Section:
        particular = self.system.elements[member].particular
        return self._start_forces(member, self.result.forces, particular)

    def deflection(self, member: str) -> Deflection:
        element = self.system.elements[member]
        start, end = self.movements(element.member.start), self.movements(element.member.end)
        return deflection(element, self.start_forces(member), start, end)

    def curve(self, kind: str, member: str) -> Curve:
        """An inner force, the stress or a global movement along a member."""
        element = self.system.elements[member]
        if kind == "sigma":
            if element.member.area is None:
                raise InvalidError(f"a stress needs members.{member}.area.")
            return self.curve("N", member).times(1 / element.member.area)
        if kind == "N":
            return element.N(self.start_forces(member))
        if kind in ("V", "M"):
            moment = element.M(self.start_forces(member))
            return moment.derivative() if kind == "V" else moment
        along, across = self.deflection(member)
        cos, sin = element.member.cos, element.member.sin
        if kind == "phi":
            return across.derivative()
        x, y = {"u": (cos, -sin), "v": (sin, cos), "w": (-sin, -cos)}[kind]
        return along.times(x) + across.times(y)

    def _on_member(self, quantity: Quantity) -> Scalar | None:
        if quantity.target not in self.model.members:
            raise no_such("member", quantity.target, self.model.members)
        member = self.model.members[quantity.target]
        if quantity.kind == "dL":
            along = self.deflection(member.name).along
            return self._total((along.at_end(), -along.at(self.model.arithmetic.zero)))
        curve = self.curve(quantity.kind, member.name)
        if quantity.extreme:
            if self._is_open(quantity.kind, member.name, 0, member.length):
                return None
            found = extreme(curve, EXTREMES[quantity.extreme])
            return found.x if quantity.wants_place else found.value
        at = Fraction(1, 2) if quantity.at is None else quantity.at
        if quantity.at is None and not member.is_bar and not _is_constant(curve):
            raise InvalidError(
                f"{quantity.kind} changes along {member.name}. "
                f"Say where, as in {quantity.kind}:{member.name}@0.5."
            )
        x = member.length * at.numerator / at.denominator
        if self._is_open(quantity.kind, member.name, x):
            return None
        return curve.at(x, after=at == 0 or quantity.side == "+")

    def _is_open(self, kind: str, member: str, *places: Scalar) -> bool:
        if kind not in INNER_FORCES:
            return False
        for state in self.result.open_states:
            N, V, M = self._start_forces(member, state, Section(0, 0, 0))
            shares = {"V": [V], "M": [self._total((M, V * x)) for x in places]}.get(kind, [N])
            if any(share != 0 for share in shares):
                return True
        return False


def _is_constant(curve: Curve) -> bool:
    return all(bracket.order == 0 and bracket.start == 0 for bracket in curve.brackets)
