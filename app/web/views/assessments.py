"""Set up a homework or an exam."""

from dataclasses import asdict
from datetime import timedelta

from flask import Blueprint, abort, g, request
from flask.typing import ResponseReturnValue
from sqlalchemy import select

from app.course import assessments
from app.course.assessments import Terms
from app.course.courses import INSTRUCTOR, courses_of, membership_of
from app.course.drawing import draw, seated, tasks_of
from app.course.enrolment import students_of
from app.course.pictures import exercise_of
from app.course.preparing import plan_preparation
from app.course.problems import is_in_use, usual_worth
from app.course.rules import read_rules, ruled
from app.course.schedule import local_text
from app.course.sitting import set_extra_time, why_no_work
from app.course.sources import template_of
from app.storage.tables.assessments import Assessment, Sitting
from app.storage.tables.people import Course, Student
from app.web import forms
from app.web.access import access
from app.web.context import act, db, now
from app.web.replies import done, is_post, note, page, refusals
from app.web.samples import sample
from engine.errors import InvalidError
from generator.language import _
from grader.exercise import Exercise
from grader.paper.sheet import GROUPS

blueprint = Blueprint("assessments", __name__)

_MOST_MINUTES = 100_000


def _terms(course: Course, kind: str) -> Terms:
    names, is_exam = assessments.term_names(), kind == "exam"
    groups = [str(count) for count in (0, *range(2, len(GROUPS) + 1))]
    return Terms(
        title=forms.text("title", names["title"]),
        opens_at=forms.instant("opens_at", names["opens_at"], course.time_zone),
        closes_at=forms.instant("closes_at", names["closes_at"], course.time_zone),
        minutes=(is_exam and forms.whole("minutes", names["minutes"], _MOST_MINUTES)) or None,
        attempts=(not is_exam and forms.whole("attempts", names["attempts"], 100)) or None,
        instructions=forms.text("instructions", names["instructions"], 3000, is_needed=False),
        aids=forms.text("aids", names["aids"], 500, is_needed=False),
        is_on_paper=is_exam and forms.is_ticked("is_on_paper"),
        groups=int(forms.choice("groups", names["groups"], groups)) if is_exam else 0,
    )


def changed(assessment: Assessment, message: str = "") -> ResponseReturnValue:
    plan_preparation(db(), assessment, now())
    return done(message or _("Saved."), "assessments.setup", assessment=assessment)


@blueprint.route("/courses/<row:course>/new/<any(homework, exam):kind>", methods=["GET", "POST"])
@access("instructor")
def new(course: Course, kind: str) -> ResponseReturnValue:
    if is_post():
        with refusals():
            made = assessments.new_assessment(act(), course, kind, _terms(course, kind))
            return done("", "problems.pick", assessment=made)
    hour = now().replace(minute=0, second=0, microsecond=0)
    if kind == "exam":
        usual = Terms("", hour + timedelta(days=7), hour + timedelta(days=7, hours=2), minutes=90)
    else:
        usual = Terms("", hour, hour + timedelta(days=7), attempts=3)
    names = assessments.term_names()
    return page("assessments/new.html", course=course, kind=kind, terms=usual, names=names)


@blueprint.route("/assessments/<row:assessment>", methods=["GET", "POST"])
@access("staff", to_change="instructor")
def setup(assessment: Assessment) -> ResponseReturnValue:
    if is_post():
        with refusals():
            terms = asdict(_terms(assessment.course, assessment.kind))
            wanted = {name: value for name, value in terms.items() if forms.has_changed(name)}
            assessments.change_terms(act(), assessment, **wanted)
            return changed(assessment)
    extended = (
        select(Sitting).filter_by(assessment_id=assessment.id).where(Sitting.extra_minutes > 0)
    )
    return page(
        "assessments/setup.html",
        course=assessment.course,
        assessment=assessment,
        names=assessments.term_names(),
        worths={problem: usual_worth(problem) for problem in assessment.problems},
        is_fixed=is_in_use(db(), assessment),
        students=students_of(db(), assessment.course),
        extended=[sitting for sitting in db().scalars(extended) if sitting.student],
        own_courses=_own_courses(),
    )


