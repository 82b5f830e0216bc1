"""Straight beams, in which bending and stretching do not affect each other."""

from engine.model import (
    DistributedLoad,
    Load,
    Misfit,
    Model,
    NodalLoad,
    PointLoad,
    Settlement,
    Temperature,
)


def is_straight(model: Model) -> bool:
    """Along x, on supports that are not turned."""
    is_level = not any(member.sin for member in model.members.values())
    return is_level and not model.bodies and not any(s.sin for s in model.supports.values())


def has_axial_action(model: Model) -> bool:
    """Of a straight beam."""
    return any(map(_acts_along_x, model.loads))


def _acts_along_x(load: Load) -> bool:
    match load:
        case NodalLoad() | PointLoad():
            return bool(load.Fx)
        case DistributedLoad():
            return load.direction.endswith("x")
        case Temperature():
            return bool(load.dT)
        case Misfit():
            return bool(load.dL)
        case Settlement():
            return "x" in load.movement
