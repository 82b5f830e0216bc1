"""Set up, publish and release a homework or an exam."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from typing import Any

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from app.course.acts import Act
from app.course.drawing import group_at
from app.course.marking import want_marks
from app.course.problems import begin_redraw, is_in_use
from app.course.rules import read_rules, rules_data
from app.course.schedule import local_text
from app.course.sitting import held_sittings, reschedule
from app.storage.database import lock
from app.storage.secret import new_token
from app.storage.tables.assessments import Assessment, Problem, Sitting, Task
from app.storage.tables.people import Course
from engine.errors import InvalidError
from generator.language import _


@dataclass(frozen=True)
class Terms:
    title: str
    opens_at: datetime
    closes_at: datetime
    minutes: int | None = None
    attempts: int | None = None
    instructions: str = ""
    aids: str = ""
    is_on_paper: bool = False
    groups: int = 0

    def __post_init__(self) -> None:
        if self.closes_at <= self.opens_at:
            raise InvalidError(_("It must close after it opens."))


def term_names() -> dict[str, str]:
    return {
        "title": _("Title"),
        "opens_at": _("Opens"),
        "closes_at": _("Closes"),
        "minutes": _("Time limit in minutes"),
        "attempts": _("Attempts for each question"),
        "instructions": _("Instructions"),
        "aids": _("Permitted aids"),
        "is_on_paper": _("On paper only"),
        "groups": _("Variants"),
    }


def assessments_of(db: Session, course: Course) -> list[Assessment]:
    own = select(Assessment).where(Assessment.course_id == course.id)
    return list(db.scalars(own.order_by(Assessment.opens_at, Assessment.id)))


def new_assessment(act: Act, course: Course, kind: str, terms: Terms) -> Assessment:
    assessment = Assessment(course=course, kind=kind, secret=new_token(), **asdict(terms))
    act.db.add(assessment)
    act.db.flush()
    act.log(assessment, lambda: _("Created."))
    return assessment


def copy_assessment(act: Act, original: Assessment, course: Course) -> Assessment:
    """A draft with the same problems and a secret of its own, so with other values.

    No question is dropped in it.
    """
    terms = replace(terms_of(original), title=_("{title} (copy)", title=original.title))
    copy = new_assessment(act, course, original.kind, terms)
    kept = "position", "template", "origin", "title", "source", "ranges", "questions"
    copy.problems = [Problem(**{key: getattr(p, key) for key in kept}) for p in original.problems]
    for problem, model in zip(copy.problems, original.problems, strict=True):
        rules = read_rules(model.rules).items()
        problem.rules = rules_data(
            {q: r.model_copy(update={"is_dropped": False}) for q, r in rules}
        )
    return copy


def terms_of(assessment: Assessment) -> Terms:
    return Terms(**{name: getattr(assessment, name) for name in term_names()})


def change_terms(act: Act, assessment: Assessment, **wanted: Any) -> None:
    lock(act.db, assessment)
    terms = replace(terms_of(assessment), **wanted)
    changes = {name: x for name, x in asdict(terms).items() if x != getattr(assessment, name)}
    if "groups" in changes:
        begin_redraw(act.db, assessment)
    for name, value in changes.items():
        act.log(assessment, _change(assessment, name, getattr(assessment, name), value))
        setattr(assessment, name, value)
    if "groups" in changes:
        _regroup(act.db, assessment)
    if changes.keys() & {"closes_at", "minutes"}:
        for sitting in held_sittings(act.db, assessment):
            reschedule(act, sitting)
    if "attempts" in changes:
        want_marks(act.db, Task.problem_id.in_([problem.id for problem in assessment.problems]))


def _change(assessment: Assessment, name: str, *values: object) -> Callable[[], str]:
    def shown(value: object) -> str:
        if isinstance(value, datetime):
            return local_text(value, assessment.course.time_zone)
        if isinstance(value, bool):
            return _("yes") if value else _("no")
        return str(value or "–")

    return lambda: f"{term_names()[name]}: {' → '.join(map(shown, values))}"


def _regroup(db: Session, assessment: Assessment) -> None:
    db.execute(delete(Task).where(Task.problem_id.in_([p.id for p in assessment.problems])))
    for place, sitting in enumerate(held_sittings(db, assessment)):
        sitting.group = group_at(assessment, place)


def set_published(act: Act, assessment: Assessment, is_published: bool) -> None:
    lock(act.db, assessment)
    if is_published and not assessment.problems:
        raise InvalidError(_("What is published needs at least one problem."))
    if not is_published:
        _check_nobody_works(act, assessment)
    assessment.is_published = is_published
    assessment.is_released &= is_published
    act.log(assessment, lambda: _("Published.") if is_published else _("Hidden from students."))


def set_released(act: Act, assessment: Assessment, is_released: bool) -> None:
    """Nobody can start after the release, since the solutions are out."""
    lock(act.db, assessment)
    if is_released:
        _check_nobody_works(act, assessment)
        assessment.is_published = True
    assessment.is_released = is_released
    act.log(assessment, lambda: _("Results released.") if is_released else _("Results withdrawn."))


def _check_nobody_works(act: Act, assessment: Assessment) -> None:
    running = Sitting.assessment_id == assessment.id, Sitting.due_at > act.now
    if last := act.db.scalar(select(func.max(Sitting.due_at)).where(*running)):
        time = local_text(last, assessment.course.time_zone)
        raise InvalidError(
            _("Students are still working, the last of them until {time}.", time=time)
        )


def delete_assessment(act: Act, assessment: Assessment) -> None:
    lock(act.db, assessment)
    if is_in_use(act.db, assessment):
        raise InvalidError(
            _("A student has started or sheets are printed, so it cannot be deleted.")
        )
    act.log(assessment.course, lambda: _("Deleted: {title}.", title=assessment.title))
    act.db.execute(delete(Assessment).where(Assessment.id == assessment.id))
