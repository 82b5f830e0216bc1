"""The unknown forces of a structure, and the equations of equilibrium between them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from engine.hand.equations import Equation, equation
from engine.hand.loading import ACROSS, ALONG, Loading, parts_in
from engine.hand.term import ONE, ZERO, Term, total
from engine.model import DIRECTIONS, Direction, Load, Member, Model, NodalLoad, Node, Support
from engine.phrase import Phrase
from engine.tape.functions import as_float


class Force(NamedTuple):
    """N, V or M at the end "0" or "1" of a member, outside any load that acts there.

    Or R, a support's reaction in one of its own directions; or Hx and Hy, what the pin `place`
    exerts on the body `owner`.
    """

    kind: str
    owner: str
    place: str


class Action(NamedTuple):
    """Per unit of the unknown `force`, or as it stands if there is none."""

    force: Force | None
    at: Node
    x: Term
    y: Term
    couple: Term


def axis_of(support: Support, direction: Direction) -> tuple[Term, Term, Term]:
    if direction == "phi":
        return ZERO, ZERO, ONE
    return (
        (support.cos, support.sin, ZERO) if direction == "x" else (-support.sin, support.cos, ZERO)
    )


class FreeBodies:
    def __init__(self, model: Model, loads: Sequence[Load], loadings: dict[str, Loading]) -> None:
        self.model, self.loadings = model, loadings
        self.outer: defaultdict[str, list[Action]] = defaultdict(list)  # on each node
        self.inner: defaultdict[str, list[Action]] = defaultdict(list)
        for node, support in model.supports.items():
            for direction in filter(support.holds, DIRECTIONS):
                force = Force("R", node, direction)
                self.outer[node].append(
                    Action(force, model.nodes[node], *axis_of(support, direction))
                )
        for load in loads:
            if isinstance(load, NodalLoad):
                action = Action(None, model.nodes[load.node], load.Fx, load.Fy, load.M)
                self.outer[load.node].append(action)
        for member in model.members.values():
            self.inner[member.start] += self.end_actions(member, "0")
            self.inner[member.end] += self.end_actions(member, "1")

    def force(self, kind: str, member: Member, end: str) -> Force | None:
        """None where it is released. A force that does not change has one name for both ends."""
        if member.is_bar and kind != "N":
            return None
        releases = member.release_start if end == "0" else member.release_end
        if kind != "M" and not self.loadings[member.name].acts(ALONG if kind == "N" else ACROSS):
            releases, end = member.release_start | member.release_end, "0"
        return None if kind in releases else Force(kind, member.name, end)

    def end_actions(self, member: Member, end: str) -> list[Action]:
        """What this end exerts on its node."""
        sign, node = (ONE, member.start) if end == "0" else (-ONE, member.end)
        cos, sin = sign * member.cos, sign * member.sin
        ways = {"N": (cos, sin, ZERO), "V": (sin, -cos, ZERO), "M": (ZERO, ZERO, sign)}
        forces = ((self.force(kind, member, end), way) for kind, way in ways.items())
        return [Action(force, self.model.nodes[node], *way) for force, way in forces if force]

    def member_loads(self, member: Member) -> Iterator[Action]:
        (x, y), cos, sin = self.model.nodes[member.start], member.cos, member.sin
        for at, (along, across), couple in self.loadings[member.name].resultants():
            place = Node(x + at * cos, y + at * sin)
            twelfths = parts_in(as_float(at), as_float(member.length), 12)
            if twelfths is not None and at * 12 == member.length * twelfths:
                # In the nodes' own symbols, so that lever arms come out short.
                ends = zip((x, y), self.model.nodes[member.end], strict=True)
                place = Node(*(a + (b - a) * twelfths / 12 for a, b in ends))
            yield Action(
                None, place, along * cos - across * sin, along * sin + across * cos, couple
            )

    @cached_property
    def unknowns(self) -> list[Force]:
        actions = [a for group in (self.outer, self.inner) for acts in group.values() for a in acts]
        pins = [a for body in self.model.bodies for a in self._pin_actions(body)]
        return list(dict.fromkeys(action.force for action in actions + pins if action.force))

    def _pin_actions(self, body: str) -> list[Action]:
        return [
            Action(Force(kind, body, node), self.model.nodes[node], *way)
            for node in self.model.bodies[body]
            if len(self.model.bodies_at(node)) > 1
            for kind, way in (("Hx", (ONE, ZERO, ZERO)), ("Hy", (ZERO, ONE, ZERO)))
        ]

    @cached_property
    def local_equations(self) -> list[Equation[Force]]:
        """Of every member, rigid body and joint. Together they are complete."""
        members = [e for member in self.model.members.values() for e in self._of_member(member)]
        bodies = [e for body in self.model.bodies for e in self._of_body(body)]
        lone = [node for node in self.model.nodes if len(self.model.bodies_at(node)) != 1]
        return members + bodies + [e for node in lone for e in self._of_joint(node)]

    def _of_member(self, member: Member) -> Iterator[Equation[Force]]:
        loading, name = self.loadings[member.name], member.name

        def change(label: Phrase, kind: str, *gains: tuple[Force | None, Term]) -> Equation[Force]:
            ends = [(self.force(kind, member, "0"), ONE), (self.force(kind, member, "1"), -ONE)]
            return equation(label, [*(pair for pair in ends if pair[0]), *gains])

        yield change(
            Phrase("Forces along {member}", member=name), "N", (None, -loading.integral(ALONG, 0))
        )
        if not member.is_bar:
            label = Phrase("Forces across {member}", member=name)
            yield change(label, "V", (None, loading.integral(ACROSS, 0)))
            shear = self.force("V", member, "0")
            gains = [(shear, member.length)] * bool(shear) + [(None, loading.integral(ACROSS, 1))]
            label = Phrase("Moments on {member} about {node}", member=name, node=member.end)
            yield change(label, "M", *gains)

    def _of_body(self, body: str) -> Iterator[Equation[Force]]:
        corners = self.model.bodies[body]
        own = [node for node in corners if len(self.model.bodies_at(node)) == 1]
        actions = [a for node in own for a in self.inner[node] + self.outer[node]]
        yield from self._of_part(
            Phrase("the rigid body"), actions + self._pin_actions(body), corners
        )

    def _of_joint(self, node: str) -> Iterator[Equation[Force]]:
        actions = self.inner[node] + self.outer[node]
        for body in self.model.bodies_at(node):
            pins = [a for a in self._pin_actions(body) if a.force and a.force.place == node]
            actions += [pin._replace(x=-pin.x, y=-pin.y) for pin in pins]
        yield from self._of_part(Phrase("joint {node}", node=node), actions, ())
        label = Phrase("Moments on joint {node}", node=node)
        yield equation(label, [(action.force, action.couple) for action in actions])
        for member in self.model.members.values():
            if node in (member.start, member.end) and member.cos and member.sin:
                label = Phrase(
                    "Forces on joint {node} across {member}", node=node, member=member.name
                )
                yield _projected(label, actions, -member.sin, member.cos, member.name, "V")
                label = Phrase(
                    "Forces on joint {node} along {member}", node=node, member=member.name
                )
                yield _projected(label, actions, member.cos, member.sin, member.name, "N")

    def _of_part(
        self, part: Phrase, actions: list[Action], pivots: Iterable[str]
    ) -> Iterator[Equation[Force]]:
        yield equation(
            Phrase("Horizontal forces on {part}", part=part), [(a.force, a.x) for a in actions]
        )
        yield equation(
            Phrase("Vertical forces on {part}", part=part), [(a.force, a.y) for a in actions]
        )
        for node in pivots:
            yield moments(
                Phrase("Moments on {part} about {node}", part=part, node=node),
                actions,
                self.model.nodes[node],
            )

    def outer_actions(self, nodes: Iterable[str], members: Iterable[Member]) -> list[Action]:
        loads = [action for member in members for action in self.member_loads(member)]
        return [action for node in nodes for action in self.outer[node]] + loads

    def overall_equations(self) -> list[Equation[Force]]:
        """Of the whole, and of each part that one hinge cuts off. They hold reactions alone."""
        model = self.model
        actions = self.outer_actions(model.nodes, model.members.values())
        found = list(self._of_part(Phrase("the whole structure"), actions, model.supports))
        for member in model.members.values():
            for hinge, releases in member.ends():
                if "M" in releases and not member.is_bar and not model.bodies:
                    found += self._about_hinge(member, hinge)
        return found

    def _about_hinge(self, member: Member, hinge: str) -> Iterator[Equation[Force]]:
        model = self.model
        others = [m for m in model.members.values() if m is not member]
        side = {member.end if hinge == member.start else member.start}
        while (
            grown := {n for m in others if side & {m.start, m.end} for n in (m.start, m.end)} - side
        ):
            side |= grown
        if hinge in side:
            return
        near = [member, *(m for m in others if m.start in side)]
        far = [m for m in others if m.start not in side]
        for is_near, members in (True, near), (False, far):
            nodes = [node for node in model.nodes if (node in side) == is_near]
            names = "–".join(node for node in model.nodes if node in nodes or node == hinge)
            label = Phrase(
                "Moments on the part {part} about the hinge {node}", part=names, node=hinge
            )
            yield moments(label, self.outer_actions(nodes, members), model.nodes[hinge])


def moments(label: Phrase, actions: Iterable[Action], pivot: Node) -> Equation[Force]:
    shares = (
        (force, share)
        for force, at, x, y, couple in actions
        for share in (y * (at.x - pivot.x), -x * (at.y - pivot.y), couple)
    )
    return replace(equation(label, shares), is_written_out=True)


def _projected(
    label: Phrase, actions: list[Action], x: Term, y: Term, member: str, kind: str
) -> Equation[Force]:
    """The member's own forces are known to count wholly or not at all."""
    shares = []
    for action in actions:
        share = total((action.x * x, action.y * y))
        if action.force and action.force.owner == member and action.force.kind in "NV":
            share = Term.whole(round(as_float(share)) if action.force.kind == kind else 0)
        shares.append((action.force, share))
    return equation(label, shares)
