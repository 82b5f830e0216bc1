"""Formulas in HTML that needs neither a stylesheet nor a filter.

A site may clean the styles away, and a screen reader ignores them. So a fraction or a root also
has its slash and brackets, which the same styles hide.
"""

import re
from itertools import pairwise

from markupsafe import Markup, escape

from generator.text.inline import plain
from generator.text.layout import HAIR, Box, Fenced, Operator, Over, Row, Scripts, Text
from generator.text.markup import markup_row
from generator.text.numbers import THIN_SPACE

_FRACTION = (
    "display:inline-block;vertical-align:middle;text-align:center;line-height:1.4;margin:.2em"
)
_BELOW = "display:block;border-top:1px solid"
_RADICAND = "display:inline-block;line-height:1.1;border-top:1px solid"
_TALL = "display:inline-block;transform:scaleY(2)"
_UNSEEN = "position:absolute;opacity:0"
_LONGEST_TIED = 48  # characters; a longer term would not fit a phone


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
    starts = [place for place, box in enumerate(row) if place and isinstance(box, Operator)]
    terms = (row[start:end] for start, end in pairwise([0, *starts, len(row)]))
    return " ".join(map(_term, terms))


def _term(term: Row) -> str:
    """A browser would break the line between a fraction and its sign."""
    last = len(term) - 1
    html = "".join(_grouped(_box(x), isinstance(x, Over) and n < last) for n, x in enumerate(term))
    is_tied = any(map(_holds_fraction, term)) and len(plain(term)) <= _LONGEST_TIED
    return _span("white-space:nowrap", html) if is_tied else html


def _box(box: Box) -> str:
    match box:
        case Text(text, italic):
            # Unlike a hair space, this one keeps a product on one line.
            html = str(escape(re.sub(f"{HAIR}+", THIN_SPACE, text)))
            return f"<i>{html}</i>" if italic else html
        case Operator(text):
            return f"{escape(text)}\u00a0"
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
