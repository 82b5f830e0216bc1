"""The fonts and styles that pages share with the PDF."""

from flask import Blueprint, Response, abort, send_file, url_for

from app.web.access import access
from generator.fonts import ASSETS, FACES, font_file, font_rules
from grader.exercise import LAYOUTS

blueprint = Blueprint("assets", __name__, url_prefix="/assets")


@blueprint.get("/shared.css")
@access("machine")
def shared_style() -> Response:
    rules = font_rules({face: url_for(".font", face=face) for face in FACES})
    for path in ASSETS / "math.css", LAYOUTS / "exercise.css":
        rules += path.read_text(encoding="utf-8")
    return Response(rules, mimetype="text/css", headers={"Cache-Control": "max-age=600"})


@blueprint.get("/serif-<face>.woff")
@access("machine")
def font(face: str) -> Response:
    if face not in FACES:
        abort(404)
    return send_file(font_file(face), mimetype="font/woff", max_age=24 * 3600)
