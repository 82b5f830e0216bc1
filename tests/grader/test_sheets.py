import io
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pikepdf
import pytest
import sympy
import zxingcpp

from engine.errors import InvalidError
from generator.language import speaking
from grader.paper.formulas import formula_sheet
from grader.paper.layout import Layout
from grader.paper.printing import print_sheet
from grader.paper.sheet import Cover, Sheet
from tests.grader.papers import CODE, SEED, exam_sheet, page_texts, printed, rasterised
from tests.templates import cantilever, drawn

pytestmark = pytest.mark.usefixtures("pdf_tools")


def test_the_cover_has_the_facts_and_the_points():
    cover = page_texts(printed().pdf)[0]
    for part in "Statics <I> & II", "Final exam", "Date 1 July", "90 minutes", "A calculator":
        assert part in cover
    assert "Use a pen." in cover
    assert "1 Gerber beam 13 2.5 15.5 2 Rigid lever on a bar 8 0 8 Total 23.5" in cover


def test_every_page_says_whose_it_is_and_which():
    pdf, layout = printed()
    texts = page_texts(pdf)
    assert len(texts) == layout.pages == len(layout.names)
    for number, text in enumerate(texts, start=1):
        for part in "Name", "Student ID", CODE, "Group B", f"Page {number} of {len(texts)}":
            assert part in text
        (found,) = zxingcpp.read_barcodes(rasterised(pdf, number, 120))
        assert found.text == f"LC1K7QM4XP3P{number}N{len(texts)}E3"


def test_the_seed_is_nowhere_in_the_file():
    unpacked = io.BytesIO()
    with pikepdf.open(io.BytesIO(printed().pdf)) as pdf:
        pdf.save(unpacked, qdf=True)
    assert str(SEED).encode() not in unpacked.getvalue()
    assert str(SEED) not in "".join(page_texts(printed().pdf)).replace(" ", "")


@pytest.mark.parametrize(("cover", "is_padded"), [(None, True), (Cover(), False)])
def test_the_count_of_pages_is_even(cover, is_padded):
    pdf, layout = print_sheet(Sheet(CODE, [drawn(cantilever())]), cover)
    _, last = page_texts(pdf)
    assert "Page 2 of 2" in last
    assert ("More room for working" in last) == is_padded
    assert [box.problem for box in layout.working] == ([0, None] if is_padded else [0])


@pytest.mark.parametrize(("paper", "size"), [("a4", (210, 297)), ("letter", (215.9, 279.4))])
def test_nothing_is_printed_within_8_mm_of_the_edge(paper, size):
    pdf, layout = printed(paper)
    assert (layout.width, layout.height) == size
    for page in range(1, layout.pages + 1):
        ink = np.asarray(rasterised(pdf, page, 4 * 25.4)) < 250
        assert ink.shape[::-1] == pytest.approx((4 * size[0], 4 * size[1]), abs=1.5)
        assert ink.sum() == ink[32:-32, 32:-32].sum() > 0


def test_the_layout_has_every_question_and_survives_storage():
    layout = printed().layout
    asked = [(n, q.id) for n, v in enumerate(exam_sheet().variants) for q in v.questions]
    assert [(box.problem, box.question) for box in layout.answers] == asked
    assert all(box.page in layout.problem_pages[box.problem] for box in layout.answers)
    assert Layout.model_validate_json(layout.model_dump_json()) == layout


def test_a_long_problem_keeps_its_figure_and_runs_on_with_its_questions():
    questions = [{"id": f"v{n}", "ask": "v:B", "unit": "mm"} for n in range(12)]
    variant = drawn(cantilever(statement="A long story. " * 150 + "The end.", questions=questions))
    pdf, layout = print_sheet(Sheet(CODE, [variant]), None, "letter")
    first, second = page_texts(pdf)
    assert all(part in first for part in ("Cantilever", "Reactions are positive", "The end."))
    assert "l) Vertical displacement" in second
    assert [layout.answer(0, name).page for name in ("v0", "v11")] == [1, 2]


