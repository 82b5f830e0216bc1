"""Split the load into a symmetric and an antisymmetric part, and solve half the structure twice."""

from collections.abc import Sequence
from dataclasses import replace

from engine.dimension import ANGLE, LENGTH
from engine.errors import UnsupportedError
from engine.hand.blocks import Picture
from engine.hand.free_bodies import Force
from engine.hand.method import Method
from engine.hand.slope_deflection import SlopeDeflection
from engine.hand.state import State
from engine.hand.stiffness_method import StiffnessMethod
from engine.hand.symmetry import (
    ANTISYMMETRIC,
    MIRROR_SIGN,
    SYMMETRIC,
    Symmetry,
    cut_at_axis,
    cut_loads,
    with_full_hinges,
)
from engine.hand.term import Term
from engine.model import DIRECTIONS, Load, Model
from engine.phrase import Phrase

_HALVES = {
    SYMMETRIC: (
        "S",
        Phrase("Symmetric part"),
        Phrase("Half system for the symmetric part: on the axis nothing turns or moves sideways."),
    ),
    ANTISYMMETRIC: (
        "A",
        Phrase("Antisymmetric part"),
        Phrase("Half system for the antisymmetric part: on the axis nothing moves vertically."),
    ),
}


class SymmetryMethod(Method):
    def prepare(self) -> None:
        self.cut = cut_at_axis(with_full_hinges(self.model))
        self.symmetry = Symmetry(self.cut)

    def solve(self, loads: Sequence[Load]) -> State:
        work = self.work
        work.heading(Phrase("Splitting the load"))
        work.add(
            Phrase(
                "Half of each load with its mirror image is the symmetric part, marked S. Half of "
                "it with its reversed mirror image is the antisymmetric part, marked A."
            )
        )
        halves = [self._solve_half(loads, kind) for kind in _HALVES]
        work.heading(Phrase("Superposition"))
        work.add(Phrase("On the left the two parts add up. On the right their mirror images do."))
        state = State(work, self.model, loads)
        self._add_movements(state, halves)
        for force in state.bodies.unknowns:
            if (formula := self._force(force, halves)) is not None:
                state.set(force, formula, Phrase("Superposition"))
        state.balance()
        return state

    def _solve_half(self, loads: Sequence[Load], kind: int) -> State:
        work, (tag, heading, caption) = self.work, _HALVES[kind]
        own_loads = self.symmetry.half_loads(cut_loads(loads, self.cut), kind)
        half = replace(self.symmetry.half(kind), loads=own_loads)
        work.heading(heading)
        work.add(Picture(caption, half))
        with work.tagged(tag), work.as_part(heading):
            state = self._method(half).solve(own_loads)
        work.key_picture = None
        return state

    def _method(self, half: Model) -> Method:
        written = len(self.work.blocks)
        try:
            return SlopeDeflection(self.work, half, self.options)
        except UnsupportedError:
            del self.work.blocks[written:]
            return StiffnessMethod(self.work, half, self.options)

    def _add_movements(self, state: State, halves: list[State]) -> None:
        symmetry, turning = self.symmetry, self.cut.rigid_joints()
        for node in self.model.nodes:
            is_right = symmetry.side(node) > 0
            for way, letter in zip(DIRECTIONS, ("u", "v", "phi"), strict=True):
                place = (symmetry.image[node] if is_right else node, way)
                known = [half.movements.get(place) for half in halves]
                if known[0] is None or known[1] is None or (way == "phi" and node not in turning):
                    continue
                formula = (
                    (known[0] - known[1]) * MIRROR_SIGN[way] if is_right else known[0] + known[1]
                )
                if formula.literal != 0:
                    size = ANGLE if way == "phi" else LENGTH
                    formula = self.work.step(
                        f"{letter}_{node}", formula, size, Phrase("Superposition"), True
                    )
                state.movements[node, way] = formula

    def _force(self, force: Force, halves: list[State]) -> Term | None:
        """Reactions are left to the equilibrium of their joints."""
        symmetry, (kind, owner, place) = self.symmetry, force
        if kind == "R":
            return None
        if owner not in self.cut.members:
            owner += "′" if place == "0" else "″"
        member = self.cut.members[owner]
        side = symmetry.side(member.start, member.end)
        if side <= 0:
            first, second = (half[Force(kind, owner, place)] for half in halves)
            return first + second if side else 2 * (first if kind == "N" else second)
        twin, is_reversed = symmetry.twins[owner]
        image = Force(kind, twin, str(1 - int(place)) if is_reversed else place)
        sign = 1 if kind == "N" or (kind == "M" and is_reversed) else -1
        return (halves[0][image] - halves[1][image]) * sign
