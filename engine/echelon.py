"""Gauss-Jordan elimination in a chosen order of columns, for either kind of number.

The order decides which unknowns stay free: the redundants, or the independent displacements.
"""

from collections.abc import Hashable, Mapping, Sequence
from typing import Generic, TypeVar

from engine.arithmetic import Scalar
from engine.floats import rounded
from engine.tape.functions import as_float, costly, decided

Column = TypeVar("Column", bound=Hashable)

GEOMETRY_NOISE = 1e-9


class Echelon(Generic[Column]):
    """After it, each pivot + Σ row[column] · column = 0. A column not in `order` never pivots."""

    def __init__(
        self,
        rows: Sequence[Mapping[Column, Scalar]],
        order: Sequence[Column],
        noise: float = GEOMETRY_NOISE,
    ) -> None:
        self.pivots: dict[Column, dict[Column, Scalar]] = {}
        self.free: list[Column] = []
        self.used_rows: list[int] = []
        self._noise, self._order = noise, set(order)
        waiting = {n: {c: x for c, x in row.items() if x} for n, row in enumerate(rows)}
        for column in order:
            holders = [number for number, row in waiting.items() if column in row]
            if not holders:
                self.free.append(column)
                continue
            best = holders[0]
            if len(holders) > 1:
                best = holders[
                    decided(_heaviest([self._entries(waiting[n], column) for n in holders]))
                ]
            row = waiting.pop(best)
            divisor = row.pop(column)
            row = {other: value / divisor for other, value in row.items()}
            for target in (*waiting.values(), *self.pivots.values()):
                if column in target:
                    self._subtract(target, target.pop(column), row)
            self.pivots[column] = row
            self.used_rows.append(best)

    def _entries(self, row: dict[Column, Scalar], column: Column) -> list[float]:
        """This column's, and then all that may pivot."""
        others = [as_float(x) for other, x in row.items() if other in self._order]
        return [as_float(row[column]), *others]

    def _subtract(
        self, target: dict[Column, Scalar], factor: Scalar, row: dict[Column, Scalar]
    ) -> None:
        for column, value in row.items():
            before = target.pop(column, 0)
            after = before - factor * value
            if after and not (isinstance(after, float) and abs(after) < self._noise * abs(before)):
                target[column] = after

    def unit_solution(self, column: Column, one: Scalar) -> dict[Column, Scalar]:
        """What is not zero when this column is 1 and the other free ones are 0."""
        following = {pivot: -row[column] for pivot, row in self.pivots.items() if column in row}
        return {column: one, **following}


@costly(remembered=4096)
def _heaviest(rows: Sequence[Sequence[float]]) -> int:
    """In coarse steps, so that rounding never decides between two equally good rows."""
    weights = [rounded(abs(row[0]) / (max(map(abs, row)) or 1), 2) for row in rows]
    return weights.index(max(weights))
