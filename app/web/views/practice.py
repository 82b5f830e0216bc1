"""The practice site. It needs no account and stores nothing: an address names its variant."""

import secrets

from flask import Blueprint, Response, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from app.course.practice import open_sources
from app.course.sources import Source
from app.web.access import access
from app.web.context import db, site
from app.web.samples import sample, shelves
from generator.generate import MAX_SEED
from grader.exercise import Exercise
from grader.preview import preview
from grader.worksheet import PAPERS, worksheets_pdf

blueprint = Blueprint("practice", __name__)

_VARIANT = "/practice/<template_id>/<int:seed>"


def _source(template_id: str) -> Source:
    return open_sources(db(), site().sources).get(template_id) or abort(404)


def _exercise(template_id: str, seed: int) -> Exercise:
    if seed > MAX_SEED:
        abort(404)
    return sample(_source(template_id), seed)


@blueprint.get("/")
@access("anyone")
def gallery() -> ResponseReturnValue:
    if sources := open_sources(db(), site().sources):
        return render_template("gallery.html", shelves=shelves(sources))
    return redirect(url_for("signing_in.as_student"))


@blueprint.get("/practice/<template_id>")
@access("anyone")
def new_variant(template_id: str) -> ResponseReturnValue:
    seed = 1 + secrets.randbelow(999_999)
    return redirect(url_for(".exercise", template_id=_source(template_id).name, seed=seed))


@blueprint.route(_VARIANT, methods=["GET", "POST"])
@access("anyone", stores_nothing=True)
def exercise(template_id: str, seed: int) -> str:
    shown = _exercise(template_id, seed)
    answers = {q.id: kind.collect(request.form) for _, q, kind in shown.questions}
    report = shown.marker.grade(answers) if request.method == "POST" else None
    return render_template("practice.html", exercise=shown, answers=answers, report=report)


@blueprint.get(f"{_VARIANT}/solution")
@access("anyone")
def solution(template_id: str, seed: int) -> str:
    return render_template("solution.html", exercise=_exercise(template_id, seed))


@blueprint.post(f"{_VARIANT}/preview")
@access("anyone", stores_nothing=True)
def preview_answer(template_id: str, seed: int) -> ResponseReturnValue:
    questions = {q.id: q for q in _exercise(template_id, seed).variant.questions}
    question = questions.get(request.form["question"]) or abort(404)
    return preview(question, request.form["text"])._asdict()


@blueprint.get(f"{_VARIANT}/<any(worksheet, solution):document>.pdf")
@access("anyone")
def pdf(template_id: str, seed: int, document: str) -> Response:
    paper = request.args.get("paper", PAPERS[0])
    if paper not in PAPERS:
        abort(404)
    content = worksheets_pdf(
        [[_exercise(template_id, seed).variant]], document == "solution", paper
    )
    response = Response(content, mimetype="application/pdf")
    name = f"{template_id}-{seed}-{document}.pdf".encode("ascii", "ignore").decode()
    response.headers.set("Content-Disposition", "inline", filename=name)
    return response
