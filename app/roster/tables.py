"""A CSV or XLSX file -> the tables that it might be, as rows of text."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

from engine.errors import InvalidError, LimitError
from generator.files import decode

MAX_ROWS = 20_000
MAX_COLUMNS = 200
MAX_UNPACKED_BYTES = 100 * 1_048_576

UNCLOSED = "\0"  # stands for a row that cannot be split

_SEPARATORS = ",;\t|"
# Joiners are not among these: some scripts need them in names.
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


class Row(NamedTuple):
    number: int  # as a spreadsheet shows it
    cells: list[str]


def tables_in(raw: bytes) -> Iterator[list[Row]]:
    """Each sheet of a workbook, or a text file split by each usual separator."""
    if raw.startswith(_OLD_EXCEL):
        raise InvalidError("this is an old or a protected Excel file. Save it as XLSX or CSV.")
    yield from _sheets(raw) if raw.startswith(b"PK\x03\x04") else _splits(decode(raw))


def _tidy(text: str) -> str:
    """Spreadsheets keep leading zeros by writing ="007" or '007."""
    text = " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())
    kept = re.fullmatch(r"=\"(.*)\"|'([0-9].*)", text)
    return (kept[1] or kept[2] or "") if kept else text


def _splits(text: str) -> Iterator[list[Row]]:
    declared = re.match(r'"?sep=(.)', text, re.IGNORECASE)
    if text.count("\n") > MAX_ROWS:
        raise _too_long()
    for separator in declared[1] if declared and declared[1] != '"' else _SEPARATORS:
        reader = csv.reader(
            io.StringIO(text), delimiter=separator, skipinitialspace=separator != " "
        )
        rows, start = [], 1
        try:
            for cells in reader:
                # A quote that is never closed would swallow every student after it.
                if any(_holds_rows(cell, separator, len(cells)) for cell in cells):
                    cells = [UNCLOSED]
                rows.append(Row(start, [_tidy(cell) for cell in cells]))
                start = reader.line_num + 1
        except csv.Error:
            rows.append(Row(start, [UNCLOSED]))
        yield rows


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    return any(line.count(separator) >= max(width - 1, 1) for line in cell.split("\n")[1:])


def _too_long() -> LimitError:
    return LimitError(f"a class list has up to {MAX_ROWS} rows.")


def _sheets(raw: bytes) -> list[list[Row]]:
    import openpyxl

    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(raw)).infolist())
            > MAX_UNPACKED_BYTES
        ):
            raise LimitError("the workbook is too large. Save the list alone, or as CSV.")
        with warnings.catch_warnings(action="ignore"):
            workbook = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            return [list(_sheet_rows(sheet)) for sheet in workbook.worksheets]
    except LimitError:
        raise
    except Exception:  # openpyxl passes on whatever its ZIP and XML readers raise
        raise InvalidError("this is no readable XLSX workbook. Save it as XLSX or CSV.") from None


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state a wrong size
    for number, cells in enumerate(sheet.iter_rows(max_col=MAX_COLUMNS), start=1):
        if any(cell.value is not None for cell in cells):
            if number > MAX_ROWS:
                raise _too_long()
            yield Row(number, [_shown(cell) for cell in cells])


def _shown(cell: Any) -> str:
    """A number that is formatted as 0000000 has its leading zeros only on the screen."""
    value = cell.value
    if isinstance(value, int | float) and float(value).is_integer():
        padding = re.fullmatch("0+", cell.number_format or "")
        return str(int(value)).zfill(len(padding[0]) if padding else 0)
    return "" if value is None else _tidy(str(value))
