"""The practice site. It needs no account and stores nothing: an address names its variant."""

import secrets
from functools import lru_cache

from flask import (
    Blueprint,
    Response,
    abort,
    current_app,
    redirect,
    render_template,
    request,
    url_for,
)
from flask.typing import ResponseReturnValue

from generator.generate import MAX_SEED, generate
from generator.language import current_language
from generator.template.template import Template
from grader.exercise import Exercise
from grader.preview import preview
from grader.worksheet import PAPERS, worksheets_pdf

blueprint = Blueprint("practice", __name__)

_VARIANT = "/practice/<template_id>/<int:seed>"
_GALLERY_SEED = 1


def _template(template_id: str) -> Template:
    template: Template = current_app.extensions["templates"].get(template_id) or abort(404)
    return template


@lru_cache(maxsize=256)
def _prepared(template: Template, seed: int, language: str) -> Exercise:
    """The language is part of the key, since an exercise keeps its figure."""
    return Exercise(generate(template, seed))


def _exercise(template_id: str, seed: int) -> Exercise:
    if seed > MAX_SEED:
        abort(404)
    return _prepared(_template(template_id), seed, current_language())


@blueprint.get("/")
def gallery() -> str:
    shelves: dict[str, list[Exercise]] = {}
    for template in current_app.extensions["templates"].values():
        shelves.setdefault(template.shelf, []).append(_exercise(template.id, _GALLERY_SEED))
    return render_template("gallery.html", shelves=shelves)


@blueprint.get("/practice/<template_id>")
def new_variant(template_id: str) -> ResponseReturnValue:
    seed = 1 + secrets.randbelow(999_999)
    return redirect(url_for(".exercise", template_id=_template(template_id).id, seed=seed))


@blueprint.route(_VARIANT, methods=["GET", "POST"])
def exercise(template_id: str, seed: int) -> str:
    shown = _exercise(template_id, seed)
    answers = {q.id: kind.collect(request.form) for _, q, kind in shown.questions}
    report = shown.marker.grade(answers) if request.method == "POST" else None
    return render_template("practice.html", exercise=shown, answers=answers, report=report)


@blueprint.get(f"{_VARIANT}/solution")
def solution(template_id: str, seed: int) -> str:
    return render_template("solution.html", exercise=_exercise(template_id, seed))


@blueprint.post(f"{_VARIANT}/preview")
def preview_answer(template_id: str, seed: int) -> ResponseReturnValue:
    questions = {q.id: q for q in _exercise(template_id, seed).variant.questions}
    question = questions.get(request.form["question"]) or abort(404)
    return preview(question, request.form["text"])._asdict()


@blueprint.get(f"{_VARIANT}/<any(worksheet, solution):document>.pdf")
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
