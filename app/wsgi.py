"""For a server with several processes: gunicorn app.wsgi:application."""

import os
from pathlib import Path

from app.cli.options import USUAL_FOLDER
from app.logs import configure_logs
from app.web import create_app

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
configure_logs()
application = create_app(Path(os.environ.get("LOADCASE_DATA", USUAL_FOLDER)))
# A server may fork after this, and processes must not share connections.
application.extensions["site"].store.engine.dispose()
