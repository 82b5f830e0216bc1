"""Find students whose wrong numbers are a classmate's right ones. A person judges what it means."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.course.gradebook import Entry
from app.storage.tables.people import Student

FEWEST_MATCHES = 3
# Of the wrong numbers in the problems concerned. In a large class, a few of many match by chance.
LEAST_SHARE = 1 / 3
_SLACK, _WIDEST = 0.001, 0.006
# These can be a copy. Any other diagnosis is a mistake that the student's own values explain.
_UNEXPLAINED = (None, "follow-through", "rounding", "power-of-ten")

Slot = tuple[int, str]  # problem and question


class Match(NamedTuple):
    problem_id: int
    question: str
    typed: float
    own_key: float
    other_key: float


class Flag(NamedTuple):
    student: Student
    classmates: list[Student]  # several, if they have the same keys
    matches: list[Match]


class _Keys(NamedTuple):
    """One question's keys in ascending order, and the place in the class of each one's owner."""

    values: NDArray[np.float64]
    owners: NDArray[np.intp]

    def owners_near(self, typed: float) -> NDArray[np.intp]:
        # Half a unit of the last digit, since a copy is rounded.
        last_digit = 10.0 ** int(Decimal(f"{typed:.10g}").normalize().as_tuple().exponent)
        reach = min(last_digit / 2 + _SLACK * abs(typed), _WIDEST * abs(typed))
        first, last = self.values.searchsorted((typed - reach, typed + reach))
        return self.owners[first:last]


def copy_flags(entries: Sequence[Entry]) -> list[Flag]:
    keys = _sorted_keys(entries)
    flags = (_flag(place, entries, keys) for place in range(len(entries)))
    return sorted(filter(None, flags), key=lambda flag: -len(flag.matches))


def _sorted_keys(entries: Sequence[Entry]) -> dict[Slot, _Keys]:
    """Only of those who had their problems before them."""
    pairs = defaultdict(list)
    for place, entry in enumerate(entries):
        has_seen = entry.sitting and (entry.sitting.started_at or entry.sitting.sheet_code)
        for problem_id, task in entry.tasks.items() if has_seen else ():
            for name, question in task.questions.items():
                if question.key is not None:
                    pairs[problem_id, name].append((question.key, place))
    return {slot: _Keys(*map(np.array, zip(*sorted(p), strict=True))) for slot, p in pairs.items()}


def _wrong_numbers(entry: Entry) -> Iterator[tuple[Slot, float]]:
    """A zero or a small whole number says nothing, and one size counts once in a problem."""
    for problem_id, task in entry.tasks.items():
        sizes = set()
        for name, question in task.questions.items():
            mark = question.mark
            if mark and mark["verdict"] != "correct" and mark["diagnosis"] in _UNEXPLAINED:
                size = abs(mark["value"] or 0)
                if size not in sizes and not (size < 10 and size == int(size)):
                    sizes.add(size)
                    yield (problem_id, name), mark["value"]


def _flag(place: int, entries: Sequence[Entry], keys: dict[Slot, _Keys]) -> Flag | None:
    entry = entries[place]
    wrong = {slot: typed for slot, typed in _wrong_numbers(entry) if slot in keys}
    if len(wrong) < FEWEST_MATCHES:
        return None
    near = {slot: keys[slot].owners_near(typed) for slot, typed in wrong.items()}
    owners, counts = np.unique(np.concatenate(list(near.values())), return_counts=True)
    counts[owners == place] = 0
    if counts.max(initial=0) < FEWEST_MATCHES:
        return None
    best = owners[counts == counts.max()]
    slots = [slot for slot in wrong if best[0] in near[slot]]
    problems = {problem_id for problem_id, _ in slots}
    if len(slots) < LEAST_SHARE * sum(problem_id in problems for problem_id, _ in wrong):
        return None
    matches = [
        Match(*slot, wrong[slot], _key(entry, slot), _key(entries[best[0]], slot)) for slot in slots
    ]
    alike = reduce(np.intersect1d, (near[slot] for slot in slots), best).tolist()
    return Flag(entry.student, [entries[other].student for other in alike], matches)


def _key(entry: Entry, slot: Slot) -> float:
    return entry.tasks[slot[0]].questions[slot[1]].key or 0.0
