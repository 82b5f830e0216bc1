"""One student's answers beside the key, for the staff."""

from flask import Blueprint, abort, g
from flask.typing import ResponseReturnValue
from sqlalchemy import select

from app.course.drawing import sitting_of
from app.course.enrolment import students_of
from app.course.marking import marked_tasks
from app.course.overriding import set_override
from app.course.pictures import exercise_of
from app.course.problems import title_of
from app.course.rules import WORKING
from app.course.scores import Given
from app.course.sitting import hand_in_if_due, reopen
from app.storage.tables.assessments import Assessment, Event, Sitting, Task
from app.storage.tables.people import Student
from app.web import forms
from app.web.access import access
from app.web.context import act, db, now
from app.web.replies import done, is_post, page, refusals
from app.web.worked import worked_problems
from engine.errors import InvalidError
from generator.language import _
from grader.marks import letter

blueprint = Blueprint("marks", __name__)


@blueprint.route("/assessments/<row:assessment>/students/<row:student>", methods=["GET", "POST"])
@access("staff")
def of_student(assessment: Assessment, student: Student) -> ResponseReturnValue:
    sitting = sitting_of(db(), assessment, student)
    if sitting:
        hand_in_if_due(db(), sitting, now())
    tasks = marked_tasks(db(), sitting, now()) if sitting and sitting.started_at else []
    if is_post():
        with refusals():
            for task in tasks:
                read_overrides(task)
            return done(_("Saved."), ".of_student", assessment=assessment, student=student)
    students = students_of(db(), assessment.course, with_former=True)
    events = select(Event).filter_by(assessment_id=assessment.id, student_id=student.id)
    return page(
        "results/student.html",
        course=assessment.course,
        assessment=assessment,
        student=student,
        sitting=sitting,
        problems=worked_problems(sitting, tasks) if sitting else [],
        following=next(iter(students[students.index(student) + 1 :]), None),
        events=db().scalars(events.order_by(Event.id.desc())).all(),
    )


def read_overrides(task: Task) -> None:
    """Only the fields that were changed, so two markers do not undo each other."""
    letters = {question: f"{letter(number)})" for number, question in enumerate(task.outline)}
    for question, name in (letters | {WORKING: _("Written working")}).items():
        place, label = f"{task.id}/{question}", f"{title_of(task.problem)}, {name}"
        fields = f"points/{place}", f"comment/{place}"
        if not any(map(forms.has_changed, fields)):
            continue
        points = forms.number(fields[0], label, 100_000, places=3)
        comment = forms.text(fields[1], label, 1000, is_needed=False)
        if points is None and comment and forms.has_changed(fields[1]):
            raise InvalidError(_("Give the points that go with the comment."), label)
        if points is not None and question != WORKING and not comment:
            raise InvalidError(_("Say in a comment why the mark is changed."), label)
        try:
            set_override(act(), task, question, None if points is None else Given(points, comment))
        except InvalidError as error:
            raise error.under(label) from None


@blueprint.post("/sittings/<row:sitting>/reopen")
@access("staff")
def reopen_sitting(sitting: Sitting) -> ResponseReturnValue:
    reopen(act(), sitting)
    where = {"assessment": sitting.assessment, "student": sitting.student}
    return done(_("The student can go on working."), ".of_student", **where)


@blueprint.get("/tasks/<row:task>/solution")
@access("staff")
def solution(task: Task) -> ResponseReturnValue:
    return solution_page(task)


def solution_page(task: Task) -> ResponseReturnValue:
    assessment = task.sitting.assessment
    if not (g.account or assessment.is_released):
        abort(404)
    return page("sitting/solution.html", exercise=exercise_of(task), sitting=task.sitting)
