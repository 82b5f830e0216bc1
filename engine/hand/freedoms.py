"""The independent displacements of a structure, and how every other one follows from them."""

from collections.abc import Iterator
from typing import NamedTuple

from engine.arithmetic import FLOATS, Scalar
from engine.assembly import System
from engine.dimension import ANGLE, LENGTH, MOMENT, Dimension
from engine.echelon import Echelon
from engine.hand.blocks import Mark
from engine.hand.core import Core
from engine.hand.inputs import in_values
from engine.hand.state import State
from engine.hand.term import ZERO, Term, total
from engine.hand.work import Work
from engine.model import DIRECTIONS, Direction
from engine.phrase import Phrase
from engine.tape.functions import as_float

# A node and its direction, a member and "psi", or a rigid body and "turn".
Place = tuple[str, str]
Shape = dict[Place, Term]


class Freedom(NamedTuple):
    symbol: str
    place: Place
    sign: int
    shape: Shape  # what moves when this one is 1 and the others are 0

    @property
    def dimension(self) -> Dimension:
        return LENGTH if self.place[1] in ("x", "y") else ANGLE

    @property
    def label(self) -> Phrase:
        owner, way = self.place
        return {
            "x": Phrase("Horizontal displacement of {node}", node=owner),
            "y": Phrase("Vertical displacement of {node}", node=owner),
            "phi": Phrase("Rotation of {node}", node=owner),
            "psi": Phrase("Chord rotation of {member}", member=owner),
            "turn": Phrase("Rotation of the rigid body"),
        }[way]

    @property
    def force(self) -> Dimension:
        return MOMENT.per(self.dimension.without_angle())


class Freedoms:
    def __init__(self, work: Work, core: Core, z_down: bool, by_chords: bool = False) -> None:
        """`by_chords` measures a sway by a chord rotation in place of a displacement."""
        self.work, self.model = work, core.model
        self.system = System(in_values(core.model, work))
        self.places: list[Place] = [
            (dof.owner, "turn" if dof.of_body else dof.direction) for dof in self.system.dofs
        ]
        chords = [(name, "psi") for name in core.model.members]
        moves = [place for place in self.places if place[1] in ("x", "y")][::-1]
        turns = [place for place in self.places if place[1] not in ("x", "y")][::-1]
        order = moves + chords[::-1] + turns if by_chords else chords + moves + turns
        self._echelon = Echelon([*self._rigid_rows(), *self._chord_rows(core)], order)
        self.free = [
            self._freedom(place, z_down)
            for place in self.places + chords
            if place in self._echelon.free
        ]

    def _rigid_rows(self) -> Iterator[dict[Place, Scalar]]:
        for number, link in enumerate(self.system.links):
            if link.flexibility == 0:
                row = {self.places[dof]: value for dof, value in link.row.items()}
                yield {**row, (str(number), "imposed"): -self.work.arithmetic.one}

    def _chord_rows(self, core: Core) -> Iterator[dict[Place, Scalar]]:
        for name, member in self.system.model.members.items():
            start = {(member.start, "x"): -member.sin, (member.start, "y"): member.cos}
            end = {(member.end, "x"): member.sin, (member.end, "y"): -member.cos}
            yield {(name, "psi"): member.length, **start, **end}
            # How far a sliding end moves across changes no force, so it is held.
            if name in core.sliding.values():
                yield {(name, "psi"): member.length}

    def _shape(self, place: Place, sign: int = 1) -> Shape:
        values = self._echelon.unit_solution(place, self.work.arithmetic.one)
        shape = {other: self.work.constant(value * sign) for other, value in values.items()}
        if place[1] in ("phi", "psi", "turn") and self.work.arithmetic is FLOATS:
            shape |= {other: self._as_lever_arm(other, size) for other, size in shape.items()}
        elif self.work.arithmetic is FLOATS:
            for name, member in self.model.members.items():
                turn = shape.get((name, "psi"), ZERO) * member.length
                if abs(turn) == 1:
                    shape[name, "psi"] = round(as_float(turn)) / member.length
        for node in self.model.nodes:
            if len(bodies := self.model.bodies_at(node)) == 1 and (bodies[0], "turn") in shape:
                shape[node, "phi"] = shape[bodies[0], "turn"]
        return shape

    def _as_lever_arm(self, place: Place, size: Term) -> Term:
        """What a unit rotation moves is mostly a distance between nodes, which has symbols."""
        node, way = place
        if way not in ("x", "y"):
            return size
        here = self.model.nodes[node]
        arms = (to.y - here.y if way == "x" else here.x - to.x for to in self.model.nodes.values())
        return next((arm for arm in arms if arm == size), size)

    def _freedom(self, place: Place, z_down: bool) -> Freedom:
        owner, way = place
        letter = {"x": "u", "y": "w" if z_down else "v", "turn": "phi"}.get(way, way)
        sign = -1 if letter == "w" else 1
        name = self.model.bodies[owner][0] if way == "turn" else owner
        return Freedom(f"{letter}_{name}", place, sign, self._shape(place, sign))

    def mark(self, freedom: Freedom, symbol: str) -> Mark:
        owner, way = freedom.place
        if way == "psi":
            return Mark(symbol, way, self.model.members[owner].start, owner)
        if way == "turn":
            return Mark(symbol, "phi", self.model.bodies[owner][0])
        return Mark(symbol, way, owner, way=freedom.sign * (1j if way == "y" else 1))

    def imposed(self, state: State) -> Shape:
        """What settlements and the rigid members' own deformations move while the rest is held."""
        moved: dict[Place, list[Term]] = {}
        for number, amount in self._deformations(state):
            if amount and self.system.links[number].flexibility == 0:
                for place, share in self._shape((str(number), "imposed")).items():
                    moved.setdefault(place, []).append(share * amount)
        return {place: total(shares) for place, shares in moved.items() if place[1] != "imposed"}

    def _deformations(self, state: State) -> Iterator[tuple[int, Term]]:
        for (node, direction), number in self.system.support_links.items():
            yield number, state.settlement(node, direction)
        for name, element in self.system.elements.items():
            loading, length = state.loadings[name], self.model.members[name].length
            for number, mode in enumerate(element.modes, self.system.first_link[name]):
                N, V, M = map(self.work.constant, mode.start)
                bent = loading.curvature * length * (M + V * length / 2)
                yield number, N * (loading.heat + loading.misfit) + bent

    def combined(self, sizes: list[Term], imposed: Shape, place: Place) -> Term:
        shares = (x * free.shape.get(place, ZERO) for x, free in zip(sizes, self.free, strict=True))
        return total([*shares, imposed.get(place, ZERO)])

    def springs(self) -> Iterator[tuple[str, Direction, Term]]:
        for node, support in self.model.supports.items():
            yield from (
                (node, way, support.springs[way]) for way in DIRECTIONS if way in support.springs
            )
