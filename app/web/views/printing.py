"""An exam's PDFs."""

from flask import Blueprint, abort
from flask.typing import ResponseReturnValue
from sqlalchemy import func, select

from app.course.enrolment import students_of
from app.course.preparing import plan_preparation
from app.jobs.planning import jobs_of
from app.paper import printing
from app.paper.sheets import printed_sittings, withdraw
from app.storage.tables.assessments import Assessment, Event, Sitting
from app.web import forms
from app.web.access import access
from app.web.context import act, db, now
from app.web.replies import done, is_post, page, refusals
from app.web.views.jobs import downloads_of, made_file
from generator.language import _
from grader.worksheet import PAPERS

blueprint = Blueprint("printing", __name__)

_MOST_UNNAMED = 5000


@blueprint.route("/assessments/<row:assessment>/print", methods=["GET", "POST"])
@access("staff", to_change="instructor")
def documents(assessment: Assessment) -> ResponseReturnValue:
    if assessment.is_homework:
        abort(404)
    students, printed = students_of(db(), assessment.course), printed_sittings(db(), assessment)
    served = {sitting.student_id for sitting in printed}
    named = {"all": students, "new": [s for s in students if s.id not in served], "none": []}
    if is_post():
        with refusals():
            printing.plan_sheets(
                act(),
                assessment,
                named[forms.choice("named", _("Sheets with names"), named)],
                forms.whole("unnamed", _("Sheets with a field for the name"), _MOST_UNNAMED),
                forms.choice("paper", _("Paper"), PAPERS),
                forms.is_ticked("formulas"),
            )
            return done("", ".documents", assessment=assessment)
    jobs = {kind: jobs_of(db(), assessment, kind) for kind in printing.DOCUMENTS}
    last_change = select(func.max(Event.at)).where(Event.assessment_id == assessment.id)
    return page(
        "paper/documents.html",
        course=assessment.course,
        assessment=assessment,
        named=named,
        printed=printed,
        jobs=jobs,
        paper=next((job.options["paper"] for job in jobs[printing.SHEETS]), PAPERS[0]),
        changed_at=db().scalar(last_change),
    )


@blueprint.post("/assessments/<row:assessment>/print/<any(key, solutions, feedback):kind>")
@access("staff")
def make(assessment: Assessment, kind: str) -> ResponseReturnValue:
    printing.plan_document(db(), assessment, kind, forms.choice("paper", _("Paper"), PAPERS), now())
    return done("", ".documents", assessment=assessment)


@blueprint.post("/assessments/<row:assessment>/print/withdraw")
@access("instructor")
def withdraw_sheets(assessment: Assessment) -> ResponseReturnValue:
    withdraw(act(), assessment, printing.DOCUMENTS)
    plan_preparation(db(), assessment, now())
    return done(_("The printed sheets were withdrawn."), ".documents", assessment=assessment)


def _check_released(sitting: Sitting) -> None:
    if not (sitting.assessment.is_released and sitting.handed_in_at):
        abort(404)


@blueprint.route("/sittings/<row:sitting>/feedback", methods=["GET", "POST"])
@access("student")
def own_feedback(sitting: Sitting) -> ResponseReturnValue:
    """A worker makes it, so that a class asking at once holds up no other request."""
    _check_released(sitting)
    if is_post():
        printing.plan_own_feedback(db(), sitting, forms.is_ticked("with_solution"), now())
        return done("", ".own_feedback", sitting=sitting)
    job, assessment = printing.own_feedback_job(db(), sitting), sitting.assessment
    if job is None:
        return _ask_again(sitting)
    values = {"course": assessment.course, "assessment": assessment, "sitting": sitting, "job": job}
    content, status = page("sitting/feedback.html", **values)
    return content, status, {"Refresh": "2"} if job.state == "running" else {}


@blueprint.get("/sittings/<row:sitting>/feedback.pdf")
@access("student")
def own_feedback_file(sitting: Sitting) -> ResponseReturnValue:
    _check_released(sitting)
    job = printing.own_feedback_job(db(), sitting)
    return made_file(files[0]) if job and (files := downloads_of(job)) else _ask_again(sitting)


def _ask_again(sitting: Sitting) -> ResponseReturnValue:
    message = _("That PDF is out of date. Please ask for it again.")
    return done(message, "sitting.show", assessment=sitting.assessment)
