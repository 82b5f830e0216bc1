"""A structure's mirror symmetry about a vertical axis, and its two half systems."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.errors import UnsupportedError
from engine.hand.term import ONE, ZERO, Term
from engine.model import (
    DIRECTIONS,
    Direction,
    DistributedLoad,
    Load,
    Member,
    Misfit,
    Model,
    NodalLoad,
    Node,
    PointLoad,
    Settlement,
    Support,
    Temperature,
    scaled,
)
from engine.straight import has_axial_action, is_straight
from engine.tape.functions import as_float

SYMMETRIC, ANTISYMMETRIC = 1, -1
HALF = ONE / 2
MIRROR_SIGN: dict[Direction, int] = {"x": -1, "y": 1, "phi": -1}


class Twin(NamedTuple):
    member: str
    is_reversed: bool  # its start is the image of the other's end


def _refuse(reason: str) -> UnsupportedError:
    return UnsupportedError(f"the structure is not symmetric about a vertical axis: {reason}.")


class Symmetry:
    """The model must have a node wherever the axis crosses a member."""

    def __init__(self, model: Model) -> None:
        if model.bodies:
            raise UnsupportedError("symmetry is not used on rigid bodies.")
        self.model, self.axis = model, axis_of(model)
        # Which support of a beam holds it lengthwise is of no concern while nothing acts that way.
        self.ignores_x = is_straight(model) and not has_axial_action(model)
        self.image = {name: self._node_image(name) for name in model.nodes}
        self.twins = {name: self._twin(member) for name, member in model.members.items()}
        for node in model.nodes:
            self._check_support(node)

    def side(self, *nodes: str) -> int:
        """-1 left of the axis, 0 on it, 1 right of it."""
        offsets = [self.model.nodes[node].x - self.axis for node in nodes]
        return next((1 if as_float(offset) > 0 else -1 for offset in offsets if offset), 0)

    def _node_image(self, name: str) -> str:
        x, y = self.model.nodes[name]
        found = [n for n, at in self.model.nodes.items() if at.x + x == 2 * self.axis and at.y == y]
        if len(found) != 1:
            raise _refuse(f"{name} has no mirror image")
        return found[0]

    def _twin(self, member: Member) -> Twin:
        ends = [(self.image[node], releases) for node, releases in member.ends()]
        if self.side(member.start) * self.side(member.end) < 0:
            raise UnsupportedError(
                f"{member.name} crosses the axis. Only a level beam can be cut there."
            )
        for other in (member, *self.model.members.values()):
            keys = ("is_bar", "EA", "EI", "alpha_T", "depth")
            is_alike = all(getattr(member, key) == getattr(other, key) for key in keys)
            if is_alike and list(other.ends()) in (ends, ends[::-1]):
                return Twin(other.name, is_reversed=list(other.ends()) != ends)
        raise _refuse(f"{member.name} has no equal mirror image")

    def _check_support(self, node: str) -> None:
        def holds(name: str, sign: int) -> object:
            support = self.model.supports.get(name, Support((), {}, ZERO, ONE, ZERO))
            fix = [way for way in support.fix if way != "x" or not self.ignores_x]
            return fix, support.springs, support.angle * sign

        if holds(node, 1) != holds(self.image[node], -1):
            raise _refuse(f"the supports at {node} and {self.image[node]} differ")

    def half(self, kind: int) -> Model:
        """The left half. What lies on the axis gives it half of its stiffness."""
        model = self.model
        nodes = {name: node for name, node in model.nodes.items() if self.side(name) <= 0}
        members = {
            name: member
            if side
            else replace(member, EA=member.EA and member.EA / 2, EI=member.EI and member.EI / 2)
            for name, member in model.members.items()
            if (side := self.side(member.start, member.end)) <= 0
        }
        supports = {node: s for node, s in model.supports.items() if node in nodes}
        for node in (node for node in nodes if not self.side(node)):
            own = supports.get(node, Support((), {}, ZERO, ONE, ZERO))
            held = [way for way in DIRECTIONS if MIRROR_SIGN[way] != kind]
            fix = tuple(way for way in DIRECTIONS if way in held or way in own.fix)
            springs = {way: k / 2 for way, k in own.springs.items() if way not in fix}
            supports[node] = replace(own, fix=fix, springs=springs)
        if self.ignores_x and not any(support.holds("x") for support in supports.values()):
            first = next(iter(supports))
            supports[first] = replace(supports[first], fix=("x", *supports[first].fix))
        return replace(model, nodes=nodes, members=members, supports=supports, loads=())

    def half_loads(self, loads: Sequence[Load], kind: int) -> tuple[Load, ...]:
        """Half of each load on the left, and ± half of the image of each on the right."""
        return tuple(part for load in loads for part in self._parts(load, kind))

    def _parts(self, load: Load, kind: int) -> Iterator[Load]:
        if isinstance(load, NodalLoad | Settlement):
            side = self.side(load.node)
        else:
            side = self.side(
                self.model.members[load.member].start, self.model.members[load.member].end
            )
        # On the axis, a force is shared with the other half; a deformation is not.
        is_shared = not side and isinstance(load, NodalLoad | PointLoad | DistributedLoad)
        share = HALF * HALF if is_shared else HALF
        if side <= 0:
            yield scaled(load, share)
        if side >= 0:
            yield scaled(self._image_of(load), share * kind)

    def _image_of(self, load: Load) -> Load:
        if isinstance(load, NodalLoad):
            return replace(load, node=self.image[load.node], Fx=-load.Fx, M=-load.M)
        if isinstance(load, Settlement):
            movement = {way: x * MIRROR_SIGN[way] for way, x in load.movement.items()}
            return replace(load, node=self.image[load.node], movement=movement)
        (name, is_reversed), length = (
            self.twins[load.member],
            self.model.members[load.member].length,
        )
        if isinstance(load, PointLoad):
            at = length - load.at if is_reversed else load.at
            return replace(load, member=name, at=at, Fx=-load.Fx, M=-load.M)
        if isinstance(load, Temperature):
            return replace(load, member=name, dT_diff=load.dT_diff * (1 if is_reversed else -1))
        if isinstance(load, Misfit):
            return replace(load, member=name)
        flips = load.direction in ("x", "local_x" if is_reversed else "local_y")
        if is_reversed:
            start, end = length - load.end, length - load.start
            load = replace(load, start=start, end=end, q_start=load.q_end, q_end=load.q_start)
        return scaled(replace(load, member=name), -ONE if flips else ONE)


def axis_of(model: Model) -> Term:
    xs = sorted((node.x for node in model.nodes.values()), key=as_float)
    axis: Term = (xs[0] + xs[-1]) / 2
    return axis


def with_full_hinges(model: Model) -> Model:
    """It is the same hinge, whichever of the members that meet there has the release."""
    members = dict(model.members)
    turned = {load.node for load in model.loads if isinstance(load, NodalLoad) and load.M}
    turned |= {node for node, support in model.supports.items() if support.holds("phi")}
    for node in (node for node in model.nodes if node not in turned):
        ends = [
            (m, releases) for m in members.values() for end, releases in m.ends() if end == node
        ]
        rigid = [member for member, releases in ends if "M" not in releases]
        if len(ends) > 1 and len(rigid) == 1:
            end = "release_start" if node == rigid[0].start else "release_end"
            members[rigid[0].name] = replace(rigid[0], **{end: getattr(rigid[0], end) | {"M"}})
    return replace(model, members=members)


def cut_at_axis(model: Model) -> Model:
    """Each level beam across the axis becomes two, which are named with ′ and ″."""
    axis, nodes, members = axis_of(model), dict(model.nodes), {}
    for name, member in model.members.items():
        start, end = model.nodes[member.start], model.nodes[member.end]
        if member.is_bar or member.sin or start.x + end.x != 2 * axis:
            members[name] = member
            continue
        middle = "S" + "′" * sum(node.startswith("S") for node in nodes)
        nodes[middle] = Node(axis, start.y)
        half = replace(member, length=member.length / 2)
        members[f"{name}′"] = replace(half, name=f"{name}′", end=middle, release_end=frozenset())
        members[f"{name}″"] = replace(
            half, name=f"{name}″", start=middle, release_start=frozenset()
        )
    cut = replace(model, nodes=nodes, members=members)
    return replace(cut, loads=cut_loads(model.loads, cut))


def cut_loads(loads: Sequence[Load], cut: Model) -> tuple[Load, ...]:
    return tuple(piece for load in loads for piece in _pieces(load, cut))


def _pieces(load: Load, cut: Model) -> Iterator[Load]:
    if isinstance(load, NodalLoad | Settlement) or load.member in cut.members:
        yield load
        return
    first, second = f"{load.member}′", f"{load.member}″"
    half = cut.members[first].length
    if isinstance(load, PointLoad):
        if load.at == half:
            yield NodalLoad(load.case, cut.members[first].end, load.Fx, load.Fy, load.M)
        elif as_float(load.at) < as_float(half):
            yield replace(load, member=first)
        else:
            yield replace(load, member=second, at=load.at - half)
    elif isinstance(load, DistributedLoad):
        slope = (load.q_end - load.q_start) / (load.end - load.start) or ZERO
        for name, offset in (first, ZERO), (second, half):
            start, end = (
                max(load.start, offset, key=as_float),
                min(load.end, offset + half, key=as_float),
            )
            if start != end and as_float(start) < as_float(end):
                q_start, q_end = (load.q_start + slope * (x - load.start) for x in (start, end))
                yield replace(
                    load,
                    member=name,
                    start=start - offset,
                    end=end - offset,
                    q_start=q_start,
                    q_end=q_end,
                )
    else:
        piece = replace(load, dL=load.dL / 2) if isinstance(load, Misfit) else load
        yield from (replace(piece, member=name) for name in (first, second))
