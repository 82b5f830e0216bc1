"""Flexibility coefficients: the movement in one place that a unit load in another causes."""

from dataclasses import replace

from engine.errors import InvalidError, no_such
from engine.model import Model, NodalLoad
from engine.quantity import MOVEMENTS, Quantity


def unit_load(model: Model, direction: Quantity) -> NodalLoad:
    """The load that does work on this movement of a node."""
    if direction.kind not in MOVEMENTS or direction.is_on_member:
        raise InvalidError(f"{direction} is no movement of a node, such as v:B or phi:A.")
    if direction.target not in model.nodes:
        raise no_such("node", direction.target, model.nodes)
    zero, one = model.arithmetic.zero, model.arithmetic.one
    sizes = {"u": (one, zero, zero), "v": (zero, one, zero), "w": (zero, -one, zero)}
    return NodalLoad(None, direction.target, *sizes.get(direction.kind, (zero, zero, one)))


def under_unit_load(model: Model, direction: Quantity) -> Model:
    """Its movements are one column of the flexibility matrix."""
    return replace(model, loads=(unit_load(model, direction),), named_cases=())
