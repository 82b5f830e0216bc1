"""The contract of a subject."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from engine.dimension import NUMBER, Dimension
from engine.hand.derivation import Derivation, Wanted
from engine.hand.term import Term
from generator.analysis import Analysis


@dataclass(frozen=True, slots=True)
class Wording:
    """`prompt` and `options` are called once for each language."""

    prompt: Callable[[], str]
    symbol: str = ""
    dimension: Dimension = NUMBER
    is_movement: bool = False
    options: Callable[[], dict[str, str]] | None = None


class Subject(ABC):
    name: str
    kinds: tuple[str, ...] = ("number", "formula")
    needs_loads = True
    is_linear = False  # in the loads: the sum of what each load causes alone
    is_count = False
    topic = "structure"  # which part of the worked solution finds it

    @abstractmethod
    def value(self, analysis: Analysis, case: str | None) -> Any:
        """A scalar in the analysis's own arithmetic, or the id of the right option."""

    @abstractmethod
    def wording(self, analysis: Analysis, case: str | None) -> Wording: ...

    def check(self, analysis: Analysis, case: str | None) -> None:  # noqa: B027
        """Refuse a question that has no single answer."""

    def results_needed(self) -> list[str]:
        """What a hand method must work out for it."""
        return []

    def term(self, derivation: Derivation, case: str | None) -> Term | None:
        """Where a derivation has arrived at it."""
        return derivation.results.get(Wanted(case, self.name))

    def mirrored(self) -> "Subject":
        """The same subject in the mirror image, where every member is reversed."""
        return self

    def table_quantity(self, analysis: Analysis) -> str | None:
        """Its name, if it is one of the plain results that `loadcase solve` lists."""
        return None

    def typical_size(self, analysis: Analysis, case: str | None) -> float:
        """What a zero is measured against."""
        return analysis.typical(self.wording(analysis, case).dimension, case)
