"""Starting, saving and handing in."""

import re
import threading
from datetime import timedelta

import pytest

from app.course.schedule import milliseconds
from tests.app.campus import BEAM, MORNING, fields_of, on_sqlite, text_of


def test_an_exam_is_answered_handed_in_and_marked(campus):
    exam = campus.exam()
    desk = campus.student().start(exam)
    keys = desk.keys()
    assert (
        desk.save(R=keys["R"], M=f"{keys['M']:.4g}".replace(".", ","), phi="0").status_code == 200
    )
    assert re.search(r"Receipt \w{4}-\w{4}-\w{4}", text_of(desk.hand_in()))
    assert campus.points(exam) == [3, None, None]


def test_each_student_and_each_use_of_a_template_has_its_own_stored_variant(campus):
    exam = campus.exam(BEAM, BEAM)
    desks = [campus.student(number).start(exam) for number in range(3)]
    seeds = {variant.seed for desk in desks for variant in desk.variants}
    assert len(seeds) == 6
    assert min(seeds) > 2**32
    assert campus.student().start(exam).variants == desks[0].variants


def test_the_students_of_a_group_share_a_variant(empty_campus):
    campus = empty_campus.open_course([f"Student {letter}" for letter in "ABCD"])
    exam = campus.exam(groups=2)
    first, second, third, fourth = (campus.student(n).start(exam).variants for n in range(4))
    assert first == third != second == fourth


@pytest.mark.parametrize(("minutes", "opens"), [(-1, False), (0, True), (119, True), (120, False)])
def test_it_can_be_started_only_in_its_window(campus, minutes, opens):
    exam = campus.exam()
    campus.clock.advance(minutes=minutes)
    student = campus.student()
    student.post(f"/my/{exam.id}/start")
    assert ("carries" in student.read(f"/my/{exam.id}")) == opens


@pytest.mark.parametrize(
    ("starts", "extra", "ends"),
    [(0, 0, 60), (90, 0, 120), (0, 20, 80), (60, 30, 150), (90, 30, 150), (130, 30, 150)],
)
def test_extra_time_is_not_cut_off_by_the_window(campus, starts, extra, ends):
    exam = campus.exam()
    student = campus.students[0]
    campus.teacher.post(
        f"/assessments/{exam.id}/extra-time", student=student.id, extra_minutes=extra
    )
    campus.clock.advance(minutes=starts)
    desk = campus.student().start(exam)
    campus.clock.now = MORNING + timedelta(minutes=ends, milliseconds=-2)
    assert desk.save(R="1").status_code == 200
    assert desk.save(R="2").status_code == 409
    assert desk.saved() == {"R": "1"}


def test_a_late_or_repeated_request_never_overwrites_a_newer_answer(campus):
    desk = campus.student().start(campus.exam())
    campus.clock.advance(seconds=30)
    began = milliseconds(MORNING)
    requests = [("old", 1000), ("new", 2000), ("old", 1000), ("between", 1500), ("new", 2000)]
    replies = [desk.save(R=text, typed_at=began + at).json["answers"][0] for text, at in requests]
    assert [(reply["status"], reply["fields"]["R"]) for reply in replies] == [
        ("saved", "old"),
        ("saved", "new"),
        ("superseded", "new"),
        ("superseded", "new"),
        ("saved", "new"),
    ]


def test_a_browser_whose_clock_is_ahead_cannot_block_later_answers(campus):
    desk = campus.student().start(campus.exam())
    tomorrow = milliseconds(MORNING + timedelta(days=1))
    assert desk.save(R="1", typed_at=tomorrow).json["answers"][0]["status"] == "ahead"
    desk.save(R="2")
    assert desk.saved() == {"R": "2"}


