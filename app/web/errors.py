"""Error pages, and the same as JSON for programs."""

from urllib.parse import urlsplit

from flask import Blueprint, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_wtf.csrf import CSRFError
from sqlalchemy import exc
from werkzeug.exceptions import HTTPException

from app.web.context import log
from app.web.replies import is_post, note
from engine.errors import LoadcaseError
from generator.language import _

blueprint = Blueprint("errors", __name__)


def _wants_json() -> bool:
    return request.path.startswith("/api/") or request.accept_mimetypes.best == "application/json"


def _reply(status: int, kind: str, reason: str, detail: str = "") -> ResponseReturnValue:
    if _wants_json():
        return {"error": {"kind": kind, "message": detail or reason}}, status
    return render_template("error.html", reason=reason, detail=detail), status


@blueprint.app_errorhandler(HTTPException)
def _refused(error: HTTPException) -> ResponseReturnValue:
    status = error.code or 500
    if status == 401 and not _wants_json():
        back = None if is_post() else request.script_root + request.path
        return redirect(url_for(f"signing_in.as_{g.sign_in_as}", next=back), 303)
    if isinstance(error, CSRFError):
        return _reply(400, "stale", _("This form has expired. Go back, reload it and try again."))
    reasons = {
        401: ("unauthorized", _("Please sign in.")),
        403: ("forbidden", _("You are not allowed to do this.")),
        404: ("not-found", _("There is no such page.")),
        413: ("limit", _("This is too large. Go back, and send less.")),
    }
    return _reply(
        status, *reasons.get(status, ("invalid", _("This request could not be answered.")))
    )


@blueprint.app_errorhandler(LoadcaseError)
def _failed(error: LoadcaseError) -> ResponseReturnValue:
    came_from = urlsplit(request.referrer or "")
    if _wants_json():
        return _reply(422, error.kind, str(error))
    if is_post() and (g.account or g.student) and came_from.netloc == request.host:
        note(str(error), "refused")
        return redirect(came_from.geturl(), 303)
    if is_post() and (g.account or g.student):
        return _reply(422, error.kind, str(error))
    # A message about a template may quote its numbers.
    detail = "" if g.student else str(error)
    return _reply(503, error.kind, _("This cannot be shown. Please tell your instructor."), detail)


@blueprint.app_errorhandler(Exception)
def _broken(error: Exception) -> ResponseReturnValue:
    log.error("request failed", exc_info=error)
    # The page must not ask the database who is signed in.
    g.account = g.student = None
    if isinstance(error, exc.IntegrityError | exc.InvalidRequestError):
        return _reply(409, "conflict", _("Someone changed this at the same time. Try again."))
    if isinstance(error, exc.DBAPIError | exc.TimeoutError | OSError):
        reason = _("The server cannot store or read data just now. Try again in a moment.")
        return _reply(503, "unavailable", reason)
    return _reply(500, "internal", _("Something went wrong on the server."))
