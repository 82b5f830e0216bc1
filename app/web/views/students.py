"""A course's students and their access codes."""

from flask import Blueprint, url_for
from flask.typing import ResponseReturnValue

from app.course import enrolment
from app.course.assessments import assessments_of
from app.course.codes import access_code, reset_code
from app.course.erasure import erase_student
from app.course.exports import codes_table
from app.course.preparing import prepare_course
from app.roster.reading import Student as Listed
from app.storage.tables.people import Course, Student
from app.web import forms
from app.web.access import access
from app.web.context import act, db, now, secret
from app.web.replies import done, is_post, page, refusals, spreadsheet
from engine.errors import InvalidError
from generator.language import _, speaking

blueprint = Blueprint("students", __name__)


def _listed() -> Listed:
    return Listed(
        forms.text("number", _("Student ID")),
        forms.text("name", _("Name")),
        forms.text("email", _("E-mail"), is_needed=False) or None,
    )


@blueprint.route("/courses/<row:course>/students", methods=["GET", "POST"])
@access("staff", to_change="instructor")
def everyone(course: Course) -> ResponseReturnValue:
    if is_post():
        with refusals():
            entry = _listed()
            enrolment.check_free(db(), course, entry.id)
            enrolment.enrol(act(), secret(), course, [entry])
            prepare_course(db(), course, now())
            return done(_("{name} is enrolled.", name=entry.name), ".everyone", course=course)
    students = enrolment.students_of(db(), course, with_former=True)
    return page("students/everyone.html", course=course, students=students)


@blueprint.get("/courses/<row:course>/codes.<any(csv, xlsx):ending>")
@access("staff")
def codes(course: Course, ending: str) -> ResponseReturnValue:
    table = codes_table(secret(), enrolment.students_of(db(), course))
    return spreadsheet(table, course.title, "codes", ending)


@blueprint.get("/courses/<row:course>/slips")
@blueprint.get("/courses/<row:course>/slips/<row:student>")
@access("staff")
def slips(course: Course, student: Student | None = None) -> ResponseReturnValue:
    students = [student] if student else enrolment.students_of(db(), course)
    with speaking(course.language):
        words = {"site": _("Sign in at"), "code": _("Access code")}
        words["advice"] = _("Keep this code to yourself.")
    return page(
        "students/slips.html",
        course=course,
        slips=[(each, access_code(secret(), each)) for each in students],
        address=url_for("signing_in.as_student", _external=True),
        words=words,
    )


@blueprint.route("/students/<row:student>", methods=["GET", "POST"])
@access("staff", to_change="instructor")
def one(student: Student) -> ResponseReturnValue:
    if is_post():
        with refusals():
            enrolment.correct(act(), student, _listed())
            return done(_("Saved."), ".one", student=student)
    return page(
        "students/one.html",
        course=student.course,
        student=student,
        code=access_code(secret(), student),
        assessments=assessments_of(db(), student.course),
    )


@blueprint.post("/students/<row:student>/new-code")
@access("staff")
def new_code(student: Student) -> ResponseReturnValue:
    reset_code(act(), secret(), student)
    return done(_("The old code no longer works."), ".one", student=student)


@blueprint.post("/students/<row:student>/enrolment")
@access("instructor")
def set_enrolled(student: Student) -> ResponseReturnValue:
    enrolment.set_enrolled(act(), student, forms.is_ticked("is_enrolled"))
    return done(_("Saved."), ".one", student=student)


@blueprint.post("/students/<row:student>/delete")
@access("instructor")
def delete(student: Student) -> ResponseReturnValue:
    course = student.course
    if forms.typed("confirmation").strip() != student.number:
        raise InvalidError(_("That is not the student's id, so nothing was deleted."))
    erase_student(act(), student)
    return done(_("A student's data was deleted."), ".everyone", course=course)
