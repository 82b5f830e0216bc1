"""A model's results as formulas."""

from collections.abc import Iterator

from engine import schema
from engine.assembly import System
from engine.build import build_model
from engine.exact.arithmetic import ExactArithmetic
from engine.exact.solver import solve_exactly
from engine.expression.tree import Expr, names_in
from engine.model import Model
from engine.schema import ModelSpec
from engine.solution import Solution

_NOT_A_SIZE = ("at", "start", "end")


def exact_model(spec: ModelSpec) -> Model:
    return build_model(spec, ExactArithmetic())


def solve_exact(model: Model) -> Solution:
    """Solve the same model in floats first: that finds mechanisms, and at once."""
    system = System(model)
    return Solution(system, solve_exactly(system))


def load_symbols(spec: ModelSpec) -> set[str]:
    """The symbols that only say how large a load is."""
    sizes = [member.alpha_T for member in spec.members.values() if member.alpha_T is not None]
    sizes += [expr for load in spec.loads for expr in _sizes(load)]
    return _names(sizes) - _names(list(_structure(spec)))


def _names(expressions: list[Expr]) -> set[str]:
    return {name for expr in expressions for name in names_in(expr)}


def _sizes(load: schema.LoadSpec) -> Iterator[Expr]:
    for key, value in load:
        if key not in _NOT_A_SIZE:
            parts = value if isinstance(value, tuple) else (value,)
            yield from (part for part in parts if isinstance(part, Expr))


def _structure(spec: ModelSpec) -> Iterator[Expr]:
    for place in spec.nodes.values():
        yield from place
    for member in spec.members.values():
        yield from (expr for expr in (member.EA, member.EI) if expr is not None)
    for support in spec.supports.values():
        yield from (support.angle, *support.springs.values())
