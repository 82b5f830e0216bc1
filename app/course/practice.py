"""What the practice site may show."""

from collections.abc import Mapping

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.course.sources import Source
from app.storage.tables.assessments import Assessment, Problem
from app.storage.tables.people import Setting

_SWITCH = "practice site"


def is_practice_on(db: Session) -> bool:
    return db.scalar(select(Setting.value).where(Setting.name == _SWITCH)) != "off"


def switch_practice(db: Session, is_on: bool) -> None:
    db.merge(Setting(name=_SWITCH, value="on" if is_on else "off"))


def open_sources(db: Session, sources: Mapping[str, Source]) -> dict[str, Source]:
    """Without those of any exam whose results are not out, even if it is only a draft."""
    if not is_practice_on(db):
        return {}
    used = select(Problem.origin).join(Assessment).distinct()
    withheld = set(db.scalars(used.where(Assessment.kind == "exam", ~Assessment.is_released)))
    return {name: source for name, source in sources.items() if name not in withheld}


def with_origin(source: Source, public: Mapping[str, Source]) -> Source:
    """A copy that was uploaded or pasted is given away by the template with the same structure."""
    same = (other.name for other in public.values() if _structure(other) == _structure(source))
    return source._replace(origin=source.origin or next(same, None))


def _structure(source: Source) -> object:
    spec = source.template.spec
    return spec.family["kind"] if spec.family else spec.model
