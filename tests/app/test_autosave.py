"""The script of a running sitting, on a bad network and with a second tab."""

import pytest
from playwright.sync_api import expect

from tests.app.browsing import audit

SAVED = "All answers are saved"


@pytest.fixture
def desk(live):
    return live.open_course().student().start(live.exam())


@pytest.fixture
def page(live, desk):
    page = live.window_of(desk.visitor, desk.page)
    expect(page.get_by_role("status")).to_have_text(SAVED)
    return page


def reaction(page):
    return page.get_by_label("Vertical reaction")


def cut_off(page):
    page.route("**/answers", lambda route: route.abort())


def test_an_answer_is_sent_again_after_a_dropped_connection(page, desk):
    page.context.set_offline(True)
    reaction(page).fill("12,5")
    expect(page.get_by_role("status")).to_contain_text("Not saved")
    expect(page.locator(".saved-state").first).to_have_text("Not saved")
    audit(page)
    assert desk.saved() == {}
    page.context.set_offline(False)
    expect(page.get_by_role("status")).to_have_text(SAVED)
    expect(page.locator(".reading").first).to_have_text("Read as 12.5 kN")
    assert desk.saved() == {"R": "12,5"}


def test_an_unsent_answer_outlives_its_tab(live, page, desk):
    cut_off(page)
    reaction(page).fill("7")
    expect(page.get_by_role("status")).to_contain_text("Not saved")
    page.close()
    again = live.tab(live.contexts[0])
    again.goto(desk.page)
    expect(reaction(again)).to_have_value("7")
    expect(again.get_by_role("status")).to_have_text(SAVED)
    assert desk.saved() == {"R": "7"}
    assert again.evaluate("localStorage.length") == 0


def test_a_tab_that_was_offline_does_not_overwrite_the_other_tabs_newer_answer(live, page, desk):
    other = live.tab(page.context)
    other.goto(desk.page)
    cut_off(page)
    reaction(page).fill("1")
    page.get_by_label("Bending moment").fill("3")
    expect(page.get_by_role("status")).to_contain_text("Not saved")
    live.clock.advance(seconds=5)
    with other.expect_response("**/answers"):
        other.evaluate("dispatchEvent(new Event('online'))")
    reaction(other).fill("2")
    expect(other.get_by_role("status")).to_have_text(SAVED)
    page.unroute("**/answers")
    expect(reaction(page)).to_have_value("2")
    expect(page.locator(".saved-state").first).to_contain_text("newer answer from another window")
    assert desk.saved() == {"R": "2", "M": "3"}


@pytest.mark.parametrize("hours", [-3, 3])
def test_a_browser_whose_clock_is_changed_still_saves_its_last_answer(page, desk, hours):
    reaction(page).fill("1")
    expect(page.get_by_role("status")).to_have_text(SAVED)
    page.evaluate(
        "hours => { const now = Date.now; Date.now = () => now() + hours * 3.6e6 }", hours
    )
    reaction(page).fill("2")
    expect(page.get_by_role("status")).to_have_text(SAVED)
    assert desk.saved() == {"R": "2"}
    expect(page.get_by_role("timer")).to_contain_text("Time left: 5")


def test_handing_in_waits_for_what_was_just_typed(page, desk):
    reaction(page).fill("9")
    page.get_by_role("button", name="Review and hand in").click()
    expect(page.get_by_role("row", name="Vertical reaction")).to_contain_text("Read as 9 kN")


def test_at_the_deadline_the_page_turns_into_the_receipt(live, page, desk):
    reaction(page).fill("9")
    expect(page.get_by_role("status")).to_have_text(SAVED)
    live.clock.advance(minutes=59, seconds=56)
    page.reload()
    expect(page.locator(".receipt")).to_contain_text("when the time was up")
    expect(page.get_by_role("row", name="Vertical reaction")).to_contain_text("9")


def test_an_answer_that_came_too_late_stays_on_the_page_and_counts_with_extra_time(
    live, page, desk
):
    cut_off(page)
    reaction(page).fill("5")
    live.clock.advance(minutes=61)
    page.unroute("**/answers")
    expect(page.get_by_role("alert")).to_contain_text("did not arrive in time")
    assert desk.saved() == {}
    extra = {"student": desk.sitting.student_id, "extra_minutes": 10}
    live.teacher.post(f"/assessments/{desk.sitting.assessment_id}/extra-time", extra)
    expect(page.get_by_role("status")).to_have_text(SAVED)
    assert desk.saved() == {"R": "5"}


def test_after_signing_in_again_the_old_tab_saves(live, page, desk):
    page.context.clear_cookies()
    reaction(page).fill("4")
    expect(page.get_by_role("status")).to_contain_text("Sign in again")
    other = live.tab(page.context)
    other.goto("/sign-in")
    other.get_by_label("Access code").press_sequentially(live.code() + "\n")
    expect(page.get_by_role("status")).to_have_text(SAVED)
    page.get_by_role("button", name="Review and hand in").click()
    expect(page.get_by_role("row", name="Vertical reaction")).to_contain_text("4")


def test_a_homeworks_choice_and_diagram_are_saved_and_checked(live):
    desk = live.open_course().student().start(live.homework("gerber-beam"))
    questions = {question.kind: question for question in desk.variants[0].questions}
    choice, diagram = questions["choice"], questions["diagram"]
    page = live.window_of(desk.visitor, desk.page)
    page.locator(f"[name$='/{choice.id}'][value='{choice.answer}']").check()
    for number, course in enumerate(diagram.answer):
        field = f"[name$='/{diagram.id}:{number}:"
        page.locator(f"{field}start']").fill(f"{course.start:.5g}")
        page.locator(f"{field}end']").fill(f"{course.end:.5g}")
        page.locator(f"{field}shape']").select_option(course.shape)
    page.locator(f"{field}end']").press("Enter")
    expect(page.get_by_role("status")).to_have_text(SAVED)
    expect(page.locator(".question.correct")).to_have_count(0)
    page.get_by_role("button", name="Check problem 1").click()
    expect(page.locator(".question.correct")).to_have_count(2)
    expect(page.locator(".note")).to_have_count(0)
    audit(page)
