"""Tables for spreadsheets. Text stays text, whatever it begins with."""

import csv
import io
import re
from collections.abc import Sequence
from decimal import Decimal

from app.course.codes import access_code
from app.course.gradebook import Entry, Overview
from app.course.problems import questions_of, title_of
from app.course.schedule import local_text
from app.storage.secret import Secret
from app.storage.tables.assessments import Assessment, Problem
from app.storage.tables.people import Student
from generator.language import _, current_language

Cell = str | Decimal | None
Table = list[list[Cell]]

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _person(student: Student) -> list[Cell]:
    return [student.number, student.name, student.email]


def _person_headings() -> list[Cell]:
    return [_("Student ID"), _("Name"), _("E-mail")]


def codes_table(secret: Secret, students: Sequence[Student]) -> Table:
    rows: Table = [[*_person(student), access_code(secret, student)] for student in students]
    return [[*_person_headings(), _("Access code")], *rows]


def results_table(assessment: Assessment, entries: Sequence[Entry]) -> Table:
    headings: list[Cell] = [
        *_person_headings(),
        _("Status"),
        _("Handed in"),
        _("Total"),
        _("Out of"),
    ]
    names = {problem: [q.id for q in questions_of(problem)] for problem in assessment.problems}
    for number, problem in enumerate(names, start=1):
        parts = title_of(problem), *names[problem], _("working")
        headings += [f"{number} {part}" for part in parts]
    table = [headings]
    for entry in entries:
        at = entry.sitting and entry.sitting.handed_in_at
        time = local_text(at, assessment.course.time_zone, seconds=True) if at else None
        row = [*_person(entry.student), entry.status, time, entry.points, entry.worth]
        table.append(row + [cell for p in names for cell in _problem_cells(entry, p, names[p])])
    return table


def _problem_cells(entry: Entry, problem: Problem, names: list[str]) -> list[Cell]:
    task = entry.tasks.get(problem.id)
    if task is None or entry.points is None:
        return [None] * (len(names) + 2)
    points = [task.questions[name].points if name in task.questions else None for name in names]
    return [task.points, *points, task.working_points if task.working else None]


def overview_table(assessments: Sequence[Assessment], lines: Sequence[Overview]) -> Table:
    titles = [assessment.title for assessment in assessments]
    rows: Table = [
        [*_person(x.student), x.points, x.worth, *(e.points if e else None for e in x.entries)]
        for x in lines
    ]
    return [[*_person_headings(), _("Total"), _("Out of"), *titles], *rows]


def as_csv(table: Table) -> bytes:
    """As the Excel of the current language expects it."""
    separator, mark = (";", ",") if current_language() == "de" else (",", ".")

    def written(cell: Cell) -> str:
        if isinstance(cell, Decimal):
            return f"{cell.normalize():f}".replace(".", mark)
        return f"'{cell}" if cell and cell.lstrip()[:1] in tuple("=+-@") else cell or ""

    output = io.StringIO()
    csv.writer(output, delimiter=separator).writerows(map(written, row) for row in table)
    return output.getvalue().encode("utf-8-sig")


def as_xlsx(table: Table) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Loadcase")
    sheet.freeze_panes = "C2"
    for number, column in enumerate(zip(*table, strict=True), start=1):
        width = max(len(str(cell or "")) for cell in column)
        sheet.column_dimensions[get_column_letter(number)].width = min(width + 2, 40)

    def written(value: Cell) -> object:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", value))
        cell.data_type, cell.number_format = "s", "@"
        return cell

    for row in table:
        sheet.append(list(map(written, row)))
    workbook.save(output := io.BytesIO())
    return output.getvalue()
