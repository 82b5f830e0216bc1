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
from engine.float_solver import Factors, factorise, solve_floats
from engine.model import DIRECTIONS, Direction, Model
from engine.quantity import EXTREMES, INNER_FORCES, REACTIONS, Quantity, parse_quantity

_MIDDLE = Fraction(1, 2)
_WAYS: dict[str, Direction] = {"u": "x", "v": "y", "w": "y", "phi": "phi"}


def solve(model: Model, like: "Solution | None" = None) -> "Solution":
    """Solve a model in floats. If `like` differs only in its loads, its factors are used again.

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
    if like is not None and like.factors is not None and like.system.is_structure_of(model):
        system, factors = like.system.with_loads_of(model), like.factors
    else:
        system = System(model)
        factors = factorise(system)
    return Solution(system, solve_floats(system, factors), factors)


class Solution:
    def __init__(self, system: System, result: Forces, factors: Factors | None = None) -> None:
        self.system = system
        self.model = system.model
        self.result = result
        self.factors = factors
        self._total = self.model.arithmetic.total
        self._values: dict[str, Scalar | None] = {}
        self._starts: dict[str, Section] = {}
        self._deflections: dict[str, Deflection] = {}
        self._curves: dict[tuple[str, str], Curve] = {}

    def value(self, name: str) -> Scalar | None:
        """None for a force that the model leaves open."""
        if name not in self._values:
            self._values[name] = self.of(parse_quantity(name))
        return self._values[name]

    def of(self, quantity: Quantity) -> Scalar | None:
        if quantity.is_on_member:
            return self._on_member(quantity)
        if quantity.target not in self.model.nodes:
            raise no_such("node", quantity.target, self.model.nodes)
        if quantity.kind not in REACTIONS:
            return self._movement(quantity.kind, quantity.target)
        if quantity.target not in self.model.supports:
            raise InvalidError(f"there is no support at {quantity.target}, so no reaction.")
        for state in self.result.open_states:
            if self._reaction(quantity, state) != 0:
                return None
        return self._reaction(quantity, self.result.forces)

    def _movement(self, kind: str, node: str) -> Scalar:
        if kind == "phi" and node not in self.system.rigid_joints:
            raise InvalidError(
                f"{node} has no rotation of its own: every member is hinged there. "
                "Ask at a member's end, as in phi:AB@1."
            )
        dof = self.system.index.get((node, _WAYS[kind]))
        movement = self.model.arithmetic.zero if dof is None else self.result.displacements[dof]
        return 0 - movement if kind == "w" else movement

    def movements(self, node: str) -> list[Scalar]:
        dofs = (self.system.index.get((node, direction)) for direction in DIRECTIONS)
        zero = self.model.arithmetic.zero
        return [zero if dof is None else self.result.displacements[dof] for dof in dofs]

    def _reaction(self, quantity: Quantity, forces: Sequence[Scalar]) -> Scalar:
        support, zero = self.model.supports[quantity.target], self.model.arithmetic.zero
        links = (self.system.support_links.get((quantity.target, d)) for d in DIRECTIONS)
        x, y, moment = [zero if link is None else -forces[link] for link in links]
        if quantity.kind == "Rm":
            return self._total((moment,))
        if quantity.kind == "Rx":
            return self._total((support.cos * x, -support.sin * y))
        if quantity.kind == "Ry":
            return self._total((support.sin * x, support.cos * y))
        return self._total((-support.sin * x, -support.cos * y))

    def _start_forces(self, member: str, forces: Sequence[Scalar], base: Section) -> Section:
        zero = self.model.arithmetic.zero
        modes, first = self.system.elements[member].modes, self.system.first_link[member]
        sums = list(base)
        for n in range(3):
            terms = [
                m.start[n] * forces[k] for k, m in enumerate(modes, first) if m.start[n] is not zero
            ]
            if terms or base[n] is not zero:
                sums[n] = self._total([base[n], *terms])
        return Section(*sums)

    def start_forces(self, member: str) -> Section:
        if member not in self._starts:
            particular = self.system.elements[member].particular
            self._starts[member] = self._start_forces(member, self.result.forces, particular)
        return self._starts[member]

    def deflection(self, member: str) -> Deflection:
        if member not in self._deflections:
            element = self.system.elements[member]
            start, end = self.movements(element.member.start), self.movements(element.member.end)
            self._deflections[member] = deflection(element, self.start_forces(member), start, end)
        return self._deflections[member]

    def curve(self, kind: str, member: str) -> Curve:
        """An inner force, the stress or a global movement along a member."""
        if (kind, member) not in self._curves:
            self._curves[kind, member] = self._curve(kind, member)
        return self._curves[kind, member]

    def _curve(self, kind: str, member: str) -> Curve:
        element = self.system.elements[member]
        if kind == "sigma":
            if element.member.area is None:
                raise InvalidError(f"a stress needs members.{member}.area.")
            return self.curve("N", member).times(1 / element.member.area)
        if kind == "N":
            return element.N(self.start_forces(member))
        if kind == "M":
            return element.M(self.start_forces(member))
        if kind == "V":
            return self.curve("M", member).derivative()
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
        if quantity.kind == "N" and not quantity.extreme and self._has_one_force(member.name):
            return self.start_forces(member.name).N
        curve = self.curve(quantity.kind, member.name)
        if quantity.extreme:
            if self.is_open(quantity.kind, member.name, 0, member.length):
                return None
            found = extreme(curve, EXTREMES[quantity.extreme])
            return found.x if quantity.wants_place else found.value
        at = _MIDDLE if quantity.at is None else quantity.at
        if quantity.at is None and not member.is_bar and not _is_constant(curve):
            raise InvalidError(
                f"{quantity.kind} changes along {member.name}. "
                f"Say where, as in {quantity.kind}:{member.name}@0.5."
            )
        x = member.length * at.numerator / at.denominator
        if self.is_open(quantity.kind, member.name, x):
            return None
        return curve.at(x, after=not at or quantity.side == "+")

    def _has_one_force(self, member: str) -> bool:
        """Whether the normal force is the same all along it, and certainly not open."""
        return not self.system.elements[member].N_loads.brackets and not self.result.open_states

    def is_open(self, kind: str, member: str, *places: Scalar) -> bool:
        """Whether the model leaves an inner force open at any of these distances."""
        if kind not in INNER_FORCES:
            return False
        zero = self.model.arithmetic.zero
        for state in self.result.open_states:
            N, V, M = self._start_forces(member, state, Section(zero, zero, zero))
            shares = {"V": [V], "M": [self._total((M, V * x)) for x in places]}.get(kind, [N])
            if any(share != 0 for share in shares):
                return True
        return False


def _is_constant(curve: Curve) -> bool:
    return all(order == 0 and start == 0 for start, order, _ in curve.brackets)
