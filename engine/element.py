"""One member: the force states that it can carry, and how its loads deform it.

A member's inner forces are a particular state, which balances its loads, plus a sum of unit
modes. The modes are chosen orthogonal, so each has a flexibility of its own, and a release
simply takes one away. N is positive in tension, M with tension on the negative local y side,
and V = dM/dx.
"""

from collections.abc import Sequence
from typing import NamedTuple

from engine.arithmetic import Arithmetic, Scalar
from engine.curve import Bracket, Curve
from engine.errors import MechanismError
from engine.model import DistributedLoad, Member, MemberLoad, Misfit, PointLoad, Temperature

_HINGE = frozenset({"M"})


class Section(NamedTuple):
    N: Scalar
    V: Scalar
    M: Scalar


class Mode(NamedTuple):
    """A unit force state, by its values at the member's start. Zero flexibility is rigid."""

    start: Section
    flexibility: Scalar
    deformation: Scalar  # what the loads cause while this mode carries nothing


class Element:
    def __init__(self, member: Member, loads: Sequence[MemberLoad], arithmetic: Arithmetic) -> None:
        self.member = member
        self.arithmetic = arithmetic
        self.is_idle = not loads
        self.is_loaded = False  # by forces
        # Inner forces from the loads alone, integrated from a free start.
        self.N_loads = Curve(arithmetic, member.length, [])
        self.M_loads = Curve(arithmetic, member.length, [])
        self.free_strain = self.free_curvature = arithmetic.zero
        self._check_releases()
        for load in loads:
            self._add(load)
        self.particular = self._particular()
        self.modes = self._axial_modes() + self._bending_modes()

    def _released(self, force: str) -> tuple[bool, bool]:
        return force in self.member.release_start, force in self.member.release_end

    def _check_releases(self) -> None:
        if self.member.release_start <= _HINGE and self.member.release_end <= _HINGE:
            return
        hinges, slides = self._released("M"), self._released("V")
        if all(self._released("N")):
            motion = "slide along its axis: N is released at both ends"
        elif all(slides):
            motion = "slide across its axis: V is released at both ends"
        elif all(hinges) and any(slides):
            motion = "swing: M is released at both ends, and V at one"
        else:
            return
        raise MechanismError(f"the structure is a mechanism. {self.member.name} can {motion}.")

    def _add(self, load: MemberLoad) -> None:
        member = self.member
        match load:
            case PointLoad():
                along, across = self.to_local(load.Fx, load.Fy)
                _extend(self.N_loads, (load.at, 0, -along))
                _extend(self.M_loads, (load.at, 1, across), (load.at, 0, -load.M))
            case DistributedLoad():
                along, across = self._unit_intensity(load)
                q = self._intensity(load)
                _extend(self.N_loads, *q.times(-along).integral().brackets)
                _extend(self.M_loads, *q.times(across).integral().integral().brackets)
            case Temperature():
                self.free_strain += member.alpha_T * load.dT
                if member.depth is not None:
                    self.free_curvature += member.alpha_T * load.dT_diff / member.depth
            case Misfit():
                self.free_strain += load.dL / member.length
        self.is_loaded = bool(self.N_loads.brackets or self.M_loads.brackets)

    def _intensity(self, load: DistributedLoad) -> Curve:
        slope = (load.q_end - load.q_start) / (load.end - load.start)
        brackets = [(load.start, 0, load.q_start), (load.start, 1, slope)]
        if load.end != self.member.length:
            brackets += [(load.end, 0, -load.q_end), (load.end, 1, -slope)]
        return Curve(self.arithmetic, self.member.length, brackets)

    def _unit_intensity(self, load: DistributedLoad) -> tuple[Scalar, Scalar]:
        zero, one = self.arithmetic.zero, self.arithmetic.one
        if load.direction.startswith("local"):
            return (one, zero) if load.direction == "local_x" else (zero, one)
        share = one
        if load.projected:
            across = self.member.sin if load.direction == "x" else self.member.cos
            share = self.arithmetic.call("abs", across)
        return self.to_local(share, zero) if load.direction == "x" else self.to_local(zero, share)

    def to_local(self, x: Scalar, y: Scalar) -> tuple[Scalar, Scalar]:
        cos, sin, total = self.member.cos, self.member.sin, self.arithmetic.total
        return total((cos * x, sin * y)), total((cos * y, -sin * x))

    def _particular(self) -> Section:
        """Forces at the start with which the loads leave nothing at any release."""
        zero, L = self.arithmetic.zero, self.member.length
        N = V = M = zero
        if not self.is_loaded:
            return Section(N, V, M)
        hinge_at_start, hinge_at_end = self._released("M")
        if "N" in self.member.release_end:
            N = -self.N_loads.at_end()
        if "V" in self.member.release_end:
            V = -self.M_loads.derivative().at_end()
        elif hinge_at_start and hinge_at_end:
            V = -self.M_loads.at_end() / L
        if hinge_at_end and not hinge_at_start:
            M = -self.M_loads.at_end() - V * L
        return Section(N, V, M)

    def N(self, start: Section) -> Curve:
        return self.N_loads.plus_line(start.N)

    def M(self, start: Section) -> Curve:
        return self.M_loads.plus_line(start.M, start.V)

    def strain(self, start: Section) -> Curve:
        return self._deformed(self.N(start), self.member.EA, self.free_strain)

    def curvature(self, start: Section) -> Curve:
        return self._deformed(self.M(start), self.member.EI, self.free_curvature)

    def _deformed(self, force: Curve, stiffness: Scalar | None, free: Scalar) -> Curve:
        if stiffness is None:
            return Curve(self.arithmetic, self.member.length, []).plus_line(free)
        return force.times(1 / stiffness).plus_line(free)

    def _axial_modes(self) -> list[Mode]:
        if any(self._released("N")):
            return []
        zero, L, EA = self.arithmetic.zero, self.member.length, self.member.EA
        elongation = zero if self.is_idle else self.strain(self.particular).integral().at_end()
        unit = Section(self.arithmetic.one, zero, zero)
        return [Mode(unit, zero if EA is None else L / EA, elongation)]

    def _bending_modes(self) -> list[Mode]:
        if self.member.is_bar:
            return []
        zero, one, L = self.arithmetic.zero, self.arithmetic.one, self.member.length
        hinge_at_start, hinge_at_end = self._released("M")
        shapes = []  # V, M at the start, and the integral of M²
        if not hinge_at_start and not hinge_at_end:
            shapes.append((zero, one, L))
        if not any(self._released("V")) and not (hinge_at_start and hinge_at_end):
            if hinge_at_start or hinge_at_end:
                shapes.append((one, zero if hinge_at_start else -L, L**3 / 3))
            else:
                shapes.append((one, -L / 2, L**3 / 12))
        EI, total = self.member.EI, self.arithmetic.total
        gaps = [zero] * len(shapes)
        if shapes and not self.is_idle:
            slope = self.curvature(self.particular).integral()
            turn, offset = slope.at_end(), slope.integral().at_end()
            gaps = [total(((M + V * L) * turn, -V * offset)) for V, M, _ in shapes]
        return [
            Mode(Section(zero, V, M), zero if EI is None else square / EI, gap)
            for (V, M, square), gap in zip(shapes, gaps, strict=True)
        ]

    def end_forces(self, start: Section, with_loads: bool = False) -> list[Scalar]:
        """What the nodes exert on the member: global Fx, Fy and M at the start, then at the end."""
        N, V, M = start
        x, y = self._to_global(N, V)
        if not with_loads:
            return [-x, -y, -M, x, y, M + V * self.member.length]
        moment = self.M(start)
        at_end = self._to_global(self.N(start).at_end(), moment.derivative().at_end())
        return [-x, -y, -M, *at_end, moment.at_end()]

    def _to_global(self, N: Scalar, V: Scalar) -> tuple[Scalar, Scalar]:
        """Of the forces on the member's end."""
        cos, sin, total = self.member.cos, self.member.sin, self.arithmetic.total
        if V is self.arithmetic.zero:
            return N * cos, N * sin
        if N is self.arithmetic.zero:
            return V * sin, -V * cos
        return total((N * cos, V * sin)), total((N * sin, -V * cos))


def _extend(curve: Curve, *brackets: Bracket) -> None:
    curve.brackets.extend(bracket for bracket in brackets if bracket[2] != 0)
