"""An exam on paper, from the printer back to the gradebook."""

import io
import re
import zipfile
from datetime import timedelta
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageDraw
from sqlalchemy import select

from app.course.drawing import tasks_of
from app.paper.scans import sorting_of
from app.paper.sheets import layouts_of, printed_sittings
from app.storage.tables.jobs import File
from generator.variant import Variant
from tests.app.campus import BEAM, MORNING, beam_keys, on_sqlite, text_of
from tests.grader.papers import page_texts, rasterised, saved, scanned

pytestmark = pytest.mark.usefixtures("pdf_tools")


class Papers:
    def __init__(self, campus, exam=None, **fields):
        self.campus, self.teacher = campus, campus.teacher
        self.exam = exam or campus.exam(is_on_paper=True, aids="A calculator")
        self.address = f"/assessments/{self.exam.id}"
        self.print(**fields)

    def print(self, **fields):
        self.teacher.post(f"{self.address}/print", {"named": "all", "paper": "a4", **fields})
        self.campus.work()
        self.sittings = printed_sittings(self.campus.fresh(), self.exam)

    def file(self, name, page="print"):
        links = self.teacher.get(f"{self.address}/{page}").text
        return self.teacher.get(re.search(rf'"(/files/\d+)">{name}<', links)[1]).data

    def task(self, number):
        return tasks_of(self.campus.db, self.sittings[number])[0]

    def keys(self, number):
        return beam_keys(Variant.from_json(self.task(number).variant))

    def enter(self, number, fields=None, **answers):
        self.campus.fresh()
        sitting = self.sittings[number]
        typed = {f"{self.task(number).id}/{name}": text for name, text in answers.items()}
        owner = {"student": sitting.student_id or ""}
        return self.teacher.fill(f"/sheets/{sitting.id}", owner | typed | (fields or {}))

    def upload(self, *files):
        named = [(io.BytesIO(content), f"scan-{n}") for n, content in enumerate(files)]
        reply = self.teacher.post(f"{self.address}/scans", files=named)
        self.campus.work()
        return reply

    def sorting(self):
        return sorting_of(self.campus.fresh(), self.exam)


def test_sheet_key_and_online_view_show_the_same_stored_variant(campus):
    papers = Papers(campus, campus.exam(aids="A calculator"), unnamed="1")
    pages = page_texts(papers.file("sheets.pdf"))
    assert len(pages) == 4 * 2
    assert all(text in pages[0] for text in ("Statics", "February 15, 2027", "60", "A calculator"))
    key = " ".join(page_texts(papers.file("key.pdf")))
    for number, sitting in enumerate(papers.sittings[:3]):
        desk = campus.student(number).start(papers.exam)
        givens = desk.variants[0].givens
        cover, problem = pages[2 * number : 2 * number + 2]
        assert all(sitting.sheet_code in p and sitting.student.name in p for p in (cover, problem))
        assert f"L = {givens['L'].value:g} m; q = {givens['q'].value:g} kN/m" in problem
        row = re.findall(r"[\d.]+", key.partition(sitting.sheet_code)[2])[:30]
        assert any(float(x) == pytest.approx(desk.keys()["phi"], rel=1e-3) for x in row if x != ".")
        assert str(desk.variants[0].seed) not in cover + problem + key
    names = zipfile.ZipFile(io.BytesIO(papers.file("sheets.zip"))).namelist()
    assert names[1] == f"Ben-Böll-0002-{papers.sittings[1].sheet_code}.pdf"
    assert len(campus.db.scalars(select(File)).all()) == 3


@on_sqlite
def test_a_reprint_keeps_named_sheets_and_makes_new_unnamed_ones(campus):
    papers = Papers(campus, unnamed="1")
    before = [(s.sheet_code, papers.keys(n)) for n, s in enumerate(papers.sittings)]
    papers.print(unnamed="1", paper="letter")
    assert [(s.sheet_code, papers.keys(n)) for n, s in enumerate(papers.sittings)][:4] == before
    assert before[3][0] not in " ".join(page_texts(papers.file("sheets.pdf")))
    heights = [round(each.height) for each in layouts_of(campus.db, papers.sittings[0]).values()]
    assert heights == [279, 297]


