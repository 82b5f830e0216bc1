"""What users stored in format 1 keeps opening. Add files to that folder, but never change them."""

import json

import pytest

from generator.generate import generate
from generator.library import find_template
from generator.variant import Variant
from grader.marking import grade
from grader.worksheet import worksheet_html
from tests.support import CASES
from tests.templates import right_answers

STORED = CASES / "format-1"
VARIANTS = [
    json.loads(line) for line in (STORED / "variants.jsonl").read_text("utf-8").splitlines()
]


@pytest.mark.parametrize("data", VARIANTS, ids=lambda data: data["template"])
def test_a_stored_variant_opens_whole_and_its_stored_key_earns_all_points(data):
    variant = Variant.from_json(json.dumps(data))
    answers = {q["id"]: json.dumps(q["answer"]).strip('"') for q in data["questions"]}
    assert grade(variant, answers).score == sum(q["points"] for q in data["questions"])
    assert data["title"]["en"] in worksheet_html([variant], solutions=True)


@pytest.mark.parametrize("path", sorted(STORED.glob("*.toml")), ids=lambda path: path.stem)
def test_a_stored_template_still_gives_variants(path):
    variant = generate(find_template(str(path)), seed=1)
    assert grade(variant, right_answers(variant)).score == variant.max_score
