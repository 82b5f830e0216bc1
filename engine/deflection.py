"""A member's displaced axis, from its strain and curvature and the movement of its nodes."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.arithmetic import Scalar
from engine.curve import Curve
from engine.element import Element, Section


class Deflection(NamedTuple):
    along: Curve
    across: Curve


def deflection(
    element: Element, forces: Section, start: Sequence[Scalar], end: Sequence[Scalar]
) -> Deflection:
    """A released end does not follow its node, so the constants come from the ends that do."""
    member, total = element.member, element.arithmetic.total
    u_start, v_start = element.to_local(start[0], start[1])
    u_end, v_end = element.to_local(end[0], end[1])
    stretch = element.strain(forces).integral()
    turn = element.curvature(forces).integral()
    bend = turn.integral()

    if "N" in member.release_start:
        u_start = total((u_end, -stretch.at_end()))
    if "M" not in member.release_start:
        slope = start[2]
    elif "M" not in member.release_end:
        slope = total((end[2], -turn.at_end()))
    else:
        slope = total((v_end, -v_start, -bend.at_end())) / member.length
    if "V" in member.release_start:
        v_start = total((v_end, -slope * member.length, -bend.at_end()))
    return Deflection(stretch.plus_line(u_start), bend.plus_line(v_start, slope))
