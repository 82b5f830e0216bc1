"""The names of results, such as `v:B` or `M:AB@0.5`."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from engine.errors import InvalidError, listing
from engine.model import DistributedLoad, Model, PointLoad

MOVEMENTS = ("u", "v", "w", "phi")
REACTIONS = ("Rx", "Ry", "Rz", "Rm")
INNER_FORCES = ("N", "V", "M", "sigma")
KINDS = (*MOVEMENTS, *REACTIONS, *INNER_FORCES, "dL")
EXTREMES = {"max": 1, "min": -1}

_PATTERN = re.compile(
    r"(?P<where>x:)?(?P<kind>\w+):(?P<target>[^:@]+)"
    r"(?:@(?:(?P<extreme>max|min)"
    r"|(?P<at>[0-9]{1,21}/[1-9][0-9]{0,20}|[0-9]?\.[0-9]{1,20}|[0-9])(?P<side>[-+])?))?"
)


@dataclass(frozen=True, slots=True)
class Quantity:
    kind: str
    target: str
    at: Fraction | None = None  # of the member's length
    side: str = ""  # "-" just before a jump, "+" just after it
    extreme: str = ""
    wants_place: bool = False  # where the extreme lies, not its value

    @property
    def is_on_member(self) -> bool:
        return self.kind in (*INNER_FORCES, "dL") or self.at is not None or bool(self.extreme)

    def __str__(self) -> str:
        place = self.extreme
        if self.at is not None:
            is_decimal = 10**6 % self.at.denominator == 0
            place = (f"{float(self.at):.6f}".rstrip("0.") or "0") if is_decimal else str(self.at)
        where = f"@{place}{self.side}" if place else ""
        return f"{'x:' * self.wants_place}{self.kind}:{self.target}{where}"


@lru_cache(maxsize=8192)
def parse_quantity(name: str) -> Quantity:
    """
    >>> parse_quantity("M:AB@1/3").at
    Fraction(1, 3)
    """
    found = _PATTERN.fullmatch(name.strip())
    if not found or found["kind"] not in KINDS:
        raise InvalidError(
            f'"{name[:60]}" is no quantity. Examples are v:B, Ry:A, N:AB, M:AB@0.5 and M:AB@max; '
            f"the kinds are {listing(KINDS, most=20)}."
        )
    quantity = Quantity(
        kind=found["kind"],
        target=found["target"],
        at=Fraction(found["at"]) if found["at"] else None,
        side=found["side"] or "",
        extreme=found["extreme"] or "",
        wants_place=bool(found["where"]),
    )
    if problem := _problem(quantity):
        raise InvalidError(f"{name}: {problem}")
    return quantity


def _problem(quantity: Quantity) -> str:
    if quantity.at is not None and quantity.at > 1:
        return "the place after @ is a fraction of the length, from 0 to 1."
    if (quantity.at, quantity.side) in ((Fraction(0), "-"), (Fraction(1), "+")):
        return "that side lies off the member."
    if quantity.wants_place and not quantity.extreme:
        return "x: asks where an extreme lies, as in x:M:AB@max."
    if quantity.kind in (*REACTIONS, "dL") and (quantity.at is not None or quantity.extreme):
        return f"{quantity.kind} takes no place after @."
    return ""


def bars_loaded_along(model: Model) -> set[str]:
    """The bars whose force changes from place to place."""
    return {
        load.member
        for load in model.loads
        if isinstance(load, PointLoad | DistributedLoad) and model.members[load.member].is_bar
    }


def standard_quantities(model: Model) -> list[str]:
    """Every node, reaction and bar, and beams at their ends and middle."""
    turning, varying = model.rigid_joints(), bars_loaded_along(model)
    names = [
        f"{kind}:{node}"
        for node in model.nodes
        for kind in ("u", "v", "phi")
        if kind != "phi" or node in turning
    ]
    names += [f"{kind}:{node}" for node in model.supports for kind in ("Rx", "Ry", "Rm")]
    for name, member in model.members.items():
        if member.is_bar:
            names.append(f"N:{name}")
        if not member.is_bar or name in varying:
            kinds = "N" if member.is_bar else "NVM"
            names += [f"{kind}:{name}@{at}" for at in ("0", "0.5", "1") for kind in kinds]
    return names
