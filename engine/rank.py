"""What the geometry alone decides: free motions, and forces that need no load."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engine.assembly import System
from engine.errors import InvalidError, MechanismError, listing

Array = NDArray[np.float64]

# A singular value below this counts as zero. A cantilever of 500 members stays above 1e-6.
SINGULAR = 1e-9


def null_space(matrix: Array) -> Array:
    """Orthonormal columns that `matrix` maps to zero. Its entries must be of size 1 at most."""
    rows, columns = matrix.shape
    if not matrix.size:
        return np.eye(columns)
    if rows >= columns and np.linalg.svd(matrix, compute_uv=False)[-1] > SINGULAR:
        return np.empty((columns, 0))
    _, singular, right = np.linalg.svd(matrix, full_matrices=rows < columns)
    basis: Array = right[np.count_nonzero(singular > SINGULAR) :].T
    basis[np.abs(basis) < 1e-13] = 0.0
    return basis


class Geometry:
    """The compatibility matrix B without units: B = row_scale · matrix / column_scale."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.column_scale = self._column_scale()
        matrix = np.zeros((len(system.links), len(system.dofs)))
        for number, link in enumerate(system.links):
            for dof, value in link.row.items():
                matrix[number, dof] = value
        matrix *= self.column_scale
        self.row_scale: Array = np.abs(matrix).max(axis=1, initial=0.0)
        self.row_scale[self.row_scale == 0] = 1.0
        self.matrix: Array = matrix / self.row_scale[:, None]

    def _column_scale(self) -> Array:
        model = self.system.model
        lengths = [member.length for member in model.members.values()]
        for first, *others in model.bodies.values():
            x, y = model.nodes[first]
            lengths += [abs(model.nodes[c].x - x) + abs(model.nodes[c].y - y) for c in others]
        per_length = len(lengths) / sum(lengths)
        return np.array([per_length if dof.direction == "phi" else 1.0 for dof in self.system.dofs])

    @cached_property
    def free_motions(self) -> Array:
        return null_space(self.matrix)

    @cached_property
    def rigid_states(self) -> Array:
        """Self-stress states among the rigid links: forces that no deformation can determine."""
        rigid = [n for n, link in enumerate(self.system.links) if link.flexibility == 0]
        basis = null_space(self.matrix[rigid].T)
        states = np.zeros((len(self.matrix), basis.shape[1]))
        states[rigid] = basis
        return states

    def check_stable(self) -> None:
        if not self.free_motions.size:
            return
        moves = np.abs(self.free_motions).max(axis=1) > 1e-7
        moving = [dof for dof, moved in zip(self.system.dofs, moves, strict=True) if moved]
        verbs = {"x": "move in x", "y": "move in y", "phi": "turn"}
        motions = [
            f"{listing(owners)} can {verb}"
            for direction, verb in verbs.items()
            if (owners := [dof.owner for dof in moving if dof.direction == direction])
        ]
        raise MechanismError(
            f"the structure is a mechanism: {'; '.join(motions)}. "
            "Add a support or a member, or remove a release."
        )

    def check_fit(self, deformation: Array) -> None:
        """Refuse an imposed deformation that only an infinite force could prevent."""
        states = self.rigid_states
        rigid = np.abs(states).any(axis=1)
        clash = np.abs(states @ (states.T @ deformation))
        if clash.max() <= SINGULAR * np.abs(deformation[rigid]).max():
            return
        links = self.system.links
        involved = np.flatnonzero(clash > 1e-6 * clash.max())
        cause = links[max(involved, key=lambda n: clash[n] * abs(deformation[n]))]
        others = dict.fromkeys(links[n].key for n in involved if links[n].key != cause.key)
        what = (
            "this support cannot settle"
            if cause.key.startswith("supports")
            else "this member is rigid and cannot expand or bend as its temperature or misfit asks"
        )
        raise InvalidError(
            f"{what}: it is held rigidly by {listing(others)}, so the force would be infinite. "
            "Give a member a finite stiffness, or free a support.",
            cause.key,
        )
