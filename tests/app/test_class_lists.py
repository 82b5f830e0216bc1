"""Importing a class list, again and again, and deleting a student."""

import csv
import io

from sqlalchemy import select

from app.course.enrolment import students_of
from app.storage.tables import Base
from tests.app.campus import fields_of, on_sqlite, text_of


def previewed(campus, text, encoding="cp1252"):
    file = io.BytesIO(text.encode(encoding)), "list.csv"
    return campus.teacher.post(f"/courses/{campus.course.id}/class-list", file=file)


def imported(campus, text, **choices):
    fields = fields_of(previewed(campus, text).text)
    return campus.teacher.post(f"/courses/{campus.course.id}/class-list/store", fields, **choices)


def enrolled(campus):
    return [(s.number, s.name) for s in students_of(campus.fresh(), campus.course)]


def test_the_preview_names_a_duplicates_row_and_stores_nothing(campus):
    page = text_of(previewed(campus, "sep=;\nMatrikelnummer;Name\n007;Öz, Zoë\n\n007;Two, Eve\n"))
    assert "Zoë Öz 007 new" in page
    assert 'row 5: the id "007" is a duplicate: row 3 has it too.' in page
    assert len(enrolled(campus)) == 3


def test_a_second_import_updates_the_list_and_loses_no_work(campus):
    exam = campus.exam()
    for number in 0, 2:
        desk = campus.student(number).start(exam)
        desk.save(M=desk.keys()["M"])
        desk.hand_in()
    codes = [campus.code(number) for number in range(3)]
    # Ada has married, Excel has dropped Ben's zeros, and Cem has left.
    imported(
        campus, "Student ID,Name\n0001,Ada Zorn\n2,Ben Böll\n0009,Dora Dach\n", drop_missing="1"
    )
    assert enrolled(campus) == [("0002", "Ben Böll"), ("0009", "Dora Dach"), ("0001", "Ada Zorn")]
    assert campus.points(exam) == [None, 2, None, 2]
    assert campus.student(2).client.get("/my").status_code == 303
    imported(campus, "Student ID,Name\n0003,Cem Celik\n")
    assert len(enrolled(campus)) == 4
    assert [campus.code(number) for number in range(3)] == codes


@on_sqlite
def test_a_file_that_is_no_class_list_is_refused_with_the_reason(campus):
    reply = previewed(campus, "Dear colleague,\nhere is the list.\n")
    assert (reply.status_code, "there is no header row" in text_of(reply)) == (422, True)


def test_one_id_cannot_be_given_twice(campus):
    reply = campus.teacher.fill(f"/students/{campus.students[0].id}", number="0002")
    assert 'Ben Böll has the id "0002" already' in text_of(reply)


@on_sqlite
def test_the_export_and_the_slips_have_the_codes(campus):
    course, codes = f"/courses/{campus.course.id}", [campus.code(number) for number in range(3)]
    rows = csv.DictReader(
        io.StringIO(campus.teacher.get(f"{course}/codes.csv").data.decode("utf-8-sig"))
    )
    assert [row["Access code"] for row in rows] == codes
    slips = campus.teacher.read(f"{course}/slips")
    assert f"Ben Böll (0002) Sign in at http://localhost/sign-in Access code: {codes[1]}" in slips


def test_deleting_a_student_leaves_no_trace_and_spares_the_others(campus):
    exam = campus.exam()
    for number, text in enumerate(["Ada's answer", "Ben's answer"]):
        desk = campus.student(number).start(exam)
        desk.save(R=text)
        desk.hand_in()
    campus.work()
    ada = f"/students/{campus.students[0].id}"
    campus.teacher.fill(ada, name="Ada Zorn")
    assert "nothing was deleted" in text_of(campus.teacher.post(f"{ada}/delete", confirmation="1"))
    campus.teacher.post(f"{ada}/delete", confirmation="0001")
    db = campus.fresh()
    rows = (row for table in Base.metadata.sorted_tables for row in db.execute(select(table)))
    stored = " ".join(str(cell) for row in rows for cell in row)
    assert [text for text in ("Ada's", "Ada Abel", "Ada Zorn", "Ben's") if text in stored] == [
        "Ben's"
    ]


def test_deleting_a_course_empties_its_tables(campus):
    campus.student().start(campus.exam()).save(R="1")
    campus.teacher.post(f"/courses/{campus.course.id}/delete", confirmation="Statics")
    db = campus.fresh()
    filled = {
        table.name for table in Base.metadata.sorted_tables if db.execute(select(table)).first()
    }
    assert filled == {"accounts", "logins", "settings"}
