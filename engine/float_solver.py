"""Solve the assembled equations in floating point."""

import numpy as np

from engine.assembly import Forces, System
from engine.errors import InvalidError
from engine.rank import Array, Geometry, null_space

EPSILON = float(np.finfo(np.float64).eps)


def solve_floats(system: System) -> Forces:
    """Forces and displacements are solved together.

    Eliminating the forces first would give the stiffness matrix, and square the condition number.
    """
    geometry = Geometry(system)
    geometry.check_stable()
    links, row_scale = system.links, geometry.row_scale
    count = len(links)
    flexibility = np.array([link.flexibility for link in links]) / row_scale**2
    deformation = np.array([link.deformation for link in links]) / row_scale
    flexible = flexibility[flexibility > 0]
    typical = float(np.sqrt(flexible.min() * flexible.max())) if flexible.size else 1.0

    matrix = np.zeros((count + len(system.dofs),) * 2)
    matrix[:count, count:] = geometry.matrix
    matrix[count:, :count] = geometry.matrix.T
    matrix[range(count), range(count)] = -flexibility / typical
    right = np.concatenate([deformation / typical, system.loads * geometry.column_scale])
    open_states = np.empty((count, 0))
    if geometry.rigid_states.size:
        geometry.check_fit(deformation)
        open_states = _add_rigid_limit(geometry, matrix[:count, :count], right[:count])

    unknowns = _solve_refined(matrix, right)
    return Forces(
        displacements=(unknowns[count:] * geometry.column_scale * typical).tolist(),
        forces=(unknowns[:count] / row_scale).tolist(),
        open_states=(open_states.T / row_scale).tolist(),
    )


def _add_rigid_limit(geometry: Geometry, block: Array, right: Array) -> Array:
    """Add what the limit of equal, growing EA demands, and return the states it leaves open.

    Along each rigid self-stress state, compatibility says only 0 = 0. The limit takes that place:
    the state does no work on the elongations that the rigid members would have with EA = 1.
    """
    links, states = geometry.system.links, geometry.rigid_states
    flexibility = np.array([link.limit_flexibility for link in links]) / geometry.row_scale**2
    deformation = np.array([link.limit_deformation for link in links]) / geometry.row_scale
    size = flexibility.max() or 1.0
    open_states: Array = states @ null_space(states[flexibility > 0])
    open_states[np.abs(open_states) < 1e-12] = 0.0
    projection = states @ states.T
    block -= projection * (flexibility / size) + open_states @ open_states.T
    right += projection @ (deformation / size - right)
    return open_states


def _solve_refined(matrix: Array, right: Array) -> Array:
    """Solve to working precision; an unknown within its own error bound is exactly zero."""
    try:
        inverse = np.linalg.inv(matrix)
    except np.linalg.LinAlgError:
        raise _too_unequal() from None
    unknowns: Array = inverse @ right
    for _ in range(2):
        unknowns += inverse @ (right - matrix @ unknowns)
    size = np.abs(unknowns)
    bound = EPSILON * (np.abs(inverse) @ (np.abs(matrix) @ size + np.abs(right)))
    if not bound.max() <= 1e-4 * size.max():
        raise _too_unequal()
    unknowns[size <= 16 * bound + 1e-26 * size.max()] = 0.0
    return unknowns


def _too_unequal() -> InvalidError:
    return InvalidError(
        "the equations cannot be solved reliably: the structure is nearly a mechanism, or its "
        'stiffnesses differ too much. Write "rigid" in place of a huge number.'
    )
