"""Formulas in HTML that needs neither a stylesheet nor a filter.

A site may clean the styles away, and Moodle's reports reduce a question to its text. So whatever
is shown by layout also has its slash and brackets, which the same styles hide.
"""

import re

from markupsafe import Markup, escape

from generator.text.layout import HAIR, Box, Fenced, Operator, Over, Row, Scripts, Text
from generator.text.markup import markup_row
from generator.text.numbers import THIN_SPACE

_FRACTION = "display:inline-block;vertical-align:middle;text-align:center;margin:.1em"
_BELOW = "display:block;border-top:1px solid"
_RADICAND = "display:inline-block;line-height:1.1;border-top:1px solid"
_TALL = "display:inline-block;transform:scaleY(2)"
_UNSEEN = "position:absolute;opacity:0"


def formula_html(row: Row) -> Markup:
    """
    >>> from generator.text.layout import symbol_row
    >>> str(formula_html(symbol_row("alpha_T")))
    '<i>α</i><sub>T</sub>'
    """
    return Markup(_row(row))


def text_html(text: str) -> Markup:
    """A line of authors' markup."""
    return formula_html(markup_row(text))


def paragraphs_html(text: str) -> Markup:
    parts = re.split(r"\n\s*\n", text.strip())
    return Markup().join(Markup("<p>{}</p>").format(text_html(part)) for part in parts if part)


def _row(row: Row) -> str:
    parts = []
    for box, following in zip(row, (*row[1:], None), strict=False):
        is_factor = isinstance(box, Over) and not isinstance(following, Operator | None)
        parts.append(_grouped(_box(box), is_factor))
    return "".join(parts)


def _box(box: Box) -> str:
    match box:
        case Text(text, italic):
            # Unlike a hair space, this one keeps a product on one line.
            html = str(escape(re.sub(f"{HAIR}+", THIN_SPACE, text)))
            return f"<i>{html}</i>" if italic else html
        case Operator(text):
            return f" {escape(text)}\u00a0"
        case Scripts(below, above):
            scripts = {"sub": below, "sup": above}
            return "".join(f"<{tag}>{_row(row)}</{tag}>" for tag, row in scripts.items() if row)
        case Over(above, below):
            is_sum = any(isinstance(part, Operator | Over) for part in above)
            lower = _span(_BELOW, _unseen("/") + _grouped(_row(below), _has_parts(below)))
            return _span(_FRACTION, _grouped(_row(above), is_sum) + lower)
    return _fenced(box)


def _fenced(box: Fenced) -> str:
    signs = [box.kind, ")" if box.kind == "(" else box.kind]
    opening, closing = (_span(_TALL, sign) if _holds_fraction(box) else sign for sign in signs)
    if box.kind == "√":
        return opening + _span(_RADICAND, _grouped(_row(box.inner), _has_parts(box.inner)))
    return opening + _row(box.inner) + closing


def _holds_fraction(box: Box) -> bool:
    return any(map(_holds_fraction, box.inner)) if isinstance(box, Fenced) else type(box) is Over


def _has_parts(row: Row) -> bool:
    return len(row) > 1 or isinstance(row[0], Over)


def _grouped(html: str, needs_brackets: bool) -> str:
    return _unseen("(") + html + _unseen(")") if needs_brackets else html


def _unseen(sign: str) -> str:
    return _span(_UNSEEN, sign)


def _span(style: str, html: str) -> str:
    return f'<span style="{style}">{html}</span>'
