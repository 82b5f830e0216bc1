"""Courses and their staff."""

from functools import cache
from zoneinfo import available_timezones

from sqlalchemy import delete, select
from sqlalchemy.orm import Session, joinedload

from app.course.acts import Act
from app.storage.database import lock
from app.storage.tables.people import Account, Course, Invitation, Membership
from engine.errors import InvalidError
from generator.language import _

INSTRUCTOR, ASSISTANT = "instructor", "assistant"


def role_name(role: str) -> str:
    return _("Instructor") if role == INSTRUCTOR else _("Teaching assistant")


@cache
def time_zones() -> list[str]:
    places = (z for z in available_timezones() if "/" in z and not z.startswith(("Etc", "System")))
    return ["UTC", *sorted(places)]


def new_course(act: Act, account: Account, title: str, time_zone: str, language: str) -> Course:
    act.db.add(course := Course(title=title, time_zone=time_zone, language=language))
    act.db.flush()
    add_member(act, course, account, INSTRUCTOR)
    return course


def courses_of(db: Session, account: Account) -> list[Course]:
    own = select(Course).join(Membership).where(Membership.account_id == account.id)
    return list(db.scalars(own.order_by(Course.id.desc())))


def membership_of(db: Session, account: Account, course_id: int) -> Membership | None:
    return db.scalar(select(Membership).filter_by(account_id=account.id, course_id=course_id))


def staff_of(db: Session, course: Course) -> list[Membership]:
    members = select(Membership).filter_by(course_id=course.id).order_by(Membership.id)
    return list(db.scalars(members.options(joinedload(Membership.account))))


def add_member(act: Act, course: Course, account: Account, role: str) -> None:
    """An instructor who opens a link for an assistant stays an instructor."""
    membership = membership_of(act.db, account, course.id)
    if membership is None:
        act.db.add(Membership(account_id=account.id, course_id=course.id, role=role))
    elif role == INSTRUCTOR:
        membership.role = role
    else:
        return
    act.log(course, lambda: _("{name} joined as: {role}.", name=account.name, role=role_name(role)))


def remove_member(act: Act, membership: Membership) -> None:
    course, name = membership.course, membership.account.name
    lock(act.db, course)
    if not any(m.role == INSTRUCTOR and m is not membership for m in staff_of(act.db, course)):
        raise InvalidError(_("A course needs at least one instructor."))
    act.db.delete(membership)
    # Whoever leaves may have kept a link that would let them back in.
    act.db.execute(delete(Invitation).where(Invitation.course_id == course.id))
    act.log(course, lambda: _("{name} was removed from the staff.", name=name))
