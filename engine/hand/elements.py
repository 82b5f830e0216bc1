"""One element of the direct stiffness method. Vectors run u, v, φ at each end in turn."""

from collections.abc import Iterator

from engine.dimension import FORCE, LENGTH, LINE_LOAD, MOMENT, Dimension
from engine.hand.blocks import Matrix
from engine.hand.free_bodies import Force
from engine.hand.freedoms import Shape
from engine.hand.loading import ACROSS, ALONG, Loading
from engine.hand.member_ends import bending_factors, element_type, end_names, fixed_end_moments
from engine.hand.term import ONE, ZERO, Term, total
from engine.hand.work import Work
from engine.model import DIRECTIONS, Member
from engine.phrase import Phrase, Symbol
from engine.tape.functions import as_float

Grid = list[list[Term]]
SIX = range(6)
_LETTERS = ("u", "v", "phi")
# An end force times this sign is the inner force there.
_INNER = (("N", -1), ("V", 1), ("M", -1), ("N", 1), ("V", -1), ("M", 1))


def _dimension(row: int, column: int) -> Dimension:
    return (LINE_LOAD, FORCE, MOMENT)[(row % 3 == 2) + (column % 3 == 2)]


class HandElement:
    def __init__(self, work: Work, member: Member) -> None:
        self.work, self.member = work, member
        self.places = [(node, way) for node in (member.start, member.end) for way in DIRECTIONS]
        self.stretches = (
            member.EA is not None and "N" not in member.release_start | member.release_end
        )
        cos, sin = member.cos, member.sin
        turn = [[cos, sin, ZERO], [-sin, cos, ZERO], [ZERO, ZERO, ONE]]
        self.turn = [[turn[i % 3][j % 3] if i // 3 == j // 3 else ZERO for j in SIX] for i in SIX]
        formulas = self._local_formulas()
        if any(map(any, formulas)):
            work.add(Phrase("{member} is {kind}.", member=member.name, kind=element_type(member)))
        is_turned = bool(sin) or as_float(cos) < 0
        self._show(formulas, is_local=is_turned, by_formula=True)
        self.local = self.rotated = self._named(formulas, is_local=is_turned)
        if is_turned:
            self.rotated = self._named(self._rotated(), is_local=False)
        self._show(self.rotated, is_local=False)

    def _local_formulas(self) -> Grid:
        member, length = self.member, self.member.length
        s_i, s_j, t = bending_factors(member)
        a = member.EA / length if self.stretches else ZERO
        b_i, b_j, c = (
            x or ZERO
            for x in ((s_i + t) / length, (s_j + t) / length, (s_i + s_j + 2 * t) / length**2)
        )
        return [
            [a, ZERO, ZERO, -a, ZERO, ZERO],
            [ZERO, c, b_i, ZERO, -c, b_j],
            [ZERO, b_i, s_i, ZERO, -b_i, t],
            [-a, ZERO, ZERO, a, ZERO, ZERO],
            [ZERO, -c, -b_i, ZERO, c, -b_j],
            [ZERO, b_j, t, ZERO, -b_j, s_j],
        ]

    def _rotated(self) -> Grid:
        """Rᵀ k R"""
        R, k = self.turn, self.local
        entries = [(m, n) for m in SIX for n in SIX if k[m][n]]
        return [
            [
                total(k[m][n] * R[m][i] * R[n][j] for m, n in entries if R[m][i] and R[n][j])
                for j in SIX
            ]
            for i in SIX
        ]

    def _named(self, formulas: Grid, is_local: bool) -> Grid:
        """The end's entries repeat the start's, so only the first of each kind gets a step."""
        named, name = [[ZERO] * 6 for _ in SIX], self.member.name
        earlier: dict[tuple[int, ...], list[Term]] = {}
        for i in SIX:
            for j in (j for j in SIX[i:] if formulas[i][j]):
                alike = earlier.setdefault((*sorted((i % 3, j % 3)),), [])
                entry = next(
                    (x * sign for x in alike for sign in (1, -1) if x * sign == formulas[i][j]),
                    None,
                )
                if entry is None:
                    label = Phrase(
                        "Entry for {first} and {second} of the global matrix of {member}",
                        first=self._symbol(i, False),
                        second=self._symbol(j, False),
                        member=name,
                    )
                    if is_local:
                        label = Phrase("In the axes of {member}", member=name)
                    symbol = f"k{'′' * is_local}_{i + 1}{j + 1}^{name}"
                    entry = self.work.named(symbol, formulas[i][j], _dimension(i, j), label)
                    alike.append(entry)
                named[i][j] = named[j][i] = entry
        return named

    def _symbol(self, number: int, is_local: bool) -> Symbol:
        prime = "′" * (is_local and number % 3 < 2)
        return Symbol(f"{_LETTERS[number % 3]}{prime}_{self.places[number][0]}")

    def _show(self, entries: Grid, is_local: bool, by_formula: bool = False) -> None:
        if used := [i for i in SIX if any(entries[i])]:
            grid = [[entries[i][j] for j in used] for i in used]
            symbol = f"k{'′' * is_local}^{self.member.name}"
            self.work.add(
                Matrix(symbol, grid, [self._symbol(i, is_local) for i in used], by_formula)
            )

    def work_between(self, first: Shape, second: Shape) -> Term:
        return total(
            self.rotated[i][j] * first[a] * second[b]
            for i, a in enumerate(self.places)
            if a in first
            for j, b in enumerate(self.places)
            if b in second
        )

    def _in_own_axes(self, shape: Shape) -> list[Term]:
        moves = [shape.get(place, ZERO) for place in self.places]
        return [total(x * move for x, move in zip(row, moves, strict=True)) for row in self.turn]

    def work_of(self, forces: list[Term], shape: Shape) -> Term:
        return total(
            f * move for f, move in zip(forces, self._in_own_axes(shape), strict=True) if move
        )

    def fixed_end_forces(self, loading: Loading) -> list[Term]:
        """What the held nodes exert on the member, in its own axes."""
        member, work, length = self.member, self.work, self.member.length
        M_i, M_j = fixed_end_moments(work, member, loading)
        pull, push = loading.integral(ALONG, 0), loading.integral(ACROSS, 0)
        along = -loading.integral(ALONG, 1).spread(1 / length)
        if self.stretches:
            along += member.EA / length * (loading.heat + loading.misfit)
        elif "N" in member.release_start | member.release_end:
            along = ZERO if "N" in member.release_start else -pull
        across = (M_i + M_j) / length - loading.integral(ACROSS, 1).spread(1 / length)
        ij, ji = end_names(member)
        forces: list[Term] = []
        for node, name, sizes in (member.start, ij, (along, across)), (member.end, ji, None):
            sizes = sizes or (-forces[0] - pull, -forces[1] - push)
            labels = (
                Phrase("Fixed-end force along {member} at {node}", member=member.name, node=node),
                Phrase("Fixed-end force across {member} at {node}", member=member.name, node=node),
            )
            for letter, size, label in zip("NV", sizes, labels, strict=True):
                forces.append(work.step(f"{letter}_{name}^0", size, FORCE, label) if size else ZERO)
        return [forces[0], forces[1], M_i, forces[2], forces[3], M_j]

    def end_forces(self, moved: Shape, fixed: list[Term]) -> Iterator[tuple[Force, Term]]:
        """Those that follow from the displacements; a rigid direction's do not."""
        label = Phrase("Displacement in the axes of {member}", member=self.member.name)
        moves = [
            self.work.named(f"{self._symbol(i, True)}^{self.member.name}", move, LENGTH, label)
            if any(self.local[i])
            else ZERO
            for i, move in enumerate(self._in_own_axes(moved))
        ]
        for i, (kind, sign) in enumerate(_INNER):
            if self.stretches if kind == "N" else self.member.EI is not None:
                shares = (k * move for k, move in zip(self.local[i], moves, strict=True))
                yield Force(kind, self.member.name, str(i // 3)), total([*shares, fixed[i]]) * sign
