"""HTML -> PDF with WeasyPrint, which is loaded only when a PDF is wanted."""

import base64
import contextlib
import io
import sys
import threading
from collections.abc import Iterable
from functools import cache
from typing import Any

from engine.errors import UnsupportedError
from generator.fonts import ASSETS, FACES, font_file, font_rules
from grader.exercise import LAYOUTS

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
    return weasyprint


@cache
def _tools() -> dict[str, Any]:
    weasyprint = _weasyprint()
    fonts = weasyprint.text.fonts.FontConfiguration()
    fetcher = weasyprint.urls.URLFetcher(allowed_protocols=["data"])
    embedded = {face: base64.b64encode(font_file(face).read_bytes()).decode() for face in FACES}
    rules = font_rules({face: f"data:font/woff;base64,{data}" for face, data in embedded.items()})
    for path in ASSETS / "math.css", LAYOUTS / "exercise.css", LAYOUTS / "paper.css":
        rules += path.read_text(encoding="utf-8")
    style = weasyprint.CSS(string=rules, font_config=fonts, url_fetcher=fetcher)
    return {"fetcher": fetcher, "fonts": fonts, "style": style}


def laid_out(html: str) -> Any:
    tools = _tools()
    document = _weasyprint().HTML(string=html, url_fetcher=tools["fetcher"])
    return document.render(stylesheets=[tools["style"]], font_config=tools["fonts"])


def render_pdf(html: str) -> bytes:
    with _rendering:
        pdf: bytes = laid_out(html).write_pdf()
    return pdf


def merged(documents: Iterable[bytes]) -> bytes:
    import pikepdf

    parts = list(documents)
    if len(parts) == 1:
        return parts[0]
    output = io.BytesIO()
    with contextlib.ExitStack() as open_files:
        whole, *others = (open_files.enter_context(pikepdf.open(io.BytesIO(p))) for p in parts)
        for other in others:
            whole.pages.extend(other.pages)
        whole.save(output)
    return output.getvalue()
