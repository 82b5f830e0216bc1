"""Scripts, styles and fonts. Their addresses name their version, so a browser asks only once."""

import hashlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Blueprint, Response, abort

from app.web.access import access
from app.web.safety import HEADERS
from generator.fonts import ASSETS, FACES, font_file, font_rules
from grader.exercise import LAYOUTS

blueprint = Blueprint("assets", __name__, url_prefix="/assets")

_STATIC = sorted((Path(__file__).parent / "static").glob("*.*"))
_SHARED = ASSETS / "math.css", LAYOUTS / "exercise.css"  # with the PDF
_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".svg": "image/svg+xml",
    ".woff": "font/woff",
}


@cache
def _version() -> str:
    paths = *_STATIC, *_SHARED, *map(font_file, FACES)
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()[:12]


@cache
def _files() -> dict[str, bytes]:
    rules = font_rules({face: f"serif-{face}.woff?v={_version()}" for face in FACES})
    return {
        "/assets/shared.css": rules.encode() + b"".join(path.read_bytes() for path in _SHARED),
        **{f"/assets/serif-{face}.woff": font_file(face).read_bytes() for face in FACES},
        **{f"/static/{path.name}": path.read_bytes() for path in _STATIC if path.suffix in _TYPES},
    }


@blueprint.app_url_defaults
def _name_version(endpoint: str, values: dict[str, Any]) -> None:
    if endpoint == "static" or endpoint.startswith("assets."):
        values["v"] = _version()


def from_memory(application: WSGIApplication) -> WSGIApplication:
    """Answers for the present version before Flask does, at a tenth of the cost."""
    query, lasting = f"v={_version()}", {"Cache-Control": "max-age=31536000, immutable", **HEADERS}
    replies = {
        path: (body, {"Content-Type": _TYPES[Path(path).suffix], "Content-Length": str(len(body))})
        for path, body in _files().items()
    }

    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        is_present = environ.get("QUERY_STRING") == query and environ["REQUEST_METHOD"] == "GET"
        if not is_present or environ.get("PATH_INFO") not in replies:
            return application(environ, start_response)
        body, headers = replies[environ["PATH_INFO"]]
        start_response("200 OK", list((headers | lasting).items()))
        return [body]

    return answer


@blueprint.get("/shared.css")
@access("machine")
def shared_style() -> Response:
    return Response(_files()["/assets/shared.css"], mimetype="text/css")


@blueprint.get("/serif-<face>.woff")
@access("machine")
def font(face: str) -> Response:
    return Response(_files().get(f"/assets/serif-{face}.woff") or abort(404), mimetype="font/woff")
