"""One JSON object a line, on standard error.

Only fields that are named here get in. An exception gives its type and frames but not its message,
which may quote an answer or a code.
"""

import json
import logging
import traceback
from datetime import UTC, datetime

_FIELDS = ("method", "route", "status", "ms", "account", "student", "job", "kind", "state")


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "source": record.name,
            "event": _event(record),
            **{name: getattr(record, name) for name in _FIELDS if hasattr(record, name)},
        }
        if record.exc_info and (error := record.exc_info[1]):
            cause = getattr(error, "orig", error)
            line["error"] = getattr(cause, "sqlite_errorname", type(cause).__name__)
            frames = traceback.extract_tb(error.__traceback__)
            line["frames"] = [f"{frame.filename}:{frame.lineno}" for frame in frames]
        return json.dumps(line)


def _event(record: logging.LogRecord) -> str:
    """Libraries put addresses into their messages, and a one-time link is an address."""
    return str(record.msg).partition("/")[0].strip()


def configure_logs() -> None:
    logging.raiseExceptions = False  # its report on a failed write would quote the whole message
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    logging.getLogger("loadcase").setLevel(logging.INFO)
    # A queue of requests is normal when a class starts together.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
