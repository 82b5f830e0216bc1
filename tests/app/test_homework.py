"""Attempts and instant feedback."""

from tests.app.campus import text_of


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
