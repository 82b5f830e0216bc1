"""Solve linear equations as one does by hand: one unknown at a time, wherever that is possible."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from engine.echelon import Echelon
from engine.hand.blocks import Relation
from engine.hand.term import ZERO, Term, total
from engine.hand.work import Unknown, Work, placeholder
from engine.phrase import Phrase

Key = TypeVar("Key", bound=Hashable)


@dataclass(slots=True)
class Equation(Generic[Key]):
    """Σ factor · unknown + constant = 0"""

    label: Phrase
    factors: dict[Key, Term]
    constant: Term
    is_written_out: bool = False  # solved at once, its lever arms would cancel unseen


def equation(label: Phrase, shares: Iterable[tuple[Key | None, Term]]) -> Equation[Key]:
    """A share without an unknown is a constant."""
    grouped: dict[Key | None, list[Term]] = {}
    for key, share in shares:
        if share.value:
            grouped.setdefault(key, []).append(share)
    factors, constant = {}, ZERO
    for key, terms in grouped.items():
        factor = terms[0] if len(terms) == 1 else total(terms)
        if key is None:
            constant = factor
        elif factor.value:
            factors[key] = factor
    return Equation(label, factors, constant)


class InTurn(Generic[Key]):
    """Earlier equations are preferred. The list may hold more equations than are needed."""

    def __init__(
        self, work: Work, known: dict[Key, Term], describe: Callable[[Key, Phrase], Unknown]
    ) -> None:
        self.work, self.known, self.describe = work, known, describe

    def solve(self, equations: Sequence[Equation[Key]], wanted: Iterable[Key]) -> list[Key]:
        """Returns the unknowns that are left when no equation has just one or two of them."""
        targets = [key for key in wanted if key not in self.known]
        pool = [(e, open_) for e in equations if (open_ := e.factors.keys() - self.known.keys())]
        pool = [entry for entry in pool if entry[1].issubset(targets)]
        while pool:
            chosen = [e for e, open_ in pool if len(open_) == 1][:1] or self._pair(pool)
            if not chosen:
                break
            keys = [key for key in chosen[0].factors if key not in self.known]
            self._together(chosen, keys)
            for _, open_ in pool:
                open_.difference_update(keys)
            pool = [entry for entry in pool if entry[1]]
        return [key for key in targets if key not in self.known]

    def _pair(self, pool: list[tuple[Equation[Key], set[Key]]]) -> list[Equation[Key]]:
        seen: dict[frozenset[Key], list[Equation[Key]]] = {}
        for second, open_ in pool:
            if len(open_) == 2:
                a, b = open_
                for first in seen.setdefault(frozenset(open_), []):
                    if self.rank([first, second], [a, b]).free == []:
                        return [first, second]
                seen[frozenset(open_)].append(second)
        return []

    def rank(self, equations: Sequence[Equation[Key]], keys: Sequence[Key]) -> Echelon[Key]:
        among = set(keys)
        rows = [
            {key: self.work.scalar(x) for key, x in e.factors.items() if key in among}
            for e in equations
        ]
        return Echelon(rows, keys)

    def solve_rest(self, equations: Sequence[Equation[Key]], keys: Sequence[Key]) -> None:
        if keys := self.solve(equations, keys):
            used = self.rank(equations, keys).used_rows
            self._together([equations[number] for number in sorted(used)], keys)

    def _together(self, equations: Sequence[Equation[Key]], keys: Sequence[Key]) -> None:
        right = [
            -total(
                [*(x * self.known[k] for k, x in e.factors.items() if k in self.known), e.constant]
            )
            for e in equations
        ]
        label = equations[0].label
        if len(keys) == 2:
            label = Phrase("{first}; {second}", first=label, second=equations[1].label)
        elif len(keys) > 2:
            label = Phrase("From the remaining equations together")
        unknowns = [self.describe(key, label) for key in keys]
        if any(right) and not self.work.is_minor:
            self._write_out(equations, dict(zip(keys, unknowns, strict=True)))
        if len(keys) > 1 and not any(right):
            values = [self.work.step(u.symbol, ZERO, u.dimension, label) for u in unknowns]
        else:
            matrix = [[e.factors.get(key, ZERO) for key in keys] for e in equations]
            values = self.work.solve(matrix, right, unknowns)
        self.known.update(zip(keys, values, strict=True))

    def _write_out(self, equations: Sequence[Equation[Key]], unknowns: dict[Key, Unknown]) -> None:
        names = {key: placeholder(self.work.symbol(u.symbol)) for key, u in unknowns.items()}
        for each in (each for each in equations if each.is_written_out):
            shares = (x * (self.known | names)[key] for key, x in each.factors.items())
            self.work.add(Relation(each.label, total([*shares, each.constant]), ZERO))
