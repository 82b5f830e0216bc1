"""What every question has, and what it is built from."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, PlainSerializer

from generator.analysis import Analysis
from generator.language import Localized, _, in_every_language
from generator.subjects.subject import Wording
from generator.template.structure import Asked, Structure
from generator.text.cases import case_name


def points_number(points: Decimal) -> int | float:
    return int(points) if points == int(points) else float(points)


Points = Annotated[Decimal, PlainSerializer(points_number)]


class Stored(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class Question(Stored):
    id: str
    kind: str
    points: Points
    asks: str
    case: str | None = None
    symbol: str
    text: Localized


@dataclass(frozen=True, slots=True)
class Draft:
    """A question of the template, and what one draw makes of it."""

    asked: Asked
    structure: Structure
    analysis: Analysis
    wording: Wording
    value: Any

    def shared_fields(self) -> dict[str, Any]:
        spec = self.asked.spec
        return {
            "id": spec.id,
            "points": spec.points,
            "asks": self.asked.subject.name,
            "case": spec.case,
            "symbol": self.wording.symbol,
            "text": spec.text or in_every_language(self._prompt),
        }

    def _prompt(self) -> str:
        prompt, case = self.wording.prompt(), self.asked.spec.case
        if case is not None:
            return f"{prompt} ({case_name(case)})"
        if len(self.analysis.model.cases()) > 1 and self.asked.subject.is_linear:
            return _("{prompt} (all loads together)", prompt=prompt)
        return prompt
