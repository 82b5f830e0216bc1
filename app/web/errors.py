"""Error pages."""

from flask import Blueprint, render_template
from werkzeug.exceptions import HTTPException

from engine.errors import LoadcaseError
from generator.language import _

blueprint = Blueprint("errors", __name__)


@blueprint.app_errorhandler(HTTPException)
def _refused(error: HTTPException) -> tuple[str, int]:
    reasons = {
        404: _("There is no such page."),
        413: _("This is too much text. Go back, and shorten your answers."),
    }
    reason = reasons.get(error.code or 500, _("This request could not be answered."))
    return render_template("error.html", reason=reason, detail=""), error.code or 500


@blueprint.app_errorhandler(LoadcaseError)
def _failed(error: LoadcaseError) -> tuple[str, int]:
    reason = _("This cannot be shown. Please tell your instructor.")
    return render_template("error.html", reason=reason, detail=str(error)), 503
