"""One student's marked exam."""

import base64
import io
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from markupsafe import Markup
from PIL import Image

from engine.errors import InvalidError
from generator.language import _, localized
from generator.questions.choice import ChoiceQuestion
from generator.questions.diagram import DiagramQuestion
from generator.questions.question import Question
from generator.text.markup import line_html
from generator.variant import Variant
from grader.diagram_rules import shape_names, span_name
from grader.kinds.diagram import DiagramKind
from grader.marks import Verdict
from grader.paper.documents import STYLE, document, shortened
from grader.paper.merging import merged
from grader.paper.sheet import Cover, Sheet
from grader.paper.solutions import solution_parts
from grader.pdf import render_pdf

_LONGEST_ANSWER = 400


@dataclass(frozen=True)
class MarkedQuestion:
    id: str
    typed: str  # as it was marked: for a choice the option's id, and for a diagram its JSON
    verdict: Verdict
    points: Decimal
    max_points: Decimal
    feedback: str = ""  # in authors' markup
    comment: str = ""
    is_dropped: bool = False


@dataclass(frozen=True)
class MarkedProblem:
    variant: Variant
    questions: Sequence[MarkedQuestion]
    working_points: Decimal = Decimal(0)
    max_working_points: Decimal = Decimal(0)
    comment: str = ""

    @property
    def points(self) -> Decimal:
        return sum((q.points for q in self.questions if not q.is_dropped), self.working_points)

    @property
    def max_points(self) -> Decimal:
        counted = (q.max_points for q in self.questions if not q.is_dropped)
        return sum(counted, self.max_working_points)


@dataclass(frozen=True)
class Feedback:
    cover: Cover | None
    name: str
    student_id: str
    code: str
    total: Decimal
    max_total: Decimal
    problems: Sequence[MarkedProblem]
    scans: Sequence[bytes] = ()  # JPEG, a page each
    with_solution: bool = False
    group: str = ""


def feedback_pdf(feedback: Feedback, paper: str = "a4") -> bytes:
    sheet = Sheet(
        feedback.code,
        [problem.variant for problem in feedback.problems],
        feedback.name,
        feedback.student_id,
        feedback.group,
        working_points=[problem.max_working_points for problem in feedback.problems],
    )
    html = document(
        "feedback.html",
        feedback.cover,
        paper,
        feedback=feedback,
        sheet=sheet,
        problems=sheet.problems(),
        scans=[_address(jpeg, number) for number, jpeg in enumerate(feedback.scans, start=1)],
        verdicts=_verdicts(),
        shown=_shown,
    )
    marks = render_pdf(html, STYLE)
    if not feedback.with_solution:
        return marks
    title = f"{_('Marked exam')} · {sheet.code}"
    return merged([marks, *solution_parts(sheet, feedback.cover, paper)], title)


def _verdicts() -> dict[Verdict, str]:
    return {
        "correct": _("correct"),
        "partial": _("partly correct"),
        "wrong": _("wrong"),
        "invalid": _("not readable"),
        "blank": _("no answer"),
    }


def _shown(question: Question, typed: str) -> str:
    if isinstance(question, ChoiceQuestion):
        for option in question.options:
            if option.id == typed:
                return line_html(localized(option.text))
    if isinstance(question, DiagramQuestion):
        rows = DiagramKind(question).entries(typed)
        if len(rows) == len(question.segments):
            names = map(span_name, question.segments)
            return Markup("<br>").join(map(_course, names, rows))
    return shortened(typed, _LONGEST_ANSWER)


def _course(name: str, row: dict[str, str]) -> str:
    start, end = (shortened(row[part], 30) or "–" for part in ("start", "end"))
    return f"{name}: {start} → {end}, {shape_names().get(row['shape'], '–')}"


def _address(jpeg: bytes, number: int) -> str:
    """WeasyPrint would leave out a broken picture without a word."""
    try:
        Image.open(io.BytesIO(jpeg), formats=["JPEG"]).load()
    except OSError:
        raise InvalidError(f"scanned page {number} is no readable JPEG.") from None
    return f"data:image/jpeg;base64,{base64.b64encode(jpeg).decode()}"
