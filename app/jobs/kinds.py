"""The kinds of job."""

from collections.abc import Callable
from typing import Any, NamedTuple

from app.course import moodle, preparing, regrading
from app.jobs.planning import Work
from app.paper import printing, sorting
from generator.language import _


class Kind(NamedTuple):
    run: Callable[[Work], Any]  # does one step; what it returns is stored as JSON
    title: Callable[[], str]
    priority: int  # higher where a person waits


KINDS = {
    preparing.PREPARE: Kind(preparing.prepare, lambda: _("Drawing the variants"), 1),
    regrading.MARK: Kind(regrading.mark, lambda: _("Marking"), 0),
    regrading.PREVIEW: Kind(regrading.preview, lambda: _("Trying the new marking"), 2),
    printing.SHEETS: Kind(printing.make_stack, lambda: _("Sheets"), 0),
    printing.KEY: Kind(printing.make_key, lambda: _("Key for markers"), 0),
    printing.SOLUTIONS: Kind(printing.make_stack, lambda: _("Worked solutions"), -1),
    printing.FEEDBACK: Kind(printing.make_stack, lambda: _("Feedback for all students"), -1),
    printing.OWN_FEEDBACK: Kind(printing.make_own_feedback, lambda: _("Making the PDF"), 2),
    sorting.SORT: Kind(sorting.sort_pages, lambda: _("Sorting the scans"), 0),
    moodle.MOODLE: Kind(moodle.export, lambda: _("Moodle XML"), 0),
}
