"""Who may use a route. A route that does not say so is closed.

A part of an address such as <row:course> reaches the view as that row, and only if it belongs to
the caller. What belongs to someone else looks as if it were not there.
"""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple, TypeVar

from flask import Blueprint, abort, current_app, g, request, session
from werkzeug.routing import BaseConverter

from app.course.accounts import holder_of
from app.course.courses import INSTRUCTOR, membership_of
from app.course.logins import person_of
from app.storage.database import find
from app.storage.tables import Base
from app.storage.tables.assessments import Assessment, Sitting, Task
from app.storage.tables.people import Account, Student
from app.web.context import db, now

blueprint = Blueprint("access", __name__)

# "machine" reads no login, so it works while the database is away. "staff" is any account, and
# with rows in the address, any of that course's staff.
Who = Literal["machine", "anyone", "student", "staff", "instructor", "admin", "token"]
View = TypeVar("View", bound=Callable[..., Any])

_READING = ("GET", "HEAD", "OPTIONS")
_ROWS = {mapper.class_.__name__.lower(): mapper.class_ for mapper in Base.registry.mappers}


class Access(NamedTuple):
    to_read: Who
    to_change: Who
    megabytes: int | None
    stores_nothing: bool


def access(
    who: Who,
    to_change: Who | None = None,
    megabytes: int | None = None,
    stores_nothing: bool = False,
) -> Callable[[View], View]:
    def declare(view: View) -> View:
        view.__dict__["access"] = Access(who, to_change or who, megabytes, stores_nothing)
        return view

    return declare


class RowId(int):
    """An id from an address."""


class RowConverter(BaseConverter):
    regex = "[1-9][0-9]{0,8}"

    def to_python(self, value: str) -> RowId:
        return RowId(value)

    def to_url(self, value: Any) -> str:
        return str(getattr(value, "id", value))


@blueprint.before_app_request
def _guard() -> None:
    if request.endpoint == "static":
        return
    if request.endpoint is None:
        _identify()
        return
    rule: Access = getattr(current_app.view_functions[request.endpoint], "access", None) or abort(
        403
    )
    who = rule.to_read if request.method in _READING else rule.to_change
    if who == "token":
        _identify_by_token()
    elif who != "machine":
        _identify()
    if who not in ("machine", "anyone"):
        _admit(who)
    if rule.megabytes:
        request.max_content_length = request.max_form_memory_size = rule.megabytes * 2**20
    if request.method not in _READING and who != "token" and not rule.stores_nothing:
        current_app.extensions["csrf"].protect()


def _identify() -> None:
    _become(person_of(db(), session["login"], now()) if "login" in session else None)


def _identify_by_token() -> None:
    given = request.authorization
    _become(
        holder_of(db(), given.token) if given and given.type == "bearer" and given.token else None
    )


def _become(person: Account | Student | None) -> None:
    if person is not None:
        kind = "account" if isinstance(person, Account) else "student"
        setattr(g, kind, person)
        g.logged_as = {kind: person.id}


def _admit(who: Who) -> None:
    g.sign_in_as = "student" if who == "student" else "staff"
    if not (g.student if who == "student" else g.account):
        abort(403 if g.student or g.account else 401)
    rows = _rows()
    if who == "student":
        if not all(_is_students(row, g.student) for row in rows):
            abort(404)
    elif who == "admin":
        if not g.account.is_admin:
            abort(403)
    elif rows:
        course_id, *others = {row.course_id for row in rows}
        g.role = ((not others and membership_of(db(), g.account, course_id)) or abort(404)).role
        if who == "instructor" and g.role != INSTRUCTOR:
            abort(403)
    elif who == "instructor" and not g.account.is_instructor:
        abort(403)


def _rows() -> list[Any]:
    arguments = request.view_args or {}
    rows = {
        name: find(db(), _ROWS[name.replace("_", "")], int(value)) or abort(404)
        for name, value in arguments.items()
        if isinstance(value, RowId)
    }
    arguments.update(rows)
    return list(rows.values())


def _is_students(row: object, student: Student) -> bool:
    if isinstance(row, Task):
        return _is_students(row.sitting, student)
    if isinstance(row, Sitting):
        return row.student_id == student.id and _is_students(row.assessment, student)
    return isinstance(row, Assessment) and row.course_id == student.course_id and row.is_published
