"""What the methods with unknown displacements share: K · D = F, and what follows from D."""

from abc import abstractmethod
from collections.abc import Sequence

from engine.dimension import ANGLE, LENGTH, NUMBER
from engine.errors import UnsupportedError
from engine.hand.blocks import Matrix
from engine.hand.core import Core
from engine.hand.free_bodies import Force, axis_of
from engine.hand.freedoms import Freedom, Freedoms, Shape
from engine.hand.method import Method
from engine.hand.state import State
from engine.hand.term import ZERO, Term, total
from engine.hand.work import Unknown
from engine.model import DIRECTIONS, Direction
from engine.phrase import Phrase, Symbol


def index(*numbers: int) -> str:
    """Counted from 1: 12, but 1,12."""
    return ("," if max(numbers) > 8 else "").join(str(number + 1) for number in numbers)


class DisplacementMethod(Method):
    core: Core
    freedoms: Freedoms
    K: list[list[Term]]

    @abstractmethod
    def stiffness(self, i: int, j: int) -> Term:
        """The members' share of one entry of K."""

    def count_unknowns(self, most: int, method: str) -> None:
        count = len(self.freedoms.free)
        if count > most:
            raise UnsupportedError(
                f"the structure has {count} unknown displacements, and the {method} is worked for "
                f"up to {most}."
            )
        label = Phrase("Number of unknown displacements and rotations")
        self.work.step("n", Term.whole(count), NUMBER, label)

    def along_spring(self, shape: Shape, node: str, direction: Direction) -> Term:
        axis = axis_of(self.model.supports[node], direction)
        return total(
            x * shape.get((node, way), ZERO) for x, way in zip(axis, DIRECTIONS, strict=True)
        )

    def assemble(self) -> None:
        free = self.freedoms.free
        self.K = [[ZERO] * len(free) for _ in free]
        for i, first in enumerate(free):
            for j, second in enumerate(free[i:], start=i):
                springs = (
                    k
                    * self.along_spring(first.shape, node, way)
                    * self.along_spring(second.shape, node, way)
                    for node, way, k in self.freedoms.springs()
                )
                entry = total([self.stiffness(i, j), *springs])
                if entry.literal != 0:
                    label = Phrase(
                        "Stiffness at {first} for {second} = 1",
                        first=Symbol(first.symbol),
                        second=Symbol(second.symbol),
                    )
                    size = first.force.per(second.dimension.without_angle())
                    self.K[i][j] = self.K[j][i] = self.work.step(
                        f"K_{index(i, j)}", entry, size, label
                    )
        if len(free) > 1:
            self.work.add(Matrix("K", self.K, [freedom.symbol for freedom in free]))

    def nodal_work(self, freedom: Freedom, nodal: dict[str, list[Term]]) -> Term:
        return total(
            load * freedom.shape.get((node, way), ZERO)
            for node, loads in nodal.items()
            for load, way in zip(loads, DIRECTIONS, strict=True)
        )

    def spring_work(self, freedom: Freedom, state: State, imposed: Shape) -> Term:
        """Of the springs that are strained while all unknowns are held."""
        return total(
            k
            * (self.along_spring(imposed, node, way) - state.settlement(node, way))
            * self.along_spring(freedom.shape, node, way)
            for node, way, k in self.freedoms.springs()
        )

    def right_side(self, number: int, formula: Term) -> Term:
        freedom = self.freedoms.free[number]
        label = Phrase("Right side in the direction of {symbol}", symbol=Symbol(freedom.symbol))
        return self.work.step(f"F_{index(number)}", formula, freedom.force, label)

    def displace(self, state: State, right: Sequence[Term], imposed: Shape) -> Shape:
        """Solve, and write down what moves."""
        work, free = self.work, self.freedoms.free
        sizes = work.solve(
            self.K, right, [Unknown(f.symbol, f.dimension, f.label, True) for f in free]
        )
        work.unknowns += sizes
        moved: Shape = {}
        for node in self.core.model.nodes:
            for way, letter in zip(DIRECTIONS, ("u", "v", "phi"), strict=True):
                formula = self.freedoms.combined(sizes, imposed, (node, way))
                label = Phrase("Follows from the rigid parts and the supports")
                dimension = ANGLE if way == "phi" else LENGTH
                moved[node, way] = work.named(f"{letter}_{node}", formula, dimension, label)
                is_taken = node in (self.core.hinged if way == "phi" else self.core.sliding)
                if not is_taken:
                    state.movements[node, way] = moved[node, way]
        for name in self.core.model.members:
            moved[name, "psi"] = self.freedoms.combined(sizes, imposed, (name, "psi"))
        return moved

    def finish(self, state: State, moved: Shape) -> State:
        self.work.heading(Phrase("Remaining forces and reactions"))
        for node, way, k in self.freedoms.springs():
            strain = self.along_spring(moved, node, way) - state.settlement(node, way)
            state.set(Force("R", node, way), -k * strain, Phrase("Spring at {node}", node=node))
        state.balance()
        return state
