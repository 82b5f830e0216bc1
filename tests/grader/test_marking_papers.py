"""The markers' key, the solutions and the feedback."""

import io
import json
import re
from dataclasses import replace
from decimal import Decimal

import pikepdf
import pytest
from PIL import Image

from engine.errors import InvalidError
from grader.marking import Marker
from grader.paper import key
from grader.paper.codes import derived_code
from grader.paper.feedback import Feedback, MarkedProblem, MarkedQuestion, feedback_pdf
from grader.paper.sheet import Sheet
from grader.paper.solutions import solution_pdf
from tests.grader.papers import CODE, COVER, SEED, exam_sheet, page_texts, saved
from tests.grader.test_worksheet import FIXED, words
from tests.templates import cantilever, drawn

pytestmark = pytest.mark.usefixtures("pdf_tools")


@pytest.fixture(scope="module")
def sheet():
    return Sheet(CODE, [drawn(cantilever(**FIXED), SEED)], "Ada <L>", "007", "C")


def test_the_key_has_each_answer_with_its_range(sheet):
    text = words(key.marker_key([sheet], COVER))
    for part in CODE, "Ada <L>", "Group C", "1a) −5.4 mm", "−5.454 to −5.346":
        assert part in text
    assert str(SEED) not in text


def test_what_the_key_allows_in_a_diagram_passes():
    variant = exam_sheet().variants[0]
    question = variant.questions[-1]
    allowed = re.findall(r"± 1 %, at least ± ([\d.]+)", words(key.marker_key([exam_sheet()], None)))

    def off(value):
        return value + max(0.01 * abs(value), float(allowed[-1]))

    rows = [{"start": off(c.start), "end": off(c.end), "shape": c.shape} for c in question.answer]
    assert Marker(variant).grade({question.id: json.dumps(rows)}).marks[-1].verdict == "correct"


def test_a_key_in_parts_has_every_sheet_once_on_full_pages_numbered_through(sheet, monkeypatch):
    monkeypatch.setattr(key, "_ANSWERS_AT_ONCE", 24)
    codes = [derived_code(n) for n in range(40)]
    pages = page_texts(key.marker_key((replace(sheet, code=code) for code in codes), None))
    rows = [re.findall(r"\b\w{4}-\w{4}\b", page) for page in pages]
    assert [code for page in rows for code in page] == codes
    assert len({len(page) for page in rows[:-1]}) == 1
    assert [page.rpartition("Page ")[2] for page in pages] == ["1", "2", "3"]


def test_the_solution_is_labelled_without_the_seed(sheet):
    pages = page_texts(solution_pdf(sheet, COVER))
    assert "−5.454 to −5.346" in pages[0]
    for page in pages:
        assert all(part in page for part in (CODE, "Ada <L>", "Group C"))
        assert str(SEED) not in page


def feedback_on(variant, *questions, **fields):
    problem = MarkedProblem(variant, questions, Decimal("1.5"), Decimal(2), "No <sketch>.")
    return Feedback(COVER, "Ada", "007", CODE, Decimal("2.5"), Decimal(7), [problem], **fields)


def test_feedback_shows_each_kind_of_answer_with_its_marks():
    variant = exam_sheet().variants[0]
    choice, first, second, *_, diagram = variant.questions
    drawing = json.dumps([{"start": "<7>", "end": "", "shape": "linear"}] * len(diagram.segments))
    zero, one = Decimal(0), Decimal(1)
    feedback = feedback_on(
        variant,
        MarkedQuestion(choice.id, choice.options[1].id, "correct", one, one, "Correct."),
        MarkedQuestion(first.id, "<i>12", "wrong", zero, one, "Check the sign.", "See & learn"),
        MarkedQuestion(second.id, "34", "correct", one, one, is_dropped=True),
        MarkedQuestion(diagram.id, drawing, "invalid", zero, Decimal(3)),
    )
    text = words(feedback_pdf(feedback))
    for part in (
        "1 Gerber beam 2.5 / 7 Total 2.5 / 7",
        "statically indeterminate correct 1 / 1",
        "<i>12 wrong 0 / 1 Check the sign. Marker’s comment: See & learn",
        "34 not counted –",
        "<7> → –, linear",
        "Written working 1.5 / 2 Marker’s comment: No <sketch>.",
    ):
        assert part.replace(" ", "") in text.replace(" ", "")
    assert "Accepted" not in text


def test_feedback_can_carry_the_solution_and_the_scans(sheet):
    scans = [saved(Image.new("L", size, 200), "JPEG") for size in ((827, 1169), (1169, 827))]
    pdf = feedback_pdf(feedback_on(sheet.variants[0], scans=scans, with_solution=True), "letter")
    assert "−5.454 to −5.346" in words(pdf)
    with pikepdf.open(io.BytesIO(pdf)) as document:
        kept = [image.read_raw_bytes() for image in document.pages[2].get_images().values()]
        assert set(kept) >= {scans[-1]}
    with pytest.raises(InvalidError, match="scanned page 2"):
        feedback_pdf(feedback_on(sheet.variants[0], scans=[scans[0], scans[1][:900]]))
