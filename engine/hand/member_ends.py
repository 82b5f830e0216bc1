"""End moments of a member, counter-clockwise positive: M_ij = M⁰_ij + s φ_i + t φ_j - (s + t) ψ."""

from typing import NamedTuple

from engine.dimension import MOMENT
from engine.hand.loading import ACROSS, Loading
from engine.hand.term import ONE, ZERO, Term
from engine.hand.work import Work
from engine.model import Member
from engine.phrase import Phrase

HALF = ONE / 2


class Bending(NamedTuple):
    s_start: Term
    s_end: Term
    t: Term


def end_names(member: Member) -> tuple[str, str]:
    """ij and ji."""
    joint = "" if len(member.start) == len(member.end) == 1 else "–"
    return f"{member.start}{joint}{member.end}", f"{member.end}{joint}{member.start}"


def _released(member: Member, force: str) -> tuple[bool, bool]:
    return force in member.release_start, force in member.release_end


def bending_factors(member: Member) -> Bending:
    hinges, slides = _released(member, "M"), any(_released(member, "V"))
    if member.EI is None or all(hinges) or (slides and any(hinges)):
        return Bending(ZERO, ZERO, ZERO)
    unit = member.EI / member.length
    if slides:
        return Bending(unit, unit, -unit)
    if any(hinges):
        return Bending(ZERO, 3 * unit, ZERO) if hinges[0] else Bending(3 * unit, ZERO, ZERO)
    return Bending(4 * unit, 4 * unit, 2 * unit)


def element_type(member: Member) -> Phrase:
    hinged = [node for node, releases in member.ends() if "M" in releases]
    sliding = [node for node, releases in member.ends() if "V" in releases]
    if member.is_bar:
        return Phrase("a bar")
    if sliding:
        return Phrase("without shear force at {node}", node=sliding[0])
    if hinged:
        return Phrase("hinged at {nodes}", nodes=hinged)
    return Phrase("fixed at both ends")


def fixed_end_moments(work: Work, member: Member, loading: Loading) -> tuple[Term, Term]:
    """While the nodes are held. `member` says which ends are released."""
    if member.is_bar:
        return ZERO, ZERO
    moments = list(loading.clamped_moments())
    if member.EI is not None:
        restraint = member.EI * loading.curvature
        moments = [moments[0] + restraint, moments[1] - restraint]
    hinges, slides = _released(member, "M"), _released(member, "V")
    if any(slides):
        # The two end moments alone balance the loads about the end that holds them up.
        about_end = loading.integral(ACROSS, 1)
        needed = (
            about_end
            if slides[0]
            else about_end - loading.integral(ACROSS, 0).spread(member.length)
        )
        extra = (needed - moments[0] - moments[1]).spread(HALF)
        moments = [needed, needed] if any(hinges) else [moment + extra for moment in moments]
    elif any(hinges):
        moments = [moments[0] - moments[1].spread(HALF), moments[1] - moments[0].spread(HALF)]
    results = []
    for name, moment, is_hinged, (node, _) in zip(
        end_names(member), moments, hinges, member.ends(), strict=True
    ):
        label = Phrase(
            "Fixed-end moment of {member} at {node}, counter-clockwise; the member is {kind}",
            member=member.name,
            node=node,
            kind=element_type(member),
        )
        is_zero = is_hinged or moment.literal == 0
        results.append(ZERO if is_zero else work.step(f"M_{name}^0", moment, MOMENT, label))
    return results[0], results[1]
