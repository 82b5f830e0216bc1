"""One line of text in a figure: its size and its SVG."""

from dataclasses import dataclass
from typing import NamedTuple

from markupsafe import escape

from generator.fonts import text_width
from generator.text.inline import ABOVE, BELOW, LEVEL, Run, runs_of
from generator.text.layout import Row

_SCRIPT_SIZE = 0.72
_RISE = {BELOW: -0.22, LEVEL: 0.0, ABOVE: 0.4}
_ASCENT, _DESCENT = 0.72, 0.2
_ITALIC_OVERHANG = 0.05


class _Span(NamedTuple):
    run: Run
    x: float
    size: float


@dataclass(frozen=True, slots=True)
class Lettering:
    spans: tuple[_Span, ...]
    size: float
    width: float
    top: float  # above the baseline
    bottom: float  # below it, as a negative number

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def svg(self, centre: complex, colour: str) -> str:
        """Every span has its own place, since PDF renderers disagree about relative ones."""
        left, baseline = centre.real - self.width / 2, centre.imag - (self.top + self.bottom) / 2
        spans = "".join(
            f'<tspan x="{left + x:.1f}" y="{-baseline - _RISE[run.level] * self.size:.1f}" '
            f'font-size="{size:.1f}"{ITALIC * run.italic}>{escape(run.text)}</tspan>'
            for run, x, size in self.spans
        )
        return f'<text fill="{colour}">{spans}</text>'


ITALIC = ' font-style="italic"'


def lettering(row: Row, size: float) -> Lettering:
    spans: list[_Span] = []
    x = width = 0.0
    for run in runs_of(row):
        own_size = size * (1 if run.level == LEVEL else _SCRIPT_SIZE)
        if spans and (spans[-1].run.level, run.level) == (BELOW, ABOVE):
            x = spans[-1].x + 0.08 * size
        elif run.level == LEVEL:
            x = width
        if text := run.text.strip():
            indent = text_width(run.text[: run.text.index(text)], run.italic) * own_size
            spans.append(_Span(run._replace(text=text), x + indent, own_size))
        x += (text_width(run.text, run.italic) + _ITALIC_OVERHANG * run.italic) * own_size
        width = max(width, x)
    rises = [(_RISE[span.run.level] * size, span.size) for span in spans] or [(0.0, size)]
    top = max(rise + _ASCENT * own for rise, own in rises)
    return Lettering(tuple(spans), size, width, top, min(r - _DESCENT * own for r, own in rises))
