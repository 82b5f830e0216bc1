"""A class list -> its students, and a message for each row that cannot be used."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from app.roster.headers import Columns, bare, columns_of
from app.roster.tables import UNCLOSED, Row, tables_in
from engine.errors import InvalidError

MAX_BYTES = 10 * 1_048_576
_ROWS_ABOVE_HEADER = 50
_GARBLED = re.compile("[\x00-\x1f\x7f-\x9f¡-©«-³µ¶¸¹»-¿×÷\ufffd]")
_CANVAS_EXTRAS = ("pointspossible", "moglichepunkte", "studenttest", "teststudent")


class Student(NamedTuple):
    id: str
    name: str
    email: str | None


def read_roster(raw: bytes) -> list[Student | InvalidError]:
    """In the file's order. No row with a student in it is left out without a message."""
    columns, rows = _header_and_rows(raw)
    rows = [row for row in rows if _is_student(row, columns)]
    # A column that the platform exports empty is passed over, but only as a whole.
    usable = (
        n
        for role in ("id", "login", "email")
        for n in columns[role]
        if any(_cell(r, n) for r in rows)
    )
    entries = list(_entries(rows, columns, next(usable, None)))
    if not entries:
        raise InvalidError("there are no students below the header.")
    return entries


def _header_and_rows(raw: bytes) -> tuple[Columns, list[Row]]:
    for table in tables_in(raw):
        filled = [row for row in table if any(row.cells)]
        for place, row in enumerate(filled[:_ROWS_ABOVE_HEADER]):
            if columns := columns_of(row.cells):
                return columns, [other for other in filled[place + 1 :] if other.cells != row.cells]
    raise InvalidError(
        'there is no header row. It needs a column such as "Student ID" or "Matrikelnummer", and '
        'one such as "Name", or "First name" and "Last name".'
    )


def _cell(row: Row, column: int | None) -> str:
    return row.cells[column] if column is not None and column < len(row.cells) else ""


def _first(row: Row, columns: list[int]) -> str:
    return next(filter(None, (_cell(row, column) for column in columns)), "")


def _is_student(row: Row, columns: Columns) -> bool:
    """Canvas adds rows for the points possible, for posting policies and for its test student."""
    is_extra = bare(_first(row, columns["full"])) in _CANVAS_EXTRAS and not _first(
        row, columns["id"]
    )
    return row.cells == [UNCLOSED] or (
        not is_extra and any(_first(row, own) for own in columns.values())
    )


def _entries(
    rows: list[Row], columns: Columns, id_column: int | None
) -> Iterator[Student | InvalidError]:
    seen: dict[str, int] = {}
    for row in rows:
        addresses = (_cell(row, column) for column in columns["email"] + columns["login"])
        student = Student(
            _cell(row, id_column),
            _name(row, columns),
            next((a for a in addresses if "@" in a), None),
        )
        problem = _problem(row, student)
        if (
            not problem
            and (first := seen.setdefault(student.id.casefold(), row.number)) != row.number
        ):
            problem = f'the id "{student.id}" is a duplicate: row {first} has it too.'
        yield InvalidError(problem, f"row {row.number}") if problem else student


def _name(row: Row, columns: Columns) -> str:
    if columns["first"] and columns["last"]:
        return f"{_first(row, columns['first'])} {_first(row, columns['last'])}".strip()
    last, _, first = (_first(row, columns["full"]) or _first(row, columns["last"])).partition(",")
    first, _, suffix = first.partition(",")
    return " ".join(f"{first} {last} {suffix}".split())


def _problem(row: Row, student: Student) -> str:
    if row.cells == [UNCLOSED]:
        return "a quotation mark is not closed, so the rows after it cannot be told apart."
    if not student.id:
        return f"{student.name[:60] or 'this student'} has no id."
    if re.fullmatch(r"[0-9]([.,][0-9]+)?E\+[0-9]+", student.id):
        return f'a spreadsheet has cut the id short to "{student.id}". Format its column as text.'
    if _GARBLED.search(student.name):
        return "the name is garbled, as if by another encoding. Save the file as UTF-8."
    if not student.name:
        return f'the student "{student.id[:60]}" has no name.'
    return "an id or a name has over 200 characters." if max(map(len, student[:2])) > 200 else ""