@pytest.mark.parametrize("name", ["<b>Zoë</b> & {{ 6*7 }}", "Анна Παππά", "Wolfeschlegel " * 14])
def test_a_name_stays_text_and_keeps_to_its_place(name):
    sheet = Sheet(CODE, [drawn(cantilever())], name, "007")
    pdf, _ = print_sheet(sheet, None)
    assert all(name[:27] in text and "007" in text for text in page_texts(pdf))
    below_the_head = np.asarray(rasterised(pdf, 2, 4 * 25.4))[4 * 28 : 4 * 32]
    assert below_the_head.min() == 255


def test_a_question_may_be_worth_nothing():
    variant = drawn(cantilever())
    free = variant.questions[0].model_copy(update={"points": Decimal(0)})
    pdf, _ = print_sheet(Sheet(CODE, [variant.model_copy(update={"questions": [free]})]), Cover())
    assert "1 Cantilever 0 Total 0" in page_texts(pdf)[0]


@pytest.mark.parametrize("change", [{"code": "K7QM-4XP2"}, {"edition": -1}])
def test_no_sheet_is_printed_that_could_not_be_read_back(change):
    with pytest.raises(InvalidError):
        print_sheet(replace(exam_sheet(), **change), None)


def test_the_formula_sheet_is_one_numbered_page():
    with speaking("de"):
        pdf, _ = print_sheet(Sheet(CODE, [drawn(cantilever())]), None, "letter", formulas=True)
    first, second = page_texts(pdf)
    for part in "Seite 1 von 2", "Formelblatt", "120", "Balken mit Gelenk in B":
        assert part in first
    assert "Gesucht" in second


def test_the_fixed_end_moments_are_the_textbooks():
    L, a, q, F, M0, EI, alpha, dT, h, s = sympy.symbols("L a q F M0 EI alpha_T dT h s")
    b, thermal = L - a, EI * alpha * dT / h
    clamped = {
        "uniform": (q * L**2 / 12, -q * L**2 / 12),
        "rising": (q * L**2 / 30, -q * L**2 / 20),
        "falling": (q * L**2 / 20, -q * L**2 / 30),
        "middle": (F * L / 8, -F * L / 8),
        "force": (F * a * b**2 / L**2, -F * a**2 * b / L**2),
        "moment": (M0 * b * (2 * a - b) / L**2, M0 * a * (2 * b - a) / L**2),
        "gradient": (thermal, -thermal),
        "settlement": (6 * EI * s / L**2, 6 * EI * s / L**2),
    }
    assert list(formula_sheet().moments) == list(clamped)
    for name, (near, far) in clamped.items():
        # Releasing B carries half of its moment over to A.
        expected = sympy.Matrix([near, far, near - far / 2])
        assert (sympy.Matrix(formula_sheet().moments[name]) - expected).expand().is_zero_matrix


def test_the_element_matrices_are_the_textbooks():
    L, EA, EI = sympy.symbols("L EA EI")
    beam = [
        [12, 6 * L, -12, 6 * L],
        [6 * L, 4 * L**2, -6 * L, 2 * L**2],
        [-12, -6 * L, 12, -6 * L],
        [6 * L, 2 * L**2, -6 * L, 4 * L**2],
    ]
    hinged = [[1, L, -1], [L, L**2, -L], [-1, -L, 1]]
    sheet = formula_sheet()
    assert sympy.Matrix(sheet.bar.entries) == EA / L * sympy.Matrix([[1, -1], [-1, 1]])
    assert sympy.Matrix(sheet.beam.entries) == EI / L**3 * sympy.Matrix(beam)
    assert sympy.Matrix(sheet.hinged_beam.entries) == 3 * EI / L**3 * sympy.Matrix(hinged)