def test_of_saves_that_race_the_one_typed_last_stays(campus):
    desk = campus.student().start(campus.exam())
    campus.clock.advance(seconds=30)
    statuses = []

    def save(number):
        statuses.append(desk.save(R=number, typed_at=milliseconds(MORNING) + number).status_code)

    threads = [threading.Thread(target=save, args=(number,)) for number in range(12, 0, -1)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert (statuses, desk.saved()) == ([200] * 12, {"R": "12"})


def test_a_save_whose_reply_was_lost_is_confirmed_after_the_deadline(campus):
    desk = campus.student().start(campus.exam())
    stamp = desk.save(R="7").json["answers"][0]["typed_at"]
    campus.clock.advance(hours=1)
    assert desk.save(R="7", typed_at=stamp).json["answers"][0]["status"] == "saved"


def test_at_the_deadline_what_was_saved_is_handed_in_without_a_browser(campus):
    exam = campus.exam()
    desk = campus.student().start(exam)
    desk.save(phi=desk.keys()["phi"])
    campus.clock.advance(hours=5)
    campus.work()
    campus.fresh()
    assert desk.sitting.handed_in_at == MORNING + timedelta(minutes=60)
    assert campus.points(exam) == [3, None, None]
    assert "2027-02-15 10:00:00 CET, when the time was up" in desk.visitor.read(desk.page)


def test_a_double_hand_in_counts_once(campus):
    exam = campus.exam()
    desk = campus.student().start(exam)
    desk.save(R=desk.keys()["R"])
    receipt = text_of(desk.hand_in())
    campus.clock.advance(minutes=1)
    assert desk.save(R="5").status_code == 409
    assert text_of(desk.hand_in()) == receipt
    assert campus.points(exam) == [1, None, None]


def test_extra_time_after_the_deadline_reopens_with_the_answers_kept(campus):
    exam = campus.exam()
    desk = campus.student().start(exam)
    desk.save(R=desk.keys()["R"])
    campus.clock.advance(minutes=65)
    assert campus.points(exam)[0] == 1
    student = campus.students[0]
    campus.teacher.post(f"/assessments/{exam.id}/extra-time", student=student.id, extra_minutes=15)
    desk.save(M=desk.keys()["M"])
    assert campus.points(exam)[0] is None
    campus.clock.advance(minutes=11)
    assert campus.points(exam)[0] == 3


def test_a_hand_in_by_mistake_is_reopened_until_the_old_deadline(campus):
    desk = campus.student().start(campus.exam())
    desk.hand_in()
    campus.teacher.post(f"{desk.address}/reopen")
    assert desk.save(R="1").json["due_at"] == milliseconds(MORNING + timedelta(minutes=60))


def test_closing_earlier_ends_a_sitting_now_and_keeps_its_answers(campus):
    exam = campus.exam()
    desk = campus.student().start(exam)
    campus.clock.advance(minutes=30)
    desk.save(R=desk.keys()["R"])
    campus.teacher.fill(f"/assessments/{exam.id}", closes_at="2027-02-15T09:10", groups="0")
    ended = campus.clock()
    campus.clock.advance(minutes=1)
    assert campus.points(exam)[0] == 1
    assert desk.sitting.handed_in_at == ended


def test_an_old_settings_form_changes_only_what_was_edited_in_it(campus):
    exam = campus.exam(instructions="Two\nlines")
    address, others = f"/assessments/{exam.id}", {"groups": "0", "instructions": "Two\r\nlines"}
    old_tab = fields_of(campus.teacher.get(address).text) | others
    desk = campus.student().start(exam)
    campus.teacher.fill(address, others, minutes="90")
    campus.clock.advance(minutes=70)
    campus.teacher.post(address, old_tab, aids="A ruler")
    assert desk.save(R="1").status_code == 200
    campus.fresh()
    assert (exam.minutes, exam.aids, exam.instructions) == (90, "A ruler", "Two\nlines")


def test_extra_time_that_is_over_already_says_so(campus):
    exam = campus.exam()
    campus.student().start(exam)
    campus.clock.advance(minutes=72)
    address, student = f"/assessments/{exam.id}/extra-time", campus.students[0].id
    replies = [campus.teacher.post(address, student=student, extra_minutes=m) for m in (10, 20)]
    assert "ended at 2027-02-15 10:10 CET. Give over 13" in text_of(replies[0])
    assert "Working until 2027-02-15 10:20 CET" in text_of(replies[1])


def test_a_reload_at_the_deadline_does_not_shut_out_a_save_that_came_in_time(campus):
    desk = campus.student().start(campus.exam())
    campus.clock.advance(minutes=60, seconds=1)
    assert "being handed in" in desk.visitor.read(desk.page)
    campus.clock.advance(seconds=-2)
    assert desk.save(R="1").status_code == 200
    campus.clock.advance(seconds=10)
    assert "Read as 1 kN" in desk.visitor.read(desk.page)


def test_without_scripts_the_form_saves_and_an_old_tab_cannot_win(campus):
    desk = campus.student().start(campus.exam())
    field = {name: f"{desk.tasks[0].id}/{name}" for name in ("R", "M", "phi")}
    old_tab = fields_of(desk.visitor.get(desk.page).text)
    desk.save(R="new", phi="kept")
    changed = {**old_tab, field["R"]: "stale", field["M"]: "12"}
    reply = desk.visitor.post(f"{desk.address}/form", changed, review="1")
    assert "newer answer, which counts in place of: stale" in text_of(reply)
    assert desk.saved() == {"R": "new", "M": "12", "phi": "kept"}


@pytest.mark.parametrize("text", ["\0", "'); DROP TABLE answers;--", "𝜑" * 5000, "<b>"])
def test_any_text_can_be_saved_shown_and_marked(campus, text):
    exam = campus.exam()
    desk = campus.student().start(exam)
    assert desk.save(R=text).json["answers"][0]["status"] == "saved"
    assert desk.saved() == {"R": text.replace("\0", "\ufffd")}
    assert "<b>" not in desk.hand_in().text
    assert campus.points(exam)[0] == 0


@on_sqlite
def test_no_key_seed_or_verdict_reaches_the_browser_before_the_release(campus):
    exam = campus.exam(BEAM, "gerber-beam", "two-bar-bracket")
    campus.teacher.post(f"/assessments/{exam.id}/publish", is_published="1")
    campus.work()
    desk = campus.student().start(exam)

    def seen():
        paths = ["/my", desk.page, f"{desk.address}/review", f"{desk.address}/answers"]
        paths += [f"/my/solutions/{task.id}" for task in desk.tasks]
        return "".join(desk.visitor.get(path).text for path in paths)

    right, wrong = (desk.save(R=text).json["answers"][0] for text in (desk.keys()["R"], "1"))
    assert {name for name in right if right[name] != wrong[name]} == {"fields", "html", "typed_at"}
    before = seen() + desk.hand_in().text
    campus.work()
    before += seen()
    phi = f"{desk.keys()['phi']:.4g}"
    secrets = [exam.secret, *(str(variant.seed) for variant in desk.variants), f">{phi}\xa0mrad"]
    verdicts = ["Not correct", "Correct", "question wrong", "of 6 points"]
    assert [text for text in secrets + verdicts if text in before] == []
    campus.teacher.post(f"/assessments/{exam.id}/release", is_released="1")
    after = seen()
    assert [text for text in secrets if text in after] == [f">{phi}\xa0mrad"]
    assert "Not correct" in after


def test_results_cannot_be_released_while_someone_works_and_then_nobody_starts(campus):
    exam = campus.exam()
    desk = campus.student().start(exam)
    release = f"/assessments/{exam.id}/release"
    assert "until 2027-02-15 10:00 CET" in text_of(campus.teacher.post(release, is_released="1"))
    desk.hand_in()
    assert "Results released" in text_of(campus.teacher.post(release, is_released="1"))
    assert "cannot be started" in text_of(campus.student(1).post(f"/my/{exam.id}/start"))


@on_sqlite
def test_figures_that_were_drawn_ahead_are_those_drawn_on_the_spot(campus):
    exam = campus.exam("gerber-beam", "continuous-beam-settlement")
    desk = campus.student().start(exam)

    def pages():
        texts = (desk.visitor.get(f"{desk.page}?lang={language}").text for language in ("en", "de"))
        return [re.sub(r'name="csrf_token" value="[^"]*"', "", text) for text in texts]

    on_the_spot = pages()
    campus.teacher.post(f"/assessments/{exam.id}/publish", is_published="1")
    campus.work()
    campus.fresh()
    assert all(task.pictures for task in desk.tasks)
    assert pages() == on_the_spot
