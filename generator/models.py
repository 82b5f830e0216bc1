"""Model files, and their results by name."""

from collections.abc import Sequence
from pathlib import Path

from engine.build import build_model
from engine.errors import InvalidError
from engine.expression.tree import to_text
from engine.quantity import standard_quantities
from engine.schema import ModelSpec, read_spec
from engine.solution import solve
from generator.files import read_data


def read_model(path: Path) -> tuple[ModelSpec, str | None]:
    """The model may stand under the key "model", as in a variant, with a "case" beside it."""
    data = read_data(path)
    if not isinstance(data, dict) or "model" not in data or "nodes" in data:
        return read_spec(data), None
    if "statement" in data and "seed" not in data:
        raise InvalidError('this is a template, not a model. Use "loadcase generate" for it.')
    case = data.get("case")
    return read_spec(data["model"]), None if case is None else str(case)


def results(
    spec: ModelSpec, case: str | None = None, names: Sequence[str] = (), exact: bool = False
) -> dict[str, float | str | None]:
    solution = solve(build_model(spec).under_case(case))
    numbers = {name: solution.value(name) for name in names or standard_quantities(solution.model)}
    if not exact:
        return {name: None if value is None else value + 0.0 for name, value in numbers.items()}
    from engine.exact.budget import time_limit
    from engine.exact.formula import formula
    from engine.exact.results import exact_model, load_symbols, solve_exact

    with time_limit():
        solution, loads = solve_exact(exact_model(spec).under_case(case)), load_symbols(spec)
        values = {name: solution.value(name) for name in numbers}
        return {n: None if v is None else to_text(formula(v, loads)) for n, v in values.items()}
