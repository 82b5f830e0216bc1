"""What each load alone adds to each answer."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from engine.errors import LoadcaseError
from engine.tape.functions import as_float, recordable
from generator.analysis import Analysis
from generator.questions.kinds import Pair
from generator.questions.number import NumberQuestion
from generator.questions.question import Draft
from generator.subjects.result import Result

MOST_LOADS_TRIED = 40
NOISE = 1e-9


class _Watched(NamedTuple):
    """A question that would show a missing load."""

    draft: Draft
    size: float
    margin: float  # by which the answer must change


class LoadShares:
    def __init__(self, analysis: Analysis, pairs: Sequence[Pair]) -> None:
        self.analysis = analysis
        loads = analysis.model.loads
        self.alone = [analysis.with_loads([load]) for load in loads[:MOST_LOADS_TRIED]]
        if len(loads) == 1:
            self.alone = [analysis]
        self._shares: dict[str, list[float]] = {}
        results = [pair for pair in pairs if isinstance(pair[0].asked.subject, Result)]
        self._linear = [self._watched(p) for p in results if p[0].asked.subject.is_linear]
        self._extremes = [self._watched(p) for p in results if not p[0].asked.subject.is_linear]

    def _watched(self, pair: Pair) -> _Watched:
        draft, question = pair
        margin = NOISE * abs(draft.value)
        if isinstance(question, NumberQuestion):
            margin = 1.5 * question.tolerance * abs(question.scale(self.analysis))
        return _Watched(draft, abs(draft.value), margin)

    def of(self, draft: Draft) -> list[float]:
        name = draft.asked.spec.id
        if name not in self._shares:
            self._shares[name] = [_share(draft, alone) for alone in self.alone]
        return self._shares[name]

    def goes_unnoticed(self, number: int, every_load_counts: bool) -> bool:
        """A load with no effect at all may be the very point of a question."""
        watched = self._linear
        changes = [self.of(each.draft)[number] for each in watched]
        # An extreme needs another solve, so it is tried last.
        if self._extremes and _all_pass(changes, *_limits(watched), True):
            watched = watched + self._extremes
            changes += [self._change_without(each.draft, number) for each in self._extremes]
        return _all_pass(changes, *_limits(watched), every_load_counts)

    def _change_without(self, draft: Draft, number: int) -> float:
        loads = self.analysis.model.loads
        others = self.analysis.with_loads([*loads[:number], *loads[number + 1 :]])
        try:
            return as_float(draft.asked.subject.value(others, draft.asked.spec.case) - draft.value)
        except LoadcaseError:
            return math.inf


def _share(draft: Draft, alone: Analysis) -> float:
    try:
        return as_float(draft.asked.subject.value(alone, draft.asked.spec.case))
    except LoadcaseError:  # a settlement may fit rigid members only together with another
        return 0.0


def _limits(watched: Sequence[_Watched]) -> tuple[list[float], list[float]]:
    return [each.size for each in watched], [each.margin for each in watched]


@recordable
def _all_pass(
    changes: Sequence[float], sizes: Sequence[float], margins: Sequence[float], counts: bool
) -> bool:
    """Whether no answer shows the changes, although there are some or the load `counts` anyway."""
    for change, size, margin in zip(map(abs, changes), sizes, margins, strict=True):
        leaves_zero = change > 0 and math.isclose(change, size)
        if change > margin or leaves_zero:
            return False
        counts = counts or change > NOISE * size
    return counts
