"""The hinged skeleton: a hinge at every node, no springs and no overhangs."""

from collections import Counter
from dataclasses import replace

from engine.model import Member, Model, Release


def overhangs(model: Model) -> list[tuple[str, str]]:
    """Each member that hangs free, with the node that it hangs from; the outermost come first."""
    members = dict(model.members)
    found: list[tuple[str, str]] = []
    held = {node for node, s in model.supports.items() if s.fix or s.springs}
    held.update(node for corners in model.bodies.values() for node in corners)
    while True:
        count = Counter(node for m in members.values() for node in (m.start, m.end))
        hanging = [
            (member.name, root)
            for member in members.values()
            for tip, root in ((member.start, member.end), (member.end, member.start))
            if count[tip] == 1 and tip not in held and not member.release_start | member.release_end
        ]
        if not hanging:
            # A cantilever is all overhang; then nothing would be left to analyse.
            return found if members or model.bodies else []
        found.append(hanging[0])
        del members[hanging[0][0]]


def without_overhangs(model: Model) -> Model:
    """Without loads too."""
    hanging = dict(overhangs(model))
    members = {name: member for name, member in model.members.items() if name not in hanging}
    tips = {n for name, root in hanging.items() for n, _ in model.members[name].ends() if n != root}
    nodes = {name: node for name, node in model.nodes.items() if name not in tips}
    supports = {name: support for name, support in model.supports.items() if name in nodes}
    return replace(model, nodes=nodes, members=members, supports=supports, loads=())


def hinged_skeleton(model: Model) -> Model:
    core = without_overhangs(model)
    supports = {
        node: replace(support, fix=fix, springs={})
        for node, support in core.supports.items()
        if (fix := tuple(way for way in support.fix if way != "phi"))
    }
    members = {name: _hinged(member) for name, member in core.members.items()}
    return replace(core, members=members, supports=supports)


def _hinged(member: Member) -> Member:
    def hinge(releases: frozenset[Release]) -> frozenset[Release]:
        return releases - {"V"} | {"M"}

    start, end = hinge(member.release_start), hinge(member.release_end)
    return replace(member, release_start=start, release_end=end)
