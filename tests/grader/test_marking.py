import json
from decimal import Decimal

import pytest

from engine.errors import InvalidError
from generator.language import speaking
from grader.kinds.lookup import kind_of
from grader.marking import grade
from tests.support import nodal_load
from tests.templates import LIBRARY, cantilever, drawn, right_answers, variant_of


def reactions(*questions, loads=({"Fy": -10},)):
    """A cantilever of 2 m with a load at its tip."""
    return drawn(
        cantilever(
            parameters__L={"unit": "m", "value": 2},
            model__loads=[nodal_load("B", **load) for load in loads],
            questions=[{"id": f"q{n}", **question} for n, question in enumerate(questions)],
        )
    )


def verdict(variant, text):
    return grade(variant, {"q0": text}).marks[0].verdict


@pytest.mark.parametrize(
    ("tolerances", "inside", "outside"),
    [
        ({}, ["9.9", "10.1", "9900 N"], ["9.8999", "10.1001", "-10", "0"]),
        ({"rel_tol": 0.03}, ["9.7", "10.3"], ["9.699", "10.301"]),
        ({"rel_tol": 0, "abs_tol": 0.3}, ["9.7", "10.3"], ["9.699", "10.301"]),
        ({"abs_tol": 0.01}, ["10.1"], ["10.11"]),
        ({"rel_tol": 0}, ["10", "0.01 MN"], ["10.000001"]),
        ({"abs_tol": 20}, ["1"], ["0"]),
    ],
)
def test_the_edges_of_a_tolerance_are_inside(tolerances, inside, outside):
    variant = reactions({"ask": "Ry:A", **tolerances})
    assert {verdict(variant, text) for text in inside} == {"correct"}
    assert {verdict(variant, text) for text in outside} == {"wrong"}


@pytest.mark.parametrize("force", [0.01, 10])
def test_a_true_zero_is_measured_against_like_quantities(force):
    variant = reactions({"ask": "Rx:A"}, loads=[{"Fy": -force}])
    assert variant.questions[0].answer == 0
    typed = [0, force / 200, -force / 200, force / 50]
    assert [verdict(variant, str(value)) for value in typed] == [*["correct"] * 3, "wrong"]


def test_zero_never_passes_for_a_small_key():
    variant = reactions({"ask": "v:B", "unit": "km"}, loads=[{"Fy": -1e-3}])
    assert 0 < abs(variant.questions[0].answer) < 1e-9
    assert verdict(variant, "0") == "wrong"


def test_points_add_up_exactly():
    variant = reactions(*({"ask": "Ry:A", "points": points} for points in (0.1, 0.2, 0.7)))
    report = grade(variant, {"q0": "10", "q1": "10"})
    assert report.score == Decimal("0.3")
    assert json.dumps(report.to_data()).startswith('{"score": 0.3, "max_score": 1,')


def test_a_template_can_demand_the_unit():
    variant = reactions({"ask": "Ry:A", "require_unit": True})
    assert [verdict(variant, text) for text in ("10", "10 kN")] == ["invalid", "correct"]


def test_an_answer_to_no_question_is_not_dropped_in_silence():
    with pytest.raises(InvalidError, match='there is no question "Q0"'):
        grade(reactions({"ask": "Ry:A"}), {"Q0": "10"})


@pytest.mark.parametrize("template_id", LIBRARY)
def test_the_key_earns_all_points_and_no_answers_earn_none(template_id):
    for seed in range(5):
        variant = variant_of(template_id, seed)
        assert grade(variant, right_answers(variant)).score == variant.max_score
        assert {mark.verdict for mark in grade(variant, {}).marks} == {"blank"}


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("template_id", LIBRARY)
def test_the_key_passes_when_it_is_copied_as_printed(template_id, language):
    variant = variant_of(template_id)
    for question in variant.questions:
        with speaking(language):
            kind = kind_of(question)
            typed = [kind.key_text()]
            if question.kind == "number" and kind.accepted():
                typed = kind.accepted().split(" ")[::2] + typed * (question.per is None)
            for text in typed if question.kind != "diagram" else ():
                marks = grade(variant, {question.id: text}).marks
                assert [mark.verdict for mark in marks if mark.verdict != "blank"] == ["correct"], (
                    text
                )


@pytest.mark.parametrize("template_id", LIBRARY)
def test_a_number_passes_with_the_unit_that_the_variant_names(template_id):
    variant = variant_of(template_id)
    typed = {q.id: f"{q.answer} {q.unit}" for q in variant.questions if q.kind == "number"}
    assert grade(variant, right_answers(variant) | typed).score == variant.max_score
