"""Evaluate a load, and check that it can act where it is put."""

from engine import schema
from engine.arithmetic import Scalar
from engine.errors import InvalidError, no_such
from engine.expression.tree import Expr
from engine.model import (
    DIRECTIONS,
    SAME_PLACE,
    DistributedLoad,
    Load,
    Member,
    Misfit,
    Model,
    NodalLoad,
    PointLoad,
    Settlement,
    Temperature,
)
from engine.scope import Scope

_NOT_ON_A_BAR = (
    'a bar carries only forces along its axis. Load its nodes, or make "{}" a beam with '
    'release_start and release_end = ["M"].'
)


def build_load(spec: schema.LoadSpec, model: Model, scope: Scope) -> Load:
    if isinstance(spec, schema.NodalSpec | schema.SettlementSpec):
        if spec.node not in model.nodes:
            raise no_such("node", spec.node, model.nodes, "node")
        if isinstance(spec, schema.SettlementSpec):
            return _settlement(spec, model, scope)
        return NodalLoad(spec.case, spec.node, *_components(spec, scope))
    if spec.member not in model.members:
        raise no_such("member", spec.member, model.members, "member")
    member = model.members[spec.member]
    match spec:
        case schema.PointSpec():
            return _point(spec, member, scope)
        case schema.DistributedSpec():
            return _distributed(spec, member, scope)
        case schema.TemperatureSpec():
            return _temperature(spec, member, scope)
    return Misfit(spec.case, spec.member, scope.value(spec.dL, "dL"))


def _components(
    spec: schema.NodalSpec | schema.PointSpec, scope: Scope
) -> tuple[Scalar, Scalar, Scalar]:
    return scope.value(spec.Fx, "Fx"), scope.value(spec.Fy, "Fy"), scope.value(spec.M, "M")


def _position(expr: Expr, key: str, member: Member, scope: Scope) -> Scalar:
    position = scope.value(expr, key)
    distance, length = scope.approx(position), scope.approx(member.length)
    if abs(distance) <= SAME_PLACE * length:
        return scope.arithmetic.zero
    if abs(distance - length) <= SAME_PLACE * length:
        return member.length
    if not 0 < distance < length:
        raise InvalidError(
            f"{distance:.12g} is off the member: {member.name} runs from 0 to {length:.12g}.", key
        )
    return position


def _is_across(member: Member, x: float, y: float, scope: Scope) -> bool:
    across = y * scope.approx(member.cos) - x * scope.approx(member.sin)
    return abs(across) > SAME_PLACE * (abs(x) + abs(y))


def _point(spec: schema.PointSpec, member: Member, scope: Scope) -> PointLoad:
    at = _position(spec.at, "at", member, scope)
    Fx, Fy, M = _components(spec, scope)
    if member.is_bar:
        inside = at not in (scope.arithmetic.zero, member.length)
        across = _is_across(member, scope.approx(Fx), scope.approx(Fy), scope)
        if scope.approx(M) or (inside and across):
            raise InvalidError(_NOT_ON_A_BAR.format(member.name), "member")
    return PointLoad(spec.case, spec.member, at, Fx, Fy, M)


def _distributed(spec: schema.DistributedSpec, member: Member, scope: Scope) -> DistributedLoad:
    start, end = scope.arithmetic.zero, member.length
    if spec.start is not None:
        start = _position(spec.start, "from", member, scope)
    if spec.end is not None:
        end = _position(spec.end, "to", member, scope)
    if scope.approx(end - start) <= SAME_PLACE * scope.approx(member.length):
        raise InvalidError('the load has no length: "from" must be less than "to".', "from")
    if spec.projected and spec.direction.startswith("local"):
        raise InvalidError('only a load in the direction "x" or "y" is projected.', "projected")
    if member.is_bar and spec.direction != "local_x":
        x, y = spec.direction == "x", spec.direction == "y"
        if spec.direction == "local_y" or _is_across(member, x, y, scope):
            raise InvalidError(_NOT_ON_A_BAR.format(member.name), "member")
    q_start, q_end = (scope.value(q, "q") for q in spec.q)
    return DistributedLoad(
        spec.case, spec.member, spec.direction, q_start, q_end, start, end, spec.projected
    )


def _temperature(spec: schema.TemperatureSpec, member: Member, scope: Scope) -> Temperature:
    dT, dT_diff = scope.value(spec.dT, "dT"), scope.value(spec.dT_diff, "dT_diff")
    if member.alpha_T is None:
        raise InvalidError(f"a temperature load needs members.{member.name}.alpha_T.", "member")
    if scope.approx(dT_diff) and member.is_bar:
        raise InvalidError(f'a bar does not bend. Make "{member.name}" a beam.', "dT_diff")
    if scope.approx(dT_diff) and member.depth is None:
        raise InvalidError(f"a gradient needs members.{member.name}.depth.", "dT_diff")
    return Temperature(spec.case, spec.member, dT, dT_diff)


def _settlement(spec: schema.SettlementSpec, model: Model, scope: Scope) -> Settlement:
    if spec.node not in model.supports:
        raise InvalidError(f"only a support can settle, and {spec.node} has none.", "node")
    movement = {}
    for direction in DIRECTIONS:
        amount = scope.value(getattr(spec, direction), direction)
        if scope.approx(amount):
            if not model.supports[spec.node].holds(direction):
                raise InvalidError(
                    f"the support at {spec.node} leaves {direction} free, so it cannot settle "
                    "that way.",
                    direction,
                )
            movement[direction] = amount
    return Settlement(spec.case, spec.node, movement)
