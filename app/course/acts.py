"""Who changes something, and when. Each change that bears on a mark is logged."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy.orm import Session

from app.storage.tables.assessments import Assessment, Event, Sitting
from app.storage.tables.people import Course, Student
from generator.language import in_every_language


@dataclass(frozen=True)
class Act:
    db: Session
    now: datetime
    actor: str = ""

    def log(self, about: Course | Student | Assessment | Sitting, text: Callable[[], str]) -> None:
        event = Event(
            course_id=about.course_id, at=self.now, actor=self.actor, text=in_every_language(text)
        )
        if isinstance(about, Sitting):
            event.assessment_id, event.student_id = about.assessment_id, about.student_id
        elif isinstance(about, Assessment):
            event.assessment_id = about.id
        elif isinstance(about, Student):
            event.student_id = about.id
        self.db.add(event)
