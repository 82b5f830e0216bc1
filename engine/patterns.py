"""Pattern loading: a live load may stand on any of the spans, and the worst choice governs."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from engine.arithmetic import Scalar
from engine.endless import cell_ends
from engine.errors import InvalidError
from engine.model import Model, NodalLoad, Settlement

DEAD = "dead"


def by_span(model: Model, live: str) -> Model:
    """The live loads of each member, or node, as a load case of its name; the rest as DEAD."""
    model.under_case(live)
    loads = [
        replace(
            x,
            case=DEAD
            if x.case != live
            else x.node
            if isinstance(x, NodalLoad | Settlement)
            else x.member,
        )
        for x in model.loads
    ]
    return replace(model, loads=tuple(loads), named_cases=(DEAD,))


def by_kind(model: Model, live: str) -> Model:
    model.under_case(live)
    loads = [replace(load, case="live" if load.case == live else DEAD) for load in model.loads]
    return replace(model, loads=tuple(loads), named_cases=(DEAD,))


def endless_support(cell: Model) -> str:
    """The cell of an endless beam with equal spans runs from mid-span to mid-span."""
    ends, members = cell_ends(cell), list(cell.members.values())
    middle = [node for node in cell.nodes if node not in ends]
    support = cell.supports.get(middle[0]) if len(middle) == 1 else None
    is_plain = support is not None and "y" in support.fix and not support.holds("phi")
    if not is_plain or len(members) != 2 or any(m.release_start | m.release_end for m in members):
        raise InvalidError(
            "pattern loading needs two half spans with one support between.", "endless"
        )
    first, second = members
    if abs(float(first.length / second.length) - 1) > 1e-9 or first.EI != second.EI:
        raise InvalidError("pattern loading needs equal spans of equal stiffness.", "endless")
    return middle[0]


class EndlessShares(NamedTuple):
    """The moment in one place from one loaded span. Each further span gives `decay` times less."""

    own: Scalar
    near: Scalar  # from the span beyond the nearer support
    far: Scalar
    decay: Scalar


def endless_shares(
    clamped: Scalar,
    at_clamp: Scalar,
    share: Scalar,
    root_three: Scalar,
    note: Callable[[str, Scalar], Scalar] = lambda _, value: value,
) -> EndlessShares:
    """`clamped` is the moment in a clamped span, at the `share` of its length from a support.

    The three-moment equation of unloaded spans, M₋ + 4 M + M₊ = 0, has the decaying solution
    (√3 - 2)ⁿ. So the rest of the beam holds a span like a spring of 2 √3 EI / l.
    """
    decay = note("decay", root_three - 2)
    support = note("support", at_clamp * root_three / (1 + root_three))
    return EndlessShares(
        note("own", clamped + support - at_clamp),
        note("near", support * (1 - share + decay * share)),
        note("far", support * (share + decay * (1 - share))),
        decay,
    )


def endless_extreme(shares: EndlessShares, sign: int) -> Scalar:
    """The spans alternate in sign, so every second one adds up to a geometric series."""
    own, near, far, decay = shares
    firsts = [x if sign * float(x) > 0 else x * decay for x in (near, far)]
    return (firsts[0] + firsts[1]) / (1 - decay**2) + (own if sign * float(own) > 0 else 0)
