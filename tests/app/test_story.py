"""A course from its first link to the export, in the browser alone."""

import csv
import re
from datetime import timedelta
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from app.course.accounts import first_invitation
from app.paper.sheets import issue, printed_sittings
from tests.app.browsing import audit
from tests.app.campus import BEAM
from tests.grader.papers import rasterised

CLASS_LIST = "Kursliste\n\nNachname;Vorname;Matrikelnummer\nAbel;Ada;0042\nBöll;Ben;0043\n"


def go(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()
    audit(page)


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()
    audit(page)


def fill(page, fields):
    for label, text in fields.items():
        page.get_by_label(label).first.fill(str(text))


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("link", name=name, exact=True).click()
    return download.value.path()


def set_up_course(live, tmp_path):
    token = first_invitation(live.db, live.clock())
    live.db.commit()
    page = live.window(timezone_id="Europe/Berlin")
    page.goto(f"/invitation/{token}")
    audit(page)
    fill(page, {"Name": "Ida", "E-mail": "ida@example.org"})
    fill(page, dict.fromkeys(["New password", "The password again"], "a long password"))
    press(page, "Make my account")
    fill(page, {"Title": "Statics"})
    with page.expect_navigation():
        page.get_by_role("button", name="Start the course").dblclick(delay=5)
    assert page.url.endswith("/courses/1")
    go(page, "Import a class list")
    (tmp_path / "list.csv").write_text(CLASS_LIST, "cp1252")
    page.get_by_label("Class list").set_input_files(tmp_path / "list.csv")
    press(page, "Show the preview")
    press(page, "Store the list")
    go(page, "Slips with access codes")
    return page, page.locator(".slip .code").all_inner_texts()


def make_exam(live, page):
    go(page, "Templates")
    press(page, "Open the editor")
    page.get_by_label("Template (TOML)").fill(BEAM.replace("Ry:B", "Ry:Z"))
    expect(page.get_by_role("alert")).to_contain_text('no node "Z"')
    page.get_by_label("Template (TOML)").fill(BEAM)
    expect(page.locator("#sample .key")).to_contain_text("mrad")
    expect(page.locator("#check")).to_contain_text("No problems were found")
    press(page, "Save")
    go(page, "Homework and exams")
    go(page, "New exam")
    local = live.clock().astimezone(ZoneInfo("Europe/Berlin"))
    opens, closes = (f"{local + timedelta(days=days):%Y-%m-%d}T12:00" for days in (-1, 1))
    fill(page, {"Title": "Final", "Opens": opens, "Closes": closes})
    press(page, "Go on to the problems")
    page.get_by_text("my-beam").click()
    press(page, "Add the ticked problems")
    go(page, "Beam")
    fill(page, {"L, From": 4, "L, To": 4, "q, From": 10, "q, To": 10})
    press(page, "Save")
    press(page, "Publish")
    go(page, "Preview")


def sit(live, code):
    page = live.window()
    page.goto("/sign-in")
    audit(page)
    fill(page, {"Access code": code.lower()})
    press(page, "Sign in")
    go(page, "Final")
    press(page, "Start now")
    # qL/2 is 20 kN, and qL²/8 is 20 kNm, which this misses by 3 %.
    fill(page, {"Vertical reaction": "20000 N", "Bending moment": "20,6"})
    expect(page.get_by_role("status")).to_have_text("All answers are saved")
    press(page, "Review and hand in")
    press(page, "Hand in")
    expect(page.locator(".receipt")).to_contain_text(re.compile(r"\w{4}-\w{4}-\w{4}"))
    return page


def test_the_whole_story(live, tmp_path):
    page, codes = set_up_course(live, tmp_path)
    make_exam(live, page)
    student = sit(live, codes[0])

    go(page, "Gradebook")
    go(page, "Ada Abel")
    page.get_by_text("Override").nth(2).click()
    fill(page, {"c) Points": "0.5", "c) Comment": "Right idea."})
    press(page, "Save the marks")
    go(page, "Gradebook")
    go(page, "1 Beam")
    fill(page, {"M, Tolerance": 5})
    page.get_by_role("button", name="Preview the regrade").click()
    expect(page.get_by_role("row", name="Ada Abel")).to_contain_text("3.5 / 6")
    audit(page)
    page.get_by_role("button", name="Apply the regrade").click()
    expect(page.get_by_role("row", name="Ada Abel")).to_contain_text("3.5 / 6 3.5 handed in")
    with downloaded(page, "CSV").open(encoding="utf-8-sig") as file:
        rows = [(row["Student ID"], row["Total"]) for row in csv.DictReader(file)]
    assert rows == [("0042", "3.5"), ("0043", "")]
    page.get_by_text("Release the results").click()
    page.get_by_label("Release all the same").check()
    press(page, "Release now")
    for name in "Statistics", "Copy check", "Moodle", "Log", "Statics", "Gradebook", "Settings":
        go(page, name)
    for name in "Students", "Ben Böll", "Account":
        go(page, name)

    student.reload()
    audit(student)
    expect(student.locator("main")).to_contain_text(re.compile("3.5 of 6 points.*Right idea", re.S))
    go(student, "Worked solution")


def test_a_paper_exam_is_printed_scanned_and_entered_by_keyboard(live, tmp_path, pdf_tools):
    exam = live.open_course(["Ada Abel"]).exam(BEAM, "gerber-beam", is_on_paper=True)
    page = live.window_of(live.teacher, f"/assessments/{exam.id}/print")
    page.get_by_role("button", name="Make the PDF").click()
    expect(page.get_by_role("link", name="key.pdf")).to_be_visible()
    pdf = downloaded(page, "sheets.pdf").read_bytes()
    audit(page)
    go(page, "Mark paper")
    code = page.locator("tbody .code").inner_text()
    go(page, "Upload and sort scans")
    rasterised(pdf, 2, 150).rotate(180).save(tmp_path / "2.png")
    rasterised(pdf, 1, 20).save(tmp_path / "1.png")
    page.get_by_label("PDF, JPEG").set_input_files([tmp_path / "1.png", tmp_path / "2.png"])
    page.get_by_role("button", name="Upload").click()
    expect(page.get_by_role("heading", name="Missing pages")).to_be_visible()
    expect(page.get_by_role("progressbar")).to_have_count(0)
    audit(page)

    go(page, "Mark paper")
    page.get_by_label("Type or scan").press_sequentially(code.replace("-", "").lower() + "\n")
    expect(page.get_by_role("img", name="Scan of answer")).to_have_count(3)
    expect(page.get_by_label("Vertical reaction").first).to_be_focused()
    R, M = (
        re.search(r"[\d.]+", key)[0] for key in page.locator(".marker-key").all_inner_texts()[:2]
    )
    page.keyboard.type(f"{R}\n-{M}\n\n0.5\n1")
    expect(page.locator(".feedback").nth(1)).to_contain_text("Check the sign")
    expect(page.get_by_role("radio").first).to_be_checked()
    expect(page.locator(".feedback").nth(3)).not_to_be_empty()
    audit(page)
    total = page.locator(".total").inner_text()
    press(page, "Save, and on to the next sheet")
    expect(page.get_by_role("status")).to_contain_text(f"{code} is saved: {total}")
    expect(page.get_by_label("Type or scan")).to_be_focused()
    go(page, "Gradebook")
    expect(page.get_by_role("row", name="Ada Abel").get_by_role("cell").nth(1)).to_have_text("1.5")


def test_typing_an_owners_id_takes_no_other_students_sheet_on_the_way(live, pdf_tools):
    exam = live.open_course().exam("gerber-beam", is_on_paper=True)
    *_, spare = issue(live.db, exam, live.students, unnamed=1)
    live.db.commit()
    page = live.window_of(live.teacher, f"/sheets/{spare.id}")
    expect(page.get_by_label("Whose is it?")).to_be_focused()
    page.keyboard.type("0003\n", delay=150)
    expect(page.get_by_role("status")).to_have_text("All answers are saved")
    sheets = printed_sittings(live.fresh(), exam)
    assert [s.student and s.student.number for s in sheets] == ["0001", "0002", "0003", None]
    assert sheets[2] is spare
    page.locator(".diagram input").first.press("ArrowUp")
    expect(page.locator(".total")).to_contain_text("of 13 points")
