import re

import pytest
from playwright.sync_api import expect

from tests.templates import LIBRARY, keys, variant_of

BAR = "/practice/stepped-bar-misfit/4"
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}


def test_an_exercise_is_answered_by_keyboard_alone(open_page):
    page = open_page("/")
    page.get_by_role("link", name="Stepped bar with a misfit").press("Enter")
    page.wait_for_url("**/stepped-bar-misfit/*")
    key = keys(variant_of("stepped-bar-misfit", int(page.url.rpartition("/")[2])))
    page.get_by_label("Normal force in AB").focus()
    for text in f"{key['N'] * 1000:.0f} N", f"{key['sigma_AB']:.2f}".replace(".", ","), "much":
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_have_text("4 of 7 points")
    expect(page.locator(".feedback")).to_contain_text(
        ["Correct", "Correct", "not a number", "No answer"]
    )
    expect(page.get_by_label("Normal stress in BC")).to_have_value("much")


def test_the_reading_shows_while_typing_and_tells_no_verdict(open_page):
    page = open_page(BAR)
    reading = page.locator(".reading").first
    page.get_by_label("Normal force in AB").fill("1,5e3 N")
    expect(reading).to_have_text("Read as 1500 N = 1.5 kN")
    page.get_by_label("Normal force in AB").fill("3 kNm")
    expect(reading).to_contain_text("wrong dimension")
    expect(page.locator(".feedback").first).to_be_empty()


def test_typed_answers_survive_a_change_of_language(open_page):
    page = open_page(BAR)
    page.get_by_label("Normal force in AB").fill("-42")
    page.get_by_role("link", name="Deutsch").click()
    expect(page.get_by_label("Normalkraft in AB")).to_have_value("-42")


def test_a_changed_answer_loses_its_old_mark(open_page):
    page = open_page(BAR)
    field = page.get_by_label("Normal force in AB")
    field.fill(str(keys(variant_of("stepped-bar-misfit", 4))["N"]))
    field.press("Enter")
    expect(page.locator(".feedback").first).to_have_text("Correct.")
    page.wait_for_load_state()
    field.fill("1")
    expect(page.locator(".feedback").first).to_be_empty()


def test_answering_works_without_scripts(open_page):
    page = open_page(BAR, java_script_enabled=False)
    page.get_by_label("Normal force in AB").fill(
        str(keys(variant_of("stepped-bar-misfit", 4))["N"])
    )
    page.get_by_role("button", name="Check my answers").click()
    expect(page.get_by_role("status")).to_have_text("3 of 7 points")


@pytest.mark.parametrize("language", ["en", "de"])
def test_no_page_is_wider_than_a_phone(open_page, language):
    page = open_page(f"/?lang={language}", **PHONE)
    for path in "/", *(f"/practice/{template_id}/1" for template_id in LIBRARY):
        page.goto(path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, path


GRADIENT = "/practice/gradient-beam/1"


def test_a_diagram_is_given_by_keyboard_and_drawn_as_it_is_typed(open_page):
    page = open_page(GRADIENT)
    area = page.locator(".course").first
    blank = area.get_attribute("points")
    page.locator(".diagram input").first.focus()
    for course in keys(variant_of("gradient-beam"))["M"]:
        for text in f"{course.start:.4g}", f"{course.end:.4g}", course.shape[0]:
            page.keyboard.type(text)
            page.keyboard.press("Tab")
    assert area.get_attribute("points") != blank
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_have_text("2 of 10 points")
    expect(page.locator(".diagram tr.right")).to_have_count(2)


def test_arrow_keys_move_a_value(open_page):
    field = open_page(GRADIENT).locator(".diagram input").first
    field.fill("20")
    field.press("ArrowDown")
    expect(field).to_have_value("19")


@pytest.mark.parametrize("by_touch", [False, True])
def test_dragging_towards_the_dashed_side_gives_a_positive_value(open_page, by_touch):
    page = open_page(GRADIENT, **(PHONE if by_touch else {}))
    handle = page.locator(".handle").first
    handle.scroll_into_view_if_needed()
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    if by_touch:
        finger = page.context.new_cdp_session(page)
        for kind, places in ("Start", [y]), ("Move", [y + 16]), ("Move", [y + 30]), ("End", []):
            points = [{"x": x, "y": place} for place in places]
            finger.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    else:
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x, y + 30, steps=3)
        page.mouse.up()
    expect(page.locator(".diagram input").first).to_have_value(re.compile(r"^[1-9]"))


def test_a_formula_is_typeset_while_typing_and_a_choice_is_marked(open_page):
    page = open_page("/practice/rigid-lever/1")
    page.get_by_label("Vertical displacement of B").fill("Fa/2EA")
    expect(page.locator(".reading .over")).to_have_count(1)
    page.get_by_label(keys(variant_of("rigid-lever"))["kind"], exact=True).check()
    page.get_by_role("button", name="Check my answers").click()
    expect(page.get_by_role("status")).to_have_text("1 of 8 points")


def test_the_worked_solution_unfolds_step_by_step(open_page):
    page = open_page(BAR)
    page.get_by_role("link", name="Worked solution").click()
    steps = page.locator(".working .is-line:visible")
    expect(steps).to_have_count(0)
    for count in 1, 2:
        page.get_by_role("button", name="Next step").click()
        expect(steps).to_have_count(count)
    page.get_by_role("button", name="Show all").click()
    expect(page.get_by_role("heading", name="Check of equilibrium")).to_be_visible()
