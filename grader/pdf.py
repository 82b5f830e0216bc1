"""HTML -> PDF with WeasyPrint, which is loaded only when a PDF is wanted."""

import base64
import contextlib
import io
import sys
import threading
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from engine.errors import UnsupportedError
from generator.fonts import ASSETS, FACES, font_file, font_rules
from grader.exercise import LAYOUTS

# The elements on one page: id -> x, y, width and height, in mm from the top left corner.
Places = dict[str, tuple[float, ...]]

_INSTALL = {
    "darwin": "brew install pango",
    "win32": "install MSYS2, and in it: pacman -S mingw-w64-x86_64-pango",
}
_INSTALL_ON_LINUX = (
    "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 "
    "(on Fedora: sudo dnf install pango)"
)
# All documents share one set of loaded fonts, which two threads must not use at once.
_rendering = threading.Lock()


def _weasyprint() -> Any:
    try:
        # Where a library is missing, WeasyPrint prints advice of its own before it fails.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except OSError:
        command = _INSTALL.get(sys.platform, _INSTALL_ON_LINUX)
        raise UnsupportedError(
            f"PDF needs the system library Pango, which is missing. To install it: {command}."
        ) from None
    from PIL import ImageFile

    # WeasyPrint turns this on for the whole process, and half a scan would pass for a whole one.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    return weasyprint


def shared_rules() -> str:
    """The style sheet of every PDF, with the fonts in it."""
    embedded = {face: base64.b64encode(font_file(face).read_bytes()).decode() for face in FACES}
    rules = font_rules({face: f"data:font/woff;base64,{data}" for face, data in embedded.items()})
    paths = ASSETS / "math.css", LAYOUTS / "exercise.css", LAYOUTS / "paper.css"
    return rules + "".join(path.read_text(encoding="utf-8") for path in paths)


@cache
def _tools() -> dict[str, Any]:
    weasyprint = _weasyprint()
    return {
        "font_config": weasyprint.text.fonts.FontConfiguration(),
        "url_fetcher": weasyprint.urls.URLFetcher(allowed_protocols=["data"]),
    }


@cache
def _style(path: Path | None) -> Any:
    rules = path.read_text(encoding="utf-8") if path else shared_rules()
    return _weasyprint().CSS(string=rules, **_tools())


def laid_out(html: str, *styles: Path) -> Any:
    tools = _tools()
    document = _weasyprint().HTML(string=html, url_fetcher=tools["url_fetcher"])
    sheets = [_style(path) for path in (None, *styles)]
    return document.render(stylesheets=sheets, font_config=tools["font_config"])


class Pages:
    """A document that is laid out, but not yet written."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self.places: list[Places] = [
            {name: _in_mm(*corners) for name, corners in page.anchors.items()}
            for page in document.pages
        ]

    def pdf(self, count: int | None = None) -> bytes:
        """All pages, or the first so many."""
        pdf: bytes = self._document.copy(self._document.pages[:count]).write_pdf()
        return pdf


def _in_mm(left: float, top: float, right: float, bottom: float) -> tuple[float, ...]:
    return tuple(round(pixels * 25.4 / 96, 2) for pixels in (left, top, right - left, bottom - top))


@contextlib.contextmanager
def typeset(html: str, *styles: Path) -> Iterator[Pages]:
    with _rendering:
        yield Pages(laid_out(html, *styles))


def render_pdf(html: str, *styles: Path) -> bytes:
    with typeset(html, *styles) as pages:
        return pages.pdf()