@on_sqlite
def test_groups_share_their_variant_and_get_one_solution_each(campus):
    papers = Papers(campus, campus.exam(groups=2, is_on_paper=True), named="none", unnamed="4")
    assert [sitting.group for sitting in papers.sittings] == list("ABAB")
    assert papers.keys(0) == papers.keys(2) != papers.keys(1)
    assert len({sitting.sheet_code for sitting in papers.sittings}) == 4
    campus.teacher.post(f"{papers.address}/print/solutions", paper="a4")
    campus.work()
    assert zipfile.ZipFile(io.BytesIO(papers.file("solutions.zip"))).namelist() == [
        "A.pdf",
        "B.pdf",
    ]


@on_sqlite
def test_a_trial_print_can_be_withdrawn_only_before_the_exam(campus):
    tomorrow = MORNING + timedelta(days=1)
    papers = Papers(campus, campus.exam(opens_at=tomorrow, closes_at=tomorrow + timedelta(hours=1)))
    pick, withdraw = f"{papers.address}/pick", f"{papers.address}/print/withdraw"
    assert "sheets are printed" in text_of(campus.teacher.post(pick, template="heated-truss"))
    campus.clock.advance(days=1)
    assert "They stay valid" in text_of(campus.teacher.post(withdraw))
    campus.clock.advance(days=-1)
    campus.teacher.post(withdraw)
    assert "Saved." in text_of(campus.teacher.post(pick, template="heated-truss"))


def test_a_marker_finds_a_sheet_and_its_answers_are_marked_at_once(campus):
    papers = Papers(campus, campus.exam("stepped-bar-misfit", is_on_paper=True))
    sitting, task = papers.sittings[1], papers.task(1)
    found = campus.teacher.get(f"{papers.address}/sheets?code={sitting.sheet_code.lower()}")
    assert found.request.path == f"/sheets/{sitting.id}"
    variant = Variant.from_json(task.variant)
    N = -variant.questions[0].answer
    sigma = 10 * N / variant.givens["A1"].value  # kN/cm² -> N/mm²
    reply = papers.enter(1, {f"points/{task.id}/": "1.5"}, N=f"{N:.5g}", sigma_AB=f"{sigma:.5g}")
    assert "is saved: 2.5 of 7 points" in text_of(reply)
    page = campus.teacher.read(found.request.path)
    assert "follows correctly from your answer to a)" in page
    assert re.search("Not correct. (Check the sign|It looks as if)", page)
    assert campus.points(papers.exam) == [None, 2.5, None]


@on_sqlite
def test_a_slip_in_one_field_loses_no_answer_and_a_correction_is_logged(campus):
    papers = Papers(campus)
    reply = papers.enter(0, {f"points/{papers.task(0).id}/": "99"}, R="1", M=papers.keys(0)["M"])
    assert "Give 0 to 6 points" in text_of(reply)
    assert campus.points(papers.exam)[0] == 2
    papers.enter(0, R="2")
    assert "R: the answer 1 was replaced by 2" in campus.teacher.read(f"{papers.address}/log")


def test_a_spare_sheet_counts_once_it_is_given_to_a_student(campus):
    papers, ada = Papers(campus, unnamed="1"), campus.students[0]
    papers.enter(3, phi=papers.keys(3)["phi"])
    assert "belong to no student yet" in campus.teacher.read(f"{papers.address}/gradebook")
    papers.enter(3, {"student": ada.id})
    assert campus.points(papers.exam) == [3, None, None]
    assert "Ada Abel has answers or scans" in text_of(papers.enter(1, {"student": ada.id}))


