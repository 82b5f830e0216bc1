"""All text that a student reads exists in both languages."""

import re

import pytest

from generator.language import catalogue, speaking
from generator.library import find_template
from generator.text.numbers import number_text
from tests.templates import LIBRARY, variant_of
from tools.update_catalogues import messages_in_source


def test_every_message_has_a_german_text_with_the_same_names():
    german, messages = catalogue("de"), messages_in_source()
    assert set(messages) == set(german) - {""}
    for message in messages:
        assert set(re.findall(r"{\w+}", message)) == set(re.findall(r"{\w+}", german[message]))


@pytest.mark.parametrize("template_id", LIBRARY)
def test_a_library_template_is_written_in_both_languages(template_id):
    variant = variant_of(template_id)
    assert find_template(template_id).spec.topics
    for texts in variant.title, variant.statement, *(q.text for q in variant.questions):
        assert texts["en"] != texts["de"]


def test_german_numbers_have_a_decimal_comma():
    with speaking("de"):
        assert number_text(-12345.5) == "−12\u202f345,5"
