"""Authors' text: plain, with formulas between dollar signs and blank lines between paragraphs."""

import re
from collections.abc import Iterator
from contextlib import suppress

from markupsafe import Markup, escape

from engine.errors import InvalidError
from engine.expression.parser import NAME, parse
from generator.text.html import math_html
from generator.text.inline import plain
from generator.text.layout import Operator, Row, Text, row_of, symbol_row

_FORMULA = re.compile(r"\$([^$\n]+)\$")
_RELATION = re.compile(r"([=≈<>≤≥])")


def formula_row(source: str) -> Row:
    if source.startswith("\\"):
        return symbol_row(source[1:])
    row: Row = ()
    for number, part in enumerate(_RELATION.split(source)):
        row += (Operator(part),) if number % 2 else row_of(parse(part.strip()))
    return row


def check_markup(text: str) -> None:
    for source in _FORMULA.findall(text):
        formula_row(source)


def names_written(text: str) -> set[str]:
    return {name for source in _FORMULA.findall(text) for name in re.findall(NAME, source)}


def _pieces(text: str) -> Iterator[str | Row]:
    for number, part in enumerate(_FORMULA.split(text)):
        piece: str | Row = part
        if number % 2:
            with suppress(InvalidError):
                piece = formula_row(part)
        yield piece


def markup_row(text: str) -> Row:
    rows = ((Text(piece),) if isinstance(piece, str) else piece for piece in _pieces(text) if piece)
    return tuple(box for row in rows for box in row)


def line_html(text: str) -> Markup:
    return Markup("").join(escape(p) if isinstance(p, str) else math_html(p) for p in _pieces(text))


def paragraphs_html(text: str) -> Markup:
    paragraphs = filter(None, re.split(r"\n\s*\n", text.strip()))
    return Markup("").join(Markup("<p>{}</p>").format(line_html(part)) for part in paragraphs)


def plain_text(text: str) -> str:
    """
    >>> plain_text("heated by $dT$, with\\n$EA = E*A1$")
    'heated by ΔT, with EA = E A_1'
    """
    return " ".join("".join(p if isinstance(p, str) else plain(p) for p in _pieces(text)).split())
