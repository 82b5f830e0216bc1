"""Attempts and instant feedback."""

import json

from tests.app.campus import on_sqlite, text_of


def test_a_check_gives_feedback_at_once_but_no_key(campus):
    homework = campus.homework()
    desk = campus.student().start(homework)
    keys = desk.keys()
    desk.save(R=keys["R"], phi=-keys["phi"] * 1.001)
    page = text_of(desk.check())
    assert "Correct." in page
    assert "Check the sign" in page
    assert f"{keys['M']:.4g}" not in page
    assert campus.points(homework)[0] == 1


def test_an_unreadable_blank_or_repeated_answer_costs_no_attempt(campus):
    desk = campus.student().start(campus.homework())
    desk.save(R="1", M="much", phi=" ")
    desk.check()
    page = text_of(desk.check())
    assert "No attempt was used" in page
    assert (page.count("Attempts left: 1"), page.count("Attempts left: 2")) == (1, 2)


def test_after_the_last_attempt_the_right_answer_earns_nothing(campus):
    homework = campus.homework()
    desk = campus.student().start(homework)
    for text in "1", "2", desk.keys()["R"]:
        desk.save(R=text)
        desk.check()
    campus.clock.advance(hours=3)
    assert campus.points(homework)[0] == 0


def test_the_best_attempt_counts(campus):
    homework = campus.homework()
    desk = campus.student().start(homework)
    for text in desk.keys()["phi"], "1":
        desk.save(phi=text)
        desk.check()
    assert campus.points(homework)[0] == 3


def test_a_saved_answer_that_was_never_checked_counts_at_the_deadline(campus):
    homework = campus.homework()
    desk = campus.student().start(homework)
    desk.save(M="1")
    desk.check()
    desk.save(M=desk.keys()["M"], phi=desk.keys()["phi"])
    assert campus.points(homework)[0] == 0
    campus.clock.advance(hours=2, minutes=1)
    assert campus.points(homework)[0] == 5
    page = desk.visitor.read(desk.page)
    assert "5 of 6 points" in page
    assert "Key" not in page


def test_an_exam_cannot_be_checked(campus):
    desk = campus.student().start(campus.exam())
    desk.save(R=desk.keys()["R"])
    assert "Correct" not in text_of(desk.check())
    campus.fresh()
    assert desk.tasks[0].marks == {}


def test_the_deadlines_check_stays_when_a_homework_is_extended(campus):
    homework = campus.homework(attempts=1)
    desk = campus.student().start(homework)
    desk.save(R=desk.keys()["R"], M=-desk.keys()["M"])
    campus.clock.advance(hours=3)
    assert campus.points(homework)[0] == 1
    campus.teacher.fill(f"/assessments/{homework.id}", closes_at="2027-02-16T09:00")
    desk.save(R="1", **{name: desk.keys()[name] for name in ("M", "phi")})
    desk.check()
    assert campus.points(homework)[0] == 1 + 3


def test_an_override_does_not_cap_a_better_attempt_and_outlasts_a_worse_one(campus):
    homework = campus.homework(attempts=3)
    desk = campus.student().start(homework)
    desk.save(M="1")
    desk.check()
    fields = {f"points/{desk.tasks[0].id}/M": "0.5", f"comment/{desk.tasks[0].id}/M": "Nearly."}
    campus.teacher.fill(f"/assessments/{homework.id}/students/{campus.students[0].id}", fields)
    for text, points in ("2", 0.5), (desk.keys()["M"], 2):
        desk.save(M=text)
        assert f"{points} / 2 points" in text_of(desk.check())
        assert campus.points(homework)[0] == points


@on_sqlite
def test_a_diagram_that_is_only_begun_costs_no_attempt_and_counts_at_the_end(campus):
    homework = campus.homework("gerber-beam")
    desk = campus.student().start(homework)
    diagram = desk.variants[0].questions[-1]
    drawn = next(course for course in diagram.answer if course.end)
    rows = [dict(course) if course is drawn else {} for course in diagram.answer]
    desk.save(**{diagram.id: json.dumps(rows)})
    assert "No attempt was used" in text_of(desk.check())
    campus.clock.advance(hours=3)
    assert campus.points(homework)[0] == round(diagram.points / len(rows), 3)