def test_a_spare_sheet_replaces_work_in_the_browser_and_that_can_be_undone(campus):
    papers, ada = Papers(campus, campus.exam(), named="none", unnamed="1"), campus.students[0]
    desk = campus.student().start(papers.exam)
    desk.save(R=desk.keys()["R"])
    campus.clock.advance(hours=3)
    assert campus.points(papers.exam)[0] == 1
    papers.enter(0, {"student": ada.id, "replaces": "on"}, phi=papers.keys(0)["phi"])
    assert campus.points(papers.exam)[0] == 3
    assert "replaced; was: Ada Abel" in campus.teacher.read(f"{papers.address}/sheets")
    assert "belong to no student" not in campus.teacher.read(f"{papers.address}/gradebook")
    campus.teacher.fill(f"/sheets/{desk.sitting.id}", student=ada.id, replaces="on")
    assert campus.points(papers.exam)[0] == 1
    campus.teacher.post(f"/students/{ada.id}/delete", confirmation=ada.number)
    assert printed_sittings(campus.fresh(), papers.exam) == []


@on_sqlite
def test_an_untouched_form_hands_nothing_in_and_an_entry_can_be_cleared(campus):
    papers = Papers(campus)
    papers.enter(0)
    papers.enter(1, {"is_blank": "on"})
    papers.enter(2, {f"points/{papers.task(2).id}/": "1"}, M=papers.keys(2)["M"])
    assert campus.points(papers.exam) == [None, 0, 3]
    campus.teacher.post(f"/sheets/{papers.sittings[2].id}/clear")
    assert campus.points(papers.exam) == [None, 0, None]
    assert f"the answer {papers.keys(2)['M']}" in campus.teacher.read(f"{papers.address}/log")


@on_sqlite
def test_a_sheet_is_not_entered_while_its_student_works_online(campus):
    papers = Papers(campus, campus.exam())
    desk = campus.student().start(papers.exam)
    desk.save(R=desk.keys()["R"])
    assert "still working" in text_of(papers.enter(0, M=desk.keys()["M"]))
    desk.hand_in()
    papers.enter(0, M=desk.keys()["M"])
    assert campus.points(papers.exam)[0] == 3


def blotted(papers, pdf, number, question):
    """The sheet's second page at 150 dpi, with one answer box inked."""
    (layout,) = layouts_of(papers.campus.db, papers.sittings[number]).values()
    box, image = layout.answer(0, question), rasterised(pdf, 2 * number + 2, 150)
    corners = np.array([box.corners[0], box.corners[2]]) * 150 / 25.4
    ImageDraw.Draw(image).rectangle(corners.ravel().tolist(), fill=0)
    return image


def darkest_cutout(papers, number):
    """Which of the entry form's answers has the ink beside it."""
    page = papers.teacher.get(f"/sheets/{papers.sittings[number].id}").text
    pattern = (
        r'answer (\w)" width="[\d.]+" viewBox="([^"]*)">\s*<image href="([^"]*)" width="([\d.]+)"'
    )
    levels = {}
    for letter, box, address, width in re.findall(pattern, page):
        image = Image.open(io.BytesIO(papers.teacher.get(address).data)).convert("L")
        x, y, w, h = (float(value) * image.width / float(width) for value in box.split())
        levels[letter] = np.asarray(
            image.crop((x + w / 5, y + h / 3, x + w * 0.8, y + h * 2 / 3))
        ).mean()
    assert len(levels) == 3
    return [letter for letter, level in levels.items() if level < 80]


