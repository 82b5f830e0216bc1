"""The syntax of a cloze question: its gaps, and text that must not be taken for one."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from markupsafe import Markup

GapType = Literal["NUMERICAL", "MULTICHOICE", "MULTICHOICE_V"]

# Moodle keeps this many digits of an answer and of its tolerance.
_DIGITS = 14
# A brace may open a gap, and a tilde ends an answer. The other two would call up MathJax.
_ENTITIES = {ord(sign): f"&#{ord(sign)};" for sign in "{~\\$"}


class Alternative(NamedTuple):
    """One answer that a gap knows. Moodle takes the first that fits."""

    answer: Markup
    percent: int
    feedback: Markup = Markup()


def interval(centre: float, tolerance: float) -> Markup:
    """
    >>> str(interval(-12.5, 0.01 * 12.5)), str(interval(3e-5, 0))
    ('-12.5:0.125', '3e-05:0')
    """
    return Markup(f"{centre + 0.0:.{_DIGITS}g}:{tolerance:.{_DIGITS}g}")


def inert(html: str) -> str:
    """The same HTML to a browser, but with nothing in it that Moodle acts on."""
    return html.translate(_ENTITIES)


def gap(weight: int, kind: GapType, alternatives: Iterable[Alternative]) -> str:
    """
    >>> gap(2, "NUMERICAL", [Alternative(interval(12.5, 0.125), 100, Markup("No. #1"))])
    '{2:NUMERICAL:=12.5:0.125#No. \\\\#1}'
    """
    return f"{{{weight}:{kind}:{'~'.join(map(_alternative, alternatives))}}}"


def _alternative(alternative: Alternative) -> str:
    answer, percent, feedback = alternative
    # Even 0 % is written, so that an answer may itself begin with = or %.
    credit = "=" if percent == 100 else f"%{percent}%"
    return credit + _escaped(answer) + (f"#{_escaped(feedback)}" if feedback else "")


def _escaped(html: Markup) -> str:
    """The importer decodes entities once, and only then takes the backslashes away."""
    return inert(str(html)).replace("&", "&amp;").replace("#", r"\#").replace("}", r"\}")
