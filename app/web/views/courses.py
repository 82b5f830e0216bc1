"""A staff member's courses, and each course's settings, staff and log."""

from flask import Blueprint, g, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import select
from sqlalchemy.orm import joinedload

from app.course import accounts, courses, practice
from app.course.assessments import assessments_of
from app.course.enrolment import students_of
from app.course.erasure import erase_course
from app.storage.tables.assessments import Assessment, Event
from app.storage.tables.people import Course, Membership
from app.web import forms
from app.web.access import access
from app.web.context import act, db, now
from app.web.replies import done, is_post, page, refusals
from app.web.views.account import link_page
from engine.errors import InvalidError
from generator.language import LANGUAGES, _

blueprint = Blueprint("courses", __name__)

_EVENTS_ON_A_PAGE = 200


def _facts() -> tuple[str, str, str]:
    return (
        forms.text("title", _("Title")),
        forms.choice("time_zone", _("Time zone"), courses.time_zones()),
        forms.choice("language", _("Language on paper"), LANGUAGES),
    )


@blueprint.route("/courses", methods=["GET", "POST"])
@access("staff", to_change="instructor")
def home() -> ResponseReturnValue:
    if is_post():
        with refusals():
            return done("", ".overview", course=courses.new_course(act(), g.account, *_facts()))
    return page(
        "courses/home.html",
        courses=courses.courses_of(db(), g.account),
        time_zones=courses.time_zones(),
        is_practice_on=practice.is_practice_on(db()),
    )


@blueprint.post("/practice-site")
@access("instructor")
def switch_practice() -> ResponseReturnValue:
    practice.switch_practice(db(), is_on := forms.is_ticked("is_on"))
    return done(_("The practice site is on.") if is_on else _("The practice site is off."), ".home")


@blueprint.get("/courses/<row:course>")
@access("staff")
def overview(course: Course) -> ResponseReturnValue:
    return page(
        "courses/overview.html",
        course=course,
        assessments=assessments_of(db(), course),
        class_size=len(students_of(db(), course)),
    )


@blueprint.route("/courses/<row:course>/settings", methods=["GET", "POST"])
@access("instructor")
def settings(course: Course) -> ResponseReturnValue:
    if is_post():
        with refusals():
            course.title, course.time_zone, course.language = _facts()
            return done(_("Saved."), ".settings", course=course)
    staff = courses.staff_of(db(), course)
    return page(
        "courses/settings.html", course=course, staff=staff, time_zones=courses.time_zones()
    )


@blueprint.post("/courses/<row:course>/invite")
@access("instructor")
def invite(course: Course) -> ResponseReturnValue:
    role = forms.choice("role", _("Role"), (courses.INSTRUCTOR, courses.ASSISTANT))
    purpose = _(
        "Link for joining {course} as: {role}", course=course.title, role=courses.role_name(role)
    )
    token = accounts.invite(db(), now(), role, course)
    return link_page(token, purpose, url_for(".settings", course=course))


@blueprint.post("/staff/<row:membership>/remove")
@access("instructor")
def remove_member(membership: Membership) -> ResponseReturnValue:
    course, is_me = membership.course, membership.account is g.account
    courses.remove_member(act(), membership)
    return (
        done(_("Removed."), ".home") if is_me else done(_("Removed."), ".settings", course=course)
    )


@blueprint.post("/courses/<row:course>/delete")
@access("instructor")
def delete(course: Course) -> ResponseReturnValue:
    if forms.typed("confirmation").strip() != course.title:
        raise InvalidError(_("That is not the course's title, so nothing was deleted."))
    erase_course(act(), course)
    return done(_("The course is deleted."), ".home")


@blueprint.get("/courses/<row:course>/log")
@blueprint.get("/assessments/<row:assessment>/log")
@access("staff")
def log(course: Course | None = None, assessment: Assessment | None = None) -> ResponseReturnValue:
    course = assessment.course if assessment else course
    events = select(Event).options(joinedload(Event.student), joinedload(Event.assessment))
    events = events.filter_by(course_id=course and course.id).order_by(Event.id.desc())
    if assessment:
        events = events.where(Event.assessment_id == assessment.id)
    if 0 < (before := request.args.get("before", 0, int)) < 2**31:
        events = events.where(Event.id < before)
    shown = db().scalars(events.limit(_EVENTS_ON_A_PAGE)).all()
    older = shown[-1].id if len(shown) == _EVENTS_ON_A_PAGE else None
    return page("courses/log.html", course=course, assessment=assessment, events=shown, older=older)