def test_a_shuffled_and_degraded_stack_is_sorted_and_no_page_is_dropped(campus):
    papers = Papers(campus)
    pdf = papers.file("sheets.pdf")
    torn = blotted(papers, pdf, 2, "R")
    qr = next(iter(layouts_of(campus.db, papers.sittings[2]).values())).qr
    ImageDraw.Draw(torn).rectangle(
        [c * 150 / 25.4 for c in (*qr.corners[0], *qr.corners[2])], fill=255
    )
    first, *rest = [
        scanned(blotted(papers, pdf, 1, "phi"), turn=182, noise=8),
        scanned(rasterised(pdf, 1, 150), turn=-3, jpeg=40),
        scanned(torn, turn=179),
        scanned(blotted(papers, pdf, 0, "M"), turn=90, bits=1),
        rasterised(pdf, 5, 150),
    ]
    stack = saved(first, "PDF", save_all=True, append_images=rest, resolution=150)
    assert "uploaded: 6" in text_of(papers.upload(stack, saved(rasterised(pdf, 1, 150), "PNG")))

    stacks, (loose,), _ = papers.sorting()
    found = [([scan.page for scan in s.scans], s.missing, list(s.doubled)) for s in stacks]
    assert found == [([1, 2, 1], [], [1]), ([2], [1], []), ([1], [2], [])]
    page = campus.teacher.read(f"{papers.address}/scans")
    assert all(
        text in page for text in ("Page 3 of scan-0. No QR code", "missing: 2", "came twice")
    )

    campus.teacher.post(f"/scans/{loose.id}/assign", code=papers.sittings[2].sheet_code, page="2")
    campus.teacher.post(f"/scans/{stacks[0].doubled[1][1].id}/set-aside", is_set_aside="1")
    stacks, loose, set_aside = papers.sorting()
    assert ([(s.missing, s.doubled) for s in stacks], loose) == (
        [([], {}), ([1], {}), ([], {})],
        [],
    )
    assert len(set_aside) == 1
    assert [darkest_cutout(papers, number) for number in range(3)] == [["b"], ["c"], ["a"]]


@on_sqlite
def test_a_page_of_another_exam_is_listed_and_a_bad_file_is_refused(campus):
    other, papers = Papers(campus), Papers(campus)
    page = saved(rasterised(other.file("sheets.pdf"), 2, 150), "JPEG")
    assert "scan-1: this is no PDF" in text_of(papers.upload(page, b"a letter"))
    papers.upload(page)
    (loose,) = papers.sorting().unsorted
    assert "not of a valid sheet of this exam" in campus.teacher.read(f"{papers.address}/scans")
    reply = campus.teacher.post(f"/scans/{loose.id}/assign", code=other.sittings[0].sheet_code)
    assert "No sheet of this exam" in text_of(reply)


@on_sqlite
def test_a_student_gets_the_marked_feedback_only_after_the_release(campus):
    papers = Papers(campus)
    papers.upload(saved(rasterised(papers.file("sheets.pdf"), 2, 150), "JPEG"))
    working = {
        f"points/{papers.task(0).id}/": "0.5",
        f"comment/{papers.task(0).id}/": "Neat sketch",
    }
    papers.enter(0, working, M=f"{papers.keys(0)['M']:.4g}", phi=f"{-papers.keys(0)['phi']:.4g}")
    student, address = campus.student(), f"/sittings/{papers.sittings[0].id}/feedback"
    assert student.post(address).status_code == 404
    assert "2.5" not in student.read(f"/my/{papers.exam.id}")
    campus.teacher.post(f"{papers.address}/release", is_released="1")
    student.post(address)
    campus.teacher.post(f"{papers.address}/print/feedback", paper="a4")
    campus.work()
    for pdf in student.get(f"{address}.pdf").data, papers.file("feedback.pdf"):
        text = " ".join(page_texts(pdf))
        assert all(
            part in text for part in ("Ada Abel", "2.5 / 6", "Neat sketch", "Check the sign")
        )
        assert b"/DCTDecode" in pdf
    campus.clock.advance(minutes=1)
    papers.enter(0, R="1")
    assert "out of date" in student.read(f"{address}.pdf")


@on_sqlite
def test_the_moodle_button_exports_with_the_exams_points_and_other_seeds(campus):
    exam = campus.exam(BEAM, "two-bar-bracket")
    campus.teacher.fill(f"/problems/{exam.problems[0].id}", {"points/R": "7", "dropped/M": "on"})
    campus.teacher.post(f"/assessments/{exam.id}/moodle", count="2")
    campus.work()
    page = campus.teacher.get(f"/assessments/{exam.id}/moodle")
    assert "formula" in text_of(page)
    quiz = ElementTree.fromstring(campus.teacher.get(re.search(r"/files/\d+", page.text)[0]).data)
    texts = [q.findtext("questiontext/text") for q in quiz if q.get("type") == "cloze"]
    assert [re.findall(r"\{(\d+):NUMERICAL", text) for text in texts[:2]] == [["7", "3"]] * 2
