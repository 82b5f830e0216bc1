"""One student's sheet as a PDF, with a record of where its boxes are."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.errors import InvalidError, LimitError
from generator.language import current_language
from grader.marks import letter
from grader.paper.codes import MAX_EDITION, read_code
from grader.paper.documents import STYLE, document
from grader.paper.formulas import formula_page
from grader.paper.geometry import BOTTOM, MARK_SIZE, Paper, paper_named
from grader.paper.layout import AnswerBox, Box, Layout, WorkingBox
from grader.paper.overprint import SQUARE, overprinted
from grader.paper.sheet import Cover, Sheet
from grader.pdf import Places, typeset

MAX_PAGES = 200


class Printed(NamedTuple):
    pdf: bytes
    layout: Layout


def sheet_html(sheet: Sheet, cover: Cover | None, paper: str = "a4", formulas: bool = False) -> str:
    """It ends with a spare page, which is printed only if it makes the count even."""
    return document(
        "sheet.html",
        cover,
        paper,
        sheet=sheet,
        problems=sheet.problems(),
        formulas=formulas,
        even_counts=[_evened(count) for count in range(1, MAX_PAGES + 2)],
    )


def print_sheet(
    sheet: Sheet, cover: Cover | None, paper: str = "a4", formulas: bool = False
) -> Printed:
    code = read_code(sheet.code)
    if not 0 <= sheet.edition <= MAX_EDITION:
        raise InvalidError(f"an edition is a whole number from 0 to {MAX_EDITION}.")
    with typeset(sheet_html(sheet, cover, paper, formulas), STYLE) as pages:
        count = _evened(len(pages.places))
        if count > MAX_PAGES:
            raise LimitError(f"a sheet has up to {MAX_PAGES} pages, and this one has {count}.")
        layout = _layout(sheet, paper_named(paper), pages.places[:count])
        pdf = pages.pdf(count)
    inserts = {
        box.page: formula_page(paper, current_language())
        for box in _boxes(pages.places, "formulas")
    }
    return Printed(overprinted(pdf, layout, code, sheet.edition, inserts), layout)


def _evened(count: int) -> int:
    return count - count % 2


def _layout(sheet: Sheet, paper: Paper, places: Sequence[Places]) -> Layout:
    problems = range(len(sheet.variants))
    areas = {f"work-{n + 1}": n for n in problems} | {"spare": None}
    return Layout(
        pages=len(places),
        width=paper.width,
        height=paper.height,
        qr=paper.qr,
        marks=paper.marks,
        mark_size=MARK_SIZE,
        answers=[
            AnswerBox(**dict(box), problem=problem, question=question.id)
            for problem in problems
            for n, question in enumerate(sheet.variants[problem].questions)
            for box in _boxes(places, f"answer-{problem + 1}-{letter(n)}")
        ],
        names=list(_boxes(places, "name")),
        working=[
            _down_to_foot(box, paper, problem)
            for name, problem in areas.items()
            for box in _boxes(places, name)
        ],
        problem_pages=[[box.page for box in _boxes(places, f"problem-{n + 1}")] for n in problems],
    )


def _boxes(places: Sequence[Places], name: str) -> Iterator[Box]:
    for page, on_page in enumerate(places, start=1):
        if name in on_page:
            x, y, width, height = on_page[name]
            yield Box(page=page, x=x, y=y, width=width, height=height)


def _down_to_foot(box: Box, paper: Paper, problem: int | None) -> WorkingBox:
    height = (paper.height - BOTTOM - box.y) // SQUARE * SQUARE
    return WorkingBox(
        page=box.page, x=box.x, y=box.y, width=box.width, height=height, problem=problem
    )
