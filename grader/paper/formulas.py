"""The formula sheet. The engine solves each entry exactly, so it agrees with the solutions.

The member runs from A to B along x. Forces and moments act on its ends, positive upwards, to the
right and counter-clockwise: they are the reactions of the supports that hold it.
"""

from functools import cache
from typing import Any, NamedTuple

from engine.expression.parser import parse
from engine.schema import read_spec
from generator.language import speaking
from generator.models import results
from generator.text.layout import Row, row_of
from grader.paper.documents import STYLE, document
from grader.pdf import render_pdf

Load = dict[str, Any]

# The values only settle which of two lengths is the greater.
_SYMBOLS = dict.fromkeys(["a", "q", "F", "M0", "EA", "EI", "alpha_T", "dT", "h", "s"], 1) | {"L": 3}
_ON_MEMBER = {"member": "AB"}
_LINE = {"type": "distributed", "direction": "y", **_ON_MEMBER}
LOADS: dict[str, Load] = {
    "uniform": {**_LINE, "q": "-q"},
    "rising": {**_LINE, "q": [0, "-q"]},
    "falling": {**_LINE, "q": ["-q", 0]},
    "middle": {"type": "point", "at": "L/2", "Fy": "-F", **_ON_MEMBER},
    "force": {"type": "point", "at": "a", "Fy": "-F", **_ON_MEMBER},
    "moment": {"type": "point", "at": "a", "M": "M0", **_ON_MEMBER},
    "gradient": {"type": "temperature", "dT_diff": "dT", **_ON_MEMBER},
    "settlement": {"type": "settlement", "node": "B", "y": "-s"},
}
# A movement -> the support's key that imposes it, and the reaction that works on it.
_MOVEMENTS = {"u": ("x", "Rx"), "v": ("y", "Ry"), "phi": ("phi", "Rm")}


class EndMoments(NamedTuple):
    near: str  # both ends clamped
    far: str
    propped: str  # at A, with a hinge at B


class Stiffness(NamedTuple):
    movements: tuple[str, ...]
    entries: list[list[str]]


class FormulaSheet(NamedTuple):
    moments: dict[str, EndMoments]
    bar: Stiffness
    beam: Stiffness
    hinged_beam: Stiffness

    @staticmethod
    def row(formula: str) -> Row:
        return row_of(parse(formula))


@cache
def formula_page(paper: str, language: str) -> bytes:
    """It takes as long to set as three problems, so that is done once for all sheets."""
    with speaking(language):
        return render_pdf(document("formulas.html", None, paper, formulas=formula_sheet()), STYLE)


@cache
def formula_sheet() -> FormulaSheet:
    return FormulaSheet(
        moments={name: _end_moments(load) for name, load in LOADS.items()},
        bar=_stiffness("u_A", "u_B"),
        beam=_stiffness("v_A", "phi_A", "v_B", "phi_B"),
        hinged_beam=_stiffness("v_A", "phi_A", "v_B", is_hinged=True),
    )


def _end_moments(load: Load) -> EndMoments:
    clamped = _reactions(load, ["Rm:A", "Rm:B"], is_hinged=False)
    return EndMoments(*clamped, *_reactions(load, ["Rm:A"], is_hinged=True))


def _stiffness(*movements: str, is_hinged: bool = False) -> Stiffness:
    """Column j holds the forces that a unit movement j needs, with every other held."""
    places = [(*_MOVEMENTS[name[:-2]], name[-1]) for name in movements]
    forces = [f"{reaction}:{node}" for _, reaction, node in places]
    units = ({"type": "settlement", "node": node, key: 1} for key, _, node in places)
    columns = [_reactions(unit, forces, is_hinged) for unit in units]
    return Stiffness(movements, [list(row) for row in zip(*columns, strict=True)])


def _reactions(load: Load, names: list[str], is_hinged: bool) -> list[str]:
    section = {"EA": "EA", "EI": "EI", "alpha_T": "alpha_T", "depth": "h"}
    clamp = ["x", "y", "phi"]
    model = {
        "symbols": _SYMBOLS,
        "nodes": {"A": [0, 0], "B": ["L", 0]},
        "members": {"AB": {"nodes": ["A", "B"], "type": "beam", **section}},
        "supports": {"A": {"fix": clamp}, "B": {"fix": clamp[:2] if is_hinged else clamp}},
        "loads": [load],
    }
    return list(map(str, results(read_spec(model), names=names, exact=True).values()))
