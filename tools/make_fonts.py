"""Rebuild Loadcase Serif from the STIX General fonts that come with matplotlib.

Figures place their labels by this font's measurements, so it is shipped, not looked up.
"""

from pathlib import Path

import matplotlib
from fontTools import subset
from fontTools.pens.transformPen import TransformPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

SOURCE = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
TARGET = Path(__file__).parent.parent / "generator" / "assets" / "fonts"
STYLES = {"Regular": "STIXGeneral", "Italic": "STIXGeneralItalic", "Bold": "STIXGeneralBol"}
RANGES = [(0x20, 0x17E), (0x391, 0x3D6), (0x2010, 0x2026), (0x2190, 0x2194)]
SIGNS = "‰′″⁄⇒∑−√∞∫≈≠≤≥⋅■□○●✓"
SPACES = {"\u200a": 70, "\u2009": 170, "\u202f": 170}
RAISED = dict(zip("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "−0123456789", strict=True))


def add_glyph(font: TTFont, letter: str, pen: TTGlyphPen, width: float) -> None:
    name = f"added{ord(letter):04X}"
    glyph = font["glyf"][name] = pen.glyph()
    glyph.recalcBounds(font["glyf"])
    font.setGlyphOrder(font["glyf"].glyphOrder)
    font["hmtx"][name] = (round(width), glyph.xMin)
    for table in font["cmap"].tables:
        if table.isUnicode():
            table.cmap[ord(letter)] = name


def add_missing_signs(font: TTFont) -> None:
    for space, width in SPACES.items():
        add_glyph(font, space, TTGlyphPen(None), width)
    for raised, plain in RAISED.items():
        source, pen = font.getGlyphSet()[font.getBestCmap()[ord(plain)]], TTGlyphPen(None)
        source.draw(TransformPen(pen, (0.68, 0, 0, 0.68, 20, 360)))
        add_glyph(font, raised, pen, 0.68 * source.width + 20)


def build(style: str, source: str) -> None:
    font = TTFont(SOURCE / f"{source}.ttf", recalcTimestamp=False)
    add_missing_signs(font)
    options = subset.Options(layout_features=[], hinting=False, name_IDs=[0, 1, 2, 4, 5, 6, 13, 14])
    options.drop_tables += ["kern", "FFTM"]
    subsetter = subset.Subsetter(options)
    letters = [code for first, last in RANGES for code in range(first, last + 1)]
    subsetter.populate(unicodes=letters, text=SIGNS + "".join([*SPACES, *RAISED]))
    subsetter.subset(font)
    names = {1: "Loadcase Serif", 4: f"Loadcase Serif {style}", 6: f"LoadcaseSerif-{style}"}
    for record in font["name"].names:
        record.string = names.get(record.nameID, record.toUnicode())
    # Room for big operators, which are left out, would spread every line.
    font["hhea"].ascent = font["OS/2"].sTypoAscender = font["OS/2"].usWinAscent = 890
    font["hhea"].descent = font["OS/2"].sTypoDescender = -260
    font["OS/2"].usWinDescent = 260
    font.flavor = "woff"
    font.save(TARGET / f"serif-{style.lower()}.woff")


if __name__ == "__main__":
    for style, source in STYLES.items():
        build(style, source)