def _own_courses() -> list[Course]:
    roles = ((c, membership_of(db(), g.account, c.id)) for c in courses_of(db(), g.account))
    return [course for course, membership in roles if membership and membership.role == INSTRUCTOR]


@blueprint.post("/assessments/<row:assessment>/publish")
@access("instructor")
def publish(assessment: Assessment) -> ResponseReturnValue:
    assessments.set_published(act(), assessment, is_on := forms.is_ticked("is_published"))
    return changed(assessment, _("Published.") if is_on else _("Hidden from students."))


@blueprint.post("/assessments/<row:assessment>/release")
@access("instructor")
def release(assessment: Assessment) -> ResponseReturnValue:
    assessments.set_released(act(), assessment, is_on := forms.is_ticked("is_released"))
    return changed(assessment, _("Results released.") if is_on else _("Results withdrawn."))


@blueprint.post("/assessments/<row:assessment>/extra-time")
@access("staff")
def extra_time(assessment: Assessment) -> ResponseReturnValue:
    minutes = forms.whole("extra_minutes", _("Extra minutes"), _MOST_MINUTES)
    student = classmate(assessment, forms.row_id("student"))
    if student is None:
        raise InvalidError(_("Please pick one from the list."), _("Student"))
    set_extra_time(act(), sitting := seated(db(), assessment, student), minutes)
    message = _("Extra minutes for {name}: {count}.", name=student.name, count=minutes)
    if minutes and (hindrance := why_no_work(sitting, now())):
        note(hindrance, "refused")
    elif sitting.due_at:
        time = local_text(sitting.due_at, assessment.course.time_zone)
        message += " " + _("Working until {time}.", time=time)
    if forms.is_ticked("from_marks"):
        return done(message, "marks.of_student", assessment=assessment, student=student)
    return done(message, ".setup", assessment=assessment)


def classmate(assessment: Assessment, student_id: int) -> Student | None:
    own = select(Student).filter_by(course_id=assessment.course_id)
    return db().scalar(own.filter_by(id=student_id)) if 0 < student_id < 2**31 else None


@blueprint.post("/assessments/<row:assessment>/copy")
@access("instructor")
def copy(assessment: Assessment) -> ResponseReturnValue:
    course = next((c for c in _own_courses() if c.id == forms.row_id("course")), None) or abort(404)
    made = assessments.copy_assessment(act(), assessment, course)
    return done(_("This is the copy."), ".setup", assessment=made)


@blueprint.post("/assessments/<row:assessment>/delete")
@access("instructor")
def delete(assessment: Assessment) -> ResponseReturnValue:
    course = assessment.course
    assessments.delete_assessment(act(), assessment)
    return done(_("Deleted: {title}.", title=assessment.title), "courses.overview", course=course)


@blueprint.route("/assessments/<row:assessment>/preview", methods=["GET", "POST"])
@access("staff")
def preview(assessment: Assessment) -> ResponseReturnValue:
    """Answers that are tried here are marked, and not stored."""
    students = students_of(db(), assessment.course)
    student = classmate(assessment, request.args.get("student", 0, int)) or next(
        iter(students), None
    )
    tried = []
    for problem, exercise in zip(
        assessment.problems, _exercises(assessment, student), strict=False
    ):
        form = forms.part(f"{problem.id}/")
        answers = {q.id: kind.collect(form) for _letter, q, kind in exercise.questions}
        tried.append((problem, exercise, answers, exercise.marker.grade(answers) if form else None))
    return page(
        "assessments/preview.html",
        course=assessment.course,
        assessment=assessment,
        students=students,
        student=student,
        tried=tried,
    )


def _exercises(assessment: Assessment, student: Student | None) -> list[Exercise]:
    if student is None:
        samples = (
            (sample(template_of(p)).variant, read_rules(p.rules)) for p in assessment.problems
        )
        return [Exercise(ruled(variant, rules)) for variant, rules in samples]
    sitting = seated(db(), assessment, student)
    draw(db(), sitting)
    return [exercise_of(task) for task in tasks_of(db(), sitting)]
