"""The axes, with the positive directions of displacements and rotation."""

import math

from generator.figure.canvas import GREY, RIGHT, UP, Canvas, Pen, arc
from generator.figure.placement import Spot
from generator.text.layout import Row, Text, symbol_row

ARM = 34
_PEN = Pen(1, GREY)
_SIZE = 84 + 66j


def _pair(first: str, second: str) -> Row:
    return (*symbol_row(first), Text(", "), *symbol_row(second))


def draw_axes(canvas: Canvas, z_down: bool, turns: bool) -> None:
    corner = _free_corner(canvas)
    vertical = -UP if z_down else UP
    origin = corner + (14 + 54j if z_down else 14 + 10j)
    names = _pair("z", "w") if z_down else _pair("y", "v")
    for way, row in (RIGHT, _pair("x", "u")), (vertical, names):
        canvas.arrow([origin, origin + way * ARM], _PEN, head=7)
        canvas.label(row, [Spot(origin + way * ARM, way, 3)], GREY, size=14)
    if turns:
        start = math.radians(-80 if z_down else 10)
        canvas.arrow(arc(origin, 21, start, math.radians(72)), _PEN, head=6)
        middle = (RIGHT + vertical) / math.sqrt(2)
        canvas.label(symbol_row("phi"), [Spot(origin, middle, 23)], GREY, size=14)


def _free_corner(canvas: Canvas) -> complex:
    """An empty corner of the figure, or else a place just outside."""
    left, bottom, right, top = canvas.bounds()
    x, y = right - _SIZE.real, top - _SIZE.imag
    is_tall = right - left < max(440, 1.4 * (top - bottom))
    for shift in (0, -20, -40) if is_tall else (0, 20j, 40j):
        corners = (
            complex(left, y) + shift,
            complex(x, y) - shift.conjugate(),
            left + (bottom + 44) * 1j,
        )
        for corner in corners:
            if canvas.is_free(corner, corner + _SIZE, margin=14):
                return corner
    if is_tall:
        return complex(left - _SIZE.real - 14, y)
    return complex(left, top + 8)
