"""The API's routes. Each docstring is its summary in the OpenAPI description."""

import json
from collections.abc import Callable
from functools import wraps
from typing import Any

from flask import Blueprint, Response, abort, current_app, g, request
from pydantic import BaseModel

from app.course.assessments import assessments_of
from app.course.courses import courses_of
from app.course.drawing import sitting_of
from app.course.gradebook import gradebook
from app.course.marking import marked_tasks
from app.course.pictures import variant_of
from app.course.sitting import hand_in_if_due
from app.storage.tables.assessments import Assessment
from app.storage.tables.people import Student
from app.web.access import access
from app.web.api import shapes
from app.web.api.description import described
from app.web.context import db, now, site
from app.web.worked import Line, Worked, worked_problems
from engine.errors import InvalidError
from generator.files import decode, parse_json
from generator.generate import generate
from generator.language import localized
from generator.variant import Variant
from grader.marking import grade, typed_answers

blueprint = Blueprint("api", __name__, url_prefix="/api/v1")

Operation = Callable[..., BaseModel]


def _operation(path: str, takes: type[BaseModel] | None = None) -> Callable[[Operation], None]:
    def register(function: Operation) -> None:
        @wraps(function)
        def view(**arguments: Any) -> Response:
            return Response(function(**arguments).model_dump_json(), mimetype="application/json")

        view.__dict__["shapes"] = takes, function.__annotations__["return"]
        blueprint.route(path, methods=["POST" if takes else "GET"])(access("token")(view))

    return register


@blueprint.get("/openapi.json")
@access("machine")
def description() -> dict[str, Any]:
    return described(current_app)


def _generated(template: str, seed: int) -> Variant:
    return generate((site().sources.get(template) or abort(404)).template, seed)


@_operation("/templates")
def list_templates() -> shapes.Templates:
    """The templates of the library and the data folder."""
    specs = {name: source.template.spec for name, source in site().sources.items()}
    listed = [
        shapes.Template(id=name, title=localized(spec.title), topics=list(spec.topics))
        for name, spec in specs.items()
    ]
    return shapes.Templates(templates=listed)


@_operation("/templates/<template>/variants/<int:seed>")
def get_variant(template: str, seed: int) -> shapes.Variant:
    """A template's variant for a seed, with its keys."""
    return shapes.Variant(json.loads(_generated(template, seed).to_json()))


@_operation("/templates/<template>/variants/<int:seed>/marks", takes=shapes.Answers)
def mark_answers(template: str, seed: int) -> shapes.Report:
    """Mark answers to a variant. Nothing is stored."""
    body = parse_json(decode(request.get_data()))
    if not isinstance(body, dict) or "answers" not in body:
        raise InvalidError('the body must look like {"answers": {"N": "12.5 kN"}}.')
    report = grade(_generated(template, seed), typed_answers(body["answers"]))
    return shapes.Report.model_validate(report.to_data())


@_operation("/courses")
def list_courses() -> shapes.Courses:
    """Your courses, with their homework and exams."""
    courses = [
        {
            "id": course.id,
            "title": course.title,
            "time_zone": course.time_zone,
            "assessments": assessments_of(db(), course),
        }
        for course in courses_of(db(), g.account)
    ]
    return shapes.Courses.model_validate({"courses": courses}, from_attributes=True)


@_operation("/assessments/<row:assessment>/results")
def list_results(assessment: Assessment) -> shapes.Results:
    """The gradebook."""
    results = [
        {
            "student": entry.student,
            "state": entry.phase,
            "handed_in_at": entry.sitting and entry.sitting.handed_in_at,
            "is_being_marked": entry.is_being_marked,
            "score": entry.points,
            "max_score": entry.worth,
        }
        for entry in gradebook(db(), assessment, now())
    ]
    return shapes.Results.model_validate({"results": results}, from_attributes=True)


@_operation("/assessments/<row:assessment>/results/<row:student>")
def get_work(assessment: Assessment, student: Student) -> shapes.Work:
    """One student's stored variants, answers and marks."""
    sitting = sitting_of(db(), assessment, student)
    if sitting is None or not sitting.started_at:
        return shapes.Work(problems=[])
    hand_in_if_due(db(), sitting, now())
    problems = worked_problems(sitting, marked_tasks(db(), sitting, now()))
    return shapes.Work.model_validate({"problems": list(map(_problem, problems))})


def _problem(worked: Worked) -> dict[str, Any]:
    score = worked.score
    return {
        "variant": json.loads(variant_of(worked.task).to_json()),
        "score": score.points,
        "max_score": score.worth,
        "working_points": score.working and score.working_points,
        "questions": [_answer(worked, line) for line in worked.lines],
    }


def _answer(worked: Worked, line: Line) -> dict[str, Any]:
    score = worked.score.questions[line.question.id]
    mark = score.mark or {}
    return {
        "id": line.question.id,
        "answer": mark.get("text", line.text),
        "verdict": mark.get("verdict"),
        "diagnosis": mark.get("diagnosis"),
        "points": score.points,
        "max_points": score.worth,
        "is_dropped": score.is_dropped,
        "override_comment": score.override and score.override.comment,
    }
