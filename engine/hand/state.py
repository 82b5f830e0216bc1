"""The forces in a structure under one set of loads, as far as they are known."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from engine.dimension import FORCE, MOMENT, NUMBER
from engine.hand.equations import Equation, InTurn, equation
from engine.hand.free_bodies import Force, FreeBodies, axis_of
from engine.hand.loading import ACROSS, ALONG, Loading
from engine.hand.term import ONE, ZERO, Term, total
from engine.hand.work import Unknown, Work
from engine.model import DIRECTIONS, Direction, Load, Member, Model, Settlement
from engine.phrase import Phrase
from engine.quantity import Quantity
from engine.symbols import quantity_symbol, reaction_symbol


class State:
    def __init__(
        self, work: Work, model: Model, loads: Sequence[Load], like: "State | None" = None
    ) -> None:
        """`like` has the same loads, so their steps need not be written twice."""
        self.work, self.model, self.loads = work, model, loads
        self.loadings: dict[str, Loading] = (
            like.loadings
            if like
            else {n: Loading(work, m, loads) for n, m in model.members.items()}
        )
        self.bodies: FreeBodies = like.bodies if like else FreeBodies(model, loads, self.loadings)
        self.known: dict[Force, Term] = {}
        self.movements: dict[tuple[str, Direction], Term] = {}
        self.stretches: dict[str, Term] = {}
        self.is_final = True
        self.per = NUMBER  # a unit state's forces are per unit of its load
        self._in_turn = InTurn(work, self.known, self.unknown)

    def own(self, force: Force) -> Force | None:
        """The name that a force has in this state; None where it is zero by a release."""
        if force.kind not in ("N", "V", "M"):
            return force
        return self.bodies.force(force.kind, self.model.members[force.owner], force.place)

    def __getitem__(self, force: Force) -> Term:
        own = self.own(force)
        return ZERO if own is None else self.known[own]

    def set(self, force: Force, formula: Term, label: Phrase) -> None:
        own = self.own(force)
        if own is not None and own not in self.known:
            symbol, dimension, _, is_result = self.unknown(own, label)
            self.known[own] = self.work.step(symbol, formula, dimension, label, is_result)

    def unknown(self, force: Force, label: Phrase) -> Unknown:
        dimension = MOMENT if force.kind == "M" or force[::2] == ("R", "phi") else FORCE
        return Unknown(self.symbol(force), dimension.per(self.per), label, self.is_final)

    def symbol(self, force: Force) -> str:
        kind, owner, place = force
        if kind == "R":
            if place == "phi":
                return f"M_{owner}"
            return reaction_symbol(owner, place) + "′" * bool(self.model.supports[owner].angle)
        if kind.startswith("H"):
            return f"H_{place}{kind[1]}^{owner}"
        member, loading = self.model.members[owner], self.loadings[owner]
        if kind != "M" and not loading.acts(ALONG if kind == "N" else ACROSS):
            return f"{kind}_{owner}"
        symbol = quantity_symbol(Quantity(kind, owner, Fraction(place)), self.model)
        return symbol + "*" * loading.has_point_at(member.length * int(place))

    def settlement(self, node: str, direction: Direction) -> Term:
        moves = (load for load in self.loads if isinstance(load, Settlement) and load.node == node)
        return total(load.movement.get(direction, ZERO) for load in moves)

    def section(self, kind: str, member: Member, x: Term, after: bool = True) -> Term:
        """An inner force at the distance x from the start."""
        loading = self.loadings[member.name]
        if x == member.length and (after or not loading.has_point_at(x)):
            return self[Force(kind, member.name, "1")]
        start = self[Force(kind, member.name, "0")]
        if kind == "N":
            return start - loading.integral(ALONG, 0, x, after)
        if kind == "V":
            return start + loading.integral(ACROSS, 0, x, after)
        return (
            start + self[Force("V", member.name, "0")] * x + loading.integral(ACROSS, 1, x, after)
        )

    def normal_force_area(self, member: Member) -> Term:
        """∫ N dx"""
        start = self[Force("N", member.name, "0")]
        area: Term = start * member.length - self.loadings[member.name].integral(ALONG, 1)
        return area

    def reaction(self, node: str) -> list[Term]:
        """Global x, y and the moment."""
        support = self.model.supports[node]
        held = [
            (self[Force("R", node, d)], axis_of(support, d)) for d in DIRECTIONS if support.holds(d)
        ]
        return [total(size * axis[n] for size, axis in held) for n in range(3)]

    def balance_part(self, forces: Iterable[Force]) -> None:
        self._in_turn.solve(self.bodies.local_equations, forces)

    def balance(self, reactions_first: bool = False) -> None:
        """Find every force that is still unknown from equilibrium."""
        equations = self.bodies.local_equations
        if reactions_first:
            equations = self.bodies.overall_equations() + equations
        if left := self._in_turn.solve(equations, self.bodies.unknowns):
            equations = equations + self._rigid_limit(equations, left)
            arbitrary = Phrase("Rigid parts leave this force open; it is taken as zero")
            free = self._in_turn.rank(equations, left).free
            equations += [Equation(arbitrary, {force: ONE}, ZERO) for force in free]
            self._in_turn.solve_rest(equations, left)

    def _rigid_limit(
        self, equations: list[Equation[Force]], left: list[Force]
    ) -> list[Equation[Force]]:
        """Where equilibrium leaves normal forces open, the members share them as with equal EA."""
        label = Phrase("No change of length between the supports, for equal $EA$")
        echelon, found = self._in_turn.rank(equations, left), []
        for free in echelon.free:
            shares: list[tuple[Force | None, Term]] = []
            for force, size in echelon.unit_solution(free, self.work.arithmetic.one).items():
                if force[::2] == ("N", "0"):
                    unit, member = self.work.constant(size), self.model.members[force.owner]
                    area = self.loadings[member.name].integral(ALONG, 1)
                    shares += [(force, unit * member.length), (None, -unit * area)]
            found.append(equation(label, shares))
        return found

    def redundants(self, preferred: Sequence[Force] = ()) -> list[Force]:
        """Forces whose release leaves a stable, statically determinate structure."""

        def eagerness(force: Force) -> float:
            if force in preferred:
                return 9
            if force.kind == "R":
                return 5 if force.place == "phi" else 2
            if force.kind == "N":
                # Of a truss, a diagonal is cut before a chord.
                member = self.model.members[force.owner]
                return 1 if not member.is_bar else 3.5 if member.cos and member.sin else 3
            return 4 if force.kind == "M" else 0

        unknowns = self.bodies.unknowns
        free = self._in_turn.rank(self.bodies.local_equations, sorted(unknowns, key=eagerness)).free
        return [force for force in dict.fromkeys([*preferred, *unknowns]) if force in free]
