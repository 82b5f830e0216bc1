"""Do the units of the parameters fit the places where a template uses them?"""

from collections.abc import Iterator, Mapping

from engine import dimension as measures
from engine.dimension import ANGLE, NUMBER, Dimension
from engine.errors import InvalidError
from engine.expression import tree
from engine.expression.evaluation import evaluate
from engine.expression.tree import Call, Chain, Expr, Name, names_in, precedence, to_text
from engine.schema import ModelSpec
from generator.units import base_unit

_OF_KEY = {
    **dict.fromkeys(("at", "start", "end", "dL", "depth", "x", "y"), measures.LENGTH),
    **dict.fromkeys(("Fx", "Fy", "EA"), measures.FORCE),
    **dict.fromkeys(("dT", "dT_diff"), measures.TEMPERATURE),
    **dict.fromkeys(("phi", "angle"), ANGLE),
    "M": measures.MOMENT,
    "q": measures.LINE_LOAD,
    "EI": measures.BENDING_STIFFNESS,
    "area": measures.AREA,
    "alpha_T": measures.EXPANSION,
}
_WRITTEN = {"start": "from", "end": "to"}


def uses(spec: ModelSpec, load_numbers: list[int]) -> Iterator[tuple[str, Expr, Dimension]]:
    """Every expression of a model, with its key and what it must measure."""
    for name, place in spec.nodes.items():
        yield from ((f"model.nodes.{name}", expr, measures.LENGTH) for expr in place)
    for node, support in spec.supports.items():
        for way, expr in support.springs.items():
            stiffness = measures.MOMENT if way == "phi" else measures.LINE_LOAD
            yield f"model.supports.{node}.springs.{way}", expr, stiffness
    tables = [
        *((f"members.{name}", member) for name, member in spec.members.items()),
        *((f"supports.{name}", support) for name, support in spec.supports.items()),
        *(
            (f"loads[{number}]", load)
            for number, load in zip(load_numbers, spec.loads, strict=True)
        ),
    ]
    for path, table in tables:
        for key, value in table:
            for expr in value if isinstance(value, tuple) else (value,):
                if isinstance(expr, Expr):
                    yield f"model.{path}.{_WRITTEN.get(key, key)}", expr, _OF_KEY[key]


def misfit(expr: Expr, wanted: Dimension | None, units: Mapping[str, Dimension]) -> str | None:
    try:
        found = dimension_of(expr, units)
    except InvalidError as error:
        return error.cause
    if found is None or wanted is None or found[:3] == wanted[:3]:
        return None
    return f"{to_text(expr)} is {_measured(found)}, but it must be {_measured(wanted)}."


def _measured(dimension: Dimension) -> str:
    return f"in {base_unit(dimension).typed}" if any(dimension) else "without a unit"


def dimension_of(expr: Expr, units: Mapping[str, Dimension]) -> Dimension | None:
    """None for bare numbers, which are in kN and m and fit anywhere."""
    if not names_in(expr) & units.keys():
        return None
    if isinstance(expr, Name):
        return units[expr.name]
    if isinstance(expr, Call):
        inner = dimension_of(expr.argument, units) or NUMBER
        if expr.function in ("-", "not", "abs", "sqrt"):
            return NUMBER.times(inner, 0.5 if expr.function == "sqrt" else 1)
        if any(inner[:3]):
            raise InvalidError(f"{expr.function} is taken of something {_measured(inner)}.")
        if not expr.function.startswith("a") and not inner.angle and "pi" not in names_in(expr):
            raise InvalidError(
                f'{to_text(expr)} is taken in radians. Give the angle a unit, as "deg".'
            )
        return ANGLE if expr.function.startswith("a") else NUMBER
    assert isinstance(expr, Chain)
    parts = [dimension_of(operand, units) for operand in expr.operands]
    if precedence(expr) == tree.POWER:
        is_plain = parts[1] is None and not names_in(expr.operands[1])
        return (
            NUMBER.times(parts[0] or NUMBER, evaluate(expr.operands[1], {})) if is_plain else None
        )
    if precedence(expr) == tree.PRODUCT:
        product = NUMBER
        for operator, part in zip(("*", *expr.operators), parts, strict=True):
            product = product.times(part or NUMBER, 1 if operator == "*" else -1)
        return product
    known = [part for part in parts if part is not None]
    if precedence(expr) >= tree.COMPARE and len({part[:3] for part in known}) > 1:
        raise InvalidError(f"{to_text(expr)} joins terms of different units.")
    return known[0] if known and precedence(expr) == tree.SUM else None
