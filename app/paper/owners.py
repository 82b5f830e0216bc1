"""Say whose a sheet is. No work is deleted on the way."""

from sqlalchemy import exists, func, select
from sqlalchemy.orm import Session

from app.course.acts import Act
from app.course.drawing import sitting_of
from app.paper.sheets import give_code
from app.storage.database import lock
from app.storage.tables.assessments import Assessment, Sitting
from app.storage.tables.paper import Scan
from app.storage.tables.people import Student
from engine.errors import InvalidError
from generator.language import _


def nameless(db: Session, assessment: Assessment) -> int:
    """How many sheets are marked, but have never been anybody's."""
    own = select(func.count()).where(Sitting.assessment_id == assessment.id)
    nobodys = Sitting.student_id.is_(None), Sitting.former_student_id.is_(None)
    return db.scalar(own.where(*nobodys, Sitting.started_at.is_not(None))) or 0


def give_to(act: Act, sitting: Sitting, student: Student | None, replaces: bool = False) -> None:
    """The student's earlier sheet then counts for nobody. If it has work, that takes `replaces`."""
    db, assessment = act.db, sitting.assessment
    lock(db, assessment)
    lock(db, sitting)
    if sitting.student is student:
        return
    is_from_browser = sitting.started_at and sitting.handed_in_by != "marker"
    if is_from_browser and (student is None or student is not sitting.former_student):
        raise InvalidError(
            _("This sheet was answered in the browser, so it stays with its student.")
        )
    if student and (earlier := sitting_of(db, assessment, student)):
        sitting.extra_minutes = earlier.extra_minutes
        _displace(act, earlier, student, replaces)
    if sitting.student:
        _take_away(act, sitting)
    if student:
        sitting.student, sitting.former_student = student, None
        db.flush()
        act.log(sitting, lambda: _("Sheet {code} was assigned.", code=sitting.sheet_code))


def _displace(act: Act, earlier: Sitting, student: Student, replaces: bool) -> None:
    db = act.db
    lock(db, earlier)
    if earlier.due_at:
        raise InvalidError(_("The student is still working on this in the browser."))
    if earlier.started_at or db.scalar(select(exists().where(Scan.sitting_id == earlier.id))):
        if not replaces:
            raise InvalidError(
                _(
                    "{name} has answers or scans already. Tick the box if this sheet is to count "
                    "in their place.",
                    name=student.name,
                )
            )
        give_code(db, earlier)  # by which it can be found, and given back
        earlier.former_student = student
    if earlier.sheet_code:
        _take_away(act, earlier)
    else:
        db.delete(earlier)
        db.flush()


def _take_away(act: Act, sitting: Sitting) -> None:
    act.log(sitting, lambda: _("Sheet {code} is no longer assigned.", code=sitting.sheet_code))
    sitting.student = None
    act.db.flush()
