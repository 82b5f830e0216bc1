"""The outcome of marking."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

from generator.questions.question import Question, points_number
from generator.text.inline import plain
from generator.text.layout import Row

Verdict = Literal["correct", "partial", "wrong", "invalid", "blank"]


def letter(number: int) -> str:
    """How the question with this index is called on the sheet."""
    rounds, place = divmod(number, 26)
    return chr(ord("a") + place) * (rounds + 1)


@dataclass(frozen=True, slots=True)
class Mark:
    question: Question
    verdict: Verdict
    share: Fraction = Fraction(0)
    feedback: str = ""
    diagnosis: str | None = None
    read_as: Row = ()

    @property
    def points(self) -> Decimal:
        """In thousandths, so that a sum of points is exact."""
        return Decimal(round(Fraction(self.question.points) * self.share * 1000)) / 1000

    def to_data(self) -> dict[str, Any]:
        return {
            "id": self.question.id,
            "verdict": self.verdict,
            "points": points_number(self.points),
            "max_points": points_number(self.question.points),
            "diagnosis": self.diagnosis,
            "feedback": self.feedback,
            "read_as": plain(self.read_as) or None,
        }


@dataclass(frozen=True, slots=True)
class Report:
    marks: list[Mark]

    @property
    def score(self) -> Decimal:
        return sum((mark.points for mark in self.marks), Decimal(0))

    @property
    def max_score(self) -> Decimal:
        return sum((mark.question.points for mark in self.marks), Decimal(0))

    def to_data(self) -> dict[str, Any]:
        return {
            "score": points_number(self.score),
            "max_score": points_number(self.max_score),
            "questions": [mark.to_data() for mark in self.marks],
        }
