"""The worked solutions of one sheet."""

from grader.paper.documents import STYLE, document
from grader.paper.sheet import Cover, Sheet
from grader.pdf import render_pdf


def solution_pdf(
    sheet: Sheet, cover: Cover | None, paper: str = "a4", shows_seed: bool = False
) -> bytes:
    values = {"sheet": sheet, "problems": sheet.problems(), "shows_seed": shows_seed}
    return render_pdf(document("solutions.html", cover, paper, **values), STYLE)
