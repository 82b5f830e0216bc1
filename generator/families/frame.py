"""Single-storey frames of one to three bays, axially rigid."""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import Annotated

from pydantic import Field

from engine.arithmetic import FLOATS
from engine.hand.core import Core
from engine.hand.freedoms import Freedoms
from engine.hand.inputs import in_terms
from engine.hand.work import Work
from engine.model import Model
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

_NAMES = "ABCDEGHJKL"
_FEET = [CLAMP, CLAMP, CLAMP, PIN, PIN, SPRUNG_PIN, ROLLER]


class FrameFamily(Family):
    parameters = ("a", "q", "F", "EI", "k", "k_T", "alpha_T", "dT", "dL0")

    indeterminacy: Annotated[int, Field(ge=1, le=6)]
    unknowns: Annotated[int, Field(ge=1, le=5)]

    def method(self) -> MethodName:
        return "slope-deflection"

    def has_difficulty(self, model: Model) -> bool:
        if not super().has_difficulty(model):
            return False
        core = Core(in_terms(model, keep_exact=False), hinges=True, slides=True)
        return len(Freedoms(Work(FLOATS), core, z_down=False).free) == self.unknowns

    def structure(self, dice: Dice) -> Data | None:
        bays = dice.pick("bays", [1, 2, 2] + [3] * (self.unknowns + self.indeterminacy > 6))
        widths = [dice.pick(f"width {n}", [3, 4]) for n in range(bays)]
        names = iter(_NAMES)
        data: Data = {"nodes": {}, "members": {}, "supports": {}}
        tops = []
        for number, x in enumerate(accumulate(widths, initial=0)):
            outward = -1 if number == 0 else 1 if number == bays else 0
            tops.append(_post(dice.child(f"post {number}"), data, names, x, outward))
        columns = list(data["members"].values())
        for left, right in pairwise(tops):
            data["members"][left + right] = beam(
                left, right, EI=dice.pick("girder", ["EI", "2*EI"])
            )
        _add_hinges(dice, data, tops)
        if data["supports"].get(tops[-1], ROLLER) is ROLLER and not dice.below("overhang", 4):
            tip = next(names)
            data["nodes"][tip] = [times(sum(widths) + 1, "a"), 0]
            data["members"][tops[-1] + tip] = beam(
                tops[-1], tip, EI=dice.pick("girder", ["EI", "2*EI"])
            )
        elif len(columns) > 1 and not dice.below("brace", 6):
            foot, top = columns[0]["nodes"][0], columns[1]["nodes"][1]
            data["members"][foot + top] = {"nodes": [foot, top], "type": "bar", "EA": "rigid"}
        for column in (column for column in columns if column["nodes"][1] == tops[-1]):
            _reverse(column)
        springs = sum("springs" in support for support in data["supports"].values())
        return data if columns and springs < 2 else None

    def loads(self, dice: Dice, data: Data) -> list[Data]:
        beams = {n: m for n, m in data["members"].items() if m["type"] == "beam"}
        girders = [
            n for n, m in beams.items() if all(data["nodes"][end][1] == 0 for end in m["nodes"])
        ]
        first, *others = dice.shuffled("loaded", girders)
        column = dice.pick("pushed", [name for name in beams if name not in girders])
        forces: list[Data] = [{"type": "point", "member": column, "at": "a", "Fx": "F"}]
        foot, top = sorted(beams[column]["nodes"], key=lambda node: data["nodes"][node][1] == 0)
        if data["nodes"][foot][0] != data["nodes"][top][0]:
            forces = [{"type": "nodal", "node": top, "Fx": "F"}]
        forces += [{"type": "point", "member": name, "at": "a", "Fy": "-F"} for name in others]
        loads = [line_load(dice, first), dice.pick("force", forces)]
        member = dice.pick("imposed on", list(data["members"]))
        if dice.below("imposed", 3) == 0:
            data["members"][member]["alpha_T"] = "alpha_T"
            return [*loads, {"type": "temperature", "member": member, "dT": "dT"}]
        return (
            [*loads, {"type": "misfit", "member": member, "dL": "dL0"}]
            if dice.below("misfit", 3) == 0
            else loads
        )

    def questions(self, dice: Dice, solution: Solution) -> Iterator[tuple[str, float]]:
        model = solution.model
        beams = [name for name, member in model.members.items() if not member.is_bar]
        yield from (("degree:static", 1), ("is:sway", 1))
        turning = [f"phi:{node}" for node in model.nodes if node in model.rigid_joints()]
        joints = [name for name in turning if sum(name[4:] in member for member in beams) > 1]
        yield worth_asking(dice, solution, joints, 1)[0], 2
        moments = [f"M:{name}@{end}" for name in beams for end in (0, 1)]
        yield from ((ask, 2) for ask in worth_asking(dice, solution, moments, 2))
        reactions = [f"{kind}:{node}" for node in model.supports for kind in ("Rx", "Ry")]
        yield worth_asking(dice, solution, reactions, 1)[0], 1
        yield "diagram:M", 4


def _post(dice: Dice, data: Data, names: Iterator[str], x: float, outward: int) -> str:
    """A column on its foot, or a support right under the girder. Returns the girder's node."""
    if not dice.below("has column", 4 if outward else 8):
        top = next(names)
        data["nodes"][top] = [times(x, "a"), 0]
        data["supports"][top] = dice.pick("support", [ROLLER, SPRING] + [PIN, CLAMP] * abs(outward))
        return top
    foot, top = next(names), next(names)
    height, lean = dice.pick("column", [(2, 0), (3, 0), (3, 0), (2, 0), (2, 1.5 * outward)])
    data["nodes"] |= {foot: [times(x + lean, "a"), times(-height, "a")], top: [times(x, "a"), 0]}
    data["members"][foot + top] = beam(foot, top)
    data["supports"][foot] = dice.pick("foot", _FEET)
    return top


def _add_hinges(dice: Dice, data: Data, tops: list[str]) -> None:
    """At most one end is hinged at each node, and only where another member meets it."""
    for top in tops:
        meeting = [member for member in data["members"].values() if top in member["nodes"]]
        if len(meeting) > 1 and not dice.below(f"hinge {top}", 4):
            member = dice.pick(f"hinged {top}", meeting)
            member["release_start" if member["nodes"][0] == top else "release_end"] = ["M"]


def _reverse(column: Data) -> None:
    """So that the last column has its dashed fibre inside too."""
    column["nodes"].reverse()
    if "release_end" in column:
        column["release_start"] = column.pop("release_end")
