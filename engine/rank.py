"""What the geometry alone decides: free motions, and forces that need no load."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.assembly import Dof, System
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


class Layout(NamedTuple):
    """What the matrix B looks like, whatever its numbers are."""

    dofs: tuple[Dof, ...]
    keys: tuple[str, ...]  # of the links
    rows: tuple[tuple[int, ...], ...]  # the columns in which each link has an entry
    rigid: tuple[int, ...]  # the links without flexibility


def geometry_of(system: System) -> tuple[Layout, list[float], list[float]]:
    """The layout, the entries of B row by row, and the lengths that make rotations comparable."""
    links, model = system.links, system.model
    layout = Layout(
        tuple(system.dofs),
        tuple([link.key for link in links]),
        tuple([tuple(link.row) for link in links]),
        tuple([n for n, link in enumerate(links) if link.flexibility == 0]),
    )
    lengths = [member.length for member in model.members.values()]
    for first, *others in model.bodies.values():
        x, y = model.nodes[first]
        lengths += [abs(model.nodes[c].x - x) + abs(model.nodes[c].y - y) for c in others]
    return layout, [value for link in links for value in link.row.values()], lengths


class Geometry:
    """The compatibility matrix B without units: B = row_scale · matrix / column_scale."""

    def __init__(self, layout: Layout, entries: Sequence[float], lengths: Sequence[float]) -> None:
        self.layout = layout
        per_length, width = len(lengths) / sum(lengths), len(layout.dofs)
        self.column_scale: Array = np.array(
            [per_length if dof.direction == "phi" else 1.0 for dof in layout.dofs]
        )
        matrix = np.zeros((len(layout.rows), width))
        matrix.put([n * width + dof for n, row in enumerate(layout.rows) for dof in row], entries)
        matrix *= self.column_scale
        self.row_scale: Array = np.abs(matrix).max(axis=1, initial=0.0)
        self.row_scale[self.row_scale == 0] = 1.0
        self.matrix: Array = matrix / self.row_scale[:, None]

    @cached_property
    def free_motions(self) -> Array:
        return null_space(self.matrix)

    @cached_property
    def rigid_states(self) -> Array:
        """Self-stress states among the rigid links: forces that no deformation can determine."""
        rigid = list(self.layout.rigid)
        basis = null_space(self.matrix[rigid].T)
        states = np.zeros((len(self.matrix), basis.shape[1]))
        states[rigid] = basis
        return states

    def check_stable(self) -> None:
        if not self.free_motions.size:
            return
        moves = np.abs(self.free_motions).max(axis=1) > 1e-7
        moving = [dof for dof, moved in zip(self.layout.dofs, moves, strict=True) if moved]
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
        keys = self.layout.keys
        involved = np.flatnonzero(clash > 1e-6 * clash.max())
        cause = keys[max(involved, key=lambda n: clash[n] * abs(deformation[n]))]
        others = dict.fromkeys(keys[n] for n in involved if keys[n] != cause)
        what = (
            "this support cannot settle"
            if cause.startswith("supports")
            else "this member is rigid and cannot expand or bend as its temperature or misfit asks"
        )
        raise InvalidError(
            f"{what}: it is held rigidly by {listing(others)}, so the force would be infinite. "
            "Give a member a finite stiffness, or free a support.",
            cause,
        )
