"""What the families share: draw until a structure has the difficulty, then pick its questions."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, ClassVar

from engine.build import build_model
from engine.errors import LimitError, LoadcaseError
from engine.kinematics.degrees import degrees
from engine.model import Model
from engine.schema import read_spec
from engine.solution import Solution, solve
from engine.validation import Table
from generator.template.parameters import Dice, Value
from generator.template.schema import MethodName, QuestionSpec, TemplateSpec
from generator.template.structure import Outline

Data = dict[str, Any]

MAX_TRIES = 1500
# An asked value is at least this share of the largest of its kind.
WORTH_ASKING = 0.08

PIN: Data = {"fix": ["x", "y"]}
ROLLER: Data = {"fix": ["y"]}
CLAMP: Data = {"fix": ["x", "y", "phi"]}
SPRING: Data = {"springs": {"y": "k"}}
SPRUNG_PIN: Data = {"fix": ["x", "y"], "springs": {"phi": "k_T"}}


class NothingToAskError(Exception):
    pass


class Family(Table):
    """Its fields are the keys of a template's [family] table."""

    parameters: ClassVar[tuple[str, ...]]

    kind: str
    indeterminacy: int

    @abstractmethod
    def structure(self, dice: Dice) -> Data | None:
        """Nodes, members and supports, in the parameters' symbols; None if implausible."""

    @abstractmethod
    def loads(self, dice: Dice, data: Data) -> list[Data]: ...

    @abstractmethod
    def questions(self, dice: Dice, solution: Solution) -> Iterator[tuple[str, float]]:
        """Each question's `ask` and points. The points must add up alike for every structure."""

    @abstractmethod
    def method(self) -> MethodName: ...

    def has_difficulty(self, model: Model) -> bool:
        found = degrees(model)
        return not found.mobility and found.static == self.indeterminacy

    def outline(
        self, dice: Dice, values: Mapping[str, Value], spec: TemplateSpec, is_mirrored: bool
    ) -> Outline:
        numbers = {name: float(values[name]) for name in self.parameters}
        setting = spec.setting().model_copy(update={"methods": spec.methods or (self.method(),)})
        for number in range(MAX_TRIES):
            throw = dice.child(str(number))
            data = self.structure(throw)
            if data is None or not self.has_difficulty(
                build_model(read_spec(data), values=numbers)
            ):
                continue
            data["loads"] = self.loads(throw, data)
            try:
                asks = list(
                    self.questions(throw, solve(build_model(read_spec(data), values=numbers)))
                )
            except (LoadcaseError, NothingToAskError):
                continue
            questions = [
                (
                    "family",
                    QuestionSpec.model_validate({"id": f"q{n}", "ask": ask, "points": points}),
                )
                for n, (ask, points) in enumerate(asks, start=1)
            ]
            return Outline(data, questions, spec.statement, setting, is_mirrored)
        raise LimitError(
            "no structure of this family has that difficulty. Change one of its numbers.", "family"
        )


def worth_asking(dice: Dice, solution: Solution, names: Sequence[str], count: int) -> list[str]:
    """Values that are not small, and of which no two are the same but for their sign."""
    sizes = {name: abs(solution.value(name) or 0) for name in names}
    least = WORTH_ASKING * max(sizes.values(), default=0)
    chosen: dict[str, str] = {}
    for name in dice.shuffled("questions", names):
        if sizes[name] > least:
            chosen.setdefault(f"{sizes[name]:.6g}", name)
    if len(chosen) < count:
        raise NothingToAskError
    return sorted(list(chosen.values())[:count], key=names.index)


def times(factor: float, symbol: str) -> str | int:
    return f"{factor:g}*{symbol}" if factor else 0


def beam(start: str, end: str, **keys: Any) -> Data:
    stiffness = {"EA": "rigid", "EI": "EI", **keys}
    return {"nodes": [start, end], "type": "beam", **stiffness}


def line_load(dice: Dice, member: str, direction: str = "y", size: str = "-q") -> Data:
    q = dice.pick("line load", [size, size, size, [size, 0], [0, size]])
    return {"type": "distributed", "member": member, "direction": direction, "q": q}
