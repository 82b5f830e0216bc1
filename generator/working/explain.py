"""A hand method's steps and results as data."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from engine.errors import InvalidError, UnsupportedError
from engine.expression.tree import to_text
from engine.hand.blocks import Equations, Heading, Matrix, Step
from engine.hand.derivation import METHODS, Derivation, check_against
from engine.hand.graph import node_of
from engine.hand.term import Term
from generator.analysis import Analysis
from generator.generate import generate
from generator.language import said
from generator.library import find_template, library_files
from generator.models import read_model
from generator.template.parameters import Value
from generator.template.schema import Setting
from generator.text.inline import plain
from generator.text.markup import plain_text
from generator.units import base_unit
from generator.working.items import Writer, chain
from generator.working.pictures import Painter
from generator.working.plan import by_method, cases_of, derivations, methods_of


def to_be_explained(
    name: str, seed: int | None, settings: Mapping[str, Value], case: str | None
) -> tuple[Analysis, str | None]:
    """A model file, or with a seed a template's variant; and the load case whose results count."""
    if seed is not None:
        analysis = generate(find_template(name, settings), seed).analysis
    elif name in library_files():
        raise InvalidError("this is a template. Give the variant's number with --seed.")
    else:
        spec, own_case = read_model(Path(name))
        analysis, case = Analysis(spec, Setting()), case or own_case
    analysis.model.under_case(case)
    analysis.extra_cases = [case]
    return analysis, case


def explained(analysis: Analysis, method: str | None) -> list[Derivation]:
    if method is None and analysis.asks:
        found = [derivation for _, derivation in derivations(analysis, in_symbols=True)]
    else:
        for case in cases_of(analysis):
            analysis.solution(case)  # a mechanism is refused here
        methods = [method] if method else methods_of(analysis)
        found = [by_method(analysis, name, in_symbols=True) for name in methods]
    if not found:
        raise UnsupportedError("no hand method applies. Name one with --method to be told why.")
    return found


def as_data(analysis: Analysis, found: Sequence[Derivation], case: str | None) -> dict[str, Any]:
    """The quantities are the last method's own."""
    painter, quantities = Painter(analysis), {}
    for derivation in found:
        own = {w.name: term for w, term in derivation.results.items() if w.case == case}
        if own and derivation.method in METHODS:
            left_open = check_against(derivation, case, analysis.solution(case))
            quantities = {n: None if n in left_open else float(x) + 0.0 for n, x in own.items()}
    steps = [
        step for derivation in found for step in _steps(derivation, Writer(derivation, painter))
    ]
    return {"steps": steps, "quantities": quantities}


def _steps(derivation: Derivation, writer: Writer) -> Iterator[dict[str, Any]]:
    place = {"method": derivation.method, "section": ""}
    for block in derivation.work.blocks:
        if isinstance(block, Heading):
            place["section"] = said(block.text)
        elif isinstance(block, Matrix):
            values = [[float(entry) + 0.0 for entry in row] for row in block.entries]
            yield {**place, "name": block.symbol, "columns": list(block.columns), "matrix": values}
        elif isinstance(block, Equations):
            yield {
                **place,
                "name": "equations",
                "columns": [_bare(key) for key in block.unknowns],
                "matrix": [[float(entry) + 0.0 for entry in row] for row in block.matrix],
                "right": [float(entry) + 0.0 for entry in block.right],
            }
        elif isinstance(block, Step):
            yield {
                **place,
                "id": block.key,
                "name": block.symbol,
                "case": block.case,
                "text": plain_text(said(block.label)),
                "formula": _bare(to_text(block.formula.tree))
                if isinstance(block.formula, Term)
                else None,
                "uses": sorted(node_of(block).needs),
                "value": float(block.result) + 0.0,
                "unit": base_unit(block.dimension).typed,
                "line": plain(chain(writer.sides(block))),
            }


def _bare(text: str) -> str:
    return re.sub(r"#\d+", "", text)


def as_text(analysis: Analysis, found: Sequence[Derivation]) -> Iterator[str]:
    painter = Painter(analysis)
    for derivation in found:
        yield from (said(derivation.title).upper(), "")
        for section in Writer(derivation, painter).sections():
            yield section.title
            for item in section.items:
                yield from (f"  {line}" for line in _lines(item.kind, item.content))
            yield ""


def _lines(kind: str, content: Any) -> Iterator[str]:
    if kind == "text":
        yield plain_text(content)
    elif kind == "line":
        yield f"{plain_text(content.label)}: {plain(chain(content.sides))}"
    elif kind == "values":
        yield "; ".join(plain(chain(sides)) for sides in content)
    elif kind == "figures":
        yield from (plain_text(shown.caption) for shown in content if len(shown.caption) > 3)
    else:
        cells = [[plain(entry) for entry in row] for row in content.entries]
        width = max(len(cell) for row in cells for cell in row)
        yield f"{plain(content.name)} ({', '.join(map(plain, content.columns))})".strip()
        for number, row in enumerate(cells):
            right = f" = {plain(content.right[number])}" if content.right else ""
            yield "  | " + "  ".join(cell.rjust(width) for cell in row) + " |" + right
