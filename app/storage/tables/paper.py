"""What was printed, and what came back from the scanner."""

from typing import Any

from sqlalchemy import JSON, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.storage.tables.assessments import Assessment, Sitting
from app.storage.tables.base import Base, Row, part_of


class Printing(Base):
    """Where a sheet's boxes are. Each print run is an edition, which the QR codes name."""

    __tablename__ = "printings"

    sitting_id: Mapped[int] = part_of("sittings", primary_key=True)
    edition: Mapped[int] = mapped_column(primary_key=True)
    layout: Mapped[dict[str, Any]] = mapped_column(JSON)


class Scan(Row):
    """One page of an upload. With a sitting but no page, it is extra paper of that student's."""

    __tablename__ = "scans"
    constraints = (UniqueConstraint("upload", "number"),)

    assessment_id: Mapped[int] = part_of("assessments")
    upload: Mapped[int]  # the id that the uploaded file had
    source: Mapped[str]  # its name
    number: Mapped[int]  # in that file, from 1
    fault: Mapped[str] = mapped_column(default="")  # why it could not be sorted
    sitting_id: Mapped[int | None] = part_of("sittings")
    edition: Mapped[int | None]
    page: Mapped[int | None]
    is_set_aside: Mapped[bool] = mapped_column(default=False)
    # JPEG. The original is kept only of a page that its QR code did not sort.
    original: Mapped[bytes | None] = mapped_column(deferred=True)
    upright: Mapped[bytes | None] = mapped_column(deferred=True)

    assessment: Mapped[Assessment] = relationship()
    sitting: Mapped[Sitting | None] = relationship()

    @property
    def course_id(self) -> int:
        return self.assessment.course_id
