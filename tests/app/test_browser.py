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
