"""The loads on one member, in its own axes, and the integrals that every method needs of them."""

import copy
from collections.abc import Iterable
from math import factorial
from typing import NamedTuple

from engine.dimension import CURVATURE, FORCE, LENGTH, LINE_LOAD, Dimension
from engine.hand.term import ONE, ZERO, Term, total
from engine.hand.work import Work
from engine.model import DistributedLoad, Load, Member, Misfit, PointLoad, Temperature
from engine.phrase import Phrase
from engine.tape.functions import as_float, decisive

ALONG, ACROSS = 0, 1


class Point(NamedTuple):
    at: Term
    forces: tuple[Term, Term]  # along and across
    couple: Term


class Line(NamedTuple):
    start: Term
    end: Term
    first: tuple[Term, Term]
    last: tuple[Term, Term]


@decisive
def parts_in(distance: float, length: float, parts: int) -> int | None:
    """How many of a length's equal parts make up a distance, if a whole number of them may."""
    share = distance / length * parts
    return round(share) if abs(share - round(share)) < 1e-6 else None


class Loading:
    def __init__(self, work: Work, member: Member, loads: Iterable[Load]) -> None:
        self.work, self.member = work, member
        self.points: list[Point] = []
        self.lines: list[Line] = []
        self.heat = self.misfit = self.curvature = ZERO  # the first two are elongations
        self._count = 0
        for load in loads:
            if getattr(load, "member", None) == member.name:
                self._add(load)

    def copy(self) -> "Loading":
        twin = copy.copy(self)
        twin.points = list(self.points)
        return twin

    def _add(self, load: Load) -> None:
        member = self.member
        if isinstance(load, PointLoad):
            forces = self._local("P", load.Fx, load.Fy, FORCE)
            self.points.append(Point(self.place(load.at), forces, load.M))
        elif isinstance(load, DistributedLoad):
            first = self._intensity(load, load.q_start)
            last = first if load.q_end == load.q_start else self._intensity(load, load.q_end)
            self.lines.append(Line(self.place(load.start), self.place(load.end), first, last))
        elif isinstance(load, Temperature):
            self.heat += member.alpha_T * load.dT * member.length
            if load.dT_diff:
                label = Phrase("Curvature of {member} from the temperature", member=member.name)
                curvature = member.alpha_T * load.dT_diff / member.depth
                self.curvature += self.work.step(
                    f"kappa_{member.name}", curvature, CURVATURE, label
                )
        elif isinstance(load, Misfit):
            self.misfit += load.dL

    def _named(self, letter: str, size: Term, dimension: Dimension, label: Phrase) -> Term:
        if size.is_plain:
            return size
        self._count += 1
        return self.work.step(f"{letter}_{self._count}^{self.member.name}", size, dimension, label)

    def place(self, distance: Term) -> Term:
        """As a share of the length where it is a simple one, so that formulas come out short."""
        length: Term = self.member.length
        for parts in 1, 2, 3, 4:
            share = parts_in(as_float(distance), as_float(length), parts)
            if share is not None and distance * parts == length * share:
                return length * share / parts
        label = Phrase("Distance of the load from {node}", node=self.member.start)
        return self._named("a", distance, LENGTH, label)

    def _local(self, letter: str, x: Term, y: Term, dimension: Dimension) -> tuple[Term, Term]:
        cos, sin = self.member.cos, self.member.sin
        return self._both(letter, cos * x + sin * y, cos * y - sin * x, dimension)

    def _both(
        self, letter: str, along: Term, across: Term, dimension: Dimension
    ) -> tuple[Term, Term]:
        name = self.member.name
        return (
            self._named(letter, along, dimension, Phrase("Load along {member}", member=name)),
            self._named(
                letter,
                across,
                dimension,
                Phrase("Load across {member}, away from the dashed fibre", member=name),
            ),
        )

    def _intensity(self, load: DistributedLoad, q: Term) -> tuple[Term, Term]:
        if load.projected:
            q *= abs(self.member.sin if load.direction == "x" else self.member.cos)
        x, y = (q, ZERO) if load.direction.endswith("x") else (ZERO, q)
        convert = self._both if load.direction.startswith("local") else self._local
        return convert("p", x, y, LINE_LOAD)

    def acts(self, way: int) -> bool:
        if not self.points and not self.lines:
            return False
        return any(point.forces[way] for point in self.points) or any(
            line.first[way] or line.last[way] for line in self.lines
        )

    def has_point_at(self, x: Term) -> bool:
        return any(point.at == x for point in self.points)

    def integral(self, way: int, order: int, x: Term | None = None, after: bool = True) -> Term:
        """∫ p(s) (x - s)^order / order! ds from the start to x, which is the end unless given.

        Across the member, the orders 0 to 3 are the loads' shares of V, M, EI·φ and EI·v.
        """
        if not self.points and not self.lines:
            return ZERO
        x = self.member.length if x is None else x
        shares = []
        for at, forces, couple in self.points:
            if after if at == x else as_float(at) < as_float(x):
                arm = x - at if at != x else ZERO
                shares.append(forces[way] * arm**order / factorial(order))
                if way == ACROSS and order:
                    shares.append(-couple * arm ** (order - 1) / factorial(order - 1))
        for start, end, firsts, lasts in self.lines:
            if start != x and as_float(start) < as_float(x):
                shares.append(_line_integral(start, end, firsts[way], lasts[way], x, order))
        return total(shares)

    def clamped_moments(self) -> tuple[Term, Term]:
        """The counter-clockwise moments on both ends while they are clamped, from forces alone."""
        length = self.member.length
        others = self.copy()
        others.points = [Point(at, (ZERO, ZERO), couple) for at, _, couple in self.points]
        first, second, third = (others.integral(ACROSS, order) for order in (1, 2, 3))
        start = third.spread(6 / length**2) - second.spread(2 / length)
        end = first - second.spread(4 / length) + third.spread(6 / length**2)
        for a, (_, force), _ in self.points:
            b = length - a
            start, end = start - force * a * b**2 / length**2, end + force * a**2 * b / length**2
        return start, end

    def resultants(self) -> Iterable[Point]:
        """The same loads as single forces. A trapezoid is two triangles."""
        yield from self.points
        for start, end, first, last in self.lines:
            width = end - start
            if first is last:
                yield Point(start + width / 2, (first[0] * width, first[1] * width), ZERO)
                continue
            for third, (along, across) in (1, first), (2, last):
                yield Point(
                    start + width * third / 3, (along * width / 2, across * width / 2), ZERO
                )


def _line_integral(start: Term, end: Term, first: Term, last: Term, x: Term, order: int) -> Term:
    if end != x and as_float(end) > as_float(x):
        last = first if first is last else first + (last - first) * (x - start) / (end - start)
        end = x
    far, near = x - start, x - end if end != x else ZERO
    if first is last:
        return first * (far ** (order + 1) - near ** (order + 1)) / factorial(order + 1)
    return total(
        size
        * weight
        * (end - start)
        * far ** (order - j)
        * (near**j if j else ONE)
        / factorial(order + 2)
        for j in range(order + 1)
        for size, weight in ((first, order - j + 1), (last, j + 1))
    )
