"""The pole plan of a mechanism with one motion, worked from the rigid motion of each part."""

from collections.abc import Iterator

from engine.dimension import LENGTH, NUMBER
from engine.hand.blocks import Picture
from engine.hand.equations import Equation, InTurn, equation
from engine.hand.free_bodies import axis_of
from engine.hand.freedoms import Place, Shape
from engine.hand.inputs import in_values
from engine.hand.term import ONE, ZERO, Term
from engine.hand.work import Unknown, Work
from engine.kinematics.motions import Motion, PartMotion, free_motions, only_motion
from engine.kinematics.skeleton import hinged_skeleton
from engine.model import DIRECTIONS, Model
from engine.phrase import Phrase, Symbol
from engine.tape.functions import as_float

Share = tuple[Place | None, Term]


def chord_motion(work: Work, skeleton: Model, shape: Shape) -> Motion:
    """A shape of the nodes as a motion of the chords between them, to be drawn."""
    model = in_values(skeleton, work)

    def value(*place: str) -> float:
        return as_float(shape.get((place[0], place[1]), ZERO))

    nodes = {node: (value(node, "x"), value(node, "y")) for node in model.nodes}
    turns = [
        (n, m.end if "N" in m.release_start else m.start, "psi") for n, m in model.members.items()
    ]
    parts = {}
    for name, node, way in turns + [(n, corners[0], "turn") for n, corners in model.bodies.items()]:
        (u, v), (x, y), psi = nodes[node], map(as_float, model.nodes[node]), value(name, way)
        parts[name] = PartMotion(u + y * psi, v - x * psi, psi)
    return Motion(model, nodes, parts)


class PolePlan:
    """All movements are per unit rotation of the part `reference`."""

    def __init__(self, work: Work, model: Model, reference: str | None) -> None:
        values = in_values(model, work)
        motion = only_motion(values)
        self.work, self.model = work, model if free_motions(values) else hinged_skeleton(model)
        turning = [name for name, part in motion.parts.items() if part.psi]
        self.reference = reference or next(iter(turning), None)
        work.heading(Phrase("Pole plan"))
        work.add(
            Phrase(
                "A pinned support is a main pole, and a hinge is a relative pole. A roller puts "
                "the "
                "main pole on its normal. The main poles of two parts lie on one line with their "
                "relative pole, which a shear or axial release sends to infinity."
            )
        )
        work.add(Picture(Phrase("Poles and the displaced shape"), self.model, motion=motion))
        self.known: dict[Place, Term] = {}
        if self.reference is not None:
            self._move(self.reference)

    def _move(self, reference: str) -> None:
        work = self.work
        work.heading(Phrase("Motion of the parts"))
        work.add(
            Phrase(
                "Let {symbol} = 1, counter-clockwise. Two points of a rigid part move by "
                "$u_P = u_A - (y_P - y_A)*psi$ and $v_P = v_A + (x_P - x_A)*psi$.",
                symbol=Symbol(f"psi_{reference}"),
            )
        )
        equations = list(self._equations())
        self.known[reference, "psi"] = ONE
        for held in (e for e in equations if len(e.factors) == 1):
            self.known.update(dict.fromkeys(held.factors, ZERO))
        places = dict.fromkeys(place for each in equations for place in each.factors)
        InTurn(work, self.known, _describe).solve_rest(equations, list(places))

    def _equations(self) -> Iterator[Equation[Place]]:
        model = self.model
        rigid: dict[str, list[str]] = {node: [] for node in model.nodes}
        for name, member in model.members.items():
            for node, releases in member.ends():
                rigid[node] += [name] * ("M" not in releases)
            slides: set[str] = {
                force for _, releases in member.ends() for force in releases - {"M"}
            }
            yield from self._part(name, member.start, member.end, slides)
        for body, (first, *others) in model.bodies.items():
            for corner in (first, *others):
                rigid[corner] += [body] * (len(model.bodies_at(corner)) == 1)
            yield from (e for other in others for e in self._part(body, first, other, set()))
        for node, parts in rigid.items():
            for part in parts[1:]:
                label = Phrase("No hinge at {node}", node=node)
                yield equation(label, [((part, "psi"), ONE), ((parts[0], "psi"), -ONE)])
        for node, support in model.supports.items():
            places = [(node, "x"), (node, "y"), *((part, "psi") for part in rigid[node][:1])]
            for way in filter(support.holds, DIRECTIONS):
                shares = zip(places, axis_of(support, way), strict=False)
                yield equation(Phrase("Support at {node}", node=node), shares)

    def _part(self, name: str, start: str, end: str, slides: set[str]) -> Iterator[Equation[Place]]:
        dx, dy = (
            b - a for a, b in zip(self.model.nodes[start], self.model.nodes[end], strict=True)
        )
        # Along a release, the two nodes are free of each other.
        ways = [(ONE, ZERO), (ZERO, ONE)]
        if slides:
            member = self.model.members[name]
            ways = [(member.cos, member.sin)] * ("N" not in slides) + [
                (-member.sin, member.cos)
            ] * ("V" not in slides)
        for x, y in ways:
            shares: list[Share] = [
                ((end, "x"), x),
                ((end, "y"), y),
                ((start, "x"), -x),
                ((start, "y"), -y),
            ]
            yield equation(
                Phrase("{part} is rigid", part=name), [*shares, ((name, "psi"), dy * x - dx * y)]
            )

    def moved(self, node: str, way: str) -> Term:
        return self.known.get((node, way), ZERO)

    def part_motion(self, name: str) -> tuple[Term, Term, Term]:
        """As in PartMotion."""
        psi, nodes = self.moved(name, "psi"), self.model.nodes

        def from_node(node: str) -> tuple[Term, Term]:
            return self.moved(node, "x") + nodes[node].y * psi, self.moved(node, "y") - nodes[
                node
            ].x * psi

        if name in self.model.bodies:
            return *from_node(self.model.bodies[name][0]), psi
        member = self.model.members[name]
        carriers = [member.end if force in member.release_start else member.start for force in "NV"]
        if carriers[0] == carriers[1]:
            return *from_node(carriers[0]), psi
        (u_1, v_1), (u_2, v_2), cos, sin = *map(from_node, carriers), member.cos, member.sin
        along, across = u_1 * cos + v_1 * sin, v_2 * cos - u_2 * sin
        return along * cos - across * sin, along * sin + across * cos, psi


def _describe(place: Place, label: Phrase) -> Unknown:
    letter = {"x": "u", "y": "v"}.get(place[1], place[1])
    return Unknown(f"{letter}_{place[0]}", NUMBER if letter == "psi" else LENGTH, label, True)
