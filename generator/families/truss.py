"""Trusses of two chords with bracing between them."""

from collections.abc import Iterator
from itertools import pairwise
from string import ascii_uppercase
from typing import Annotated

from pydantic import Field

from engine.solution import Solution
from generator.families.family import PIN, ROLLER, SPRING, Data, Family, times, worth_asking
from generator.template.parameters import Dice
from generator.template.schema import MethodName

Point = tuple[float, float]
Bar = tuple[Point, Point]

# F would be read as the force.
_NAMES = ascii_uppercase.replace("F", "").replace("I", "")


class TrussFamily(Family):
    parameters = ("a", "F", "EA", "k", "alpha_T", "dT", "dL0")

    indeterminacy: Annotated[int, Field(ge=0, le=3)]
    joints: Annotated[int, Field(ge=5, le=12)]

    def method(self) -> MethodName:
        return "force" if self.indeterminacy else "bars"

    def structure(self, dice: Dice) -> Data | None:
        main, second = self._chords(dice)
        bars, crossings = _bracing(dice, main, second)
        supports = _supports(dice, main, second, bars)
        for number in range(self.indeterminacy):
            _add_redundant(dice.child(f"redundant {number}"), main, bars, crossings, supports)
        if sum(support is SPRING for support in supports.values()) > 1:
            return None
        names = dict(zip(main + second, _NAMES, strict=False))
        ends = sorted(sorted(names[point] for point in bar) for bar in bars)
        return {
            "nodes": {name: [times(x, "a"), times(y, "a")] for (x, y), name in names.items()},
            "members": {a + b: {"nodes": [a, b], "type": "bar", "EA": "EA"} for a, b in ends},
            "supports": {names[point]: supports[point] for point in names if point in supports},
        }

    def _chords(self, dice: Dice) -> tuple[list[Point], list[Point]]:
        """The main chord is level and runs the whole length. The second lies above or below."""
        count = dice.pick("bays", [n for n in range(3, 8) if 0 <= 2 * n - self.joints <= 2])
        fewer = 2 * count - self.joints
        shift = dice.pick("shift", [(0,), (0, 0.5, 0.5), (1,)][fewer])
        bay = 2 if shift == 0.5 else 1
        height = dice.pick("height", [0.75, 1]) * (bay + 1) / 2 * dice.pick("side", [1, 1, -1])
        second = [((n + shift) * bay, height) for n in range(self.joints - count)]
        if len(second) == 3 and fewer != 1 and not dice.below("ridge", 4):
            second[1] = second[1][0], 1.5 * height
        return [(float(n * bay), 0.0) for n in range(count)], second

    def loads(self, dice: Dice, data: Data) -> list[Data]:
        free = dice.shuffled("loaded", [n for n in data["nodes"] if n not in data["supports"]])
        loads: list[Data] = [
            {"type": "nodal", "node": free[0], "Fy": times(-dice.pick("size", [1, 2]), "F")}
        ]
        if free[1:]:
            loads.append(
                {
                    "type": "nodal",
                    "node": free[1],
                    **dice.pick("second", [{"Fx": "F"}, {"Fy": "-F"}]),
                }
            )
        member = dice.pick("imposed on", list(data["members"]))
        if dice.below("imposed", 2):
            return [*loads, {"type": "misfit", "member": member, "dL": "dL0"}]
        data["members"][member]["alpha_T"] = "alpha_T"
        return [*loads, {"type": "temperature", "member": member, "dT": "dT"}]

    def questions(self, dice: Dice, solution: Solution) -> Iterator[tuple[str, float]]:
        model = solution.model
        yield "degree:static", 1
        yield worth_asking(dice, solution, [f"Ry:{node}" for node in model.supports], 1)[0], 1
        yield from (
            (ask, 2) for ask in worth_asking(dice, solution, [f"N:{m}" for m in model.members], 3)
        )
        free = [f"v:{node}" for node in model.nodes if node not in model.supports]
        yield worth_asking(dice, solution, free, 1)[0], 2


def _bracing(dice: Dice, main: list[Point], second: list[Point]) -> tuple[list[Bar], list[Bar]]:
    """The bars of a determinate truss, and the diagonals that could still cross its panels."""
    bars, crossings = [*pairwise(main), *pairwise(second)], []
    below = {x: (x, 0.0) for x, _ in main}
    if second[0][0] not in below:
        return bars + [
            (foot, top) for top in second for foot in main if abs(foot[0] - top[0]) == 1
        ], []
    bars += [(below[top[0]], top) for top in second]
    bars += [
        (foot, top)
        for foot, top in ((main[0], second[0]), (main[-1], second[-1]))
        if foot[0] != top[0]
    ]
    for number, (left, right) in enumerate(pairwise(second)):
        used, spare = dice.shuffled(
            f"diagonal {number}", [(below[left[0]], right), (left, below[right[0]])]
        )
        bars.append(used)
        crossings.append(spare)
    return bars, crossings


def _supports(
    dice: Dice, main: list[Point], second: list[Point], bars: list[Bar]
) -> dict[Point, Data]:
    if (main[0], second[0]) in bars and second[0][0] == 0 and not dice.below("on a wall", 3):
        bars.remove((main[0], second[0]))
        return {main[0]: PIN, second[0]: PIN}
    far = dice.pick("far support", [main[-1], main[-1], main[-2]])
    points = dice.shuffled("pinned", [main[0], far])
    return dict(zip(points, (PIN, dice.pick("bearing", [ROLLER, ROLLER, SPRING])), strict=True))


def _add_redundant(
    dice: Dice,
    main: list[Point],
    bars: list[Bar],
    crossings: list[Bar],
    supports: dict[Point, Data],
) -> None:
    rollers = [point for point, support in supports.items() if support is ROLLER]
    unheld = [point for point in main if point not in supports]
    ways = (
        ["diagonal"] * 2 * bool(crossings) + ["pin"] * bool(rollers) + ["prop"] * 2 * bool(unheld)
    )
    match dice.pick("way", ways or [""]):
        case "diagonal":
            bars.append(crossings.pop(dice.below("panel", len(crossings))))
        case "pin":
            supports[rollers[0]] = PIN
        case "prop":
            supports[dice.pick("place", unheld)] = dice.pick("prop", [ROLLER, SPRING])
