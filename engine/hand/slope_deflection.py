"""The slope-deflection method. Moments and rotations are counter-clockwise positive."""

from collections.abc import Sequence
from dataclasses import replace

from engine.dimension import ANGLE, MOMENT, Dimension
from engine.errors import UnsupportedError
from engine.hand.blocks import Picture
from engine.hand.core import Core
from engine.hand.displacement_method import DisplacementMethod, index
from engine.hand.free_bodies import Force
from engine.hand.freedoms import Freedom, Freedoms, Shape
from engine.hand.loading import Loading
from engine.hand.member_ends import (
    Bending,
    bending_factors,
    element_type,
    end_names,
    fixed_end_moments,
)
from engine.hand.pole_plan import chord_motion
from engine.hand.state import State
from engine.hand.term import ZERO, Term, total
from engine.kinematics.skeleton import hinged_skeleton
from engine.model import Load, Member, Model
from engine.phrase import Phrase, Symbol
from engine.straight import has_axial_action, is_straight

MAX_UNKNOWNS = 6

Ends = tuple[Term, Term]


def axially_rigid(model: Model) -> Model:
    """A straight beam with nothing acting along it does not stretch, whatever its EA."""
    stretching = [name for name, member in model.members.items() if member.EA is not None]
    if stretching and (not is_straight(model) or has_axial_action(model)):
        raise UnsupportedError(
            "the slope-deflection method needs axially rigid members, but "
            f'members.{stretching[0]}.EA is not "rigid".'
        )
    if all(member.is_bar for member in model.members.values()):
        raise UnsupportedError("the slope-deflection method needs beams, and there are none.")
    return replace(model, members={n: replace(m, EA=None) for n, m in model.members.items()})


