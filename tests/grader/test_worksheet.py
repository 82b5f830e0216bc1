import io
import subprocess
import sys

import pikepdf
import pytest

from generator.language import speaking
from grader.pdf import render_pdf
from grader.worksheet import worksheets_pdf
from tests.support import ROOT
from tests.templates import cantilever, drawn, pdf_text, variant_of

pytestmark = pytest.mark.usefixtures("pdf_tools")

# v = -FL³/3EI = -12 · 27 / 60 000 m
FIXED = {
    "parameters__L": {"unit": "m", "value": 3},
    "parameters__F": {"unit": "kN", "value": 12},
    "parameters__EI": {"unit": "MNm^2", "value": 20},
}


def words(pdf):
    return " ".join(pdf_text(pdf).split())


@pytest.mark.parametrize(("paper", "size"), [("a4", [595, 842]), ("letter", [612, 792])])
def test_every_page_has_the_paper_size(paper, size):
    with pikepdf.open(
        io.BytesIO(worksheets_pdf([[variant_of("spring-frame")]], paper=paper))
    ) as pdf:
        assert {tuple(round(x) for x in page.MediaBox[2:]) for page in pdf.pages} == {tuple(size)}


def test_a_worksheet_has_the_problem_and_not_the_key():
    text = words(worksheets_pdf([[drawn(cantilever(**FIXED))]]))
    for part in "Name", "Cantilever", "12 kN", "Vertical displacement of B", "Working":
        assert part in text
    assert "5.4" not in text


def test_the_key_has_the_answer_and_its_range():
    with speaking("de"):
        text = words(worksheets_pdf([[drawn(cantilever(**FIXED))]], solutions=True))
    assert "−5,4 mm" in text
    assert "−5,454 bis −5,346" in text


def test_each_sheet_counts_its_own_pages():
    text = words(worksheets_pdf([drawn(cantilever(), seed)] for seed in (4, 5)))
    assert text.count("Page 1 of 1") == 2
    assert text.index("Variant 4") < text.index("Variant 5")


def test_authors_text_stays_text():
    variant = drawn(cantilever(title="<b>x</b> {{ 6*7 }}", statement="<img src=a.png> & more"))
    text = words(worksheets_pdf([[variant]]))
    assert "<b>x</b> {{ 6*7 }}" in text
    assert "<img src=a.png> & more" in text


def test_a_local_file_is_never_read(tmp_path):
    style = tmp_path / "extra.css"
    style.write_text("p::after { content: 'LEAKED' }")
    assert words(render_pdf(f'<link rel="stylesheet" href="{style.as_uri()}"><p>plain')) == "plain"


def test_without_pango_the_message_names_the_package_and_the_rest_works(tmp_path):
    without_libraries = (
        "import cffi\n"
        "def missing(*_): raise OSError('cannot load library')\n"
        "cffi.FFI.dlopen = missing\n"
        "from app.cli import main; main()"
    )

    def run(*arguments):
        command = [sys.executable, "-c", without_libraries, *arguments, "heated-truss", "--seed=1"]
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)

    failed = run("worksheet", "-o", tmp_path / "sheet.pdf")
    assert (failed.returncode, failed.stdout) == (1, "")
    assert "pango" in failed.stderr
    assert failed.stderr.count("\n") == 1
    assert run("generate").returncode == 0
