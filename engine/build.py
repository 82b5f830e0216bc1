"""Evaluate a model's expressions, and check that it describes a structure."""

from collections.abc import Mapping
from dataclasses import replace

from engine.arithmetic import FLOATS, Arithmetic, Scalar
from engine.build_loads import build_load
from engine.errors import InvalidError, LoadcaseError, at_key, no_such
from engine.expression.evaluation import evaluate
from engine.expression.tree import Expr, Name
from engine.model import DIRECTIONS, SAME_PLACE, Member, Model, Node, Release, Support
from engine.schema import MemberSpec, ModelSpec, SupportSpec
from engine.scope import Scope
from engine.tape.functions import settled

RIGID = Name("rigid")
HINGE: frozenset[Release] = frozenset({"M"})


def symbol_values(spec: ModelSpec) -> dict[str, float]:
    values: dict[str, float] = {}
    for name, expr in spec.symbols.items():
        with at_key(f"symbols.{name}"):
            values[name] = evaluate(expr, values)
    return values


def build_model(
    spec: ModelSpec, arithmetic: Arithmetic = FLOATS, values: Mapping[str, float] | None = None
) -> Model:
    """`values` stands in for the model's own `symbols`."""
    scope = Scope(arithmetic, symbol_values(spec) if values is None else values)
    if not spec.members and not spec.bodies:
        raise InvalidError("a model needs at least one member or rigid body.", "members")
    nodes = {
        name: Node(scope.value(x, f"nodes.{name}"), scope.value(y, f"nodes.{name}"))
        for name, (x, y) in spec.nodes.items()
    }
    model = Model(arithmetic, nodes, {}, dict(spec.bodies), {}, ())
    extent = model.extent()
    key = ""
    try:
        for name, member in spec.members.items():
            key = f"members.{name}"
            model.members[name] = _member(name, member, nodes, extent, scope)
        for name, corners in spec.bodies.items():
            key = f"bodies.{name}"
            _check_body(corners, nodes, scope)
        for name, support in spec.supports.items():
            key = f"supports.{name}"
            if name not in nodes:
                raise no_such("node", name, nodes)
            model.supports[name] = _support(support, scope)
        loads = []
        for number, load in enumerate(spec.loads, start=1):
            key = f"loads[{number}]"
            loads.append(build_load(load, model, scope))
    except LoadcaseError as error:
        raise error.under(key) from None
    return replace(model, loads=tuple(loads))


def _member(
    name: str, spec: MemberSpec, nodes: Mapping[str, Node], extent: float, scope: Scope
) -> Member:
    for node in spec.nodes:
        if node not in nodes:
            raise no_such("node", node, nodes, "nodes")
    start, end = spec.nodes
    dx = scope.arithmetic.total((nodes[end].x, -nodes[start].x))
    dy = scope.arithmetic.total((nodes[end].y, -nodes[start].y))
    length = scope.arithmetic.hypot(dx, dy)
    if scope.approx(length) <= SAME_PLACE * extent:
        raise InvalidError(
            f"the member has zero length: {start} and {end} are at the same place.", "nodes"
        )
    is_bar = spec.type == "bar"
    _check_member_type(spec)
    EI = _stiffness(spec.EI, "EI", scope)
    return Member(
        name=name,
        start=start,
        end=end,
        is_bar=is_bar,
        length=length,
        cos=settled(dx / length),
        sin=settled(dy / length),
        EA=_stiffness(spec.EA, "EA", scope),
        EI=None if is_bar else EI,
        area=None if spec.area is None else scope.positive(spec.area, "area"),
        alpha_T=None if spec.alpha_T is None else scope.value(spec.alpha_T, "alpha_T"),
        depth=None if spec.depth is None else scope.positive(spec.depth, "depth"),
        release_start=HINGE if is_bar else frozenset(spec.release_start),
        release_end=HINGE if is_bar else frozenset(spec.release_end),
    )


def _check_member_type(spec: MemberSpec) -> None:
    if spec.type == "beam":
        if spec.EI is None:
            raise InvalidError('this key is missing. A beam needs a number or "rigid".', "EI")
        return
    for key, releases in ("release_start", spec.release_start), ("release_end", spec.release_end):
        if not HINGE.issuperset(releases):
            raise InvalidError('a bar cannot be released in N or V. Use type "beam".', key)


def _stiffness(expr: Expr | None, key: str, scope: Scope) -> Scalar | None:
    return None if expr is None or expr == RIGID else scope.positive(expr, key)


def _check_body(corners: tuple[str, ...], nodes: Mapping[str, Node], scope: Scope) -> None:
    for corner in corners:
        if corner not in nodes:
            raise no_such("node", corner, nodes)
    if len(set(corners)) < len(corners):
        raise InvalidError("a corner is listed twice.")
    places = [tuple(map(scope.approx, nodes[corner])) for corner in corners]
    if all(place == places[0] for place in places):
        raise InvalidError("a rigid body needs corners at two or more places.")


def _support(spec: SupportSpec, scope: Scope) -> Support:
    springs = {}
    for direction, expr in spec.springs.items():
        key = f"springs.{direction}"
        if direction in spec.fix:
            raise InvalidError(f"{direction} is fixed too, so this spring could never act.", key)
        if scope.approx(scope.value(expr, key)) != 0:
            springs[direction] = scope.positive(expr, key)
    angle = scope.value(spec.angle, "angle")
    radians = angle * scope.arithmetic.pi / 180
    cos, sin = scope.arithmetic.call("cos", radians), scope.arithmetic.call("sin", radians)
    return Support(tuple(d for d in DIRECTIONS if d in spec.fix), springs, angle, cos, sin)
