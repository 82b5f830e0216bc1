"""The web service."""

import tempfile
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

from flask import Flask
from jinja2 import ChoiceLoader, FileSystemLoader

from app.course.sources import site_sources
from app.storage.store import open_store
from app.web import access, api, assets, context, errors, filters, language, safety, typeset, views
from generator.generate import generate
from generator.library import own_templates
from grader.exercise import LAYOUTS, equip


def create_app(
    data: Path | None = None, clock: Callable[[], datetime] = lambda: datetime.now(UTC)
) -> Flask:
    """Without a data folder, the site forgets everything when it ends."""
    app = Flask(__name__)
    if data is None:
        app.extensions["scratch"] = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        data = Path(app.extensions["scratch"].name)
    for template in own_templates(data / "templates"):
        generate(template, seed=1)  # a faulty one is reported now, not to a student
    site = app.extensions["site"] = context.Site(open_store(data), site_sources(data), clock)
    folders = Path(__file__).parent / "pages", LAYOUTS
    equip(app.jinja_env).loader = ChoiceLoader([FileSystemLoader(path) for path in folders])
    typeset.remember(app.jinja_env)
    app.url_map.converters["row"] = access.RowConverter
    safety.protect(app, site.store.secret)
    for module in context, language, access, filters, assets, errors, api:
        app.register_blueprint(module.blueprint)
    for blueprint in views.blueprints():
        app.register_blueprint(blueprint)
    app.wsgi_app = assets.from_memory(app.wsgi_app)  # type: ignore[method-assign, assignment]
    return app
