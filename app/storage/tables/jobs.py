"""Work in the background, and the files that it reads and makes."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON, BigInteger
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.storage.tables.assessments import Assessment
from app.storage.tables.base import Base, Row, part_of


class Job(Row):
    __tablename__ = "jobs"

    assessment_id: Mapped[int] = part_of("assessments")
    sitting_id: Mapped[int | None] = part_of("sittings")  # if it is about one student alone
    kind: Mapped[str]
    options: Mapped[dict[str, Any]] = mapped_column(JSON)
    state: Mapped[str] = mapped_column(default="running", index=True)  # or done, or failed
    error: Mapped[str] = mapped_column(default="")
    made_at: Mapped[datetime]

    assessment: Mapped[Assessment] = relationship()

    @property
    def course_id(self) -> int:
        return self.assessment.course_id


class Step(Row):
    """A part of a job that one worker does. The steps of a stage wait for all earlier stages."""

    __tablename__ = "steps"

    job_id: Mapped[int] = part_of("jobs")
    stage: Mapped[int]
    items: Mapped[list[Any]] = mapped_column(JSON)
    state: Mapped[str] = mapped_column(default="waiting", index=True)  # queued, running, done
    tries: Mapped[int] = mapped_column(default=0)
    seen_at: Mapped[datetime | None]  # the last sign of life
    result: Mapped[Any] = mapped_column(JSON, nullable=True)

    job: Mapped[Job] = relationship()


class File(Row):
    """In the database, so that any process on any machine can read it."""

    __tablename__ = "files"

    job_id: Mapped[int] = part_of("jobs")
    name: Mapped[str]
    size: Mapped[int | None] = mapped_column(BigInteger)  # none until the last chunk is stored
    is_download: Mapped[bool]

    job: Mapped[Job] = relationship()

    @property
    def course_id(self) -> int:
        return self.job.course_id


class Chunk(Base):
    __tablename__ = "chunks"

    file_id: Mapped[int] = part_of("files", primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    content: Mapped[bytes]
