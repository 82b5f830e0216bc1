"""Bars and rigid bodies: equilibrium, the bars' own equations, and compatibility."""

from collections.abc import Iterator, Sequence

from engine.dimension import ANGLE, LENGTH, NUMBER
from engine.errors import UnsupportedError
from engine.hand.blocks import Relation
from engine.hand.core import Core
from engine.hand.displacement_method import DisplacementMethod
from engine.hand.equations import Equation, InTurn, equation
from engine.hand.free_bodies import Force, axis_of
from engine.hand.freedoms import Freedoms, Place, Shape
from engine.hand.loading import ALONG, Loading
from engine.hand.state import State
from engine.hand.term import ONE, ZERO, Term, total
from engine.hand.work import Unknown, placeholder
from engine.model import DIRECTIONS, Load, Member
from engine.phrase import Phrase, Symbol
from engine.straight import is_straight

MAX_UNKNOWNS = 12
_BAR_EQUATION = Phrase("Each bar obeys $dL = l*(N/EA + alpha_T*dT) + dL0$.")


class BarMethod(DisplacementMethod):
    def prepare(self) -> None:
        if beams := [name for name, member in self.model.members.items() if not member.is_bar]:
            raise UnsupportedError(
                f"this method is for bars and rigid bodies, but {beams[0]} is a beam."
            )
        self.work.heading(Phrase("Determinacy"))
        if is_straight(self.model) and len(self.model.members) > 1:
            self.work.add(
                Phrase(
                    "Across the bar nothing acts. A roller at each step keeps it straight, and is "
                    "counted here."
                )
            )
        self.is_determinate = not self._count()
        if self.is_determinate:
            self.work.add(Phrase("Equilibrium alone gives the forces. Heat and misfit cause none."))
            return
        self.work.add(
            Phrase("Equilibrium is not enough. The displacements are taken as the unknowns.")
        )
        self.core = Core(self.model, hinges=False, slides=False)
        self.freedoms = Freedoms(self.work, self.core, z_down=bool(self.options.z_down))
        if len(self.freedoms.free) > MAX_UNKNOWNS:
            raise UnsupportedError(f"the truss has more than {MAX_UNKNOWNS} unknown displacements.")
        self.bars = [bar for bar in self.model.members.values() if bar.EA is not None]
        self._show_compatibility()
        self.K = []

    def _count(self) -> Term:
        work, model = self.work, self.model

        def count(symbol: str, number: int, label: Phrase) -> Term:
            return work.step(symbol, Term.whole(number), NUMBER, label) if number else ZERO

        holds = sum(len(s.fix) + len(s.springs) for s in model.supports.values())
        shared = [len(model.bodies_at(node)) for node in model.nodes]
        locked = sum(
            s.holds("phi") and len(model.bodies_at(n)) != 1 for n, s in model.supports.items()
        )
        joints = count(
            "K", sum(number != 1 for number in shared), Phrase("Joints, with two equations each")
        )
        bodies = count("B", len(model.bodies), Phrase("Rigid bodies, with three equations each"))
        bars = count("S", len(model.members), Phrase("Bars"))
        reactions = count("L", holds - locked, Phrase("Reactions"))
        pins = count(
            "G", 2 * sum(n for n in shared if n > 1), Phrase("Forces between pins and bodies")
        )
        degree = reactions + bars + pins - 2 * joints - 3 * bodies
        return work.step("n", degree, NUMBER, Phrase("Degree of static indeterminacy"))

    def _stretch(self, bar: Member, shape: Shape) -> Term:
        u, v = (shape.get((bar.end, way), ZERO) - shape.get((bar.start, way), ZERO) for way in "xy")
        stretch: Term = bar.cos * u + bar.sin * v
        return stretch or ZERO

    def _show_compatibility(self) -> None:
        work, free = self.work, self.freedoms.free
        work.heading(Phrase("Compatibility"))
        if self.model.bodies:
            work.add(
                Phrase(
                    "A point P of a rigid body moves by $u_P = u_A - (y_P - y_A)*phi$ and $v_P = "
                    "v_A + (x_P - x_A)*phi$."
                )
            )
        for bar in self.bars:
            right = total(self._stretch(bar, f.shape) * placeholder(f.symbol) for f in free)
            work.add(
                Relation(
                    Phrase("Compatibility of {member}", member=bar.name),
                    placeholder(f"dL_{bar.name}"),
                    right,
                )
            )

    def _show_equilibrium(self, state: State, nodal: dict[str, list[Term]]) -> None:
        work, free = self.work, self.freedoms.free
        work.heading(Phrase("Equilibrium"))
        for freedom in free:
            shares = [
                self._stretch(bar, freedom.shape) * placeholder(f"N_{bar.name}")
                for bar in self.bars
            ]
            for node, way, _ in self.freedoms.springs():
                reaction = placeholder(state.symbol(Force("R", node, way)))
                shares.append(-self.along_spring(freedom.shape, node, way) * reaction)
            label = Phrase(
                "Equilibrium in the direction of {symbol}", symbol=Symbol(freedom.symbol)
            )
            work.add(Relation(label, total(shares), self.nodal_work(freedom, nodal)))
        work.heading(Phrase("Equilibrium in terms of the displacements"))
        work.add(_BAR_EQUATION)
        work.add(
            Phrase(
                "Solved for $N$ and put into the equations of equilibrium, this gives $K*D = F$."
            )
        )
        if not self.K:
            self.assemble()

    def stiffness(self, i: int, j: int) -> Term:
        first, second = (self.freedoms.free[n].shape for n in (i, j))
        return total(
            b.EA / b.length * self._stretch(b, first) * self._stretch(b, second) for b in self.bars
        )

    def solve(self, loads: Sequence[Load]) -> State:
        state = State(self.work, self.model, loads)
        return self._by_equilibrium(state) if self.is_determinate else self._by_displacements(state)

    def _force(self, bar: Member, loading: Loading, stretch: Term) -> Term:
        """At the start."""
        elastic = bar.EA / bar.length * (stretch - loading.heat - loading.misfit)
        force: Term = elastic + loading.integral(ALONG, 1) / bar.length
        return force

    def _by_displacements(self, state: State) -> State:
        nodal, loadings = self.core.loads(state)
        imposed, right = self.freedoms.imposed(state), []
        for name, loading in loadings.items():
            bar, pull = self.model.members[name], loading.integral(ALONG, 0)
            nodal[bar.end] = [
                x + pull * way
                for x, way in zip(nodal[bar.end], (bar.cos, bar.sin, ZERO), strict=True)
            ]
        self._show_equilibrium(state, nodal)
        for number, freedom in enumerate(self.freedoms.free):
            held = (
                self._force(bar, loadings[bar.name], self._stretch(bar, imposed))
                * self._stretch(bar, freedom.shape)
                for bar in self.bars
            )
            inner = total([*held, self.spring_work(freedom, state, imposed)])
            right.append(self.right_side(number, self.nodal_work(freedom, nodal) - inner))
        self.work.heading(Phrase("Displacements and bar forces"))
        moved = self.displace(state, right, imposed)
        for bar in self.bars:
            label = Phrase("Compatibility of {member}", member=bar.name)
            stretch = self.work.step(
                f"dL_{bar.name}", self._stretch(bar, moved), LENGTH, label, True
            )
            state.stretches[bar.name] = stretch
            label = Phrase("Equation of {member}", member=bar.name)
            state.set(
                Force("N", bar.name, "0"), self._force(bar, loadings[bar.name], stretch), label
            )
        return self.finish(state, moved)

    def _by_equilibrium(self, state: State) -> State:
        work = self.work
        work.heading(Phrase("Equilibrium"))
        state.balance(reactions_first=sum(f.kind == "R" for f in state.bodies.unknowns) == 3)
        work.heading(Phrase("Changes of length"))
        work.add(_BAR_EQUATION)
        for name, bar in self.model.members.items():
            elastic = ZERO if bar.EA is None else state.normal_force_area(bar) / bar.EA
            formula = elastic + state.loadings[name].heat + state.loadings[name].misfit
            label = Phrase("Equation of {member}", member=name)
            state.stretches[name] = work.step(f"dL_{name}", formula, LENGTH, label, True)
        work.heading(Phrase("Displacements"))
        work.add(
            Phrase(
                "The ends of each bar move apart by its change of length. Start at the supports."
            )
        )
        self._fit_together(state)
        return state

    def _fit_together(self, state: State) -> None:
        model = self.model
        equations = list(self._compatibility(state))
        known: dict[Place, Term] = {}
        for fixed in (e for e in equations if len(e.factors) == 1 and e.constant.literal == 0):
            known.update(dict.fromkeys(fixed.factors, ZERO))

        def describe(place: Place, label: Phrase) -> Unknown:
            if place[1] == "turn":
                return Unknown(f"phi_{model.bodies[place[0]][0]}", ANGLE, label, True)
            return Unknown(f"{'u' if place[1] == 'x' else 'v'}_{place[0]}", LENGTH, label, True)

        places = [(node, way) for node in model.nodes for way in "xy"]
        InTurn(self.work, known, describe).solve_rest(
            equations, places + [(b, "turn") for b in model.bodies]
        )
        for node in model.nodes:
            turns = [known[body, "turn"] for body in model.bodies_at(node)]
            moves = known[node, "x"], known[node, "y"], turns[0] if turns else ZERO
            state.movements.update(
                ((node, way), x) for way, x in zip(DIRECTIONS, moves, strict=True)
            )

    def _compatibility(self, state: State) -> Iterator[Equation[Place]]:
        model = self.model
        for node, support in model.supports.items():
            for way in filter(support.holds, DIRECTIONS):
                given = state.settlement(node, way)
                if way in support.springs:
                    given -= state[Force("R", node, way)] / support.springs[way]
                x, y, turn = axis_of(support, way)
                shares: list[tuple[Place | None, Term]] = [((node, "x"), x), ((node, "y"), y)]
                if len(bodies := model.bodies_at(node)) == 1:
                    shares.append(((bodies[0], "turn"), turn))
                yield equation(Phrase("Support at {node}", node=node), [*shares, (None, -given)])
        for name, bar in model.members.items():
            ends = (bar.end, ONE), (bar.start, -ONE)
            shares = [
                ((node, way), s * x)
                for node, s in ends
                for way, x in (("x", bar.cos), ("y", bar.sin))
            ]
            label = Phrase("Compatibility of {member}", member=name)
            yield Equation(label, equation(label, shares).factors, -state.stretches[name])
        for body, corners in model.bodies.items():
            for number, first in enumerate(corners):
                for second in corners[number + 1 :]:
                    dx, dy = (
                        b - a for a, b in zip(model.nodes[first], model.nodes[second], strict=True)
                    )
                    label = Phrase(
                        "Rigid body between {first} and {second}", first=first, second=second
                    )
                    for axis, arm in ("x", dy), ("y", -dx):
                        yield equation(
                            label,
                            [((second, axis), ONE), ((first, axis), -ONE), ((body, "turn"), arm)],
                        )
