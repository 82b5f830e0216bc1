"""For a server with several processes: gunicorn app.wsgi:application."""

import os
from pathlib import Path

from flask import Flask

from app.cli.options import USUAL_FOLDER
from app.logs import configure_logs


def _application() -> Flask:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy reads this when it is imported
    from app.web import create_app

    configure_logs()
    app = create_app(Path(os.environ.get("LOADCASE_DATA") or USUAL_FOLDER))
    # A server may fork after this, and processes must not share connections.
    app.extensions["site"].store.engine.dispose()
    return app


application = _application()
