"""The direct stiffness method."""

from collections.abc import Sequence

from engine.hand.blocks import Picture
from engine.hand.core import Core
from engine.hand.displacement_method import DisplacementMethod, index
from engine.hand.elements import HandElement
from engine.hand.freedoms import Freedoms
from engine.hand.state import State
from engine.hand.term import ZERO, Term, total
from engine.model import Load
from engine.phrase import Phrase, Symbol

MAX_FREEDOMS = 12


class StiffnessMethod(DisplacementMethod):
    condenses = True

    def prepare(self) -> None:
        work = self.work
        for keeps_roots in True, False:
            self.core = Core(self.model, self.condenses, slides=False, keeps_roots=keeps_roots)
            self.freedoms = Freedoms(work, self.core, z_down=bool(self.options.z_down))
            if len(self.freedoms.free) <= MAX_FREEDOMS:
                break
        work.heading(Phrase("Degrees of freedom"))
        self.count_unknowns(MAX_FREEDOMS, "direct stiffness method")
        free = list(enumerate(self.freedoms.free, start=1))
        names = [
            Phrase("{symbol} (no. {number})", symbol=Symbol(f.symbol), number=n) for n, f in free
        ]
        caption = Phrase("Free to move: {unknowns}.", unknowns=names)
        marks = [self.freedoms.mark(freedom, str(number)) for number, freedom in free]
        picture = Picture(caption if free else Phrase("No joint can move."), self.core.model, marks)
        work.key_picture = work.key_picture or picture
        work.add(picture)
        work.heading(Phrase("Element matrices"))
        work.add(
            Phrase(
                "A prime marks the member's own axes. Rows and columns of released or rigid "
                "directions are left out."
            )
        )
        self.elements = [HandElement(work, member) for member in self.core.model.members.values()]
        if free:
            work.heading(Phrase("Assembly"))
            work.add(
                Phrase(
                    "Each entry adds up the elements and springs that join its two degrees of "
                    "freedom."
                )
            )
        self.assemble()

    def stiffness(self, i: int, j: int) -> Term:
        first, second = (self.freedoms.free[n].shape for n in (i, j))
        return total(element.work_between(first, second) for element in self.elements)

    def solve(self, loads: Sequence[Load]) -> State:
        work = self.work
        work.heading(Phrase("Load vector"))
        state = State(work, self.model, loads)
        nodal, loadings = self.core.loads(state)
        fixed = [
            element.fixed_end_forces(loadings[element.member.name]) for element in self.elements
        ]
        imposed = self.freedoms.imposed(state)
        if self.freedoms.free:
            work.add(
                Phrase(
                    "The right side is the nodal load less the fixed-end forces $P$, in global "
                    "axes."
                )
            )
        right = []
        for number, freedom in enumerate(self.freedoms.free):
            held = [
                share
                for element, forces in zip(self.elements, fixed, strict=True)
                for share in (
                    element.work_of(forces, freedom.shape),
                    element.work_between(freedom.shape, imposed),
                )
            ]
            formula = total([*held, self.spring_work(freedom, state, imposed)])
            label = Phrase(
                "Fixed-end forces in the direction of {symbol}", symbol=Symbol(freedom.symbol)
            )
            P = (
                work.step(f"P_{index(number)}", formula, freedom.force, label)
                if formula.literal != 0
                else ZERO
            )
            right.append(self.right_side(number, self.nodal_work(freedom, nodal) - P))
        work.heading(Phrase("Solution and end forces"))
        moved = self.displace(state, right, imposed)
        work.add(
            Phrase(
                "End forces are the element's matrix times its displacements, plus its fixed-end "
                "forces."
            )
        )
        for element, forces in zip(self.elements, fixed, strict=True):
            for force, formula in element.end_forces(moved, forces):
                if self.core.is_true(force):
                    state.set(
                        force, formula, Phrase("Element {member}", member=element.member.name)
                    )
        return self.finish(state, moved)


class FullElementMethod(StiffnessMethod):
    """A pinned end keeps its rotation as an unknown, in a full element."""

    condenses = False
