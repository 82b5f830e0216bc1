"""From a solved state to any quantity that is asked for."""

from dataclasses import replace
from fractions import Fraction

from engine.dimension import LENGTH, OF_QUANTITY
from engine.element import Element, Section
from engine.errors import UnsupportedError
from engine.extremes import extreme
from engine.hand.free_bodies import Force
from engine.hand.inputs import in_values
from engine.hand.loading import ACROSS, ALONG
from engine.hand.state import State
from engine.hand.term import ZERO, Term, total
from engine.hand.virtual_work import movement_by_unit_load
from engine.model import Direction, Member, MemberLoad
from engine.phrase import Phrase
from engine.quantity import EXTREMES, INNER_FORCES, REACTIONS, Quantity
from engine.symbols import quantity_symbol
from engine.tape.functions import as_float

_WAYS: dict[str, Direction] = {"u": "x", "v": "y", "w": "y", "phi": "phi"}


class Answers:
    def __init__(self, state: State) -> None:
        self.state, self.work, self.model = state, state.work, state.model
        self._places: dict[Quantity, Term] = {}

    def formula(self, quantity: Quantity) -> tuple[Term, Phrase]:
        kind, target = quantity.kind, quantity.target
        if kind in REACTIONS:
            x, y, moment = self.state.reaction(target)
            return {"Rx": x, "Ry": y, "Rz": -y, "Rm": moment}[kind], Phrase(
                "Reaction, along the global axes"
            )
        if not quantity.is_on_member:
            return self.movement(target, kind), Phrase("Asked for")
        member = self.model.members[target]
        if kind == "dL":
            return self._stretch(member, member.length), Phrase(
                "Equation of {member}", member=target
            )
        if quantity.extreme:
            x, after = self._extreme_place(quantity, member)
            if quantity.wants_place:
                return x, Phrase("Place of the extreme")
        else:
            at = Fraction(1, 2) if quantity.at is None else quantity.at
            x, after = (
                member.length * at.numerator / at.denominator,
                at == 0 or quantity.side == "+",
            )
        if kind == "sigma" and member.area is not None:
            return self.state.section("N", member, x, after) / member.area, Phrase(
                "Force over area"
            )
        if kind in INNER_FORCES:
            return self.state.section(kind, member, x, after), Phrase(
                "Section through {member}", member=target
            )
        return self._inside(kind, member, x), Phrase("Deflection line of {member}", member=target)

    def step(self, quantity: Quantity) -> Term:
        """A step under the quantity's own symbol; an earlier one if there is one."""
        symbol = quantity_symbol(quantity, self.model)
        formula, label = self.formula(quantity)
        earlier = self.work.steps.get(formula.name[1]) if formula.name else None
        if earlier and earlier.symbol == symbol and formula.name == (1, earlier.key):
            return formula
        dimension = LENGTH if quantity.wants_place else OF_QUANTITY[quantity.kind]
        self.work.step(symbol, formula, dimension, label)
        return next(reversed(self.work.steps.values())).result

    def movement(self, node: str, kind: str) -> Term:
        way, support, known = _WAYS[kind], self.model.supports.get(node), self.state.movements
        if (node, way) not in known:
            if support and way in support.fix and (way == "phi" or not support.angle):
                known[node, way] = self.state.settlement(node, way)
            else:
                size = movement_by_unit_load(self.state, Quantity(kind, node), f"{kind}_{node}")
                known[node, way] = -size if kind == "w" else size
        return -known[node, way] if kind == "w" else known[node, way]

    def _stretch(self, member: Member, x: Term) -> Term:
        loading = self.state.loadings[member.name]
        if x == member.length and member.name in self.state.stretches:
            return self.state.stretches[member.name]
        area = self.state[Force("N", member.name, "0")] * x - loading.integral(ALONG, 1, x)
        elastic = ZERO if member.EA is None else area / member.EA
        return total([elastic, (loading.heat + loading.misfit) * x / member.length])

    def _bend(self, member: Member, x: Term, order: int) -> Term:
        """The curvature integrated once or twice from the start."""
        loading = self.state.loadings[member.name]
        M, V = (self.state[Force(kind, member.name, "0")] for kind in "MV")
        span = x**order / order
        area = M * span + V * span * x / (order + 1) + loading.integral(ACROSS, order + 1, x)
        return total([ZERO if member.EI is None else area / member.EI, loading.curvature * span])

    def _local(self, node: str, x: Term, y: Term) -> Term:
        return total(
            share * self.movement(node, kind) for kind, share in (("u", x), ("v", y)) if share
        )

    def _inside(self, kind: str, member: Member, x: Term) -> Term:
        cos, sin, length, name = member.cos, member.sin, member.length, member.name
        slides = [node for node, releases in member.ends() if "V" in releases]
        if not slides:
            chord = self._local(member.end, -sin, cos) - self._local(member.start, -sin, cos)
            slope = (chord - self._bend(member, length, 2)) / length
        elif "M" not in member.release_start:
            slope = self.movement(member.start, "phi")
        else:
            slope = self.movement(member.end, "phi") - self._bend(member, length, 1)
        label = Phrase("Slope of {member} at {node}", member=name, node=member.start)
        slope = self.work.named(f"phi_{member.start}^{name}", slope, OF_QUANTITY["phi"], label)
        if kind == "phi":
            return slope + self._bend(member, x, 1)
        if slides == [member.start]:
            start = (
                self._local(member.end, -sin, cos) - slope * length - self._bend(member, length, 2)
            )
        else:
            start = self._local(member.start, -sin, cos)
        across = start + slope * x + self._bend(member, x, 2)
        share_along, share_across = {"u": (cos, -sin), "v": (sin, cos), "w": (-sin, -cos)}[kind]
        along = ZERO
        if share_along and "N" in member.release_start:
            along = self._local(member.end, cos, sin) - self._stretch(member, length)
        elif share_along:
            along = self._local(member.start, cos, sin)
        return total([share_along * (along + self._stretch(member, x)), share_across * across])

    def _extreme_place(self, quantity: Quantity, member: Member) -> tuple[Term, bool]:
        if quantity.kind not in INNER_FORCES:
            raise UnsupportedError("the largest deflection is not worked by hand.")
        work, state = self.work, self.state
        values = in_values(replace(self.model, loads=tuple(state.loads)), work)
        loads = [x for x in values.loads if isinstance(x, MemberLoad) and x.member == member.name]
        element = Element(values.members[member.name], loads, work.arithmetic)
        start = Section(*(work.scalar(state[Force(kind, member.name, "0")]) for kind in "NVM"))
        curve = element.M(start) if quantity.kind in "VM" else element.N(start)
        curve = curve.derivative() if quantity.kind == "V" else curve
        place, size = extreme(curve, EXTREMES[quantity.extreme])
        key = replace(quantity, wants_place=True)
        if key not in self._places:
            self._places[key] = self._place(key, member, work.constant(place))
        nearer_after = abs(as_float(curve.at(place) - size)) <= abs(
            as_float(curve.at(place, after=False) - size)
        )
        x = self._places[key]
        return x, x == 0 or (nearer_after and x != member.length)

    def _place(self, quantity: Quantity, member: Member, x: Term) -> Term:
        """An end or a load's place if it is one; or where V is zero under a uniform load."""
        loading = self.state.loadings[member.name]
        edges = [ZERO, member.length, *(point.at for point in loading.points)]
        edges += [edge for line in loading.lines for edge in (line.start, line.end)]
        if (edge := next((edge for edge in edges if edge == x), None)) is not None:
            return edge
        acting = [
            line
            for line in loading.lines
            if as_float(line.start) < as_float(x) < as_float(line.end)
        ]
        if quantity.kind == "M" and all(line.first is line.last for line in acting):
            left = max((edge for edge in edges if as_float(edge) < as_float(x)), key=as_float)
            intensity = total(line.first[ACROSS] for line in acting)
            if intensity:
                x = left - self.state.section("V", member, left) / intensity
        label = Phrase("Where the slope of the diagram is zero")
        return self.work.step(quantity_symbol(quantity, self.model), x, LENGTH, label)
