"""Start and hand in. The server's clock alone decides."""

import json
from datetime import datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.course.acts import Act
from app.course.answers import answers_of
from app.course.drawing import draw, missing_problems, seated, tasks_of
from app.course.marking import spend_attempts, want_marks
from app.course.schedule import deadline, is_running, last_start, local_text, phase_of
from app.storage.database import lock
from app.storage.secret import Secret
from app.storage.tables.assessments import Assessment, Sitting, Task
from app.storage.tables.people import Student
from engine.errors import InvalidError
from generator.language import _

# A save that arrived in time may still wait for its turn at the database.
_LAST_SAVES = timedelta(seconds=5)


def start(db: Session, assessment: Assessment, student: Student, now: datetime) -> Sitting:
    """Starting again changes nothing."""
    sitting = seated(db, assessment, student)
    while not sitting.started_at:
        draw(db, sitting)
        lock(db, assessment)
        db.refresh(sitting)
        if not sitting.started_at and not missing_problems(db, sitting):
            if not assessment.is_published or phase_of(assessment, sitting, now) != "open":
                raise InvalidError(_("This cannot be started now."))
            sitting.started_at = now
            sitting.due_at = deadline(assessment, now, sitting.extra_minutes)
        db.commit()
    return sitting


def hand_in(db: Session, sitting: Sitting, now: datetime) -> None:
    """Only the first call counts. After the deadline, it was the deadline that handed in."""
    lock(db, sitting)
    if sitting.due_at:
        by = "student" if is_running(sitting, now) else "deadline"
        close(db, sitting, min(now, sitting.due_at), by)
    db.commit()


def hand_in_if_due(db: Session, sitting: Sitting, now: datetime) -> None:
    if sitting.due_at and sitting.due_at <= now - _LAST_SAVES:
        lock(db, sitting)
        if sitting.due_at and sitting.due_at <= now - _LAST_SAVES:
            close(db, sitting, sitting.due_at, "deadline")
        db.commit()


def hand_in_overdue(db: Session, now: datetime, assessment: Assessment | None = None) -> None:
    overdue = select(Sitting).where(Sitting.due_at <= now - _LAST_SAVES)
    if assessment:
        overdue = overdue.where(Sitting.assessment_id == assessment.id)
    for sitting in db.scalars(overdue).all():
        hand_in_if_due(db, sitting, now)


def close(db: Session, sitting: Sitting, at: datetime, by: str) -> None:
    """The caller holds the sitting. The receipt is a signature of the time and the answers."""
    answers = json.dumps(list(answers_of(db, sitting).values()), sort_keys=True)
    sitting.receipt = Secret(sitting.assessment.secret).code("receipt", sitting.id, at, answers)
    sitting.due_at, sitting.handed_in_at, sitting.handed_in_by = None, at, by
    want_marks(db, Task.sitting_id == sitting.id)


def held_sittings(db: Session, assessment: Assessment) -> list[Sitting]:
    sittings = select(Sitting).where(Sitting.assessment_id == assessment.id).order_by(Sitting.id)
    held = sittings.with_for_update(key_share=True)
    return list(db.scalars(held.execution_options(populate_existing=True)))


def set_extra_time(act: Act, sitting: Sitting, minutes: int) -> None:
    lock(act.db, sitting.assessment)
    lock(act.db, sitting)
    before, sitting.extra_minutes = sitting.extra_minutes, minutes
    if minutes != before:
        act.log(sitting, lambda: _("Extra time: {old} → {new} minutes.", old=before, new=minutes))
    reschedule(act, sitting)


def why_no_work(sitting: Sitting, now: datetime) -> str:
    """For whoever has just given extra time, if that is not enough."""
    assessment = sitting.assessment
    if assessment.is_released:
        return _("The results are released, so nobody can work.")
    if sitting.handed_in_by in ("student", "marker"):
        return _("This is handed in. Extra time alone does not reopen it.")
    end = last_start(assessment, sitting)
    if sitting.started_at:
        end = deadline(assessment, sitting.started_at, sitting.extra_minutes)
    if end > now:
        return ""
    return _(
        "That is too little: it counts from the deadline, and ended at {time}. Give over {count}.",
        time=local_text(end, assessment.course.time_zone),
        count=sitting.extra_minutes + (now - end) // timedelta(minutes=1) + 1,
    )


def reschedule(act: Act, sitting: Sitting) -> None:
    """More time reopens what the deadline closed. Less time ends a sitting now, never earlier."""
    if sitting.started_at is None:
        return
    due_at = deadline(sitting.assessment, sitting.started_at, sitting.extra_minutes)
    if sitting.assessment.is_released:
        return
    if sitting.due_at:
        sitting.due_at = max(due_at, min(sitting.due_at, act.now))
    elif sitting.handed_in_by == "deadline" and due_at > act.now:
        _resume(act, sitting, due_at)


def reopen(act: Act, sitting: Sitting) -> None:
    """For a student who handed in by mistake."""
    assessment = sitting.assessment
    lock(act.db, assessment)
    lock(act.db, sitting)
    if not sitting.started_at or sitting.handed_in_by != "student" or assessment.is_released:
        raise InvalidError(_("Only what a student handed in can be reopened, before the release."))
    due_at = deadline(assessment, sitting.started_at, sitting.extra_minutes)
    if due_at <= act.now:
        raise InvalidError(_("The student's time is up. Give extra time first."))
    _resume(act, sitting, due_at)


def _resume(act: Act, sitting: Sitting, due_at: datetime) -> None:
    time, receipt = local_text(due_at, sitting.assessment.course.time_zone), sitting.receipt
    act.log(
        sitting,
        lambda: _("Reopened until {time}. The receipt was {receipt}.", time=time, receipt=receipt),
    )
    if sitting.assessment.is_homework:
        # The deadline has checked the last answers, and the student may have seen the marks.
        for task in tasks_of(act.db, sitting):
            spend_attempts(act.db, task)
    sitting.due_at = due_at
    sitting.handed_in_at = sitting.handed_in_by = sitting.receipt = None
    want_marks(act.db, Task.sitting_id == sitting.id)
