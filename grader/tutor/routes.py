"""Ways from earlier answers to later ones, taken from a worked solution's steps."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from engine.errors import InvalidError
from engine.expression.tree import names_in
from engine.hand.derivation import Derivation
from engine.hand.graph import Node, graph_of, replayed
from engine.hand.term import Term
from grader.sampling import Point
from grader.tutor.attempt import Answer, Scalars

# A question's id and, in a diagram, the number of the value.
Slot = tuple[str, int | None]


class Expectation(NamedTuple):
    """What follows for a slot from the student's wrong answers to the questions in `sources`."""

    slot: Slot
    values: Scalars
    sources: frozenset[str]


class Route:
    def __init__(
        self, derivation: Derivation, terms: Mapping[Slot, Term], points: Sequence[Point]
    ) -> None:
        """`terms` is in the order of the questions."""
        self.steps: dict[Slot, tuple[int, str]] = {}
        extra = []
        for slot, term in terms.items():
            if term.name is not None and term.name[1] in derivation.work.steps and slot[1] is None:
                self.steps[slot] = term.name
            else:
                extra.append(Node(f"#{slot}", term.tree, frozenset(names_in(term.tree))))
                self.steps[slot] = 1, extra[-1].key
        needed = [key for _, key in self.steps.values()] + [n for node in extra for n in node.needs]
        self.nodes = graph_of(derivation.work.steps, needed) + extra
        self.right = [replayed(self.nodes, point) for point in points]
        self.slots_at: dict[str, list[Slot]] = {}
        for slot, (_, key) in self.steps.items():
            self.slots_at.setdefault(key, []).append(slot)
        unknowns = [
            x.name[1] for x in derivation.work.unknowns if x.name and x.name[1] in self.right[0]
        ]
        self.slopes = [
            self._slopes(unknowns, point, right)
            for point, right in zip(points, self.right, strict=True)
        ]

    def key(self, slot: Slot) -> Scalars:
        sign, key = self.steps[slot]
        return tuple(sign * right[key] for right in self.right)

    def forward(self, answers: Mapping[str, Answer]) -> Iterator[Expectation]:
        """Evaluate each step with the student's own answers to the steps before it."""
        values = [dict(right) for right in self.right]
        tainted: dict[str, frozenset[str]] = {}
        solved: dict[str, list[dict[str, float]]] = {}
        for node in self.nodes:
            if sources := frozenset().union(*(tainted[n] for n in node.needs if n in tainted)):
                try:
                    results = solved.get(node.key) or [node.values(own) for own in values]
                except InvalidError:
                    return
                solved |= dict.fromkeys(results[0], results)
                tainted[node.key] = sources
                for own, result in zip(values, results, strict=True):
                    own[node.key] = result[node.key]
            for slot in self.slots_at.get(node.key, ()):
                sign = self.steps[slot][0]
                if node.key in tainted:
                    yield Expectation(
                        slot, tuple(sign * own[node.key] for own in values), tainted[node.key]
                    )
                if (answer := answers.get(slot[0])) is None:
                    continue
                earlier = tainted.pop(node.key, frozenset())
                if not answer.is_right:
                    tainted[node.key] = earlier | {slot[0]}
                for own, right, typed in zip(values, self.right, answer.values, strict=True):
                    own[node.key] = right[node.key] if answer.is_right else sign * typed

    def _slopes(
        self, unknowns: list[str], point: Point, right: dict[str, float]
    ) -> dict[Slot, np.ndarray]:
        """How each slot changes with each unknown, if it is linear in them."""

        def changes(unknown: str, share: float) -> list[float]:
            moved = {key: right[key] for key in unknowns} | {unknown: right[unknown] * (1 + share)}
            values = replayed(self.nodes, {**point, **moved})
            return [sign * (values[key] - right[key]) / share for sign, key in self.steps.values()]

        try:
            up, down = (
                np.array([changes(key, share) for key in unknowns]).T for share in (0.5, -0.25)
            )
        except InvalidError:
            return {}
        return {
            slot: row
            for slot, row, other in zip(self.steps, up, down, strict=False)
            if np.abs(row).max() > 1e-9 * abs(right[self.steps[slot][1]])
            and np.allclose(row, other, 1e-6, 1e-9 * np.abs(row).max())
        }

    def through_unknowns(self, answers: Mapping[str, Answer]) -> Iterator[Expectation]:
        """Earlier answers tell which redundants or displacements the student must have found.

        So a wrong force carries into every result of the same unknowns, whichever came first here.
        """
        if not any(slot[0] in answers and not answers[slot[0]].is_right for slot in self.slopes[0]):
            return
        bases = [_Basis() for _ in self.slopes]
        for slot in sorted(self.slopes[0], key=lambda slot: slot[1] is not None):
            if not all(slot in slopes for slopes in self.slopes):
                continue
            key, answer = self.key(slot), answers.get(slot[0])
            parts = [
                basis.split(slopes[slot]) for basis, slopes in zip(bases, self.slopes, strict=True)
            ]
            if all(part.rest is None for part in parts):
                if parts[0].sources:
                    yield Expectation(
                        slot,
                        tuple(k + p.error for k, p in zip(key, parts, strict=True)),
                        parts[0].sources,
                    )
            elif answer is not None:
                for basis, part, typed, right in zip(bases, parts, answer.values, key, strict=True):
                    basis.add(
                        part,
                        0.0 if answer.is_right else typed - right,
                        () if answer.is_right else (slot[0],),
                    )


class _Part(NamedTuple):
    error: float  # that the earlier answers imply
    sources: frozenset[str]
    rest: np.ndarray | None  # of the slopes, which the earlier answers leave open


class _Basis:
    """Orthonormal combinations of the earlier answers' slopes, each with its error."""

    def __init__(self) -> None:
        self.rows: list[tuple[np.ndarray, float, frozenset[str]]] = []

    def split(self, slopes: np.ndarray) -> _Part:
        error, rest, noise = 0.0, slopes, 1e-7 * float(slopes @ slopes) ** 0.5
        sources: frozenset[str] = frozenset()
        for row, own_error, own_sources in self.rows:
            if abs(share := float(row @ rest)) > noise:
                error, rest, sources = (
                    error + share * own_error,
                    rest - share * row,
                    sources | own_sources,
                )
        return _Part(error, sources, rest if float(rest @ rest) ** 0.5 > 10 * noise else None)

    def add(self, part: _Part, error: float, sources: Sequence[str]) -> None:
        if part.rest is not None:
            size = float(part.rest @ part.rest) ** 0.5
            self.rows.append(
                (part.rest / size, (error - part.error) / size, part.sources.union(sources))
            )
