"""Fair draws, and what `loadcase check` reports."""

from itertools import product

import pytest

from engine.errors import InvalidError
from generator.check import check
from generator.template.template import make_template
from generator.working.solution import worked_solution
from tests.support import PIN, ROLLER, beam, line_load, nodal_load, point_load, solved
from tests.templates import cantilever, drawn, given, keys


def checked(**changes):
    return check(make_template(cantilever(**changes), "test", "test.toml"), seeds=60).to_data()


def test_a_sound_template_reports_its_ranges():
    findings = checked(parameters__F={"unit": "kN", "choices": [6, 9, 12]})
    assert findings["ok"]
    assert findings["answers"]["v"] == {"min": -12.8, "max": pytest.approx(-8 / 15), "unit": "mm"}
    assert findings["duplicates"] >= 30


@pytest.mark.parametrize(
    ("changes", "problem"),
    [
        ({"parameters__w": {"choices": [1, 2]}}, "parameters.w: nothing uses it"),
        ({"parameters__F__unit": "kN/m"}, "model.loads[1].Fy: -F is in kN/m, but it must be in kN"),
        (
            {"parameters__EI__unit": "MN"},
            "model.members.AB.EI: EI is in kN, but it must be in kNm^2",
        ),
        ({"model__nodes__B": ["L + F/1000", 0]}, "joins terms of different units"),
        (
            {"parameters__beta": {"choices": [50, 60]}, "model__loads__0__Fy": "-F*sin(beta)"},
            "sin(beta) is taken in radians",
        ),
        ({"conditions": ["L < F"]}, "conditions[1]: L < F joins terms of different units"),
        ({"conditions": ["L == 2", "F < 9"]}, "of the draws are rejected"),
        ({"parameters__F": {"unit": "kN", "value": 5}}, "different variants"),
        ({"model__loads": [point_load(3, Fy="-F")]}, "some draws are faulty: model.loads[1].at"),
        ({"conditions": ["L > 9"]}, "no draw meets the conditions"),
        (
            {"questions": [{"id": "v", "ask": "v:B"}, {"id": "M", "ask": "Rm:A", "when": "L > 3"}]},
            "the variants differ in points",
        ),
    ],
)
def test_a_problem_is_named(changes, problem):
    findings = checked(**changes)
    assert not findings["ok"]
    assert any(problem in text for text in findings["problems"]), findings["problems"]


def two_forces(sizes):
    return cantilever(
        parameters__F={"unit": "kN", "value": 10},
        parameters__P={"unit": "kN", "choices": sizes},
        model__loads=[nodal_load("B", Fy="-F"), point_load("L/2", Fy="P")],
        questions=[{"id": "R", "ask": "Ry:A"}],
    )


@pytest.mark.parametrize(
    ("unfair", "reason"),
    [(10, "zero by accident"), (10.01, "rounding to four digits"), (0.01, "leaving out a load")],
)
def test_an_unfair_draw_is_never_handed_out(unfair, reason):
    assert {given(drawn(two_forces([unfair, 4]), seed))["P"] for seed in range(12)} == {4}
    with pytest.raises(InvalidError, match=reason):
        drawn(two_forces([unfair]))


def test_a_zero_by_law_is_fair():
    assert keys(drawn(cantilever(questions=[{"id": "H", "ask": "Rx:A"}]))) == {"H": 0}


def test_large_displacements_are_rejected():
    data = cantilever(parameters__EI={"unit": "kNm^2", "choices": [100, 20000]})
    assert {given(drawn(data, seed))["EI"] for seed in range(12)} == {20000}


def test_an_envelope_is_the_worst_of_all_patterns():
    spans = ["AB", "BC", "CD"]
    model = {
        "nodes": {"A": [0, 0], "B": [4, 0], "C": [9, 0], "D": [12, 0]},
        "members": {name: beam(name, EI=1e5) for name in spans},
        "supports": {"A": PIN, "B": ROLLER, "C": ROLLER, "D": ROLLER},
    }
    dead, live = (
        [line_load(-2, name) for name in spans],
        [line_load(-5, name, case="live") for name in spans],
    )
    asks = ["max:M:BC@0.5", "min:M:AB@1", "min:Ry:A", "pattern:min:M:AB@1", "delta:phi:A/phi:D"]
    questions = [{"id": f"q{n}", "ask": ask} for n, ask in enumerate(asks)]
    variant = drawn(
        cantilever(model={**model, "loads": dead + live}, live_load="live", questions=questions)
    )
    patterns = [
        solved(
            {**model, "loads": dead + [load for load, on in zip(live, choice, strict=True) if on]}
        )
        for choice in product([0, 1], repeat=3)
    ]
    expected = [
        pick(p.value(name) for p in patterns)
        for pick, name in ((max, "M:BC@0.5"), (min, "M:AB@1"), (min, "Ry:A"))
    ]
    turn = solved({**model, "loads": [nodal_load("D", M=1)]}).value("phi:A")
    assert list(keys(variant).values()) == [
        *map(pytest.approx, expected),
        "AB+BC",
        pytest.approx(turn),
    ]
    assert [chapter.title for chapter in worked_solution(variant.analysis)][:2] == [
        "Envelope under pattern loading",
        "Unit load at D",
    ]
