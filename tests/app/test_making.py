"""Setting up homework and exams, own templates, and the practice site beside them."""

import io
import re
from datetime import UTC, datetime

import pytest

from app.course.assessments import assessments_of
from tests.app.campus import BEAM, Visitor, fields_of, on_sqlite, text_of
from tests.support import ROOT


def new_exam(campus, **fields):
    address = f"/courses/{campus.course.id}/new/exam"
    return campus.teacher.fill(address, {"title": "Final", "groups": "0", **fields})


def uploaded(campus, text, encoding="utf-8"):
    file = io.BytesIO(text.encode(encoding)), "mine.toml"
    return campus.teacher.post(f"/courses/{campus.course.id}/templates", file=file).request.path


def test_the_window_is_in_the_courses_time_zone(campus):
    new_exam(campus, opens_at="2027-03-27T09:00", closes_at="2027-03-28T09:00")
    (exam,) = assessments_of(campus.fresh(), campus.course)
    assert exam.opens_at == datetime(2027, 3, 27, 8, tzinfo=UTC)
    assert exam.closes_at == datetime(2027, 3, 28, 7, tzinfo=UTC)


@on_sqlite
@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"closes_at": "2027-03-28T02:30"}, "Closes: The clocks change"),
        ({"closes_at": "2027-10-31T02:30"}, "Closes: The clocks change"),
        ({"closes_at": "2027-01-01T08:00"}, "must close after it opens"),
        ({"opens_at": "soon"}, "Opens: Give a date"),
        ({"minutes": "1.5"}, "whole number"),
        ({"minutes": "1,000"}, "between the thousands"),
    ],
)
def test_bad_terms_are_refused_and_the_form_is_kept(campus, fields, message):
    reply = new_exam(campus, instructions="Use a pen.", **fields)
    assert message in text_of(reply)
    assert "Use a pen.</textarea>" in reply.text
    assert assessments_of(campus.fresh(), campus.course) == []


def test_points_ranges_and_tolerances_reach_the_students(campus):
    exam = campus.exam()
    campus.teacher.get(f"/assessments/{exam.id}/preview")
    fields = {
        "least/L": "6",
        "most/L": "6",
        "values/EI": "45000",
        "points/M": "4,5",
        "rel_tol/M": "5",
    }
    campus.teacher.fill(f"/problems/{exam.problems[0].id}", fields)
    desk = campus.student().start(exam)
    assert [desk.variants[0].givens[name].value for name in ("L", "EI")] == [6, 45000]
    desk.save(R=1.04 * desk.keys()["R"], M=1.04 * desk.keys()["M"])
    desk.hand_in()
    assert campus.points(exam)[0] == 4.5


@on_sqlite
@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"least/L": "9"}, "the least value must come first"),
        ({"values/EI": "1"}, "the displacements are not small"),
        ({"values/EI": "30000, 40000"}, "EI: This must be a number"),
        ({"values/EI": "30000,40000"}, "EI: Write the number without"),
        ({"step/q": "0"}, "parameters.q.step"),
    ],
)
def test_ranges_that_give_no_fair_variant_are_refused(campus, fields, message):
    (problem,) = campus.exam().problems
    assert message in text_of(campus.teacher.fill(f"/problems/{problem.id}", fields))
    campus.fresh()
    assert problem.ranges == {}


@on_sqlite
@pytest.mark.parametrize("language", ["en", "de"])
def test_saving_a_problems_form_untouched_changes_nothing(campus, language):
    exam = campus.exam("heated-truss", "random-beam", "two-bar-bracket", "stepped-bar-misfit")
    for problem in exam.problems:
        assert campus.teacher.fill(f"/problems/{problem.id}?lang={language}").status_code == 200
    campus.fresh()
    assert [(problem.ranges, problem.rules) for problem in exam.problems] == [({}, {})] * 4


def test_the_preview_is_the_students_own_variant_and_stores_no_answer(campus):
    exam, address = campus.exam(), f"preview?student={campus.students[1].id}"
    given = re.search(
        r"Given .*? The figure", campus.teacher.read(f"/assessments/{exam.id}/{address}")
    )
    desk = campus.student(1).start(exam)
    assert given[0] in desk.visitor.read(desk.page)
    tried = {f"{exam.problems[0].id}/M": desk.keys()["M"]}
    assert "2 of 6 points" in text_of(
        campus.teacher.post(f"/assessments/{exam.id}/{address}", tried)
    )
    assert desk.saved() == {}


