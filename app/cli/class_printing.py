"""What `worksheet` does for a whole class."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import click

from app.cli.printing import writing_whole
from app.roster.reading import MAX_BYTES, read_roster
from engine.errors import InvalidError, LimitError, in_source
from generator.files import read_bytes
from grader.paper.archive import Archive, file_stem
from grader.paper.key import marker_key
from grader.paper.merging import merge_pdfs
from grader.paper.parallel import in_parallel
from grader.paper.run import Made, Run, Seat, seating

Item = TypeVar("Item")

MAX_SHEETS = 100_000


class Files(NamedTuple):
    file: Path
    zip: Path | None
    key: Path | None


def seats_for(seed: int, count: int | None, groups: int | None, roster: Path | None) -> list[Seat]:
    """Without a count, there is a sheet for each student, or else for each group."""
    people = _people(roster) if roster else []
    count = count or len(people) or groups or 1
    if count < len(people):
        raise InvalidError(
            f"the class list has {len(people)} students, but --count is {count}. Leave --count "
            "out, or raise it to get spare sheets."
        )
    if count > MAX_SHEETS:
        raise LimitError(f"one run makes up to {MAX_SHEETS} sheets.")
    return seating(seed, count, groups, people)


def _people(roster: Path) -> list[tuple[str, str]]:
    """A row that cannot be read stops the run, or a student would be left without a sheet."""
    people = []
    with in_source(str(roster)):
        for entry in read_roster(read_bytes(roster, MAX_BYTES)):
            if isinstance(entry, InvalidError):
                raise entry
            people.append((entry.name, entry.id))
    return people


def print_class(run: Run, seats: Sequence[Seat], files: Files) -> tuple[dict[str, Any], list[str]]:
    """Every file is opened first, so that a wrong path is found before the long work."""
    codes: list[str] = []
    with ExitStack() as stack:
        whole = stack.enter_context(writing_whole(files.file))
        key = files.key and stack.enter_context(writing_whole(files.key))
        zipped = files.zip and stack.enter_context(writing_whole(files.zip))
        archive = stack.enter_context(Archive(zipped)) if zipped else None
        made = stack.enter_context(closing(in_parallel(run.make, seats)))
        documents = _filed(_with_progress(made, len(seats), "Sheets"), codes, archive)
        pages = merge_pdfs(documents, whole, run.cover.title if run.cover else "")
        if key:
            sheets = _with_progress(map(run.sheet, seats), len(seats), "Key   ")
            key.write(marker_key(sheets, run.cover, run.paper, shows_seed=True))
    return _report(seats, codes, pages, files)


def _filed(sheets: Iterable[Made], codes: list[str], archive: Archive | None) -> Iterator[bytes]:
    for seat, code, pdf in sheets:
        codes.append(code)
        if archive:
            archive.add(file_stem(seat.name[:30], seat.student_id[:20], code), pdf)
        yield pdf


def _with_progress(items: Iterable[Item], length: int, label: str) -> Iterator[Item]:
    is_hidden = not sys.stderr.isatty()
    with click.progressbar(
        items, length, label, hidden=is_hidden, show_pos=True, file=sys.stderr
    ) as bar:
        yield from bar


def _report(
    seats: Sequence[Seat], codes: list[str], pages: int, files: Files
) -> tuple[dict[str, Any], list[str]]:
    listed = [
        {
            "code": code,
            "seed": seat.seed,
            "group": seat.group or None,
            "name": seat.name or None,
            "id": seat.student_id or None,
        }
        for seat, code in zip(seats, codes, strict=True)
    ]
    paths = {name: str(path) for name, path in files._asdict().items() if path}
    lines = [f"Wrote {len(seats)} {'sheet' if len(seats) == 1 else 'sheets'} to {files.file}."]
    if files.zip:
        lines.append(f"Wrote each sheet alone to {files.zip}.")
    if files.key:
        lines.append(f"Wrote the markers' key, with each code's seed, to {files.key}.")
    else:
        lines.append("To see each code's seed, add --key FILE.pdf or --json to the same command.")
    return {**paths, "sheets": len(seats), "pages": pages, "codes": listed}, lines
