"""Pick an assessment's problems, set them, and regrade."""

from flask import Blueprint, abort, request
from flask.typing import ResponseReturnValue

from app.course import problems, regrading
from app.course.practice import with_origin
from app.course.rules import NO_RULE, read_rules, rules_data, working_points
from app.course.sources import course_sources, template_of
from app.storage.tables.assessments import Assessment, Problem
from app.storage.tables.jobs import Job
from app.web import problem_form
from app.web.access import access
from app.web.context import act, db, now, site
from app.web.replies import done, is_post, page, refusals
from app.web.samples import sample, shelves
from app.web.views.assessments import changed
from engine.errors import InvalidError, in_source
from generator.language import _

blueprint = Blueprint("problems", __name__)


@blueprint.route("/assessments/<row:assessment>/pick", methods=["GET", "POST"])
@access("instructor")
def pick(assessment: Assessment) -> ResponseReturnValue:
    sources = site().sources | course_sources(db(), assessment.course)
    if is_post():
        with refusals():
            picked = [sources[key] for key in request.form.getlist("template") if key in sources]
            if not picked:
                raise InvalidError(_("Tick at least one template."))
            made = []
            for source in picked[: problems.MOST_PROBLEMS + 1]:
                with in_source(source.name):
                    made.append(problems.new_problem(with_origin(source, site().sources)))
            problems.add_problems(act(), assessment, made)
            return changed(assessment)
    course = assessment.course
    return page(
        "problems/pick.html", course=course, assessment=assessment, shelves=shelves(sources)
    )


@blueprint.route("/problems/<row:problem>", methods=["GET", "POST"])
@access("instructor")
def settings(problem: Problem) -> ResponseReturnValue:
    assessment = problem.assessment
    is_fixed = problems.is_in_use(db(), assessment)
    if is_post():
        with refusals():
            return _save(problem)
    template, rules = template_of(problem), read_rules(problem.rules)
    return page(
        "problems/settings.html",
        course=assessment.course,
        assessment=assessment,
        problem=problem,
        exercise=sample(template),
        givens=problem_form.drawn_givens(template),
        sizes=problem_form.family_sizes(template),
        questions=[(q, rules.get(q.id, NO_RULE)) for q in problems.questions_of(problem)],
        working=working_points(rules),
        is_fixed=is_fixed,
        needs_preview=bool(regrading.started_tasks(db(), problem)),
    )


def _save(problem: Problem) -> ResponseReturnValue:
    rules = problem_form.read_rules_form(problem)
    ranges = problem_form.read_ranges(problem) if "has_ranges" in request.form else problem.ranges
    if ranges != problem.ranges:
        problems.set_ranges(act(), problem, ranges)
    if rules_data(rules) != problem.rules and regrading.started_tasks(db(), problem):
        return done("", ".regrade", job=regrading.plan_preview(db(), problem, rules, now()))
    regrading.set_rules(act(), problem, rules)
    return changed(problem.assessment)


@blueprint.route("/regrades/<row:job>", methods=["GET", "POST"])
@access("instructor")
def regrade(job: Job) -> ResponseReturnValue:
    if job.kind != regrading.PREVIEW:
        abort(404)
    assessment = job.assessment
    problem = db().get(Problem, job.options["problem"]) or abort(404)
    if is_post():
        with refusals():
            regrading.apply_preview(act(), job)
            return done(_("The new marking applies."), "results.table", assessment=assessment)
    return page(
        "problems/regrade.html",
        course=assessment.course,
        assessment=assessment,
        problem=problem,
        job=job,
        changes=list(regrading.rule_changes(problem, read_rules(job.options["rules"]))),
        shifts=regrading.shifts_of(db(), job) if job.state == "done" else [],
    )


@blueprint.post("/problems/<row:problem>/up")
@access("instructor")
def move_up(problem: Problem) -> ResponseReturnValue:
    problems.move_up(act(), problem)
    return changed(problem.assessment)


@blueprint.post("/problems/<row:problem>/remove")
@access("instructor")
def remove(problem: Problem) -> ResponseReturnValue:
    assessment = problem.assessment
    problems.remove_problem(act(), problem)
    return changed(assessment, _("Removed."))