def test_once_a_student_has_started_the_problems_are_fixed(campus):
    exam = campus.exam(BEAM, BEAM)
    problem = f"/problems/{exam.problems[0].id}"
    open_form = fields_of(campus.teacher.get(problem).text)
    desk = campus.student().start(exam)
    replies = [
        campus.teacher.post(problem, open_form | {"most/L": "5"}),
        campus.teacher.post(f"{problem}/remove"),
        campus.teacher.post(f"/assessments/{exam.id}/pick", template="heated-truss"),
        campus.teacher.fill(f"/assessments/{exam.id}", groups="2"),
        campus.teacher.post(f"/assessments/{exam.id}/delete"),
    ]
    assert all("A student has started" in text_of(reply) for reply in replies)
    assert campus.student().start(exam).variants == desk.variants


def test_a_copy_is_a_draft_with_other_values(campus):
    exam = campus.exam()
    campus.teacher.post(f"/assessments/{exam.id}/copy", course=campus.course.id)
    _, copy = assessments_of(campus.fresh(), campus.course)
    assert campus.student().get(f"/my/{copy.id}").status_code == 404
    campus.teacher.post(f"/assessments/{copy.id}/publish", is_published="1")
    assert (
        campus.student().start(copy).variants[0].seed
        != campus.student().start(exam).variants[0].seed
    )


def test_editing_or_deleting_a_template_leaves_an_exam_as_it_was(campus):
    exam, editor = campus.exam("heated-truss"), uploaded(campus, BEAM, "utf-16")
    campus.teacher.post(f"/assessments/{exam.id}/pick", template=f"own:{editor.split('/')[-1]}")
    campus.teacher.fill(editor, source=BEAM.replace('"Beam"', '"Changed"'))
    campus.teacher.post(f"{editor}/delete")
    assert campus.student().start(exam).variants[1].title == {"en": "Beam"}


@on_sqlite
def test_the_editor_shows_figure_key_check_and_faults(campus):
    editor = uploaded(campus, BEAM)
    fixed = re.sub(r"range = \[(\d)\.\d+, [\d.]+\], step = [\d.]+", r"choices = [\1]", BEAM)
    sample = campus.teacher.post(f"{editor}/sample", source=fixed)
    assert "<svg" in sample.text
    assert "at B: 10 kN" in text_of(sample)
    assert "only 3 different variants" in text_of(
        campus.teacher.post(f"{editor}/check", source=fixed)
    )
    broken = campus.teacher.post(f"{editor}/sample", source=BEAM.replace("Ry:B", "Ry:Z"))
    assert 'there is no node "Z"' in text_of(broken)


def test_a_save_from_an_old_tab_of_the_editor_is_held_back_with_its_text(campus):
    editor = uploaded(campus, BEAM)
    old_tab = fields_of(campus.teacher.get(editor).text)
    campus.teacher.fill(editor, source="newer")
    reply = campus.teacher.post(editor, old_tab, source="older")
    assert "saved elsewhere" in text_of(reply)
    assert "older</textarea>" in reply.text
    assert campus.teacher.get(f"{editor}/file").text == "newer"


PRACTICE = ["", "/1", "/1/solution", "/1/worksheet.pdf", "/1/solution.pdf"]


def practice_statuses(campus, template, ends=PRACTICE):
    stranger = Visitor(campus)
    replies = [stranger.get(f"/practice/{template}{end}") for end in ends]
    replies.append(stranger.post(f"/practice/{template}/1/preview", question="N_AB", text="1"))
    return {reply.status_code for reply in replies}


def test_a_template_of_an_unreleased_exam_is_not_on_the_practice_site(campus):
    campus.homework("heated-truss")
    assert practice_statuses(campus, "heated-truss", PRACTICE[:2]) == {200}
    exam = campus.exam("heated-truss", is_published=False)
    assert practice_statuses(campus, "heated-truss") == {404}
    assert "heated-truss" not in Visitor(campus).get("/").text
    campus.teacher.post(f"/assessments/{exam.id}/release", is_released="1")
    assert practice_statuses(campus, "heated-truss", PRACTICE[:2]) == {200}


@on_sqlite
def test_an_uploaded_copy_withholds_the_template_that_it_came_from(campus):
    text = (ROOT / "templates/bars/heated-truss.toml").read_text("utf-8").replace("80]", "70]")
    own = uploaded(campus, text).split("/")[-1]
    campus.teacher.post(f"/assessments/{campus.exam().id}/pick", template=f"own:{own}")
    assert practice_statuses(campus, "heated-truss") == {404}


def test_the_practice_site_can_be_turned_off(campus):
    campus.teacher.post("/practice-site")
    assert practice_statuses(campus, "heated-truss") == {404}
    assert "Access code" in Visitor(campus).read("/")
