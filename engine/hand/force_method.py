"""The force method: release the redundants, and make the gaps close."""

from collections.abc import Sequence
from dataclasses import replace

from engine.dimension import ANGLE, FORCE, LENGTH, MOMENT, NUMBER, Dimension
from engine.echelon import Echelon
from engine.errors import InvalidError, UnsupportedError
from engine.hand.blocks import Mark, Matrix, Picture
from engine.hand.free_bodies import Force, axis_of
from engine.hand.method import Method
from engine.hand.state import State
from engine.hand.term import ONE, ZERO, Term, total
from engine.hand.virtual_work import determinate_state, work_equation
from engine.hand.work import Unknown
from engine.model import DIRECTIONS, Load, Model
from engine.phrase import Phrase, Symbol
from engine.quantity import parse_quantity

MAX_REDUNDANTS = 4


class ForceMethod(Method):
    def prepare(self) -> None:
        work = self.work
        self.unloaded = State(work, self.model, ())
        self.rigid_rows: dict[int, dict[int, Term]] = {}
        self.redundants = self._choose()
        count = len(self.redundants)
        if count > MAX_REDUNDANTS:
            raise UnsupportedError(
                f"the structure has {count} redundants, and the force method is worked for up to "
                f"{MAX_REDUNDANTS}."
            )
        work.heading(Phrase("Primary system") if count else Phrase("Determinacy"))
        work.step("n", Term.whole(count), NUMBER, Phrase("Degree of static indeterminacy"))
        if not count:
            work.add(
                Phrase("The structure is statically determinate: equilibrium gives all forces.")
            )
            return
        self.sizes = [
            self.unloaded.unknown(force, Phrase("")).dimension for force in self.redundants
        ]
        self.primary = _released(self.model, self.redundants)
        self.marks = [self._mark(n, force) for n, force in enumerate(self.redundants, start=1)]
        names = [Symbol(f"X_{n}") for n in range(1, count + 1)]
        meanings = [Symbol(self.unloaded.symbol(force)) for force in self.redundants]
        caption = Phrase(
            "Primary system, with {redundants}.",
            redundants=[
                Phrase("{left} = {right}", left=a, right=b)
                for a, b in zip(names, meanings, strict=True)
            ],
        )
        work.key_picture = Picture(caption, self.primary, self.marks)
        work.add(work.key_picture)
        work.heading(Phrase("Unit states"))
        self.units = [self._unit_state(number) for number in range(count)]
        self._flexibilities()

    def _choose(self) -> list[Force]:
        wished = [self._force_named(name) for name in self.options.redundants]
        chosen = self.unloaded.redundants(wished)
        if chosen[: len(wished)] != wished:
            raise InvalidError("releasing all of these would leave a mechanism.", "redundants")
        return chosen

    def _force_named(self, name: str) -> Force:
        quantity = parse_quantity(name)
        force: Force | None = None
        if way := {"Rx": "x", "Ry": "y", "Rm": "phi"}.get(quantity.kind):
            force = Force("R", quantity.target, way)
        elif quantity.target in self.model.members and quantity.at in (None, 0, 1):
            force = self.unloaded.own(Force(quantity.kind, quantity.target, str(quantity.at or 0)))
        if force is None or force not in self.unloaded.bodies.unknowns:
            cause = (
                f"{name} cannot be released. Name a reaction, a bar's N, or M at a member's end."
            )
            raise InvalidError(cause, "redundants")
        return force

    def _mark(self, number: int, force: Force) -> Mark:
        kind, owner, place = force
        if kind.startswith("H"):
            return Mark(f"X_{number}", "x", place, way=1 if kind == "Hx" else 1j)
        if kind != "R":
            member = self.model.members[owner]
            return Mark(f"X_{number}", kind, member.end if place == "1" else member.start, owner)
        (direction,) = (way for way in DIRECTIONS if way == place)
        x, y, _ = axis_of(self.model.supports[owner], direction)
        return Mark(f"X_{number}", place, owner, way=complex(float(x), float(y)) or 1)

    def _unit_state(self, number: int) -> State:
        released = {force: ONE if n == number else ZERO for n, force in enumerate(self.redundants)}
        with self.work.tagged(f"({number + 1})", minor=True):
            state = determinate_state(self.work, self.model, (), released)
            state.per = self.sizes[number]
            place = len(self.work.blocks)
            state.balance(reactions_first=True)
        caption = Phrase("State {symbol} = 1", symbol=Symbol(f"X_{number + 1}"))
        self.work.blocks.insert(place, self._picture(caption, state, [self.marks[number]]))
        return state

    def _picture(self, caption: Phrase, state: State, marks: list[Mark]) -> Picture:
        sections = {
            name: (
                state[Force("N", name, "0")],
                state[Force("V", name, "0")],
                state[Force("M", name, "0")],
            )
            for name in self.model.members
        }
        return Picture(
            caption, replace(self.primary, loads=tuple(state.loads)), marks, sections=sections
        )

    def _gap(self, number: int) -> Dimension:
        return ANGLE if self.sizes[number] == MOMENT else LENGTH

    def _flexibilities(self) -> None:
        work, count = self.work, len(self.redundants)
        work.heading(Phrase("Flexibility coefficients"))
        work.add(Phrase("Each is the work of one unit state on the deformations of another."))
        if any(member.EI is not None for member in self.model.members.values()):
            work.add(
                Phrase(
                    "Over a member, two moments that run linearly from $a$ to $b$ and from $c$ to "
                    "$d$ give $l/(6*EI)*(a*(2*c + d) + b*(c + 2*d))$."
                )
            )
        self.delta = [[ZERO] * count for _ in range(count)]
        for i in range(count):
            for j in range(i, count):
                label = Phrase(
                    "Gap at {gap} from {cause} = 1",
                    gap=Symbol(f"X_{i + 1}"),
                    cause=Symbol(f"X_{j + 1}"),
                )
                size = self._gap(i).without_angle().per(self.sizes[j])
                entry = work_equation(
                    f"delta_{i + 1}{j + 1}", self.units[i], self.units[j], size, label
                )
                self.delta[i][j] = self.delta[j][i] = entry
        echelon = self._rank(self.delta)
        for free in echelon.free:
            shape = echelon.unit_solution(free, work.arithmetic.one)
            self.rigid_rows[free] = {n: work.constant(size) for n, size in shape.items()}

    def _rank(self, matrix: list[list[Term]]) -> Echelon[int]:
        rows = [dict(enumerate(map(self.work.scalar, row))) for row in matrix]
        return Echelon(rows, range(len(matrix)))

    def solve(self, loads: Sequence[Load]) -> State:
        work = self.work
        if not self.redundants:
            work.heading(Phrase("Equilibrium"))
            state = State(work, self.model, loads)
            state.balance(reactions_first=True)
            return state
        work.heading(Phrase("Load state"))
        place = len(work.blocks)
        base = determinate_state(work, self.model, loads, dict.fromkeys(self.redundants, ZERO))
        with work.tagged("0"):
            base.balance(reactions_first=True)
        work.blocks.insert(
            place, self._picture(Phrase("The actions on the primary system"), base, [])
        )
        sizes = self._close_gaps(base)
        work.unknowns += sizes
        work.heading(Phrase("Superposition"))
        work.add(
            Phrase(
                "Each force is that of the load state, plus each unit state times its redundant."
            )
        )
        final = State(work, self.model, loads, like=base)
        for force in final.bodies.unknowns:
            shares = (size * unit[force] for size, unit in zip(sizes, self.units, strict=True))
            final.set(force, total([base[force], *shares]), Phrase("Superposition"))
        return final

    def _close_gaps(self, base: State) -> list[Term]:
        work = self.work
        work.heading(Phrase("Compatibility"))
        work.add(Phrase("The actions open a gap at each release. The redundants must close it."))
        matrix, right = [list(row) for row in self.delta], []
        for i, unit in enumerate(self.units):
            label = Phrase("Gap at {gap} from all actions", gap=Symbol(f"X_{i + 1}"))
            right.append(-work_equation(f"delta_{i + 1}0", unit, base, self._gap(i), label))
        for row, shape in self.rigid_rows.items():
            *matrix[row], stretch = self._stretches(row, shape, base)
            right[row] = -stretch
        # What is still singular is a loop that is rigid in bending: its force is open.
        echelon = self._rank(matrix)
        spare = sorted(set(range(len(matrix))) - set(echelon.used_rows))
        for row, column in zip(spare, echelon.free, strict=True):
            matrix[row], right[row] = (
                [ONE if n == column else ZERO for n in range(len(matrix))],
                ZERO,
            )
        names = [f"X_{n + 1}" for n in range(len(matrix))]
        labels = [Phrase("Redundant {symbol}", symbol=Symbol(name)) for name in names]
        return work.solve(
            matrix, right, list(map(Unknown, names, self.sizes, labels, [True] * len(names)))
        )

    def _stretches(self, row: int, shape: dict[int, Term], base: State) -> list[Term]:
        self.work.add(
            Phrase(
                "{symbol} strains only axially rigid members. Its equation is written for equal "
                "$EA$, which cancels.",
                symbol=Symbol(f"X_{row + 1}"),
            )
        )
        rigid = [member for member in self.model.members.values() if member.EA is None]
        forces = [
            total(x * self.units[n][Force("N", m.name, "0")] for n, x in shape.items())
            for m in rigid
        ]
        label = Phrase("Change of length times $EA$")
        states = [*zip(range(1, 9), self.units, self.sizes, strict=False), (0, base, NUMBER)]
        return [
            self.work.step(
                f"delta_{row + 1}{number}^*",
                total(
                    N * state.normal_force_area(m) for N, m in zip(forces, rigid, strict=True) if N
                ),
                MOMENT.times(FORCE).per(self.sizes[row]).per(size),
                label,
            )
            for number, state, size in states
        ]


