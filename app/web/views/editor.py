"""A course's own templates, and the editor for them."""

import time
from pathlib import PurePath

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from app.course.sources import course_sources, own_templates_of, starter, template_from
from app.storage.database import lock
from app.storage.tables.assessments import OwnTemplate
from app.storage.tables.people import Course
from app.web import forms
from app.web.access import access
from app.web.context import db, site
from app.web.replies import done, download, file_name, is_post, page, refusals
from app.web.samples import sample, working_sample
from engine.errors import InvalidError, LoadcaseError
from generator.check import SEEDS, check
from generator.files import MAX_BYTES, decode
from generator.generate import generate
from generator.language import _
from generator.template.template import Template

blueprint = Blueprint("editor", __name__)

_CHECK_SECONDS = 3
_FEWEST_SEEDS = 5


@blueprint.route("/courses/<row:course>/templates", methods=["GET", "POST"])
@access("instructor", megabytes=2)
def everything(course: Course) -> ResponseReturnValue:
    if is_post():
        with refusals():
            db().add(template := _new_template(course))
            return done("", ".edit", own_template=template)
    samples = map(working_sample, course_sources(db(), course).values())
    return page(
        "editor/everything.html",
        course=course,
        templates=list(zip(own_templates_of(db(), course), samples, strict=False)),
        library=site().sources,
    )


def _new_template(course: Course) -> OwnTemplate:
    name, text, origin, _shelf = starter()
    if "file" in request.files:
        if not (file := request.files["file"]):
            raise InvalidError(_("Please choose a file."))
        name, text = PurePath(file.filename or "").stem[:80] or name, _bounded(decode(file.read()))
    elif original := site().sources.get(forms.typed("origin")):
        name, origin, text = f"my-{original.name}", original.name, original.text
    return OwnTemplate(course_id=course.id, name=name, origin=origin, source=text)


def _bounded(text: str) -> str:
    if len(text.encode()) > MAX_BYTES:
        raise InvalidError(_("A template can have up to 1 MB."))
    return text


@blueprint.route("/templates/<row:own_template>", methods=["GET", "POST"])
@access("instructor", megabytes=4)
def edit(own_template: OwnTemplate) -> ResponseReturnValue:
    if is_post():
        with refusals():
            name, text = forms.text("name", _("Name"), 100), _bounded(forms.typed("source"))
            lock(db(), own_template)
            if forms.row_id("revision") != own_template.revision:
                raise InvalidError(
                    _("It was saved elsewhere since you opened it. Save again to replace that.")
                )
            own_template.name, own_template.source = name, text
            own_template.revision += 1
            return done(_("Saved."), ".edit", own_template=own_template)
    return page("editor/edit.html", course=own_template.course, template=own_template)


@blueprint.post("/templates/<row:own_template>/<any(sample, check):part>")
@access("instructor", megabytes=4)
def try_out(own_template: OwnTemplate, part: str) -> ResponseReturnValue:
    """A part of the editor's page, for the text as it is typed."""
    try:
        template = template_from(_bounded(forms.typed("source")), own_template.name)
        if part == "check":
            findings = check(template, _affordable_seeds(template))
            return render_template("editor/check.html", report=findings.to_data())
        seed = forms.row_id("seed")
        return render_template("editor/sample.html", exercise=sample(template, seed))
    except LoadcaseError as error:
        return render_template("editor/fault.html", fault=error)


def _affordable_seeds(template: Template) -> int:
    """The check shares its process with students' requests."""
    generate(template, 1)
    began = time.thread_time()
    for seed in 2, 3:
        generate(template, seed)
    each = max(time.thread_time() - began, 1e-6) / 2
    return max(_FEWEST_SEEDS, min(SEEDS, int(_CHECK_SECONDS / each)))


@blueprint.get("/templates/<row:own_template>/file")
@access("instructor")
def as_file(own_template: OwnTemplate) -> ResponseReturnValue:
    return download(own_template.source.encode(), file_name(f"{own_template.name}.toml"))


@blueprint.post("/templates/<row:own_template>/delete")
@access("instructor")
def delete(own_template: OwnTemplate) -> ResponseReturnValue:
    course = own_template.course
    db().delete(own_template)
    return done(_("Deleted: {title}.", title=own_template.name), ".everything", course=course)
