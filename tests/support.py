"""Short ways to write and solve models, and the cases with known answers."""

import json
import math
from pathlib import Path

from engine.build import build_model
from engine.quantity import standard_quantities
from engine.schema import read_spec
from engine.solution import solve

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
COURSE = {path.stem: json.loads(path.read_text()) for path in sorted(CASES.glob("course/*.json"))}
MIXED = [json.loads(line) for line in (CASES / "mixed.jsonl").read_text().splitlines()]

PIN = {"fix": ["x", "y"]}
ROLLER = {"fix": ["y"]}
CLAMP = {"fix": ["x", "y", "phi"]}


def beam(nodes, **keys):
    return {"nodes": list(nodes), "type": "beam", "EA": 1e6, "EI": 1e4, **keys}


def bar(nodes, **keys):
    return {"nodes": list(nodes), "type": "bar", "EA": 1e5, **keys}


def span(left, right, *loads, length=6, **keys):
    """One beam AB along x."""
    supports = {node: support for node, support in (("A", left), ("B", right)) if support}
    return {
        "nodes": {"A": [0, 0], "B": [length, 0]},
        "members": {"AB": beam("AB", **keys)},
        "supports": supports,
        "loads": list(loads),
    }


def line_load(q, member="AB", direction="y", **keys):
    return {"type": "distributed", "member": member, "direction": direction, "q": q, **keys}


def point_load(at, member="AB", **keys):
    return {"type": "point", "member": member, "at": at, **keys}


def nodal_load(node, **keys):
    return {"type": "nodal", "node": node, **keys}


def solved(data, case=None):
    return solve(build_model(read_spec(data)).under_case(case))


def quantities(data, case=None):
    solution = solved(data, case)
    return {name: solution.value(name) for name in standard_quantities(solution.model)}


def python_value(formula, symbols):
    """Python's own reading of a trusted formula, so the project's parser does not judge itself."""
    functions = {name: getattr(math, name) for name in ("sqrt", "sin", "cos", "tan", "pi")}
    return eval(str(formula), {**functions, "Abs": abs, **symbols})
