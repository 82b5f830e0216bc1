"""The sizes of paper, and what stands in the margins, in mm from the top left corner."""

from typing import NamedTuple

from engine.errors import no_such
from grader.paper.layout import Point, Rectangle

TEXT_WIDTH = 170
TOP = 31
BOTTOM = 18
MARK_SIZE = 5

_UNPRINTED = 10  # more than any office printer needs
_QR_SIZE = 17  # four pixels to a module at 150 dpi
# Off the middle, so that the marks alone tell which way is up, and clear of punched holes.
_SIDE_MARKS = 80


class Paper(NamedTuple):
    width: float
    height: float

    @property
    def side(self) -> float:
        return round((self.width - TEXT_WIDTH) / 2, 2)

    @property
    def qr(self) -> Rectangle:
        x = round(self.side + TEXT_WIDTH - _QR_SIZE, 2)
        return Rectangle(x=x, y=_UNPRINTED, width=_QR_SIZE, height=_QR_SIZE)

    @property
    def marks(self) -> list[Point]:
        inset = _UNPRINTED + MARK_SIZE / 2
        heights = inset, _SIDE_MARKS, self.height - inset
        return [(x, y) for y in heights for x in (inset, self.width - inset)]


_PAPERS = {"a4": Paper(210, 297), "letter": Paper(215.9, 279.4)}


def paper_named(name: str) -> Paper:
    if name not in _PAPERS:
        raise no_such("paper size", name, _PAPERS)
    return _PAPERS[name]
