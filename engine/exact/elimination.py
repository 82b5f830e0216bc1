"""Sparse Gaussian elimination for exact numbers, where any pivot but zero is as good as another."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from engine.exact.budget import spend
from engine.exact.number import Exact

RIGHT = -1  # the column that holds an equation's right side
Row = dict[int, Exact]


class Solved(NamedTuple):
    values: list[Exact]  # with every free unknown zero
    free: list[list[Exact]]  # any multiple of each may be added
    is_consistent: bool


def eliminate(equations: Sequence[Row], count: int, zero: Exact) -> Solved:
    rows = {n: {c: x for c, x in row.items() if x} for n, row in enumerate(equations)}
    holders: defaultdict[int, set[int]] = defaultdict(set)
    for number, row in rows.items():
        for column in row:
            holders[column].add(number)
    pivots: list[tuple[int, Row]] = []
    while pivot := _simplest_pivot(rows, holders):
        number, column = pivot
        row = rows.pop(number)
        for other in row:
            holders[other].discard(number)
        divisor = row.pop(column)
        row = {other: value / divisor for other, value in row.items()}
        pivots.append((column, row))
        for target in sorted(holders.pop(column)):
            factor = rows[target].pop(column)
            for other, value in row.items():
                if remainder := rows[target].pop(other, zero) - factor * value:
                    rows[target][other] = remainder
                    holders[other].add(target)
                else:
                    holders[other].discard(target)
    free = sorted(set(range(count)) - {column for column, _ in pivots})
    return Solved(
        _substitute_back(pivots, {RIGHT: zero - 1}, count, zero),
        [_substitute_back(pivots, {column: zero + 1}, count, zero) for column in free],
        is_consistent=not any(rows.values()),
    )


def _simplest_pivot(rows: dict[int, Row], holders: dict[int, set[int]]) -> tuple[int, int] | None:
    """Short pivots keep denominators short; sparse rows and columns fill in little."""
    spend()
    choices = (
        (value.size, (len(row) - 1 - (RIGHT in row)) * (len(holders[column]) - 1), number, column)
        for number, row in rows.items()
        for column, value in row.items()
        if column != RIGHT
    )
    best = min(choices, default=None)
    return best and best[2:]


def _substitute_back(
    pivots: list[tuple[int, Row]], known: Row, count: int, zero: Exact
) -> list[Exact]:
    for column, row in reversed(pivots):
        known[column] = zero - sum((x * known[c] for c, x in row.items() if c in known), zero)
    return [known.get(column, zero) for column in range(count)]
