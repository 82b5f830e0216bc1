"""The float solver for many draws of one structure at once.

It does what `Factors` does, operation by operation, so that each draw gets the same bits. It takes
only the usual case, and raises ArithmeticError where one of the draws needs more.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.float_solver import CLEARLY_REGULAR, EPSILON, Factors
from engine.rank import Array, Layout

Entries = Sequence[Array | float]  # an array holds one number for each draw


@dataclass(frozen=True, slots=True)
class FactorStack:
    """The first axis of each array runs over the draws."""

    row_scale: Array
    column_scale: Array
    typical: Array
    matrix: Array
    inverse: Array
    matrix_sizes: Array
    inverse_sizes: Array

    @classmethod
    def of(
        cls,
        layout: Layout,
        entries: Entries,
        lengths: Entries,
        flexibilities: Entries,
        limits: Entries,
    ) -> FactorStack:
        draws = _draws_in([*entries, *lengths, *flexibilities, *limits])
        per_length = [len(lengths) / sum(row) for row in _table(lengths, draws).tolist()]
        turns = [dof.direction == "phi" for dof in layout.dofs]
        column_scale = np.where(turns, np.array(per_length)[:, None], 1.0)
        B = _spread_out(layout, _table(entries, draws)) * column_scale[:, None, :]
        row_scale = np.abs(B).max(axis=2, initial=0.0)
        row_scale[row_scale == 0] = 1.0
        flexibility = _table(flexibilities, draws) / row_scale**2
        typical = _typical(flexibility)
        matrix = _saddle(B / row_scale[:, :, None], flexibility / -typical)
        inverse = _inverse(matrix)
        stack = cls(row_scale, column_scale, typical, matrix, inverse, abs(matrix), abs(inverse))
        stack._check_regular()
        return stack

    def _check_regular(self) -> None:
        norm = self.matrix.shape[1] * self.inverse_sizes.max(axis=(1, 2))
        if not (norm * self.matrix_sizes.max(axis=(1, 2), initial=1.0) < CLEARLY_REGULAR).all():
            raise ArithmeticError

    def __len__(self) -> int:
        return len(self.matrix)

    def __getitem__(self, draws: Any) -> FactorStack:
        return FactorStack(*(getattr(self, name)[draws] for name in self.__slots__))


def _draws_in(entries: Entries) -> int:
    return next(len(entry) for entry in entries if isinstance(entry, np.ndarray))


def _table(entries: Entries, draws: int) -> Array:
    table = np.zeros((draws, len(entries)))
    for number, entry in enumerate(entries):
        if isinstance(entry, np.ndarray) or entry:
            table[:, number] = entry
    return table


def _spread_out(layout: Layout, entries: Array) -> Array:
    B = np.zeros((len(entries), len(layout.rows), len(layout.dofs)))
    links = [number for number, row in enumerate(layout.rows) for _ in row]
    B[:, links, [dof for row in layout.rows for dof in row]] = entries
    return B


def _typical(flexibility: Array) -> Array:
    flexible = flexibility[:, (flexibility > 0).any(axis=0)]
    if not flexible.size:
        return np.ones((len(flexibility), 1))
    if not flexible.min() > 0:
        raise ArithmeticError
    typical: Array = np.sqrt(flexible.min(axis=1) * flexible.max(axis=1))[:, None]
    return typical


def _saddle(B: Array, diagonal: Array) -> Array:
    draws, count, width = B.shape
    matrix = np.zeros((draws, count + width, count + width))
    matrix[:, :count, count:] = B
    matrix[:, count:, :count] = B.transpose(0, 2, 1)
    matrix[:, range(count), range(count)] = diagonal
    return matrix


def _inverse(matrix: Array) -> Array:
    try:
        return np.linalg.inv(matrix).astype(np.float64, copy=False)
    except np.linalg.LinAlgError:
        raise ArithmeticError from None


def solve(
    factors: FactorStack | Factors, deformations: Entries, limits: Entries, loads: Entries
) -> Array:
    if isinstance(factors, Factors):
        factors = _repeated(factors, _draws_in([*deformations, *limits, *loads]))
    draws, count = factors.row_scale.shape
    imposed = _table(deformations, draws) / factors.row_scale / factors.typical
    right = np.concatenate([imposed, _table(loads, draws) * factors.column_scale], axis=1)
    unknowns = _refined(factors, right[:, :, None])[:, :, 0]
    movements = unknowns[:, count:] * factors.column_scale * factors.typical
    return np.concatenate([unknowns[:, :count] / factors.row_scale, movements], axis=1)


def _repeated(factors: Factors, draws: int) -> FactorStack:
    """For a structure of which only the loads are drawn."""
    if factors.limit is not None:
        raise ArithmeticError
    scales = factors.geometry.row_scale, factors.geometry.column_scale, [factors.typical]
    parts = (*scales, factors.matrix, factors.inverse, factors.matrix_sizes, factors.inverse_sizes)
    return FactorStack(*(np.array([part] * draws) for part in parts))


def _refined(factors: FactorStack, right: Array) -> Array:
    inverse, matrix = factors.inverse, factors.matrix
    unknowns: Array = inverse @ right
    for _ in range(2):
        unknowns += inverse @ (right - matrix @ unknowns)
    size = np.abs(unknowns)
    bound = EPSILON * (factors.inverse_sizes @ (factors.matrix_sizes @ size + np.abs(right)))
    largest = size.max(axis=1, keepdims=True)
    if not (bound <= 1e-4 * largest).all():
        raise ArithmeticError
    unknowns[size <= 16 * bound + 1e-26 * largest] = 0.0
    return unknowns


def open_states(factors: FactorStack) -> Array:
    return np.empty((len(factors), 0))
