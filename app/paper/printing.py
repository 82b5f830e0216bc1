"""The jobs that make an exam's PDFs. The workers share the sheets, and one of them binds them."""

import io
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

from sqlalchemy import delete, exists, select
from sqlalchemy.orm import Session

from app.course.acts import Act
from app.jobs.planning import Work, batches, cancel, submit
from app.paper.feedback import feedback_of
from app.paper.sheets import cover_of, issue, printed_sittings, sheet_of
from app.storage.files import chunks_of, files_of, save_file
from app.storage.tables.assessments import Assessment, Event, Sitting
from app.storage.tables.jobs import File, Job
from app.storage.tables.paper import Printing
from app.storage.tables.people import Student
from engine.errors import InvalidError
from generator.language import _
from grader.paper.parallel import tidily

SHEETS, KEY, SOLUTIONS, FEEDBACK = "sheets", "key", "solutions", "feedback"
OWN_FEEDBACK = "own-feedback"
DOCUMENTS = (SHEETS, KEY, SOLUTIONS, FEEDBACK)

_PARTS, _BINDING = 0, 1  # stages; a last one clears the parts away
_BATCH = {SHEETS: 6, SOLUTIONS: 1, FEEDBACK: 3}


def plan_sheets(
    act: Act,
    assessment: Assessment,
    students: Sequence[Student],
    unnamed: int,
    paper: str,
    formulas: bool,
) -> None:
    if not assessment.problems:
        raise InvalidError(_("Add a problem first."))
    if not students and not unnamed:
        raise InvalidError(_("This would print no sheet."))
    sittings = issue(act.db, assessment, students, unnamed)
    _plan(act.db, assessment, SHEETS, sittings, act.now, paper=paper, formulas=formulas)
    plan_document(act.db, assessment, KEY, paper, act.now)
    act.log(assessment, lambda: _("Sheets printed: {count}.", count=len(sittings)))


def plan_document(
    db: Session, assessment: Assessment, kind: str, paper: str, now: datetime
) -> None:
    cancel(db, assessment, kind)
    sittings = printed_sittings(db, assessment)
    if kind == FEEDBACK:
        done = select(Sitting).filter_by(assessment_id=assessment.id).order_by(Sitting.id)
        sittings = [s for s in db.scalars(done) if s.handed_in_at and s.student_id]
    elif kind == SOLUTIONS and assessment.groups:
        sittings = [s for _group, s in sorted({s.group: s for s in sittings}.items())]
    if not sittings:
        raise InvalidError(_("Nothing is marked yet.") if kind == FEEDBACK else _("Print first."))
    if kind == KEY:
        submit(db, assessment, KEY, now, [[[s.id for s in sittings]]], {"paper": paper})
    else:
        _plan(db, assessment, kind, sittings, now, paper=paper)


def _plan(
    db: Session,
    assessment: Assessment,
    kind: str,
    sittings: Sequence[Sitting],
    now: datetime,
    **options: object,
) -> None:
    ids = [sitting.id for sitting in sittings]
    stages: list[list[list[object]]] = [batches(ids, _BATCH[kind]), [["pdf"], ["zip"]], [[]]]
    submit(db, assessment, kind, now, stages, {**options, "sittings": ids})


def plan_own_feedback(db: Session, sitting: Sitting, with_solution: bool, now: datetime) -> None:
    """Asking again while it is being made asks for nothing more."""
    job = own_feedback_job(db, sitting)
    if job is None or job.state != "running":
        db.execute(delete(Job).where(Job.sitting_id == sitting.id))
        options = {"paper": "a4", "with_solution": with_solution}
        submit(db, sitting.assessment, OWN_FEEDBACK, now, [[[]]], options).sitting_id = sitting.id


