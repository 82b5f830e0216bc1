"""The part of a structure that a displacement method has to solve.

Overhangs are replaced by loads at their roots. A member's end whose moment is known anyway becomes
a hinge, and one that slides freely becomes a shear release; so neither needs an unknown.
"""

from dataclasses import replace

from engine.dimension import FORCE, MOMENT
from engine.hand.free_bodies import Force, axis_of
from engine.hand.loading import Loading, Point
from engine.hand.state import State
from engine.hand.term import ZERO, Term, total
from engine.kinematics.skeleton import overhangs, without_overhangs
from engine.model import Member, Model, NodalLoad, Release
from engine.phrase import Phrase


class Core:
    def __init__(self, whole: Model, hinges: bool, slides: bool, keeps_roots: bool = True) -> None:
        """By custom an overhang's root keeps its rotation, which `keeps_roots` can overrule."""
        self.overhangs = dict(overhangs(whole))
        self.model = without_overhangs(whole)
        self.hinged: dict[str, str] = {}  # node -> the member whose end is taken as released
        self.sliding: dict[str, str] = {}
        for node in self.model.nodes:
            if hinges and not (keeps_roots and node in self.overhangs.values()):
                self._hinge(node)
            if slides:
                self._slide(node)

    def _release(self, member: Member, node: str, release: Release) -> None:
        end = "release_start" if node == member.start else "release_end"
        self.model.members[member.name] = replace(member, **{end: getattr(member, end) | {release}})

    def _ends(self, node: str) -> list[tuple[Member, frozenset[Release]]]:
        return [(m, r) for m in self.model.members.values() for end, r in m.ends() if end == node]

    def _hinge(self, node: str) -> None:
        rigid = [member for member, releases in self._ends(node) if "M" not in releases]
        support = self.model.supports.get(node)
        is_held = self.model.bodies_at(node) or (support is not None and support.holds("phi"))
        if len(rigid) == 1 and not is_held:
            self._release(rigid[0], node, "M")
            self.hinged[node] = rigid[0].name

    def _slide(self, node: str) -> None:
        ends, support = self._ends(node), self.model.supports.get(node)
        if (
            len(ends) != 1
            or support is None
            or "phi" not in support.fix
            or self.model.bodies_at(node)
        ):
            return
        member, releases = ends[0]
        held = [axis_of(support, way) for way in (*support.fix, *support.springs)]
        is_free = not any(y * member.cos - x * member.sin for x, y, _ in held)
        if is_free and not releases and "V" not in member.release_start | member.release_end:
            self._release(member, node, "V")
            self.sliding[node] = member.name

    def loads(self, state: State) -> tuple[dict[str, list[Term]], dict[str, Loading]]:
        """Global Fx, Fy and M on each node, and each member's loading."""
        nodal = {node: [ZERO, ZERO, ZERO] for node in self.model.nodes}
        for load in [*state.loads, *self._overhang_loads(state)]:
            if isinstance(load, NodalLoad) and load.node in nodal:
                parts = zip(nodal[load.node], (load.Fx, load.Fy, load.M), strict=True)
                nodal[load.node] = [earlier + part for earlier, part in parts]
        loadings = {name: state.loadings[name].copy() for name in self.model.members}
        for node, name in self.hinged.items():
            self._pass_on(loadings[name], node, ZERO, nodal[node][2])
            nodal[node][2] = ZERO
        for node, name in self.sliding.items():
            (x, y, couple), member = nodal[node], self.model.members[name]
            self._pass_on(loadings[name], node, y * member.cos - x * member.sin, ZERO)
            along = x * member.cos + y * member.sin
            nodal[node] = [along * member.cos, along * member.sin, couple]
        return nodal, loadings

    def _pass_on(self, loading: Loading, node: str, across: Term, couple: Term) -> None:
        if across or couple:
            at = ZERO if node == loading.member.start else loading.member.length
            loading.points.append(Point(at, (ZERO, across), couple))

    def _overhang_loads(self, state: State) -> list[NodalLoad]:
        if not self.overhangs:
            return []
        work, members = state.work, state.model.members
        work.add(
            Phrase(
                "An overhang is statically determinate. It is replaced by what it exerts on its "
                "root."
            )
        )
        state.balance_part(
            f for f in state.bodies.unknowns if f.kind != "R" and f.owner in self.overhangs
        )
        loads = []
        for name, root in self.overhangs.items():
            if root in self.model.nodes:
                actions = state.bodies.end_actions(
                    members[name], "0" if root == members[name].start else "1"
                )
                parts = [
                    total(state[a.force] * a[2:][n] for a in actions if a.force) for n in range(3)
                ]
                labels = (
                    Phrase("Horizontal force of the overhang on {node}", node=root),
                    Phrase("Vertical force of the overhang on {node}, upwards", node=root),
                    Phrase("Moment of the overhang on {node}, counter-clockwise", node=root),
                )
                symbols = f"F_{root}x^o", f"F_{root}y^o", f"M_{root}^o"
                sizes = zip(symbols, parts, (FORCE, FORCE, MOMENT), labels, strict=True)
                Fx, Fy, M = (work.step(*size) if size[1] else ZERO for size in sizes)
                loads.append(NodalLoad(None, root, Fx, Fy, M))
        return loads

    def is_true(self, force: Force) -> bool:
        """At an end that is only taken as released, the real force follows from the joint."""
        member = self.model.members[force.owner]
        node = member.start if force.place == "0" else member.end
        taken = {"M": self.hinged, "V": self.sliding}.get(force.kind, {})
        return taken.get(node) != member.name
