"""Figures as files that travel with a question."""

import base64
import io
from collections.abc import Iterator
from functools import lru_cache
from xml.etree import ElementTree

from markupsafe import Markup

from generator.fonts import FACES, font_file
from grader.moodle.document import legal

_IMAGE = Markup(
    '<img src="@@PLUGINFILE@@/{name}" alt="{alt}" width="{width}" height="{height}" '
    'style="max-width:100%;height:auto;background:#fff">'
)


class Figures:
    """The files of one text. Without our font, a figure falls back on Times, which is as wide."""

    def __init__(self, with_font: bool) -> None:
        self.with_font = with_font
        self.files: dict[str, bytes] = {}

    def image(self, svg: Markup) -> Markup:
        source = legal(str(svg))
        root = ElementTree.fromstring(source)
        if self.with_font:
            source = source.replace("</svg>", f"<style>{''.join(_font_rules(root))}</style></svg>")
        name = f"figure-{len(self.files) + 1}.svg"
        self.files[name] = source.encode()
        alt = root.findtext("{*}desc") or root.findtext("{*}title")
        return _IMAGE.format(name=name, alt=alt, width=root.get("width"), height=root.get("height"))


def _font_rules(root: ElementTree.Element) -> Iterator[str]:
    """An image cannot load a font, so it carries the letters that it uses."""
    for face in "regular", "italic":
        style = FACES[face][0]
        spans = (s for s in root.iterfind(".//{*}tspan") if s.get("font-style", "normal") == style)
        if letters := frozenset("".join(span.text or "" for span in spans)):
            # With every digit in it, one cut of the font serves most variants of a template.
            data = _cut_font(face, letters.union("0123456789") if face == "regular" else letters)
            yield (
                f'@font-face{{font-family:"Loadcase Serif";font-style:{style};'
                f"src:url(data:font/woff;base64,{data})}}"
            )


@lru_cache(maxsize=256)
def _cut_font(face: str, letters: frozenset[str]) -> str:
    from fontTools.subset import Options, Subsetter
    from fontTools.ttLib import TTFont

    subsetter, file = Subsetter(Options(hinting=False)), io.BytesIO()
    subsetter.populate(text="".join(letters))
    with TTFont(font_file(face), recalcTimestamp=False, recalcBBoxes=False) as font:
        subsetter.subset(font)
        font.save(file)
    return base64.b64encode(file.getvalue()).decode()