def own_feedback_job(db: Session, sitting: Sitting) -> Job | None:
    """Only if nothing has changed since, so that an old PDF never contradicts the page."""
    is_outdated = exists().where(
        Event.assessment_id == sitting.assessment_id,
        Event.student_id.is_(None) | (Event.student_id == sitting.student_id),
        Event.at > Job.made_at,
    )
    own = select(Job).where(Job.sitting_id == sitting.id, ~is_outdated)
    return db.scalar(own.order_by(Job.id.desc()).limit(1))


def _sheet_pdf(work: Work, sitting: Sitting) -> bytes:
    from grader.paper.printing import print_sheet

    job = work.job
    sheet, cover = (
        sheet_of(work.db, sitting, job.id),
        cover_of(job.assessment, sitting.extra_minutes),
    )
    pdf, layout = print_sheet(sheet, cover, job.options["paper"], job.options["formulas"])
    work.db.merge(Printing(sitting_id=sitting.id, edition=job.id, layout=layout.model_dump()))
    return pdf


def _solution_pdf(work: Work, sitting: Sitting) -> bytes:
    from grader.paper.solutions import solution_pdf

    sheet = sheet_of(work.db, sitting)
    if sitting.group:
        sheet = replace(sheet, code="", name="", student_id="")
    return solution_pdf(sheet, cover_of(sitting.assessment), work.job.options["paper"])


def _feedback_pdf(work: Work, sitting: Sitting) -> bytes:
    from grader.paper.feedback import feedback_pdf

    options = work.job.options
    feedback = feedback_of(work.db, sitting, work.now)
    return feedback_pdf(
        replace(feedback, with_solution=bool(options.get("with_solution"))), options["paper"]
    )


_MAKERS: dict[str, Callable[[Work, Sitting], bytes]] = {
    SHEETS: _sheet_pdf,
    SOLUTIONS: _solution_pdf,
    FEEDBACK: _feedback_pdf,
}


def make_stack(work: Work) -> None:
    db, job = work.db, work.job
    if work.stage == _PARTS:
        for sitting in db.scalars(select(Sitting).where(Sitting.id.in_(work.items))).all():
            pdf = tidily(partial(_MAKERS[job.kind], work), sitting)
            save_file(db, job, str(sitting.id), io.BytesIO(pdf), is_download=False)
    elif work.stage == _BINDING:
        _bind(work, work.items[0])
    else:
        for part in files_of(db, job):
            db.execute(delete(File).where(File.id == part.id, ~File.is_download))
            db.commit()


def _bind(work: Work, ending: str) -> None:
    from grader.paper.archive import zip_pdfs
    from grader.paper.merging import merge_pdfs

    with tempfile.TemporaryFile() as bound:
        if ending == "zip":
            zip_pdfs(_parts(work), bound)
        else:
            merge_pdfs((pdf for _label, pdf in _parts(work)), bound, work.job.assessment.title)
        bound.seek(0)
        save_file(work.db, work.job, f"{work.job.kind}.{ending}", bound, is_download=True)


def _parts(work: Work) -> Iterator[tuple[str, bytes]]:
    files = {file.name: file.id for file in files_of(work.db, work.job)}
    for sitting_id in work.job.options["sittings"]:
        sitting = work.db.get_one(Sitting, sitting_id)
        words = [sitting.student.name, sitting.student.number] if sitting.student else []
        label = " ".join([*words, sitting.sheet_code or ""])
        if work.job.kind == SOLUTIONS and sitting.group:
            label = sitting.group
        yield label, b"".join(chunks_of(work.db, files[str(sitting_id)]))


def make_key(work: Work) -> None:
    from grader.paper.key import marker_key

    sheets = (sheet_of(work.db, work.db.get_one(Sitting, each)) for each in work.items)
    pdf = marker_key(sheets, cover_of(work.job.assessment), work.job.options["paper"])
    save_file(work.db, work.job, "key.pdf", io.BytesIO(pdf), is_download=True)


def make_own_feedback(work: Work) -> None:
    pdf = _feedback_pdf(work, work.db.get_one(Sitting, work.job.sitting_id))
    save_file(work.db, work.job, "feedback.pdf", io.BytesIO(pdf), is_download=True)
