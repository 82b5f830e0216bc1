"""When a student may start, and when the time is up."""

from datetime import UTC, datetime, timedelta
from typing import Literal
from zoneinfo import ZoneInfo

from app.storage.tables.assessments import Assessment, Sitting
from engine.errors import InvalidError
from generator.language import _

Phase = Literal["upcoming", "open", "running", "handed-in", "missed", "on-paper"]


def deadline(assessment: Assessment, started_at: datetime, extra_minutes: int) -> datetime:
    """Extra time comes on top of whichever ends first, so the window never cuts it off."""
    end = assessment.closes_at
    if assessment.minutes:
        end = min(end, started_at + timedelta(minutes=assessment.minutes))
    return end + timedelta(minutes=extra_minutes)


def last_start(assessment: Assessment, sitting: Sitting | None) -> datetime:
    return assessment.closes_at + timedelta(minutes=sitting.extra_minutes if sitting else 0)


def is_running(sitting: Sitting, now: datetime) -> bool:
    return sitting.due_at is not None and now < sitting.due_at


def phase_of(assessment: Assessment, sitting: Sitting | None, now: datetime) -> Phase:
    if sitting and sitting.started_at:
        return "running" if is_running(sitting, now) else "handed-in"
    if assessment.is_released:
        return "missed"
    if assessment.is_on_paper:
        return "on-paper"
    if now < assessment.opens_at:
        return "upcoming"
    return "open" if now < last_start(assessment, sitting) else "missed"


def instant_of(local: datetime, time_zone: str) -> datetime:
    """
    >>> instant_of(datetime(2027, 7, 1, 9), "Europe/Berlin").hour
    7
    """
    first, second = (local.replace(tzinfo=ZoneInfo(time_zone), fold=fold) for fold in (0, 1))
    if first.utcoffset() != second.utcoffset():
        raise InvalidError(
            _("The clocks change then, so this time comes twice or not at all. Pick another.")
        )
    return first.astimezone(UTC)


def local_text(instant: datetime, time_zone: str, seconds: bool = False) -> str:
    pattern = "%Y-%m-%d %H:%M:%S %Z" if seconds else "%Y-%m-%d %H:%M %Z"
    return instant.astimezone(ZoneInfo(time_zone)).strftime(pattern)


def milliseconds(instant: datetime) -> int:
    return round(instant.timestamp() * 1000)
