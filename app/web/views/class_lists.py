"""Import a class list: first a preview, which stores nothing."""

from flask import Blueprint, current_app, request
from flask.typing import ResponseReturnValue
from itsdangerous import BadSignature, URLSafeSerializer

from app.course.enrolment import changes_for, enrol
from app.course.preparing import prepare_course
from app.roster.reading import MAX_BYTES, Student, read_roster
from app.storage.tables.people import Course
from app.web import forms
from app.web.access import access
from app.web.context import act, db, now, secret
from app.web.replies import done, is_post, page, refusals
from engine.errors import InvalidError
from generator.language import _

blueprint = Blueprint("class_lists", __name__)

_MEGABYTES = MAX_BYTES // 2**20


def _signer() -> URLSafeSerializer:
    """The list rides in the preview's form. Signed, it need not be checked again."""
    return URLSafeSerializer(current_app.config["SECRET_KEY"], "class list")


@blueprint.route("/courses/<row:course>/class-list", methods=["GET", "POST"])
@access("instructor", megabytes=_MEGABYTES)
def preview(course: Course) -> ResponseReturnValue:
    if is_post():
        with refusals():
            if not (file := request.files.get("file")):
                raise InvalidError(_("Please choose a file."))
            entries = read_roster(file.read())
            listed = [entry for entry in entries if isinstance(entry, Student)]
            return page(
                "students/preview.html",
                course=course,
                changes=changes_for(db(), course, listed),
                faults=[entry for entry in entries if isinstance(entry, InvalidError)],
                listed=_signer().dumps(listed),
            )
    return page("students/upload.html", course=course)


@blueprint.post("/courses/<row:course>/class-list/store")
@access("instructor", megabytes=_MEGABYTES)
def store(course: Course) -> ResponseReturnValue:
    try:
        listed = [Student(*entry) for entry in _signer().loads(forms.typed("listed"))]
    except BadSignature:
        raise InvalidError(_("Please upload the file again.")) from None
    changes = enrol(act(), secret(), course, listed, forms.is_ticked("drop_missing"))
    prepare_course(db(), course, now())
    message = _(
        "Class list: {new} new, {changed} changed.",
        new=len(changes.new),
        changed=len(changes.changed),
    )
    return done(message, "students.everyone", course=course)
