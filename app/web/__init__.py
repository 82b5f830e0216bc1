"""The web service."""

from pathlib import Path

from flask import Flask, Response
from jinja2 import ChoiceLoader, FileSystemLoader

from app.web import assets, errors, language, practice
from generator.generate import generate
from generator.library import library, own_templates
from grader.exercise import LAYOUTS, equip

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


def create_app(data: Path | None = None) -> Flask:
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = 256 * 1024
    folders = Path(__file__).parent / "pages", LAYOUTS
    equip(app.jinja_env).loader = ChoiceLoader([FileSystemLoader(path) for path in folders])
    own = own_templates(data / "templates") if data else []
    for template in own:
        generate(template, seed=1)  # a faulty one is reported now, not to a student
    app.extensions["templates"] = {template.id: template for template in library() + own}
    for blueprint in language.blueprint, assets.blueprint, errors.blueprint, practice.blueprint:
        app.register_blueprint(blueprint)
    app.after_request(_protect)
    return app


def _protect(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response
