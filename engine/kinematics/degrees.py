"""Degrees of indeterminacy. They come from ranks, so an unlucky geometry does not fool them."""

from dataclasses import replace
from typing import NamedTuple

from engine.assembly import System
from engine.kinematics.motions import free_motions
from engine.kinematics.skeleton import hinged_skeleton
from engine.model import Model
from engine.rank import Geometry, null_space


class Degrees(NamedTuple):
    static: int  # independent states of self-stress
    mobility: int  # independent motions without deformation
    kinematic: int  # independent displacements and rotations of the nodes
    counted: int  # what counting gives: static - mobility


def degrees(model: Model) -> Degrees:
    """The model must be in floats."""
    system = System(replace(model, loads=()))
    geometry = Geometry(system)
    mobility = geometry.free_motions.shape[1]
    counted = len(system.links) - len(system.dofs)
    rigid = [n for n, link in enumerate(system.links) if link.flexibility == 0]
    kinematic = null_space(geometry.matrix[rigid]).shape[1]
    return Degrees(counted + mobility, mobility, kinematic, counted)


def sway_count(model: Model) -> int:
    return len(free_motions(hinged_skeleton(model)))
