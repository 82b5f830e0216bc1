"""Upload scans, look at them, and sort by hand what the QR codes could not."""

from flask import Blueprint, Response, abort, request
from flask.typing import ResponseReturnValue

from app.paper import scans
from app.paper.sheets import sitting_with_code
from app.paper.sorting import plan_sorting
from app.storage.tables.assessments import Assessment
from app.storage.tables.paper import Scan
from app.web import forms
from app.web.access import access
from app.web.context import act, db
from app.web.replies import done, is_post, page, refusals
from app.web.safety import LARGEST_MEGABYTES
from engine.errors import InvalidError
from generator.language import _

blueprint = Blueprint("scans", __name__)
blueprint.add_app_template_filter(scans.fault_text)

_THUMBNAIL = 700


@blueprint.route("/assessments/<row:assessment>/scans", methods=["GET", "POST"])
@access("staff", megabytes=LARGEST_MEGABYTES)
def stack(assessment: Assessment) -> ResponseReturnValue:
    if is_post():
        with refusals():
            files = filter(None, request.files.getlist("files"))
            count = plan_sorting(
                act(), assessment, [((f.filename or "")[:200], f.stream) for f in files]
            )
            message = _("Scanned pages uploaded: {count}.", count=count)
            return done(message, ".stack", assessment=assessment)
    return page(
        "paper/scans.html",
        course=assessment.course,
        assessment=assessment,
        sorting=scans.sorting_of(db(), assessment),
        megabytes=LARGEST_MEGABYTES,
    )


@blueprint.get("/scans/<row:scan>/<any(page, thumbnail):size>.jpg")
@access("staff")
def image(scan: Scan, size: str) -> Response:
    jpeg = scan.upright or scan.original or abort(404)
    return Response(
        jpeg if size == "page" else scans.smaller(jpeg, _THUMBNAIL), mimetype="image/jpeg"
    )


@blueprint.post("/scans/<row:scan>/assign")
@access("staff")
def assign(scan: Scan) -> ResponseReturnValue:
    sitting = sitting_with_code(db(), forms.typed("code"))
    if sitting is None:
        raise InvalidError(_("No sheet of this exam has this code."))
    scans.assign(act(), scan, sitting, forms.whole("page", _("Page"), 999) or None)
    return done(_("Saved."), ".stack", assessment=scan.assessment)


@blueprint.post("/scans/<row:scan>/set-aside")
@access("staff")
def set_aside(scan: Scan) -> ResponseReturnValue:
    scan.is_set_aside = forms.is_ticked("is_set_aside")
    return done(_("Saved."), ".stack", assessment=scan.assessment)
