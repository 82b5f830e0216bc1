"""Overrides, regrading and exports."""

import csv
import io
import re
from decimal import Decimal

import openpyxl
import pytest

from tests.app.campus import on_sqlite, text_of


@pytest.fixture
def written(campus):
    """Ada is right, Ben is 3 % off in M and phi, and Cem has only R."""
    exam = campus.exam()
    campus.desks = [campus.student(number).start(exam) for number in range(3)]
    for desk, factors in zip(campus.desks, [(1, 1, 1), (1, 1.03, 0.97), (1,)], strict=True):
        desk.save(
            **{name: x * f for (name, x), f in zip(desk.keys().items(), factors, strict=False)}
        )
        desk.hand_in()
    assert campus.points(exam) == [6, 1, 1]
    return exam


def override(campus, exam, number, question, points, comment="Well argued."):
    place = f"{campus.desks[number].tasks[0].id}/{question}"
    address = f"/assessments/{exam.id}/students/{campus.students[number].id}"
    return campus.teacher.fill(address, {f"points/{place}": points, f"comment/{place}": comment})


def previewed(campus, exam, fields):
    address = campus.teacher.fill(f"/problems/{exam.problems[0].id}", fields).request.path
    campus.work()
    return address


def test_a_students_answers_stand_beside_the_key(campus, written):
    key = campus.desks[1].keys()["M"]
    page = campus.teacher.read(f"/assessments/{written.id}/students/{campus.students[1].id}")
    found = re.search(rf"0 / 2 Answer given {key * 1.03} Key ([\d.]+) kNm", page)
    assert float(found[1]) == pytest.approx(key, rel=1e-3)


def test_an_override_counts_is_shown_to_the_student_and_can_be_removed(campus, written):
    override(campus, written, 1, "M", "1,5")
    assert campus.points(written) == [6, 2.5, 1]
    campus.teacher.post(f"/assessments/{written.id}/release", is_released="1")
    assert "Well argued." in campus.desks[1].visitor.read(campus.desks[1].page)
    override(campus, written, 1, "M", "")
    assert campus.points(written) == [6, 1, 1]
    log = campus.teacher.read(f"/assessments/{written.id}/log")
    assert "Ida · Exam · Ben Böll Beam, M: 0 → 1.5 points. Well argued." in log
    assert "Beam, M: 1.5 → 0 points. The override was removed." in log


@on_sqlite
def test_a_bad_override_is_refused_and_its_comment_kept(campus, written):
    cases = [
        ("3", "Long thought", "Give 0 to 2"),
        ("x", "Long thought", "number"),
        ("1", "", "why"),
    ]
    for points, comment, message in cases:
        reply = override(campus, written, 1, "M", points, comment)
        assert message in text_of(reply)
        assert f'value="{comment}"' in reply.text
    assert campus.points(written) == [6, 1, 1]


def test_a_regrade_is_previewed_applied_and_logged_and_overrides_survive(campus, written):
    override(campus, written, 1, "phi", "0.5")
    address = previewed(campus, written, {"rel_tol/M": "5", "rel_tol/phi": "5"})
    page = campus.teacher.read(address)
    assert "whose points change: 1" in page
    assert "Ben Böll overridden 0002 1.5 / 6 3.5 / 6 +2" in page
    assert campus.points(written) == [6, 1.5, 1]
    assert "being marked" in text_of(campus.teacher.post(address))
    assert campus.points(written) == [6, 3.5, 1]
    log = campus.teacher.read(f"/assessments/{written.id}/log")
    assert "M, Tolerance: 1 % → 5 %" in log
    assert "Ben Böll Beam was marked again: 1.5 → 3.5 points." in log


def test_a_dropped_question_counts_for_nobody_until_it_is_taken_back(campus, written):
    override(campus, written, 1, "phi", "2")
    campus.teacher.post(previewed(campus, written, {"dropped/phi": "on"}))
    assert "Ada Abel 3 / 3" in campus.teacher.read(f"/assessments/{written.id}/gradebook")
    assert campus.points(written) == [3, 1, 1]
    campus.teacher.post(previewed(campus, written, {"dropped/phi": ""}))
    assert campus.points(written) == [6, 3, 1]


def test_points_for_working_fill_up_a_problem_or_their_own_share(campus, written):
    for number in 0, 2:
        override(campus, written, number, "", "2.5", "")
    assert campus.points(written) == [6, 1, 3.5]
    rows = campus.teacher.get(f"/assessments/{written.id}/gradebook.csv").text.splitlines()
    assert rows[1].endswith(",6,6,6,1,2,3,0")
    campus.teacher.post(previewed(campus, written, {"working": "2"}))
    assert campus.points(written) == [8, 1, 3]


def test_the_exports_have_the_pages_totals_and_text_stays_text(campus, written):
    campus.teacher.fill(f"/students/{campus.students[0].id}", name="=1+1 Abel")
    override(campus, written, 1, "M", "0.125")
    address = f"/assessments/{written.id}/gradebook"
    shown = re.findall(r"<b>([\d.]+)</b> / 6", campus.teacher.get(address).text)
    assert shown == ["6", "1.125", "1"]
    for each in address, f"/courses/{campus.course.id}/gradebook":
        text = campus.teacher.get(f"{each}.csv").data.decode("utf-8-sig")
        rows = list(csv.DictReader(io.StringIO(text)))
        assert [row["Total"] for row in rows] == shown
        assert (rows[0]["Student ID"], rows[0]["Name"]) == ("0001", "'=1+1 Abel")
        sheet = openpyxl.load_workbook(io.BytesIO(campus.teacher.get(f"{each}.xlsx").data)).active
        columns = {column[0].value: column[1:] for column in sheet.columns}
        assert [Decimal(str(cell.value)) for cell in columns["Total"]] == list(map(Decimal, shown))
        firsts = columns["Name"][0], columns["Student ID"][0]
        assert [(cell.value, cell.data_type) for cell in firsts] == [
            ("=1+1 Abel", "s"),
            ("0001", "s"),
        ]
    assert ";1,125;6;" in campus.teacher.get(f"{address}.csv?lang=de").text


def test_what_is_not_marked_yet_has_no_total_rather_than_zero(campus):
    exam = campus.exam()
    desk = campus.student().start(exam)
    desk.save(R=desk.keys()["R"])
    desk.hand_in()
    row = campus.teacher.get(f"/assessments/{exam.id}/gradebook.csv").text.split("\n")[1]
    assert row.startswith("0001,Ada Abel,,being marked,2027-02-15 09:00:00 CET,,6,")
    assert (
        "0002,Ben Böll,,,6,"
        in campus.teacher.get(f"/courses/{campus.course.id}/gradebook.csv").text
    )
