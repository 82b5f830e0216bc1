import io
import tracemalloc
import zipfile

import pikepdf
import pytest

from grader.paper.archive import zip_pdfs
from grader.paper.merging import merge_pdfs
from tests.grader.papers import page_texts, printed, rasterised


def test_merged_pages_look_as_they_did(tmp_path, pdf_tools):
    first, second = printed().pdf, printed("letter").pdf
    count = merge_pdfs(iter([first, second, first]), tmp_path / "all.pdf", "Prüfung (1)")
    whole = (tmp_path / "all.pdf").read_bytes()
    assert page_texts(whole) == page_texts(first) + page_texts(second) + page_texts(first)
    assert rasterised(whole, printed().layout.pages + 2, 60) == rasterised(second, 2, 60)
    with pikepdf.open(io.BytesIO(whole), attempt_recovery=False) as pdf:
        assert pdf.check_pdf_syntax() == []
        assert (len(pdf.pages), pdf.docinfo.Title) == (count, "Prüfung (1)")
    assert len(whole) < 1.25 * len(first + second)


def test_merging_keeps_no_document_that_it_has_written(tmp_path):
    def documents():
        for number in range(100):
            file, pdf = io.BytesIO(), pikepdf.new()
            pdf.add_blank_page().contents_add(b"%%%d" % number + b" " * 200_000)
            pdf.save(file, compress_streams=False)
            yield file.getvalue()

    tracemalloc.start()
    merge_pdfs(documents(), tmp_path / "all.pdf")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4e6 < 20e6 < (tmp_path / "all.pdf").stat().st_size


@pytest.mark.parametrize(
    ("labels", "names"),
    [
        (["Ada L", "ada l", "Ada L 2"], ["Ada-L", "ada-l-2", "Ada-L-2-2"]),
        (["../../x", "C:\\a\0b", "..", "con", "-rf"], ["x", "C-a-b", "sheet", "con_", "rf"]),
        (["王小明", "Zoe\u0308", "é" * 200], ["王小明", "Zoë", "é" * 60]),
    ],
)
def test_names_in_a_zip_are_safe_and_unique(labels, names):
    file = io.BytesIO()
    zip_pdfs(((label, label.encode()) for label in labels), file)
    with zipfile.ZipFile(file) as archive:
        assert archive.namelist() == [f"{name}.pdf" for name in names]
        assert [archive.read(name).decode() for name in archive.namelist()] == labels
