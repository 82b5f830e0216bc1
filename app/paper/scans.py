"""Scanned pages: which sheet they belong to, and what is wrong with a stack. None is deleted."""

import io
from collections import defaultdict
from typing import NamedTuple

from PIL import Image
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.course.acts import Act
from app.paper.sheets import layouts_of, printed_sittings
from app.storage.tables.assessments import Assessment, Sitting
from app.storage.tables.paper import Printing, Scan
from engine.errors import InvalidError
from generator.language import _
from grader.scans.aligning import straighten

NO_CODE, OTHER_SHEET, DAMAGED = "no-code", "other-sheet", "damaged"


def fault_text(scan: Scan) -> str:
    return {
        NO_CODE: _("No QR code could be read."),
        OTHER_SHEET: _("Its QR code is not of a valid sheet of this exam."),
        DAMAGED: _("This page of the file is damaged or too large. Scan it again."),
    }.get(scan.fault, "")


def as_jpeg(image: Image.Image, quality: int = 70) -> bytes:
    image.save(output := io.BytesIO(), "JPEG", quality=quality)
    return output.getvalue()


def smaller(jpeg: bytes, side: int = 1400) -> bytes:
    image = Image.open(io.BytesIO(jpeg))
    image.thumbnail((side, side))
    return as_jpeg(image)


def scans_of(db: Session, sitting: Sitting) -> list[Scan]:
    own = select(Scan).where(Scan.sitting_id == sitting.id, ~Scan.is_set_aside)
    return list(db.scalars(own.order_by(Scan.page.nulls_last(), Scan.id)))


class Stack(NamedTuple):
    """The scans of one sheet."""

    sitting: Sitting
    scans: list[Scan]
    missing: list[int]
    doubled: dict[int, list[Scan]]


class Sorting(NamedTuple):
    stacks: list[Stack]  # of every printed sheet
    unsorted: list[Scan]
    set_aside: list[Scan]


def sorting_of(db: Session, assessment: Assessment) -> Sorting:
    scans = db.scalars(select(Scan).filter_by(assessment_id=assessment.id).order_by(Scan.id)).all()
    by_sitting: dict[int | None, list[Scan]] = defaultdict(list)
    for scan in scans:
        if not scan.is_set_aside:
            by_sitting[scan.sitting_id].append(scan)
    counts = select(Printing.sitting_id, Printing.edition, Printing.layout["pages"].as_integer())
    own = counts.join(Sitting).where(Sitting.assessment_id == assessment.id)
    pages = {(sitting, edition): count for sitting, edition, count in db.execute(own)}
    stacks = [_stack(s, by_sitting[s.id], pages) for s in printed_sittings(db, assessment)]
    return Sorting(stacks, by_sitting[None], [scan for scan in scans if scan.is_set_aside])


def _stack(sitting: Sitting, scans: list[Scan], pages: dict[tuple[int, int], int]) -> Stack:
    by_page = defaultdict(list)
    for scan in scans:
        by_page[scan.page].append(scan)
    count = max((pages.get((sitting.id, scan.edition or 0), 0) for scan in scans), default=0)
    missing = [page for page in range(1, count + 1) if page not in by_page]
    doubled = {page: copies for page, copies in by_page.items() if page and len(copies) > 1}
    return Stack(sitting, scans, missing, doubled)


def assign(act: Act, scan: Scan, sitting: Sitting, page: int | None) -> None:
    """Without a page, it is extra paper."""
    if scan.original is None:
        raise InvalidError(fault_text(scan) or _("This page was sorted by its QR code."))
    layouts = layouts_of(act.db, sitting)
    if sitting.assessment_id != scan.assessment_id or not layouts:
        raise InvalidError(_("No sheet of this exam has this code."))
    siblings = (other.edition for other in scans_of(act.db, sitting) if not other.fault)
    edition = next(siblings, None) or next(iter(layouts))
    if page and page > layouts[edition].pages:
        raise InvalidError(_("This sheet has only {count} pages.", count=layouts[edition].pages))
    image = Image.open(io.BytesIO(scan.original))
    scan.upright = as_jpeg(straighten(image, None, layouts[edition])) if page else None
    scan.sitting, scan.edition, scan.page, scan.is_set_aside = sitting, edition, page, False
    act.log(sitting, lambda: _("A scanned page was assigned by hand: {page}.", page=page or "–"))
