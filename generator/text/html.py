"""Formulas in HTML and CSS alone, so that browser and PDF set them alike and can break them."""

from markupsafe import Markup, escape

from generator.text.inline import plain
from generator.text.layout import (
    Box,
    Fenced,
    Operator,
    Over,
    Row,
    Scripts,
    Text,
    symbol_row,
)

# A term of more characters than this may be broken inside.
_LONGEST_UNBROKEN = 36
# A fraction with a longer line than this would not fit a phone, so it is written with a slash.
_LONGEST_STACKED = 64


def math_html(row: Row) -> Markup:
    opening = Markup('<span class="math" role="math" aria-label="{}">').format(plain(row))
    return opening + Markup(_terms(row)) + Markup("</span>")


def symbol_html(name: str) -> Markup:
    return math_html(symbol_row(name))


def _terms(row: Row, opening: str = "", closing: str = "") -> str:
    """A bracket stays with the term next to it."""
    terms: list[Row] = [()]
    for box in row:
        if isinstance(box, Operator) and terms[-1]:
            terms.append(())
        terms[-1] += (box,)
    parts = []
    for number, term in enumerate(terms, start=1):
        html = opening * (number == 1) + _boxes(term) + closing * (number == len(terms))
        is_long = len(plain(term)) > _LONGEST_UNBROKEN
        parts.append(html if is_long else f'<span class="term">{html}</span>')
    return " ".join(parts)


def _boxes(row: Row) -> str:
    return "".join(map(_box, row))


def _box(box: Box) -> str:
    match box:
        case Text(text, italic):
            return f"<i>{escape(text)}</i>" if italic else str(escape(text))
        case Operator(text):
            return f"{escape(text)}\u00a0"
        case Scripts(below, ()):
            return f"<sub>{_boxes(below)}</sub>"
        case Scripts((), above):
            return f"<sup>{_flat(above)}</sup>"
        case Scripts(below, above):
            return _stack("scripts", _flat(above), _boxes(below))
        case Over(above, below) if max(len(plain(above)), len(plain(below))) > _LONGEST_STACKED:
            return f"{_box(Fenced('(', above))} / {_box(Fenced('(', below))}"
        case Over(above, below):
            return _stack("over", _terms(above), _terms(below))
    return _fenced(box)


def _flat(row: Row) -> str:
    return str(escape(plain(row))) if _is_tall(row) else _terms(row)


def _stack(kind: str, above: str, below: str) -> str:
    return f'<span class="{kind}"><span>{above}</span><span>{below}</span></span>'


def _fenced(box: Fenced) -> str:
    is_tall = _is_tall(box.inner)

    def sign(text: str) -> str:
        return f'<span class="tall">{text}</span>' if is_tall else text

    if box.kind == "√":
        return f'{sign("√")}<span class="radicand">{_terms(box.inner)}</span>'
    return _terms(box.inner, sign(box.kind), sign(")" if box.kind == "(" else box.kind))


def _is_tall(row: Row) -> bool:
    return any(
        isinstance(box, Over) or (isinstance(box, Fenced) and _is_tall(box.inner)) for box in row
    )
