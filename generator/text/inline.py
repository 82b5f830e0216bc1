"""Formulas on one line: as runs of letters for a figure, and as plain text."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from engine.expression.tree import Expr
from generator.text.layout import HAIR, Fenced, Operator, Over, Row, Scripts, Text, row_of
from generator.text.numbers import MINUS
from generator.units import SUPERSCRIPTS

BELOW, LEVEL, ABOVE = -1, 0, 1


class Run(NamedTuple):
    text: str
    italic: bool = False
    level: int = LEVEL


def runs_of(row: Row, level: int = LEVEL) -> Iterator[Run]:
    for place, box in enumerate(row):
        match box:
            case Text(text, italic):
                yield Run(text, italic, level)
            case Operator(text):
                yield Run(f" {text} ", level=level)
            case Scripts(below, above):
                yield from runs_of(below, BELOW)
                yield from runs_of(above, ABOVE)
            case Over(above, below):
                is_sum = any(isinstance(part, Operator) for part in above)
                line = (*_grouped(above, is_sum), Text("/"), *_grouped(below, not _is_one(below)))
                is_followed = place + 1 < len(row) and not isinstance(row[place + 1], Operator)
                yield from runs_of(_grouped(line, is_followed), level)
            case Fenced("√", inner):
                yield from runs_of((Text("√"), *_grouped(inner, not _is_one(inner))), level)
            case Fenced(kind, inner):
                yield Run(kind, level=level)
                yield from runs_of(inner, level)
                yield Run(")" if kind == "(" else kind, level=level)


def _is_one(row: Row) -> bool:
    """A single number or symbol."""
    bases = [box for box in row if not isinstance(box, Scripts) and box != Text("Δ")]
    is_product = any(isinstance(box, Text) and "·" in box.text for box in bases)
    return len(bases) == 1 and not isinstance(bases[0], Over) and not is_product


def _grouped(row: Row, needs_brackets: bool) -> Row:
    return (Fenced("(", row),) if needs_brackets else row


def plain(row: Row) -> str:
    parts = []
    for run in runs_of(row):
        if run.level == ABOVE and re.fullmatch(f"{MINUS}?[0-9]*", run.text):
            parts.append(run.text.replace(MINUS, "-").translate(SUPERSCRIPTS))
        else:
            parts.append({BELOW: "_", LEVEL: "", ABOVE: "^"}[run.level] + run.text)
    return re.sub(f"{HAIR}+", " ", "".join(parts).replace(f"{HAIR}·{HAIR}", "·"))


def plain_formula(expr: Expr) -> str:
    """
    >>> from engine.expression.parser import parse
    >>> plain_formula(parse("a*alpha_T*dT - sqrt(2)*F*a**2/(2*EA)"))
    'a α_T ΔT − √2 F a²/(2 EA)'
    """
    return plain(row_of(expr))
