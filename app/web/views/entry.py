"""Find a sheet by its code, and type in its answers."""

from collections.abc import Sequence
from typing import Any

from flask import Blueprint, abort, g, redirect, request, url_for
from flask.typing import ResponseReturnValue

from app.course.courses import membership_of
from app.course.drawing import draw, tasks_of
from app.course.enrolment import students_of
from app.course.gradebook import gradebook
from app.course.marking import marked_tasks
from app.course.rules import WORKING
from app.paper.entry import clear_entry, enter_answers
from app.paper.owners import give_to
from app.paper.scans import scans_of, sorting_of
from app.paper.sheets import layouts_of, sitting_with_code
from app.storage.tables.assessments import Assessment, Sitting
from app.web import forms
from app.web.access import access
from app.web.context import act, db, now
from app.web.filters import rough
from app.web.replies import done, is_post, page, refusals
from app.web.views.assessments import classmate
from app.web.views.marks import read_overrides
from app.web.worked import Worked, changed_answers, worked_problems
from engine.errors import InvalidError
from generator.language import _, localized

blueprint = Blueprint("entry", __name__)


@blueprint.get("/assessments/<row:assessment>/sheets")
@access("staff")
def sheets(assessment: Assessment) -> ResponseReturnValue:
    if typed := request.args.get("code"):
        with refusals():
            sitting = sitting_with_code(db(), typed)
            if sitting is None or not membership_of(db(), g.account, sitting.course_id):
                raise InvalidError(_("No sheet of this exam has this code."))
            return redirect(url_for(".sheet", sitting=sitting))
    entries = {entry.student: entry for entry in gradebook(db(), assessment, now())}
    sorting, course = sorting_of(db(), assessment), assessment.course
    values = {"course": course, "assessment": assessment, "entries": entries, "sorting": sorting}
    return page("paper/sheets.html", **values)


@blueprint.route("/sheets/<row:sitting>", methods=["GET", "POST"])
@access("staff")
def sheet(sitting: Sitting) -> ResponseReturnValue:
    if not sitting.sheet_code:
        abort(404)
    draw(db(), sitting)
    if is_post():
        with refusals():
            _store(sitting)
    problems = worked_problems(sitting, marked_tasks(db(), sitting, now()))
    if is_post() and request.accept_mimetypes.best == "application/json":
        return _marks(sitting, problems)
    if is_post() and not g.refusal:
        total = _total(sitting, problems)
        message = _("Sheet {code} is saved: {total}.", code=sitting.sheet_code, total=total)
        return done(message, ".sheets", assessment=sitting.assessment)
    return page(
        "paper/sheet.html",
        course=sitting.assessment.course,
        assessment=sitting.assessment,
        sitting=sitting,
        problems=problems,
        total=_total(sitting, problems),
        students=students_of(db(), sitting.assessment.course, with_former=True),
        scans=scans_of(db(), sitting),
        layouts=layouts_of(db(), sitting),
    )


def _store(sitting: Sitting) -> None:
    """The answers are stored first, so that no slip in another field loses them."""
    tasks = tasks_of(db(), sitting)
    changed = changed_answers(worked_problems(sitting, tasks))
    texts = {(line.task, line.question.id): text for line, text in changed}
    has_points = any(
        forms.typed(f"points/{t.id}/{q}") for t in tasks for q in (*t.outline, WORKING)
    )
    enter_answers(act(), sitting, texts, has_points or forms.is_ticked("is_blank"))
    if forms.has_changed("student"):
        student = classmate(sitting.assessment, forms.row_id("student"))
        give_to(act(), sitting, student, forms.is_ticked("replaces"))
        db().commit()
    for task in marked_tasks(db(), sitting, now()):
        read_overrides(task)
    db().commit()


@blueprint.post("/sheets/<row:sitting>/clear")
@access("staff")
def clear(sitting: Sitting) -> ResponseReturnValue:
    clear_entry(act(), sitting)
    return done(_("The entry was cleared."), ".sheet", sitting=sitting)


def _total(sitting: Sitting, problems: Sequence[Worked]) -> str:
    if not sitting.started_at:
        return _("not entered")
    score, most = sum(p.score.points for p in problems), sum(p.score.worth for p in problems)
    return _("{score} of {most} points", score=rough(score, 12), most=rough(most, 12))


def _marks(sitting: Sitting, problems: Sequence[Worked]) -> dict[str, Any]:
    answers = [
        {
            "was_field": line.was_field,
            "was": line.fingerprint_in_form,
            "verdict": score.mark["verdict"] if score.mark else "",
            "feedback": localized(score.mark["feedback"]) if score.mark else "",
            "earned": rough(score.points, 12),
            "reading": line.reading.html if line.reading.is_readable else "",
        }
        for problem in problems
        for line in problem.lines
        for score in [problem.score.questions[line.question.id]]
    ]
    return {"answers": answers, "total": _total(sitting, problems), "refusal": str(g.refusal or "")}
