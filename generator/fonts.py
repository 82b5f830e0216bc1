"""The typeface that comes with Loadcase, so that text measures the same everywhere."""

from functools import cache
from pathlib import Path

ASSETS = Path(__file__).parent / "assets"
FAMILY = "'Loadcase Serif', 'Times New Roman', 'Liberation Serif', serif"
FACES = {"regular": ("normal", 400), "italic": ("italic", 400), "bold": ("normal", 700)}

# A letter from another font is given room for the widest one likely.
_UNKNOWN_WIDTH = 1.05


def font_file(face: str) -> Path:
    return ASSETS / "fonts" / f"serif-{face}.woff"


def font_rules(addresses: dict[str, str]) -> str:
    return "".join(
        f'@font-face {{ font-family: "Loadcase Serif"; font-style: {style}; '
        f'font-weight: {weight}; src: url("{addresses[face]}"); }}\n'
        for face, (style, weight) in FACES.items()
    )


@cache
def _widths(face: str) -> dict[str, float]:
    from fontTools.ttLib import TTFont

    with TTFont(font_file(face)) as font:
        em, metrics = font["head"].unitsPerEm, font["hmtx"]
        return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}


def text_width(text: str, italic: bool) -> float:
    """In ems."""
    widths = _widths("italic" if italic else "regular")
    return sum(widths.get(letter, _UNKNOWN_WIDTH) for letter in text)
