"""A student's pages. Before the release, none of them is given a key, a seed or an exam's marks."""

from flask import Blueprint, abort, g, redirect, url_for
from flask.typing import ResponseReturnValue

from app.course import sitting as rules
from app.course.answers import Edit, TimeIsUpError, save
from app.course.assessments import assessments_of
from app.course.drawing import sitting_of, tasks_of
from app.course.marking import check_answers, marked_tasks
from app.course.practice import is_practice_on
from app.course.schedule import deadline, last_start, phase_of
from app.storage.tables.assessments import Assessment, Sitting, Task
from app.web import forms
from app.web.access import access
from app.web.context import db, now
from app.web.replies import done, note, page
from app.web.views.marks import solution_page
from app.web.worked import Worked, changed_answers, worked_problems
from generator.language import _

blueprint = Blueprint("sitting", __name__)


@blueprint.get("/my")
@access("student")
def home() -> ResponseReturnValue:
    course = g.student.course
    listed = [(a, sitting_of(db(), a, g.student)) for a in assessments_of(db(), course)]
    rows = [(a, phase_of(a, s, now()), last_start(a, s)) for a, s in listed if a.is_published]
    return page("sitting/home.html", course=course, rows=rows, can_practise=is_practice_on(db()))


@blueprint.get("/my/<row:assessment>")
@access("student")
def show(assessment: Assessment) -> ResponseReturnValue:
    sitting = sitting_of(db(), assessment, g.student)
    if sitting:
        rules.hand_in_if_due(db(), sitting, now())
    phase = phase_of(assessment, sitting, now())
    values = {"course": assessment.course, "assessment": assessment, "sitting": sitting}
    if sitting is None or not sitting.started_at:
        ends_at = deadline(assessment, now(), sitting.extra_minutes if sitting else 0)
        closes_at = last_start(assessment, sitting)
        return page(
            "sitting/start.html", phase=phase, ends_at=ends_at, closes_at=closes_at, **values
        )
    if phase != "running" and not sitting.handed_in_at:
        return *page("sitting/closing.html", **values), {"Refresh": "2"}
    shows_marks = assessment.is_released or assessment.is_homework
    tasks = marked_tasks(db(), sitting, now()) if shows_marks else tasks_of(db(), sitting)
    layout = "work" if phase == "running" else "results" if shows_marks else "receipt"
    problems = worked_problems(sitting, tasks)
    return page(f"sitting/{layout}.html", problems=problems, **values)


@blueprint.post("/my/<row:assessment>/start")
@access("student")
def start(assessment: Assessment) -> ResponseReturnValue:
    rules.start(db(), assessment, g.student, now())
    return done("", ".show", assessment=assessment)


@blueprint.post("/sittings/<row:sitting>/form")
@access("student")
def send_form(sitting: Sitting) -> ResponseReturnValue:
    """Saves what a browser without scripts has typed, and then checks, or goes on to the review."""
    assessment, problems = sitting.assessment, _problems(sitting)
    checked = next((p.task for p in problems if p.task.id == forms.row_id("check")), None)
    try:
        is_saved = _save_form(sitting, problems)
        if is_saved and checked and assessment.is_homework:
            if not check_answers(db(), checked, now()):
                note(_("There was no new, readable answer to check. No attempt was used."))
            return done("", ".show", assessment=assessment, _anchor=f"find-{checked.id}")
    except TimeIsUpError as error:
        db().rollback()
        note(str(error), "refused")
        is_saved = False
    if is_saved and forms.is_ticked("review"):
        return done("", ".review", sitting=sitting)
    return done(_("Saved.") if is_saved else "", ".show", assessment=assessment)


def _problems(sitting: Sitting) -> list[Worked]:
    if not sitting.started_at:
        abort(404)
    return worked_problems(sitting, tasks_of(db(), sitting))


def _save_form(sitting: Sitting, problems: list[Worked]) -> bool:
    """A form's answers count as typed when its page was made, so an old tab cannot win."""
    made_at = forms.whole("made_at", _("Time"), 10**15)
    edits = [Edit(x.task.id, x.question.id, text, made_at) for x, text in changed_answers(problems)]
    outcomes = save(db(), sitting, edits, now())
    lost = [e.text[:60] for e, o in zip(edits, outcomes, strict=True) if o.status != "saved"]
    if lost:
        message = _(
            "Another window has a newer answer, which counts in place of: {texts}",
            texts="; ".join(lost),
        )
        note(message, "refused")
    return not lost


@blueprint.get("/sittings/<row:sitting>/review")
@access("student")
def review(sitting: Sitting) -> ResponseReturnValue:
    assessment = sitting.assessment
    if phase_of(assessment, sitting, now()) != "running" or assessment.is_homework:
        return redirect(url_for(".show", assessment=assessment))
    values = {"course": assessment.course, "assessment": assessment, "sitting": sitting}
    return page("sitting/review.html", problems=_problems(sitting), **values)


@blueprint.post("/sittings/<row:sitting>/hand-in")
@access("student")
def hand_in(sitting: Sitting) -> ResponseReturnValue:
    if sitting.assessment.is_homework:
        abort(404)
    rules.hand_in(db(), sitting, now())
    return done("", ".show", assessment=sitting.assessment)


@blueprint.get("/my/solutions/<row:task>")
@access("student")
def solution(task: Task) -> ResponseReturnValue:
    return solution_page(task)
