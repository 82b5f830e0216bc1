"""What the pages' layouts may call."""

from datetime import datetime
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from flask import Blueprint, g, request

from app.course.courses import INSTRUCTOR, role_name
from app.course.problems import title_of
from app.course.schedule import local_text, milliseconds
from app.storage.tables.people import Course
from app.web.context import now
from app.web.forms import written
from generator.text.numbers import number_text
from grader.preview import preview

blueprint = Blueprint("filters", __name__)
blueprint.add_app_template_filter(written)
blueprint.add_app_template_filter(role_name)
blueprint.add_app_template_filter(title_of)
blueprint.add_app_template_filter(milliseconds)
blueprint.add_app_template_global(preview)


@blueprint.app_template_filter()
def local(instant: datetime, course: Course, seconds: bool = False) -> str:
    return local_text(instant, course.time_zone, seconds)


@blueprint.app_template_filter()
def local_field(instant: datetime, course: Course) -> str:
    return instant.astimezone(ZoneInfo(course.time_zone)).strftime("%Y-%m-%dT%H:%M")


@blueprint.app_template_global()
def refilled(name: str, value: Any, is_tick: bool = False) -> Any:
    """What was typed, if the form comes back refused."""
    if not g.refusal:
        return value
    return name in request.form if is_tick else request.form.get(name, value)


@blueprint.app_template_global()
def request_time() -> datetime:
    return now()


@blueprint.app_template_global()
def may_edit() -> bool:
    return bool(g.role == INSTRUCTOR)


@blueprint.app_template_filter()
def rough(value: float | Decimal, digits: int = 4) -> str:
    return number_text(float(value), digits)
