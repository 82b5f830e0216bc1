"""What a number measures."""

from __future__ import annotations

from operator import sub
from typing import NamedTuple


class Dimension(NamedTuple):
    """Exponents. An angle counts only where nothing else does: kNm/rad is kNm, but rad is not 1."""

    force: float = 0
    length: float = 0
    temperature: float = 0
    angle: float = 0

    def times(self, other: Dimension, power: float = 1) -> Dimension:
        return Dimension(*(mine + power * theirs for mine, theirs in zip(self, other, strict=True)))

    def per(self, other: Dimension) -> Dimension:
        return Dimension._make(map(sub, self, other))

    def without_angle(self) -> Dimension:
        return Dimension(self.force, self.length, self.temperature)

    def fits(self, other: Dimension) -> bool:
        return self[:3] == other[:3] and (any(self[:3]) or self.angle == other.angle)


NUMBER = Dimension()
FORCE = Dimension(force=1)
LENGTH = Dimension(length=1)
TEMPERATURE = Dimension(temperature=1)
ANGLE = Dimension(angle=1)
MOMENT = Dimension(force=1, length=1)
LINE_LOAD = Dimension(force=1, length=-1)
STRESS = Dimension(force=1, length=-2)
AREA = Dimension(length=2)
BENDING_STIFFNESS = Dimension(force=1, length=2)
CURVATURE = Dimension(length=-1)
EXPANSION = Dimension(temperature=-1)

OF_QUANTITY = {
    **dict.fromkeys(("u", "v", "w", "dL"), LENGTH),
    **dict.fromkeys(("Rx", "Ry", "Rz", "N", "V"), FORCE),
    **dict.fromkeys(("Rm", "M"), MOMENT),
    "phi": ANGLE,
    "sigma": STRESS,
}
