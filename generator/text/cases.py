"""The names of load cases."""

import re

from generator.language import _


def case_name(case: str) -> str:
    """LC1, dead and live are translated; any other name is the author's own."""
    if usual := {"dead": _("dead load"), "live": _("live load"), "": _("other loads")}.get(case):
        return usual
    numbered = re.fullmatch(r"LC ?(\d+)", case)
    return _("LC\u00a0{number}", number=numbered[1]) if numbered else case
