"""Courses, who belongs to them, and how they sign in. Of a token, only its digest is stored."""

from datetime import datetime

from sqlalchemy import UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.storage.tables.base import Base, Row, part_of


class Setting(Base):
    __tablename__ = "settings"

    name: Mapped[str] = mapped_column(primary_key=True)
    value: Mapped[str]


class Account(Row):
    __tablename__ = "accounts"

    email: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    password_hash: Mapped[str]
    is_instructor: Mapped[bool] = mapped_column(default=False)  # may start courses
    is_admin: Mapped[bool] = mapped_column(default=False)  # may invite, and reset passwords


class Course(Row):
    __tablename__ = "courses"

    title: Mapped[str]
    time_zone: Mapped[str]
    language: Mapped[str]  # of what is printed
    is_sample: Mapped[bool] = mapped_column(default=False)

    @property
    def course_id(self) -> int:
        return self.id


class Membership(Row):
    __tablename__ = "memberships"
    constraints = (UniqueConstraint("account_id", "course_id"),)

    account_id: Mapped[int] = part_of("accounts", index=False)
    course_id: Mapped[int] = part_of("courses")
    role: Mapped[str]  # instructor or assistant

    account: Mapped[Account] = relationship()
    course: Mapped[Course] = relationship()


class Student(Row):
    __tablename__ = "students"
    constraints = (UniqueConstraint("course_id", "number"),)

    course_id: Mapped[int] = part_of("courses", index=False)
    number: Mapped[str]  # the id in the class list
    name: Mapped[str]
    email: Mapped[str | None]
    is_enrolled: Mapped[bool] = mapped_column(default=True)
    # The access code follows from the salt and the site's secret, so it can be printed again.
    code_salt: Mapped[str]
    code_digest: Mapped[str] = mapped_column(unique=True)

    course: Mapped[Course] = relationship()


class Invitation(Row):
    """A link that works once."""

    __tablename__ = "invitations"

    digest: Mapped[str] = mapped_column(unique=True)
    grants: Mapped[str]  # admin, instructor, assistant or password
    course_id: Mapped[int | None] = part_of("courses")
    account_id: Mapped[int | None] = part_of("accounts")
    expires_at: Mapped[datetime]

    course: Mapped[Course | None] = relationship()
    account: Mapped[Account | None] = relationship()


class Login(Base):
    __tablename__ = "logins"

    digest: Mapped[str] = mapped_column(primary_key=True)
    account_id: Mapped[int | None] = part_of("accounts")
    student_id: Mapped[int | None] = part_of("students")
    expires_at: Mapped[datetime]

    account: Mapped[Account | None] = relationship(lazy="joined")
    student: Mapped[Student | None] = relationship(lazy="joined")


class ApiToken(Row):
    __tablename__ = "api_tokens"

    digest: Mapped[str] = mapped_column(unique=True)
    account_id: Mapped[int] = part_of("accounts")
    label: Mapped[str]
    made_at: Mapped[datetime]

    account: Mapped[Account] = relationship()


class FailedLogin(Row):
    __tablename__ = "failed_logins"

    target: Mapped[str] = mapped_column(index=True)  # a digest of what was tried, or from where
    at: Mapped[datetime]
