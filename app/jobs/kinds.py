"""The kinds of job."""

from collections.abc import Callable
from typing import Any, NamedTuple

from app.course import preparing, regrading
from app.jobs.planning import Work
from generator.language import _


class Kind(NamedTuple):
    run: Callable[[Work], Any]  # does one step; what it returns is stored as JSON
    title: Callable[[], str]
    priority: int  # higher where a person waits


KINDS = {
    preparing.PREPARE: Kind(preparing.prepare, lambda: _("Drawing the variants"), 1),
    regrading.MARK: Kind(regrading.mark, lambda: _("Marking"), 0),
    regrading.PREVIEW: Kind(regrading.preview, lambda: _("Trying the new marking"), 2),
}
