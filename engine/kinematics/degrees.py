"""Degrees of indeterminacy. They come from ranks, so an unlucky geometry does not fool them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.assembly import System
from engine.kinematics.motions import free_motions
from engine.kinematics.skeleton import hinged_skeleton
from engine.model import Model
from engine.rank import Geometry, Layout, geometry_of, null_space
from engine.tape.functions import costly, decided


class Degrees(NamedTuple):
    static: int  # independent states of self-stress
    mobility: int  # independent motions without deformation
    kinematic: int  # independent displacements and rotations of the nodes
    counted: int  # what counting gives: static - mobility


def degrees(model: Model) -> Degrees:
    """The model must be in floats."""
    return decided(_degrees(*geometry_of(System(replace(model, loads=())))))


@costly(remembered=256)
def _degrees(layout: Layout, entries: Sequence[float], lengths: Sequence[float]) -> Degrees:
    geometry = Geometry(layout, entries, lengths)
    mobility = geometry.free_motions.shape[1]
    counted = len(layout.rows) - len(layout.dofs)
    kinematic = null_space(geometry.matrix[list(layout.rigid)]).shape[1]
    return Degrees(counted + mobility, mobility, kinematic, counted)


def sway_count(model: Model) -> int:
    return len(free_motions(hinged_skeleton(model)))
