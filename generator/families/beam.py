"""Straight beams on supports and springs, with hinges and overhangs."""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import Annotated

from pydantic import Field

from engine.solution import Solution
from generator.families.family import (
    CLAMP,
    PIN,
    ROLLER,
    SPRING,
    SPRUNG_PIN,
    Data,
    Family,
    beam,
    line_load,
    times,
    worth_asking,
)
from generator.template.parameters import Dice
from generator.template.schema import MethodName

_SLIDING_CLAMP: Data = {"fix": ["y", "phi"]}
_NAMES = "ABCDEGH"


class BeamFamily(Family):
    parameters = ("a", "q", "F", "EI", "k", "k_T", "alpha_T", "dT", "h", "s")

    indeterminacy: Annotated[int, Field(ge=0, le=4)]
    members: Annotated[int, Field(ge=2, le=6)]

    def method(self) -> MethodName:
        return "force"

    def structure(self, dice: Dice) -> Data | None:
        names = _NAMES[: self.members + 1]
        inner = [
            dice.pick(f"node {name}", [ROLLER, ROLLER, SPRING, None, None]) for name in names[1:-1]
        ]
        first = dice.pick("first", [CLAMP, CLAMP, PIN, SPRUNG_PIN, None])
        held = [first, *inner, dice.pick("last", [ROLLER, ROLLER, SPRING, _SLIDING_CLAMP, None])]
        if first is None:
            held[1] = PIN
        if sum("springs" in (support or ()) for support in held) > 2 or held[-2:] == [None, None]:
            return None
        lengths = [dice.pick(f"length {n}", _lengths(held, n)) for n in range(self.members)]
        members = {a + b: beam(a, b) for a, b in pairwise(names)}
        for member, support in zip(members.values(), held[1:-1], strict=False):
            if support is None:
                member["release_end"] = ["M"]
        return {
            "nodes": {
                n: [times(x, "a"), 0]
                for n, x in zip(names, accumulate(lengths, initial=0.0), strict=True)
            },
            "members": members,
            "supports": {
                name: support for name, support in zip(names, held, strict=True) if support
            },
        }

    def loads(self, dice: Dice, data: Data) -> list[Data]:
        names, nodes = list(data["members"]), list(data["nodes"])
        # An overhang without a load would have nothing to do.
        hanging = [names[end] for end in (0, -1) if nodes[end] not in data["supports"]]
        order = sorted(dice.shuffled("loaded", names), key=lambda name: name not in hanging)
        (first, second), others = dice.shuffled("kinds", order[:2]), order[2:]
        loose = [node for node in data["members"][second]["nodes"] if node not in data["supports"]]
        force: Data = {"type": "point", "member": second, "at": times(dice.pick("at", [1, 2]), "a")}
        loads = [
            line_load(dice, first),
            {**({"type": "nodal", "node": loose[0]} if loose else force), "Fy": "-F"},
        ]
        if not self.indeterminacy:
            return loads
        if others and dice.below("imposed", 2):
            data["members"][others[0]] |= {"alpha_T": "alpha_T", "depth": "h"}
            return [
                *loads,
                {"type": "temperature", "member": others[0], "dT": "dT/2", "dT_diff": "dT"},
            ]
        firm = [node for node, support in data["supports"].items() if "y" in support.get("fix", ())]
        return [*loads, {"type": "settlement", "node": dice.pick("settles", firm), "y": "-s"}]

    def questions(self, dice: Dice, solution: Solution) -> Iterator[tuple[str, float]]:
        model = solution.model
        yield "degree:static", 1
        yield from (
            (ask, 2) for ask in worth_asking(dice, solution, [f"Ry:{n}" for n in model.supports], 2)
        )
        moments = [f"M:{name}@{end}" for name in model.members for end in (0, 1)]
        yield worth_asking(dice, solution, moments, 1)[0], 2
        yield "diagram:M", 4


def _lengths(held: list[Data | None], number: int) -> list[float]:
    """A span between supports is long, one that ends at a hinge is shorter, an overhang short."""
    unheld = [place for place in (number, number + 1) if held[place] is None]
    if not unheld:
        return [3, 4]
    return [1, 1.5] if {0, len(held) - 1} & set(unheld) else [1.5, 2, 3]
