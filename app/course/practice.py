"""What the practice site may show."""

from collections.abc import Mapping

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.course.sources import Source
from app.storage.tables.assessments import Assessment, Problem
from app.storage.tables.people import Setting
from engine.errors import LoadcaseError
from generator.files import parse_data

_SWITCH = "practice site"


def is_practice_on(db: Session) -> bool:
    return db.scalar(select(Setting.value).where(Setting.name == _SWITCH)) != "off"


def switch_practice(db: Session, is_on: bool) -> None:
    db.merge(Setting(name=_SWITCH, value="on" if is_on else "off"))


def withheld_templates(db: Session) -> set[str | None]:
    """Those of every exam whose results are not out, drafts included."""
    used = select(Problem.origin).join(Assessment).distinct()
    return set(db.scalars(used.where(Assessment.kind == "exam", ~Assessment.is_released)))


def origin_of(text: str, public: Mapping[str, Source]) -> str | None:
    """The public template with the same structure, for a copy that was uploaded or pasted."""
    try:
        data = parse_data(text)
    except LoadcaseError:
        return None
    same = (s for s in public.values() if _structure(s.template.data) == _structure(data))
    return next((source.name for source in same), None)


def _structure(data: Mapping[str, object]) -> object:
    family = data.get("family")
    return family.get("kind") if isinstance(family, dict) else data.get("model")
