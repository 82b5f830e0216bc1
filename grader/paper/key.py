"""The markers' key: a row for each sheet, with every answer and what else is accepted."""

from collections.abc import Iterable, Iterator
from decimal import ROUND_FLOOR, Context

from generator.language import _
from generator.questions.diagram import DiagramQuestion
from generator.questions.question import Question
from generator.text.numbers import number_text
from grader.kinds.lookup import kind_of
from grader.paper.documents import STYLE, document
from grader.paper.merging import merged
from grader.paper.sheet import Cover, Sheet
from grader.pdf import typeset

# WeasyPrint holds a whole document in memory, so the key is set in parts of so many answers.
_ANSWERS_AT_ONCE = 500


def marker_key(
    sheets: Iterable[Sheet], cover: Cover | None, paper: str = "a4", shows_seed: bool = False
) -> bytes:
    """`sheets` is read as the work goes on, so it may be a generator of any length."""
    return merged(_parts(iter(sheets), cover, paper, shows_seed), _("Key for markers"))


def _parts(
    sheets: Iterator[Sheet], cover: Cover | None, paper: str, shows_seed: bool
) -> Iterator[bytes]:
    """A part's last page is seldom full, so its rows are set again to begin the next part."""
    rows: list[Sheet] = []
    pages_before, is_last = 0, False
    while not is_last:
        is_last = not _top_up(rows, sheets)
        values = {"sheets": rows, "shows_seed": shows_seed, "first_page": pages_before + 1}
        html = document("marker-key.html", cover, paper, accepted=_accepted, **values)
        with typeset(html, STYLE) as pages:
            count = len(pages.places)
            starts = [
                next(page for page in range(count) if f"row-{n}" in pages.places[page])
                for n in range(len(rows))
            ]
            kept = count if is_last else starts[-1]
            pdf = pages.pdf(kept) if kept else None
        rows = [row for row, start in zip(rows, starts, strict=True) if start >= kept]
        pages_before += kept
        if pdf:
            yield pdf


def _top_up(rows: list[Sheet], sheets: Iterator[Sheet]) -> bool:
    """False once the sheets are used up."""
    answers = 0
    for sheet in sheets:
        rows.append(sheet)
        answers += 1 + sum(len(variant.questions) for variant in sheet.variants)
        if answers >= _ANSWERS_AT_ONCE:
            return True
    return False


def _accepted(question: Question) -> str:
    if not isinstance(question, DiagramQuestion):
        return kind_of(question).accepted()
    # As in the marking, a small value has a tolerance that follows from the diagram's peak.
    least = max(0.2 * question.rel_tol * question.peak, question.abs_tol)
    return _(
        "each value ± {percent} %, at least ± {least}",
        percent=number_text(100 * question.rel_tol),
        least=number_text(_rounded_down(least)),
    )


def _rounded_down(value: float) -> float:
    """So that whatever the key allows does pass."""
    return float(Context(prec=2, rounding=ROUND_FLOOR).create_decimal(f"{value:.12g}"))
