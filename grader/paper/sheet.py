"""What is to be printed."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from generator.variant import Variant
from grader.exercise import Exercise

GROUPS = "ABCD"


@dataclass(frozen=True)
class Cover:
    """All of it is plain text. What is empty is left out."""

    course: str = ""
    title: str = ""
    date: str = ""
    minutes: int | None = None
    aids: str = ""
    instructions: str = ""


@dataclass(frozen=True)
class Problem:
    number: int  # from 1
    exercise: Exercise
    working_points: Decimal

    @property
    def points(self) -> Decimal:
        return self.exercise.variant.max_score + self.working_points


@dataclass(frozen=True)
class Sheet:
    """One student's stack. Without a name or an id, every page has a field for it."""

    code: str
    variants: Sequence[Variant]
    name: str = ""
    student_id: str = ""
    group: str = ""
    edition: int = 0  # tells apart print runs of the same sheet whose layouts differ
    working_points: Sequence[Decimal] = ()  # none, or one for each variant

    def problems(self) -> list[Problem]:
        extras = self.working_points or [Decimal(0)] * len(self.variants)
        pairs = enumerate(zip(self.variants, extras, strict=True), start=1)
        return [Problem(number, Exercise(variant), extra) for number, (variant, extra) in pairs]

    @property
    def seeds(self) -> str:
        return ", ".join(dict.fromkeys(str(variant.seed) for variant in self.variants))
