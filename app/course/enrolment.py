"""Bring a course's students in line with a class list. Nobody's work is deleted by an import."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.course.acts import Act
from app.course.codes import give_code
from app.roster.reading import Student as Listed
from app.storage.database import lock
from app.storage.secret import Secret
from app.storage.tables.people import Course, Student
from engine.errors import InvalidError
from generator.language import _


def name_order(student: Student) -> tuple[list[str], str]:
    """By the last word of the name, with Ö among the Os."""
    plain = unicodedata.normalize("NFKD", student.name.casefold())
    *first, last = "".join(c for c in plain if not unicodedata.combining(c)).split() or [""]
    return [last, *first], student.number


def students_of(db: Session, course: Course, with_former: bool = False) -> list[Student]:
    students = db.scalars(select(Student).where(Student.course_id == course.id))
    return sorted((s for s in students if s.is_enrolled or with_former), key=name_order)


@dataclass
class Changes:
    new: list[Listed] = field(default_factory=list)
    changed: list[tuple[Student, Listed]] = field(default_factory=list)
    unchanged: list[Student] = field(default_factory=list)
    missing: list[Student] = field(default_factory=list)


def changes_for(db: Session, course: Course, listed: Sequence[Listed]) -> Changes:
    left = {s.number.casefold(): s for s in students_of(db, course, with_former=True)}
    known = [left.pop(entry.id.casefold(), None) for entry in listed]
    # A spreadsheet drops leading zeros. With the same name too, it is still the same student.
    by_name = {(number.lstrip("0"), s.name): number for number, s in left.items()}
    changes = Changes()
    for entry, student in zip(listed, known, strict=True):
        similar = entry.id.casefold().lstrip("0"), entry.name
        if student is None and similar in by_name:
            student = left.pop(by_name.pop(similar))
        if student is None:
            changes.new.append(entry)
        elif student.is_enrolled and (entry.name, entry.email or student.email) == (
            student.name,
            student.email,
        ):
            changes.unchanged.append(student)
        else:
            changes.changed.append((student, entry))
    changes.missing = [student for student in left.values() if student.is_enrolled]
    return changes


def enrol(
    act: Act, secret: Secret, course: Course, listed: Sequence[Listed], drop_missing: bool = False
) -> Changes:
    lock(act.db, course)
    changes = changes_for(act.db, course, listed)
    for entry in changes.new:
        student = Student(course_id=course.id, number=entry.id, name=entry.name, email=entry.email)
        give_code(secret, student)
        act.db.add(student)
    for student, entry in changes.changed:
        student.name, student.email = entry.name, entry.email or student.email
        student.is_enrolled = True
    for student in changes.missing if drop_missing else ():
        set_enrolled(act, student, False)
    act.log(
        course,
        lambda: _(
            "Class list: {new} new, {changed} changed.",
            new=len(changes.new),
            changed=len(changes.changed),
        ),
    )
    act.db.flush()
    return changes


def check_free(db: Session, course: Course, number: str, owner: Student | None = None) -> None:
    for other in students_of(db, course, with_former=True):
        if other is not owner and other.number.casefold() == number.casefold():
            raise InvalidError(_('{name} has the id "{id}" already.', name=other.name, id=number))


def correct(act: Act, student: Student, entry: Listed) -> None:
    lock(act.db, student.course)
    check_free(act.db, student.course, entry.id, student)
    before = f"{student.name} ({student.number})"
    student.number, student.name, student.email = entry
    act.log(student, lambda: _("Name and id were edited. They were: {before}.", before=before))


def set_enrolled(act: Act, student: Student, is_enrolled: bool) -> None:
    student.is_enrolled = is_enrolled
    act.log(student, lambda: _("Enrolled again.") if is_enrolled else _("No longer enrolled."))
