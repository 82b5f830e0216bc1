"""What a view works with: the site, a database session, and the time of the request."""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from flask import Blueprint, Response, current_app, g, request
from sqlalchemy.orm import Session

from app.course.acts import Act
from app.course.sources import Source
from app.storage.secret import Secret
from app.storage.store import Store

blueprint = Blueprint("context", __name__)
log = logging.getLogger("loadcase.web")


@dataclass(frozen=True)
class Site:
    store: Store
    sources: dict[str, Source]
    clock: Callable[[], datetime]


def site() -> Site:
    current: Site = current_app.extensions["site"]
    return current


def secret() -> Secret:
    return site().store.secret


def db() -> Session:
    """Whatever a view does not commit is undone."""
    if "db" not in g:
        g.db = site().store.session()
    session: Session = g.db
    return session


def now() -> datetime:
    arrival: datetime = g.now
    return arrival


def act() -> Act:
    return Act(db(), now(), g.account.name if g.account else "")


@blueprint.before_app_request
def _begin() -> None:
    g.now, g.began = site().clock(), time.perf_counter()
    g.account = g.student = g.role = g.refusal = None


@blueprint.after_app_request
def _log(response: Response) -> Response:
    """The route's pattern, never the address, which may hold a one-time link."""
    fields = {
        "method": request.method,
        "route": request.url_rule and request.url_rule.rule,
        "status": response.status_code,
        "ms": round(1000 * (time.perf_counter() - g.began)),
    }
    log.info("request", extra=fields | g.get("logged_as", {}))
    return response


@blueprint.teardown_app_request
def _end(_: BaseException | None) -> None:
    if session := g.pop("db", None):
        session.close()
