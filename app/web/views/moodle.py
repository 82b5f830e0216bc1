"""Export an assessment's problems to Moodle."""

from flask import Blueprint
from flask.typing import ResponseReturnValue

from app.course.moodle import MOODLE, MOST_VARIANTS, plan_moodle
from app.jobs.planning import jobs_of, results_of
from app.storage.tables.assessments import Assessment
from app.web import forms
from app.web.access import access
from app.web.context import db, now
from app.web.replies import done, is_post, page, refusals
from generator.language import _

blueprint = Blueprint("moodle", __name__)


@blueprint.route("/assessments/<row:assessment>/moodle", methods=["GET", "POST"])
@access("staff")
def export(assessment: Assessment) -> ResponseReturnValue:
    if is_post():
        with refusals():
            count = forms.whole("count", _("Variants of each problem"), MOST_VARIANTS)
            plan_moodle(db(), assessment, count or 1, now())
            return done("", ".export", assessment=assessment)
    job = next(iter(jobs_of(db(), assessment, MOODLE)), None)
    return page(
        "assessments/moodle.html",
        course=assessment.course,
        assessment=assessment,
        job=job,
        notes=[note for notes in results_of(db(), job) for note in notes] if job else [],
        most=MOST_VARIANTS,
    )