class FlexibilityMethod(ForceMethod):
    """The force method, and on the way the inverse of its flexibility matrix."""

    def prepare(self) -> None:
        super().prepare()
        work = self.work
        kept = [n for n in range(len(self.redundants)) if n not in self.rigid_rows]
        if not kept:
            raise UnsupportedError("without a redundant there is no flexibility matrix.")
        names, delta = (
            [f"X_{n + 1}" for n in kept],
            [[self.delta[i][j] for j in kept] for i in kept],
        )
        work.heading(Phrase("Stiffness as the inverse of flexibility"))
        work.add(Matrix("delta", delta, names))
        work.add(
            Phrase("A column of the inverse holds the forces that open one gap by 1 and no other.")
        )
        columns = []
        for j in kept:
            unknowns = [
                Unknown(
                    f"k_{i + 1}{j + 1}",
                    self.sizes[i].per(self._gap(j).without_angle()),
                    Phrase(
                        "Entry {row}, {column} of the inverse of $delta$", row=i + 1, column=j + 1
                    ),
                )
                for i in kept
            ]
            columns.append(work.solve(delta, [ONE if i == j else ZERO for i in kept], unknowns))
        work.add(Matrix("k", columns, names))


def _released(model: Model, forces: list[Force]) -> Model:
    members, supports = dict(model.members), dict(model.supports)
    for kind, owner, place in forces:
        if kind == "R":
            fix = tuple(way for way in supports[owner].fix if way != place)
            springs = {way: k for way, k in supports[owner].springs.items() if way != place}
            supports[owner] = replace(supports[owner], fix=fix, springs=springs)
        elif kind in ("N", "V", "M"):
            end = "release_end" if place == "1" else "release_start"
            members[owner] = replace(members[owner], **{end: getattr(members[owner], end) | {kind}})
    kept = {node: support for node, support in supports.items() if support.fix or support.springs}
    return replace(model, members=members, supports=kept, loads=())
