"""Homework and exams, and students' work on them."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from sqlalchemy import JSON, BigInteger, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.storage.tables.base import Base, Row, part_of
from app.storage.tables.people import Course, Student
from generator.language import Localized


class OwnTemplate(Row):
    __tablename__ = "own_templates"

    course_id: Mapped[int] = part_of("courses")
    name: Mapped[str]
    source: Mapped[str]
    origin: Mapped[str | None]  # the library template that it began as
    revision: Mapped[int] = mapped_column(default=0)

    course: Mapped[Course] = relationship()


class Assessment(Row):
    __tablename__ = "assessments"

    course_id: Mapped[int] = part_of("courses")
    kind: Mapped[str]  # homework or exam
    title: Mapped[str]
    instructions: Mapped[str] = mapped_column(default="")
    aids: Mapped[str] = mapped_column(default="")
    opens_at: Mapped[datetime]
    closes_at: Mapped[datetime]
    minutes: Mapped[int | None]
    attempts: Mapped[int | None]  # for each question of a homework; none means any number
    is_on_paper: Mapped[bool] = mapped_column(default=False)
    groups: Mapped[int] = mapped_column(default=0)  # 0 gives each student an own variant
    is_published: Mapped[bool] = mapped_column(default=False)
    is_released: Mapped[bool] = mapped_column(default=False)
    secret: Mapped[str]  # from which the seeds follow
    revision: Mapped[int] = mapped_column(default=0)  # counts the changes to what is drawn

    course: Mapped[Course] = relationship()
    problems: Mapped[list["Problem"]] = relationship(
        order_by="Problem.position",
        back_populates="assessment",
        cascade="all, delete-orphan",
        passive_deletes=True,
    )

    @property
    def is_homework(self) -> bool:
        return self.kind == "homework"


class Problem(Row):
    """A template's text as it was when it was picked, and what the instructor has set for it."""

    __tablename__ = "problems"

    assessment_id: Mapped[int] = part_of("assessments")
    position: Mapped[int]
    template: Mapped[str]
    origin: Mapped[str | None]  # the template on the practice site that would give it away
    title: Mapped[Localized] = mapped_column(JSON)
    source: Mapped[str] = mapped_column(deferred=True)
    ranges: Mapped[dict[str, Any]] = mapped_column(JSON, default=dict)
    questions: Mapped[list[dict[str, Any]]] = mapped_column(JSON, deferred=True)
    rules: Mapped[dict[str, Any]] = mapped_column(JSON, default=dict)

    assessment: Mapped[Assessment] = relationship(back_populates="problems")

    @property
    def course_id(self) -> int:
        return self.assessment.course_id


class Sitting(Row):
    """One student's copy of an assessment. A sheet with a name field has no student at first."""

    __tablename__ = "sittings"
    constraints = (UniqueConstraint("assessment_id", "student_id"),)

    assessment_id: Mapped[int] = part_of("assessments", index=False)
    student_id: Mapped[int | None] = part_of("students")
    # Whose work this was, until another sheet took its place.
    former_student_id: Mapped[int | None] = part_of("students")
    group: Mapped[str] = mapped_column(default="")
    sheet_code: Mapped[str | None] = mapped_column(unique=True)  # given when it is printed
    extra_minutes: Mapped[int] = mapped_column(default=0)
    started_at: Mapped[datetime | None]
    due_at: Mapped[datetime | None] = mapped_column(index=True)  # only while it runs
    handed_in_at: Mapped[datetime | None]
    handed_in_by: Mapped[str | None]  # student, deadline or marker
    receipt: Mapped[str | None]

    assessment: Mapped[Assessment] = relationship()
    student: Mapped[Student | None] = relationship(foreign_keys="Sitting.student_id")
    former_student: Mapped[Student | None] = relationship(foreign_keys="Sitting.former_student_id")

    @property
    def course_id(self) -> int:
        return self.assessment.course_id


class Task(Row):
    """A problem as it was drawn for one sitting."""

    __tablename__ = "tasks"
    constraints = (UniqueConstraint("sitting_id", "problem_id"),)

    sitting_id: Mapped[int] = part_of("sittings", index=False)
    problem_id: Mapped[int] = part_of("problems")
    variant: Mapped[str] = mapped_column(deferred=True)  # never changed
    pictures: Mapped[bytes | None] = mapped_column(deferred=True)
    # Each question's points and key, so that a gradebook need not read the variants.
    outline: Mapped[dict[str, Any]] = mapped_column(JSON)
    checks: Mapped[list[dict[str, str]]] = mapped_column(JSON, default=list)  # of a homework
    marks: Mapped[dict[str, Any]] = mapped_column(JSON, default=dict)
    revision: Mapped[int] = mapped_column(default=0)  # counts the changes that the marks rest on
    needs_marking: Mapped[bool] = mapped_column(default=False, index=True)

    sitting: Mapped[Sitting] = relationship()
    problem: Mapped[Problem] = relationship()

    @property
    def course_id(self) -> int:
        return self.sitting.course_id


class Answer(Base):
    __tablename__ = "answers"

    task_id: Mapped[int] = part_of("tasks", primary_key=True)
    question: Mapped[str] = mapped_column(primary_key=True)
    text: Mapped[str]
    typed_at: Mapped[int] = mapped_column(BigInteger)  # in milliseconds, by the server's clock


class Override(Base):
    """Points that a person gave. With no question, they are for the written working."""

    __tablename__ = "overrides"

    task_id: Mapped[int] = part_of("tasks", primary_key=True)
    question: Mapped[str] = mapped_column(primary_key=True)
    points: Mapped[Decimal]
    comment: Mapped[str]


class Event(Row):
    __tablename__ = "events"

    course_id: Mapped[int] = part_of("courses")
    assessment_id: Mapped[int | None] = part_of("assessments")
    student_id: Mapped[int | None] = part_of("students")
    at: Mapped[datetime]
    actor: Mapped[str]  # empty if the server acted by itself
    text: Mapped[Localized] = mapped_column(JSON)

    assessment: Mapped[Assessment | None] = relationship()
    student: Mapped[Student | None] = relationship()
