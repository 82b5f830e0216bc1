"""A figure in words, complete enough to solve the problem without seeing it."""

from collections.abc import Iterator

from engine import dimension
from engine.arithmetic import Scalar
from engine.dimension import Dimension
from engine.model import (
    DistributedLoad,
    Load,
    Member,
    Misfit,
    Model,
    NodalLoad,
    PointLoad,
    Support,
    Temperature,
)
from generator.language import _, joined
from generator.notation import Notation
from generator.text.cases import case_name
from generator.text.inline import plain

_AXES = {"x": "$x$", "y": "$y$", "phi": "$phi$"}


def describe(model: Model, notation: Notation, own: dict[str, list[str]]) -> Iterator[str]:
    def length(value: Scalar) -> str:
        return notation.markup(value, dimension.LENGTH)

    places = [f"{name} ({length(x)}; {length(y)})" for name, (x, y) in model.nodes.items()]
    yield _("Nodes, with $x$ to the right and $y$ up: {nodes}.", nodes=", ".join(places))
    for member in model.members.values():
        yield _member(member, own[member.name])
    for corners in model.bodies.values():
        yield _("A rigid body joins {nodes}.", nodes=joined(list(corners)))
    for node, support in model.supports.items():
        yield _support(node, support, notation)
    for load in model.loads:
        case = "" if load.case is None else f" ({case_name(load.case)})"
        yield f"{_load(load, notation)}{case}."


def _member(member: Member, facts: list[str]) -> str:
    kind = (
        _("Bar {name} from {start} to {end}")
        if member.is_bar
        else _("Beam {name} from {start} to {end}")
    )
    parts = [kind.format(name=member.name, start=member.start, end=member.end), *facts]
    for node, releases in () if member.is_bar else member.ends():
        if releases:
            forces = joined([f"${release}$" for release in sorted(releases)])
            parts.append(_("{forces} released at {node}", forces=forces, node=node))
    return ", ".join(parts) + "."


def _support(node: str, support: Support, notation: Notation) -> str:
    parts = []
    if support.fix:
        parts.append(_("holds {axes}", axes=joined([_AXES[way] for way in support.fix])))
    for way, stiffness in support.springs.items():
        size = notation.markup(stiffness, dimension.MOMENT if way == "phi" else dimension.LINE_LOAD)
        parts.append(_("has a spring {size} in {axis}", size=size, axis=_AXES[way]))
    if support.angle != 0:
        parts.append(_("is turned by {angle}", angle=plain(notation.angle(support.angle))))
    return _("The support at {node} {parts}.", node=node, parts=joined(parts)) if parts else ""


def _load(load: Load, notation: Notation) -> str:
    def sizes(*entries: tuple[str, Scalar, Dimension]) -> str:
        return ", ".join(f"${n}$ = {notation.markup(x, d)}" for n, x, d in entries if x != 0) or "0"

    def length(value: Scalar) -> str:
        return notation.markup(value, dimension.LENGTH)

    if isinstance(load, NodalLoad | PointLoad):
        forces = (("F_x", load.Fx, dimension.FORCE), ("F_y", load.Fy, dimension.FORCE))
        text = sizes(*forces, ("M", load.M, dimension.MOMENT))
        if isinstance(load, NodalLoad):
            return _("Load at {node}: {sizes}", node=load.node, sizes=text)
        place = length(load.at)
        return _(
            "Load on {member}, {at} from its start: {sizes}",
            member=load.member,
            at=place,
            sizes=text,
        )
    if isinstance(load, DistributedLoad):
        ways = {"local_x": _("along it"), "local_y": _("across it, away from the dashed fibre")}
        way = ways.get(load.direction) or _("in {axis}", axis=_AXES[load.direction])
        return _(
            "Line load on {member} {way}: from {first} at {start} to {last} at {end}",
            member=load.member,
            way=way + (", " + _("per projected length") if load.projected else ""),
            first=notation.markup(load.q_start, dimension.LINE_LOAD),
            last=notation.markup(load.q_end, dimension.LINE_LOAD),
            start=length(load.start),
            end=length(load.end),
        )
    if isinstance(load, Temperature):
        mean, gap = (notation.markup(x, dimension.TEMPERATURE) for x in (load.dT, load.dT_diff))
        text = _("{member} is heated by {size}", member=load.member, size=mean)
        return text + (
            _(", the dashed side by {size} more than the other", size=gap)
            if load.dT_diff != 0
            else ""
        )
    if isinstance(load, Misfit):
        return _("{member} is too long by {size}", member=load.member, size=length(load.dL))
    moves = [
        (way, x, dimension.ANGLE if way == "phi" else dimension.LENGTH)
        for way, x in load.movement.items()
    ]
    return _("The support at {node} is moved by {sizes}", node=load.node, sizes=sizes(*moves))
