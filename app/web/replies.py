"""The usual ways in which a view ends."""

import io
import mimetypes
import re
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import urlsplit

from flask import Response, flash, g, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from app.course.exports import Table, as_csv, as_xlsx
from app.web.context import db
from engine.errors import LoadcaseError

_LONGEST_NOTE = 600  # it travels in a cookie
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def is_post() -> bool:
    return request.method == "POST"


def page(layout: str, /, **values: object) -> tuple[str, int]:
    status = 200 if g.refusal is None else 429 if g.get("is_throttled") else 422
    return render_template(layout, **values), status


@contextmanager
def refusals() -> Iterator[None]:
    """If the block fails, nothing is stored, and the view shows the form again as it was filled."""
    try:
        yield
    except LoadcaseError as error:
        db().rollback()
        g.refusal = error


def note(message: str, kind: str = "done") -> None:
    flash(message[:_LONGEST_NOTE], kind)


def done(message: str, endpoint: str, /, **values: object) -> ResponseReturnValue:
    db().commit()
    if message:
        note(message)
    return redirect(url_for(endpoint, **values), 303)  # type: ignore[arg-type]


def back(otherwise: str) -> ResponseReturnValue:
    """To the page that the form was on."""
    db().commit()
    came_from = urlsplit(request.referrer or "")
    return redirect(came_from.geturl() if came_from.netloc == request.host else otherwise, 303)


def file_name(*parts: str) -> str:
    """
    >>> file_name("Statik II: Übung 1/2", "results.csv")
    'Statik-II-Übung-1-2-results.csv'
    """
    return "-".join(re.sub(r"[^\w.]+", "-", part).strip("-.")[:80] for part in parts).lstrip("-")


def media_type(name: str) -> str:
    known = mimetypes.guess_type(name)[0] or "application/octet-stream"
    return _XLSX if name.endswith(".xlsx") else known


def download(content: bytes, name: str) -> Response:
    response = send_file(io.BytesIO(content), media_type(name), True, name)
    response.headers["Cache-Control"] = "no-store"
    return response


def spreadsheet(table: Table, title: str, content: str, ending: str) -> Response:
    written = as_csv(table) if ending == "csv" else as_xlsx(table)
    return download(written, file_name(title, f"{content}.{ending}"))
