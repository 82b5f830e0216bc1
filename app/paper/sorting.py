"""The job that sorts an uploaded stack by its QR codes."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from shutil import copyfileobj
from typing import IO

from PIL import Image
from sqlalchemy import delete, select

from app.course.acts import Act
from app.jobs.planning import Work, add_steps, batches, submit
from app.paper.scans import DAMAGED, NO_CODE, OTHER_SHEET, as_jpeg
from app.paper.sheets import sitting_with_code
from app.storage.files import chunks_of, save_file
from app.storage.store import Store
from app.storage.tables.assessments import Assessment
from app.storage.tables.jobs import File
from app.storage.tables.paper import Printing, Scan
from engine.errors import InvalidError, LoadcaseError, in_source
from generator.language import _
from grader.paper.layout import Layout
from grader.scans.aligning import straighten
from grader.scans.loading import load_page, page_count
from grader.scans.stamps import identify

SORT = "sort"
_BATCH = 8


@contextmanager
def _on_disk(source: IO[bytes]) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        with (path := Path(folder) / "upload").open("wb") as file:
            copyfileobj(source, file)
        source.seek(0)
        yield path


def plan_sorting(act: Act, assessment: Assessment, uploads: Sequence[tuple[str, IO[bytes]]]) -> int:
    """Returns the number of pages. If one file cannot be opened, none is taken."""
    if not uploads:
        raise InvalidError(_("Please choose a file."))
    counts = []
    for name, content in uploads:
        with in_source(name), _on_disk(content) as path:
            counts.append(page_count(path))
    job = submit(act.db, assessment, SORT, act.now, [])
    steps: list[list[object]] = []
    for place, ((name, content), count) in enumerate(zip(uploads, counts, strict=True)):
        file = save_file(act.db, job, str(place), content, is_download=False)
        steps += [[file.id, name, numbers] for numbers in batches(range(1, count + 1), _BATCH)]
    add_steps(act.db, job, [steps, [[]]])
    act.log(assessment, lambda: _("Scanned pages uploaded: {count}.", count=sum(counts)))
    return sum(counts)


@lru_cache(maxsize=1)
def _fetched(store: Store, file_id: int) -> tempfile.TemporaryDirectory[str]:
    """A worker fetches a large upload once. The folder goes when it is no longer cached."""
    folder = tempfile.TemporaryDirectory()
    with store.session() as db, (Path(folder.name) / "upload").open("wb") as file:
        file.writelines(chunks_of(db, file_id))
    return folder


def sort_pages(work: Work) -> None:
    db = work.db
    if not work.items:
        _fetched.cache_clear()
        db.execute(delete(File).where(File.job_id == work.job.id))
        return
    file_id, name, numbers = work.items
    folder = _fetched(work.store, file_id)
    stored = set(db.scalars(select(Scan.number).where(Scan.upload == file_id)))
    for number in (number for number in numbers if number not in stored):
        scan = Scan(
            assessment_id=work.job.assessment_id, upload=file_id, source=name, number=number
        )
        try:
            _place(work, scan, load_page(Path(folder.name) / "upload", number - 1))
        except LoadcaseError:
            scan.fault = DAMAGED
        db.add(scan)
        db.commit()


def _place(work: Work, scan: Scan, image: Image.Image) -> None:
    stamp = identify(image)
    sitting = sitting_with_code(work.db, stamp.code) if stamp else None
    is_ours = stamp and sitting and sitting.assessment_id == scan.assessment_id
    if (
        stamp
        and sitting
        and is_ours
        and (found := work.db.get(Printing, (sitting.id, stamp.edition)))
    ):
        scan.sitting_id, scan.edition, scan.page = sitting.id, stamp.edition, stamp.page
        scan.upright = as_jpeg(straighten(image, stamp, Layout.model_validate(found.layout)))
    else:
        scan.fault, scan.original = OTHER_SHEET if stamp else NO_CODE, as_jpeg(image)
