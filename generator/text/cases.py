"""The names of load cases."""

import re

from generator.language import _


def case_name(case: str) -> str:
    """LC1 is translated; any other name is the author's own."""
    numbered = re.fullmatch(r"LC ?(\d+)", case)
    return _("LC\u00a0{number}", number=numbered[1]) if numbered else case
