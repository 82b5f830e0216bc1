"""A class's results: gradebooks, exports, statistics and the copy check."""

from flask import Blueprint
from flask.typing import ResponseReturnValue

from app.course import statistics
from app.course.copying import copy_flags
from app.course.exports import overview_table, results_table
from app.course.gradebook import course_gradebook, gradebook
from app.paper.owners import nameless
from app.storage.tables.assessments import Assessment
from app.storage.tables.people import Course
from app.web.access import access
from app.web.context import db, now
from app.web.replies import page, spreadsheet

blueprint = Blueprint("results", __name__)


def _page(layout: str, assessment: Assessment, **values: object) -> ResponseReturnValue:
    return page(f"results/{layout}", course=assessment.course, assessment=assessment, **values)


@blueprint.get("/assessments/<row:assessment>/gradebook")
@access("staff")
def table(assessment: Assessment) -> ResponseReturnValue:
    entries = gradebook(db(), assessment, now())
    return _page("table.html", assessment, entries=entries, nameless=nameless(db(), assessment))


@blueprint.get("/assessments/<row:assessment>/gradebook.<any(csv, xlsx):ending>")
@access("staff")
def export(assessment: Assessment, ending: str) -> ResponseReturnValue:
    rows = results_table(assessment, gradebook(db(), assessment, now()))
    return spreadsheet(rows, assessment.title, "results", ending)


@blueprint.get("/assessments/<row:assessment>/statistics")
@access("staff")
def charts(assessment: Assessment) -> ResponseReturnValue:
    entries = statistics.finished(gradebook(db(), assessment, now()))
    return _page(
        "charts.html",
        assessment,
        entries=entries,
        totals=statistics.total_distribution(entries),
        problems={p: statistics.question_statistics(p, entries) for p in assessment.problems},
    )


@blueprint.get("/assessments/<row:assessment>/copy-check")
@access("staff")
def copy_check(assessment: Assessment) -> ResponseReturnValue:
    return _page("copies.html", assessment, flags=copy_flags(gradebook(db(), assessment, now())))


@blueprint.get("/courses/<row:course>/gradebook")
@access("staff")
def overview(course: Course) -> ResponseReturnValue:
    assessments, lines = course_gradebook(db(), course, now())
    return page("results/overview.html", course=course, assessments=assessments, lines=lines)


@blueprint.get("/courses/<row:course>/gradebook.<any(csv, xlsx):ending>")
@access("staff")
def export_overview(course: Course, ending: str) -> ResponseReturnValue:
    rows = overview_table(*course_gradebook(db(), course, now()))
    return spreadsheet(rows, course.title, "results", ending)
