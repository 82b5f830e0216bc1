"""Solve the assembled equations in floating point."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.assembly import Forces, System
from engine.errors import InvalidError
from engine.rank import SINGULAR, Array, Geometry, Layout, geometry_of, null_space
from engine.tape.functions import costly, recordable, unpacked

EPSILON = float(np.finfo(np.float64).eps)
CLEARLY_REGULAR = 0.01 / SINGULAR  # a condition number


class RigidLimit(NamedTuple):
    projection: Array  # onto the rigid self-stress states
    size: float
    open_states: Array


class Factors:
    """The inverted equations of one structure, which serve for any loads.

    Forces and displacements are solved together. Eliminating the forces first would give the
    stiffness matrix, and square the condition number.
    """

    def __init__(
        self, geometry: Geometry, flexibilities: Sequence[float], limits: Sequence[float]
    ) -> None:
        self.geometry, self.count = geometry, len(flexibilities)
        self.limit: RigidLimit | None = None
        self._assemble(np.array(flexibilities) / geometry.row_scale**2)
        self._invert()
        if not self._is_clearly_regular():
            geometry.check_stable()
            if geometry.rigid_states.size:
                self.limit = self._add_rigid_limit(np.array(limits) / geometry.row_scale**2)
                self._invert()

    def _assemble(self, flexibility: Array) -> None:
        count, B = self.count, self.geometry.matrix
        flexible = [x for x in flexibility.tolist() if x > 0]
        self.typical = math.sqrt(min(flexible) * max(flexible)) if flexible else 1.0
        order = count + B.shape[1]
        self.matrix = np.zeros((order, order))
        self.matrix[:count, count:] = B
        self.matrix[count:, :count] = B.T
        self.matrix.ravel()[: count * (order + 1) : order + 1] = flexibility / -self.typical

    def _invert(self) -> None:
        try:
            self.inverse: Array = np.linalg.inv(self.matrix)
        except np.linalg.LinAlgError:
            self.inverse = np.full_like(self.matrix, np.nan)
        self.matrix_sizes, self.inverse_sizes = np.abs(self.matrix), np.abs(self.inverse)

    def _is_clearly_regular(self) -> bool:
        """Then the ranks need not be found.

        A motion or a rigid self-stress state with the singular value σ would make the norm of the
        inverse at least 1/σ. The matrix's own size enters so that the inverse can be trusted.
        """
        norm = len(self.matrix) * float(self.inverse_sizes.max())
        return norm * max(float(self.matrix_sizes.max()), 1.0) < CLEARLY_REGULAR

    def _add_rigid_limit(self, flexibility: Array) -> RigidLimit:
        """Add what the limit of equal, growing EA demands.

        Along each rigid self-stress state, compatibility says only 0 = 0. The limit takes that
        place: the state does no work on the elongations that the rigid members have with EA = 1.
        """
        states, size = self.geometry.rigid_states, flexibility.max() or 1.0
        open_states: Array = states @ null_space(states[flexibility > 0])
        open_states[np.abs(open_states) < 1e-12] = 0.0
        projection = states @ states.T
        block = self.matrix[: self.count, : self.count]
        block -= projection * (flexibility / size) + open_states @ open_states.T
        return RigidLimit(projection, size, open_states)

    def solve(
        self, deformations: Sequence[float], limits: Sequence[float], loads: Sequence[float]
    ) -> list[float]:
        """The forces, and after them the displacements."""
        geometry, count = self.geometry, self.count
        deformation = np.array(deformations) / geometry.row_scale
        right = np.concatenate([deformation / self.typical, loads * geometry.column_scale])
        if self.limit is not None:
            geometry.check_fit(deformation)
            stretch = np.array(limits) / geometry.row_scale / self.limit.size
            right[:count] += self.limit.projection @ (stretch - right[:count])
        unknowns = self._refined(right)
        forces: list[float] = (unknowns[:count] / geometry.row_scale).tolist()
        movements: list[float] = (unknowns[count:] * geometry.column_scale * self.typical).tolist()
        return forces + movements

    def _refined(self, right: Array) -> Array:
        """Solve to working precision; an unknown within its own error bound is exactly zero."""
        inverse, matrix = self.inverse, self.matrix
        unknowns: Array = inverse @ right
        for _ in range(2):
            unknowns += inverse @ (right - matrix @ unknowns)
        size = np.abs(unknowns)
        bound = EPSILON * (self.inverse_sizes @ (self.matrix_sizes @ size + np.abs(right)))
        largest = size.item(size.argmax())
        if not bound.item(bound.argmax()) <= 1e-4 * largest:
            raise _too_unequal()
        unknowns[size <= 16 * bound + 1e-26 * largest] = 0.0
        return unknowns

    def open_states(self) -> list[float]:
        """One after the other."""
        if self.limit is None:
            return []
        states: list[float] = (self.limit.open_states.T / self.geometry.row_scale).ravel().tolist()
        return states


def factorise(system: System) -> Factors:
    flexibilities = [link.flexibility for link in system.links]
    limits = [link.limit_flexibility for link in system.links]
    return factors_of(*geometry_of(system), flexibilities, limits)


@costly(remembered=256)
def factors_of(
    layout: Layout,
    entries: Sequence[float],
    lengths: Sequence[float],
    flexibilities: Sequence[float],
    limits: Sequence[float],
) -> Factors:
    return Factors(Geometry(layout, entries, lengths), flexibilities, limits)


_solve, _open_states = costly()(Factors.solve), recordable(Factors.open_states)


def solve_floats(system: System, factors: Factors) -> Forces:
    count = len(system.links)
    found = unpacked(_solve(factors, system.deformations, system.limit_deformations, system.loads))
    states = unpacked(_open_states(factors))
    open_states = [states[n : n + count] for n in range(0, len(states), count)]
    return Forces(displacements=found[count:], forces=found[:count], open_states=open_states)


def _too_unequal() -> InvalidError:
    return InvalidError(
        "the equations cannot be solved reliably: the structure is nearly a mechanism, or its "
        'stiffnesses differ too much. Write "rigid" in place of a huge number.'
    )
