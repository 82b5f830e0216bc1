"""For a load balancer or a monitor."""

from flask import Blueprint
from flask.typing import ResponseReturnValue
from sqlalchemy.exc import SQLAlchemyError

from app.jobs.health import are_jobs_stuck
from app.web.access import access
from app.web.context import db, log, now

blueprint = Blueprint("health", __name__)


@blueprint.get("/health")
@access("machine")
def report() -> ResponseReturnValue:
    """Stuck jobs are no reason to take a machine out: it can still save answers."""
    try:
        return {"database": "ok", "jobs": "stuck" if are_jobs_stuck(db(), now()) else "ok"}
    except SQLAlchemyError:
        log.exception("health check failed")
        return {"database": "unreachable", "jobs": "unknown"}, 503
