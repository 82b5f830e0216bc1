"""The worked solutions of one sheet."""

import gc
from collections.abc import Iterator

from generator.language import _
from grader.paper.documents import STYLE, document
from grader.paper.merging import merged
from grader.paper.sheet import Cover, Sheet
from grader.pdf import render_pdf


def solution_pdf(
    sheet: Sheet, cover: Cover | None, paper: str = "a4", shows_seed: bool = False
) -> bytes:
    title = f"{_('Solution')} · {sheet.code}"
    return merged(solution_parts(sheet, cover, paper, shows_seed), title)


def solution_parts(
    sheet: Sheet, cover: Cover | None, paper: str, shows_seed: bool = False
) -> Iterator[bytes]:
    """A PDF for each problem, since a page of formulas takes 7 MB while it is laid out."""
    for problem in sheet.problems():
        values = {"sheet": sheet, "problem": problem, "shows_seed": shows_seed}
        yield render_pdf(document("solution.html", cover, paper, **values), STYLE)
        gc.collect()