class SlopeDeflection(DisplacementMethod):
    def prepare(self) -> None:
        work = self.work
        model, is_beam = axially_rigid(self.model), is_straight(self.model)
        z_down = is_beam if self.options.z_down is None else self.options.z_down
        for keeps_roots in True, False:
            self.core = Core(model, hinges=True, slides=True, keeps_roots=keeps_roots)
            self.freedoms = Freedoms(work, self.core, z_down, by_chords=not is_beam)
            if len(self.freedoms.free) <= MAX_UNKNOWNS:
                break
        self.beams = [m for m in self.core.model.members.values() if m.EI is not None]
        work.heading(Phrase("Restrained system"))
        self.count_unknowns(MAX_UNKNOWNS, "slope-deflection method")
        self._draw_restraints()
        work.add(
            Phrase(
                "End moments and rotations are positive counter-clockwise. At the end i of a "
                "member "
                "ij, $M_ij = M_ij^0 + s*phi_i + t*phi_j - (s + t)*psi$, with the fixed-end moment "
                "$M_ij^0$ "
                "and the chord rotation $psi$."
            )
        )
        self.factors = {member.name: self._factors(member) for member in self.beams}
        if not self.freedoms.free:
            self.K = []
            return
        work.heading(Phrase("Unit states"))
        self.units = [self._unit_state(n, freedom) for n, freedom in enumerate(self.freedoms.free)]
        work.heading(Phrase("Stiffness matrix"))
        work.add(
            Phrase(
                "A rotation's equation is the balance of moments at its joint. A sway's equation "
                "is "
                "the virtual work on its mode. Springs add their stiffness."
            )
        )
        self.assemble()

    def _draw_restraints(self) -> None:
        free = self.freedoms.free
        names = [
            Phrase("{symbol} (no. {number})", symbol=Symbol(f.symbol), number=n)
            for n, f in enumerate(free, 1)
        ]
        caption = Phrase("Restrained system. Unknown: {unknowns}.", unknowns=names)
        marks = [self.freedoms.mark(freedom, freedom.symbol) for freedom in free]
        locks = [mark.node for mark in marks if mark.kind == "phi"]
        picture = Picture(
            caption if free else Phrase("No joint can move."), self.core.model, marks, locks
        )
        self.work.key_picture = self.work.key_picture or picture
        self.work.add(picture)

    def _factors(self, member: Member) -> Bending:
        s_start, s_end, t = bending_factors(member)
        label = Phrase("{member} is {kind}", member=member.name, kind=element_type(member))
        s = self.work.named(f"s_{member.name}", s_start or s_end, MOMENT, label)
        t = self.work.named(f"t_{member.name}", t, MOMENT, label)
        return Bending(s if s_start else ZERO, s if s_end else ZERO, t)

    def _turns(self, member: Member, shape: Shape) -> Ends:
        """Each end's rotation against the chord."""
        psi = shape.get((member.name, "psi"), ZERO)
        start, end = (shape.get((node, "phi"), ZERO) - psi for node in (member.start, member.end))
        return start, end

    def _moments(self, member: Member, shape: Shape) -> Ends:
        (s_start, s_end, t), psi = self.factors[member.name], shape.get((member.name, "psi"), ZERO)
        start, end = (shape.get((node, "phi"), ZERO) for node in (member.start, member.end))
        return tuple(  # type: ignore[return-value]
            s * near + t * far - (s + t) * psi if s + t else s * near + t * far
            for s, near, far in ((s_start, start, end), (s_end, end, start))
        )

    def _record(self, shape: Shape, tag: str, size: Dimension) -> dict[str, Ends]:
        recorded = {}
        for member in self.beams:
            ends = []
            pairs = zip(end_names(member), self._moments(member, shape), member.ends(), strict=True)
            for name, moment, (node, _) in pairs:
                label = Phrase("End moment of {member} at {node}", member=member.name, node=node)
                ends.append(
                    self.work.step(f"M_{name}^{tag}", moment, size, label) if moment else ZERO
                )
            recorded[member.name] = ends[0], ends[1]
        return recorded

    def _unit_state(self, number: int, freedom: Freedom) -> dict[str, Ends]:
        work, shape, per = self.work, freedom.shape, freedom.dimension.without_angle()
        state = Phrase("State {symbol} = 1", symbol=Symbol(freedom.symbol))
        if freedom.place[1] in ("phi", "turn"):
            work.add(Phrase("{state}:", state=state))
        else:
            skeleton = hinged_skeleton(self.core.model)
            caption = Phrase("{state}: pole plan of the hinged skeleton", state=state)
            work.add(Picture(caption, skeleton, motion=chord_motion(work, skeleton, shape)))
        for name in self.core.model.members:
            if (name, "psi") in shape and (name, "psi") != freedom.place:
                label = Phrase("Chord rotation of {member}, from the pole plan", member=name)
                size = ANGLE.without_angle().per(per)
                shape[name, "psi"] = work.step(
                    f"psi_{name}^({index(number)})", shape[name, "psi"], size, label
                )
        return self._record(shape, f"({index(number)})", MOMENT.per(per))

    def _inner_work(self, moments: dict[str, Ends], shape: Shape) -> Term:
        return total(
            moment * turn
            for name, ends in moments.items()
            for moment, turn in zip(
                ends, self._turns(self.core.model.members[name], shape), strict=True
            )
        )

    def stiffness(self, i: int, j: int) -> Term:
        return self._inner_work(self.units[j], self.freedoms.free[i].shape)

    def _load_work(self, loading: Loading, shape: Shape) -> Term:
        """On the motion of the member's chord."""
        member = self.core.model.members[loading.member.name]
        cos, sin, psi = member.cos, member.sin, shape.get((member.name, "psi"), ZERO)
        carrier = member.end if "N" in member.release_start else member.start
        along = shape.get((carrier, "x"), ZERO) * cos + shape.get((carrier, "y"), ZERO) * sin
        across = (
            shape.get((member.start, "y"), ZERO) * cos - shape.get((member.start, "x"), ZERO) * sin
        )
        return total(
            share
            for at, forces, couple in loading.resultants()
            for share in (forces[0] * along, forces[1] * (across + psi * at), couple * psi)
            if share
        )

    def solve(self, loads: Sequence[Load]) -> State:
        work = self.work
        work.heading(Phrase("Load state"))
        state = State(work, self.model, loads)
        nodal, loadings = self.core.loads(state)
        # A rigid member's end moments drop out of every equation, unless it has a shear release.
        fixed = {
            name: fixed_end_moments(work, member, loadings[name])
            for name, member in self.core.model.members.items()
            if member.EI is not None or "V" in member.release_start | member.release_end
        }
        imposed = self.freedoms.imposed(state)
        if any(imposed.values()):
            work.add(Phrase("Settlements and changes of length move the restrained system:"))
        moved_ends = self._record(imposed, "s", MOMENT)
        right = []
        for number, freedom in enumerate(self.freedoms.free):
            outer = total(
                [
                    self.nodal_work(freedom, nodal),
                    *(self._load_work(x, freedom.shape) for x in loadings.values()),
                ]
            )
            if freedom.place[1] != "phi":
                label = Phrase(
                    "Virtual work of the loads for {symbol} = 1", symbol=Symbol(freedom.symbol)
                )
                outer = work.named(f"W_{index(number)}", outer, freedom.force, label)
            held = (self._inner_work(ends, freedom.shape) for ends in (fixed, moved_ends))
            right.append(
                self.right_side(
                    number, outer - total([*held, self.spring_work(freedom, state, imposed)])
                )
            )
        work.heading(Phrase("Solution and end moments"))
        moved = self.displace(state, right, imposed)
        for member in self.beams:
            self._substitute_back(state, member, moved, fixed[member.name])
        return self.finish(state, moved)

    def _substitute_back(self, state: State, member: Member, moved: Shape, fixed: Ends) -> None:
        work, name = self.work, member.name
        label = Phrase("Chord rotation of {member}", member=name)
        moved[name, "psi"] = work.named(f"psi_{name}", moved[name, "psi"], ANGLE, label)
        ends = zip(
            "01", end_names(member), fixed, self._moments(member, moved), member.ends(), strict=True
        )
        for end, ij, from_loads, from_motion, (node, releases) in ends:
            if "M" not in releases:
                label = Phrase(
                    "End moment of {member} at {node}, counter-clockwise", member=name, node=node
                )
                moment = work.step(
                    f"M_{ij}", from_loads + from_motion, MOMENT, label, is_result=True
                )
                label = Phrase("The same with the sign of the dashed fibre")
                state.set(Force("M", name, end), -moment if end == "0" else moment, label)
