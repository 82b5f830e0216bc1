"""Which questions become gaps, and with what weight."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from generator.questions.choice import ChoiceQuestion
from generator.questions.number import NumberQuestion
from generator.variant import Variant
from grader.marks import letter

# Moodle stores a question's mark with five digits before the point.
MOST_MARKS = 99_999


class Part(NamedTuple):
    letter: str  # as on the worksheet, since an author's text may refer to it
    question: NumberQuestion | ChoiceQuestion
    weight: int


class Selection(NamedTuple):
    variant: Variant
    parts: list[Part]
    factor: int  # weights for one point

    @property
    def marks(self) -> int:
        return sum(part.weight for part in self.parts)

    @property
    def is_usable(self) -> bool:
        """Moodle divides by the sum of the weights."""
        return 0 < self.marks <= MOST_MARKS


def selections(variants: Sequence[Variant]) -> list[Selection]:
    """Weights are whole numbers. One factor makes them so in all the variants of a category."""
    kept = [_with_gaps(variant) for variant in variants]
    factor = lcm(*(Fraction(q.points).denominator for own in kept for q in own.values()))
    return [
        Selection(variant, [Part(x, q, int(q.points * factor)) for x, q in own.items()], factor)
        for variant, own in zip(variants, kept, strict=True)
    ]


def _with_gaps(variant: Variant) -> dict[str, NumberQuestion | ChoiceQuestion]:
    return {
        letter(number): question
        for number, question in enumerate(variant.questions)
        if isinstance(question, NumberQuestion | ChoiceQuestion)
    }
