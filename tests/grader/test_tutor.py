"""Follow-through and diagnosis. Each mistake is made here in the model file, or by hand."""

import copy
import json
import random

import pytest

from generator.generate import generate
from generator.library import find_template
from generator.template.template import make_template
from generator.units import find_unit
from grader.marking import Marker, grade
from tests.support import CLAMP, ROLLER, line_load, nodal_load, solved
from tests.templates import LIBRARY, cantilever, drawn, given, keys, right_answers, variant_of

MODELLING = {
    "load-omitted",
    "load-reversed",
    "spring-ignored",
    "hinge-ignored",
    "fixed-end-case",
    "sine-cosine",
}


def marks_of(variant, answers):
    report = grade(variant, {name: str(value) for name, value in answers.items()})
    return {mark.question.id: mark for mark in report.marks if mark.verdict != "blank"}


def diagnoses(variant, answers):
    return {name: mark.diagnosis for name, mark in marks_of(variant, answers).items()}


def with_credit(template_id, **credit):
    data = {
        **find_template(template_id).data,
        "credit": {k.replace("_", "-"): v for k, v in credit.items()},
    }
    return generate(make_template(data, "test", "test.toml"), 1)


def stresses_from(variant, N):
    values = given(variant)
    return {"N": N, "sigma_AB": 10 * N / values["A1"], "sigma_BC": 10 * N / values["A2"]}


@pytest.mark.parametrize("seed", range(6))
def test_a_wrong_force_that_is_used_correctly_loses_points_once(seed):
    variant = variant_of("stepped-bar-misfit", seed)
    marks = marks_of(variant, stresses_from(variant, 1.37 * keys(variant)["N"]))
    assert [(m.verdict, m.points, m.diagnosis) for m in marks.values()] == [
        ("wrong", 0, None),
        *[("partial", 1, "follow-through")] * 2,
    ]
    assert "a)" in marks["sigma_BC"].feedback


def test_two_wrong_answers_never_excuse_each_other():
    variant = variant_of("stepped-bar-misfit", 1, long="BC", mirror=False)
    marks = marks_of(variant, {name: 1.37 * key for name, key in keys(variant).items()})
    assert sorted(mark.diagnosis or "" for mark in marks.values()) == ["", *["follow-through"] * 3]


def test_displacements_follow_from_a_wrong_bar_force():
    variant = variant_of("cantilever-truss", 1, heated="DE", long="CE", mirror=False)
    values, N = given(variant), -77.7
    marks = marks_of(variant, {"N_AB": N, "u_B": 1000 * N * values["a"] / values["EA"]})
    assert marks["u_B"].diagnosis == "follow-through"


def test_a_formula_follows_from_a_wrong_formula():
    variant = variant_of(
        "two-bar-bracket", 1, span=1, side=1, size=1, level=1, slanted=1, mirror=False
    )
    answers = {"N_AC": "-2F/tan(alpha)", "u_C": "-2 F a/(EA tan(alpha))"}
    assert diagnoses(variant, answers) == {"N_AC": None, "u_C": "follow-through"}


def test_a_wrong_entry_of_the_matrix_carries_into_the_solution():
    variant = variant_of("continuous-beam-settlement", 1)
    key = keys(variant)
    answers = {
        "delta_11": 1.7 * key["delta_11"],
        "delta_10": key["delta_10"],
        "M_B": key["M_B"] / 1.7,
    }
    assert diagnoses(variant, answers) == {
        "delta_11": None,
        "delta_10": None,
        "M_B": "follow-through",
    }


def test_a_diagram_follows_from_a_wrong_reaction():
    variant = variant_of("gradient-beam", 1, mirror=False)
    L, a, F = (given(variant)[name] for name in ("L", "a", "F"))
    R = keys(variant)["R_By"] + 17
    drawing = [
        {"start": R * L - F * (L + a), "end": -F * a, "shape": "linear"},
        {"start": -F * a, "end": 0, "shape": "linear"},
    ]
    mark = marks_of(variant, {"R_By": R, "M": json.dumps(drawing)})["M"]
    assert (mark.diagnosis, mark.points) == ("follow-through", 2)
    assert marks_of(variant, {"M": json.dumps(drawing)})["M"].points == 1


@pytest.mark.parametrize("earlier", ["", "nonsense"])
def test_a_missing_earlier_answer_breaks_nothing(earlier):
    variant = variant_of("stepped-bar-misfit", 1)
    marks = marks_of(variant, {"N": earlier, "sigma_AB": keys(variant)["sigma_AB"], "sigma_BC": 7})
    assert (marks["sigma_AB"].verdict, marks["sigma_BC"].verdict) == ("correct", "wrong")


@pytest.mark.parametrize("template_id", LIBRARY)
def test_a_right_answer_stays_right_and_blind_filling_earns_nothing(template_id):
    variant = variant_of(template_id)
    marker, right = Marker(variant), right_answers(variant)
    typed = [q for q in variant.questions if q.kind in ("number", "formula")]
    for spoilt in typed:
        marks = marker.grade({**right, spoilt.id: "123.4"}).marks
        assert [mark.question.id for mark in marks if mark.verdict != "correct"] == [spoilt.id]
    for filler in "0", "77":
        assert (
            marker.grade({q.id: filler for q in typed if str(q.answer) not in ("0", "0.0")}).score
            == 0
        )


def test_the_instructor_sets_the_credit():
    variant = with_credit("stepped-bar-misfit", follow_through=0.5, sign=0.25)
    marks = marks_of(
        variant, {**stresses_from(variant, -keys(variant)["N"]), "u_B": keys(variant)["u_B"]}
    )
    assert [float(mark.points) for mark in marks.values()] == [0.75, 0.5, 0.5, 2]


def answers_of_changed(variant, change):
    model = copy.deepcopy(variant.model)
    change(model)
    return {
        q.id: f"{find_unit(q.unit).from_base(solved(model, q.case).value(q.quantity)):.4g}"
        for q in variant.questions
        if q.kind == "number" and q.quantity
    }


def reverse_heat(model):
    model["loads"][1]["dT"] *= -1


def rigid_springs(model):
    for support in model["supports"].values():
        support["fix"] = [*support.get("fix", []), *support.pop("springs", [])]


CHANGES = {
    "heat left out": ("heated-truss", lambda m: m["loads"].pop(1), "load-omitted", "temperature"),
    "heat reversed": ("heated-truss", reverse_heat, "load-reversed", "temperature"),
    "misfit left out": ("cantilever-truss", lambda m: m["loads"].pop(2), "load-omitted", "misfit"),
    "force left out": (
        "spring-frame",
        lambda m: m["loads"].pop(3),
        "load-omitted",
        "single load on DE",
    ),
    "all springs rigid": ("spring-frame", rigid_springs, "spring-ignored", "rigid"),
    "one spring left out": (
        "spring-frame",
        lambda m: m["supports"]["A"].pop("springs"),
        "spring-ignored",
        "at A",
    ),
    "hinge overlooked": (
        "three-hinged-frame",
        lambda m: [m["members"]["BC"].pop(end, None) for end in ("release_start", "release_end")],
        "hinge-ignored",
        "at C",
    ),
}


@pytest.mark.parametrize("seed", [0, 2, 4])
@pytest.mark.parametrize("name", CHANGES)
def test_a_changed_model_is_named(name, seed):
    template_id, change, code, words = CHANGES[name]
    variant = variant_of(template_id, seed)
    marks = marks_of(variant, answers_of_changed(variant, change)).values()
    wrong = [mark for mark in marks if mark.verdict != "correct"]
    assert {mark.diagnosis for mark in wrong} - {"follow-through"} == {code}
    assert any(words in mark.feedback for mark in wrong)


def test_the_wrong_fixed_end_case_is_named():
    variant = drawn(
        cantilever(
            model__supports={"A": CLAMP, "B": ROLLER},
            model__loads=[line_load("-F/L")],
            questions=[{"id": "M", "ask": "Rm:A"}],
        )
    )
    F, L = given(variant)["F"], given(variant)["L"]
    assert diagnoses(variant, {"M": F * L / 12}) == {"M": "fixed-end-case"}


def test_sine_for_cosine_is_named_in_a_member_and_in_a_load():
    variant = variant_of("cantilever-truss", 1, n=0.75)
    assert diagnoses(variant, {"N_CE": given(variant)["F"] / 0.8}) == {"N_CE": "sine-cosine"}
    slanted = drawn(
        cantilever(
            parameters__alpha={"unit": "deg", "value": 60},
            model__loads=[nodal_load("B", Fx="F*cos(alpha)", Fy="-F*sin(alpha)")],
            questions=[{"id": "R", "ask": "Ry:A"}],
        )
    )
    assert diagnoses(slanted, {"R": given(slanted)["F"] / 2}) == {"R": "sine-cosine"}


@pytest.mark.parametrize(
    ("factor", "code"),
    [(-1, "sign"), (1000, "power-of-ten"), (0.1, "power-of-ten"), (1.02, "rounding"), (1.77, None)],
)
def test_a_slip_in_one_answer(factor, code):
    variant = variant_of("stepped-bar-misfit", 1)
    key = keys(variant)
    assert diagnoses(variant, {**key, "u_B": factor * key["u_B"]})["u_B"] == code


def test_all_signs_reversed_is_a_reversed_misfit():
    variant = variant_of("stepped-bar-misfit", 1)
    found = diagnoses(variant, {name: -key for name, key in keys(variant).items()})
    assert found["N"] == "load-reversed"


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("-F L^3/(3EI)", "missing-term"),
        ("-F L^2/(3EI) - qL^3/(8EI)", "wrong-dimension"),
        ("-F L^3/(3EI) - qL^3/(8EI)", "wrong-dimension"),
        ("F L^3/(3EI) + qL^4/(8EI)", "sign"),
        ("-F L^3/(7EI)", None),
    ],
)
def test_what_is_wrong_with_a_formula(typed, code):
    variant = drawn(
        cantilever(
            symbolic=True,
            parameters__q={"unit": "kN/m", "value": 3},
            model__loads=[nodal_load("B", Fy="-F"), line_load("-q")],
            questions=[{"id": "v", "ask": "v:B"}],
        )
    )
    assert diagnoses(variant, {"v": typed}) == {"v": code}


@pytest.mark.parametrize("digits", [3, 6])
@pytest.mark.parametrize(
    "template_id", ["heated-truss", "spring-frame", "cantilever-truss", "random-frame"]
)
def test_random_wrong_numbers_are_seldom_given_a_modelling_mistake(template_id, digits):
    rng, variant = random.Random(1), variant_of(template_id)
    marker, numbers = (
        Marker(variant),
        [q for q in variant.questions if q.kind == "number" and q.rel_tol],
    )
    marks = []
    for _ in range(200):
        chosen = rng.sample(numbers, rng.choice([1, len(numbers)]))
        answers = {q.id: f"{q.answer * rng.uniform(-1, 2.5):.{digits}g}" for q in chosen}
        marks += [
            mark for mark in marker.grade(answers).marks if mark.verdict in ("wrong", "partial")
        ]
    assert sum(mark.diagnosis in MODELLING for mark in marks) < 0.05 * len(marks)


def test_no_hint_holds_a_number():
    variant = variant_of("spring-frame")
    marks = marks_of(variant, answers_of_changed(variant, rigid_springs)).values()
    assert not any(letter.isdigit() for mark in marks for letter in mark.feedback)


@pytest.mark.parametrize("template_id", [t for t in LIBRARY if not variant_of(t).setting.symbolic])
def test_leaving_out_any_load_fails_some_question(template_id):
    for seed in range(4):
        variant = variant_of(template_id, seed)
        for number in range(len(variant.model["loads"])):

            def silence(model, number=number):
                load = model["loads"][number]
                load |= {
                    key: 0 for key in ("Fx", "Fy", "q", "dT", "dT_diff", "dL", "y") if key in load
                }

            marks = marks_of(variant, answers_of_changed(variant, silence)).values()
            assert any(mark.verdict != "correct" for mark in marks), (seed, number)


@pytest.mark.parametrize("phi", ["", -0.9])
def test_a_wrong_rotation_does_not_undo_forces_that_are_in_equilibrium(phi):
    variant = variant_of("rigid-body-four-bars", F=20, post=1, reach=4, high=2, mirror=False)
    # With N_CD = 10 kN, equilibrium gives N_AE = -10, N_BH = -30 and N_AG = 10 kN.
    found = diagnoses(variant, {"phi": phi, "N_AE": -10, "N_AG": 10, "N_BH": -30, "N_CD": 10})
    assert [found[name] for name in ("N_AG", "N_BH", "N_CD")] == ["follow-through"] * 3


def test_a_near_miss_after_a_gross_error_is_not_called_rounding():
    variant = variant_of("stepped-bar-misfit", 1)
    key = keys(variant)
    assert (
        diagnoses(variant, {"N": 3.3 * key["N"], "sigma_AB": 1.02 * key["sigma_AB"]})["sigma_AB"]
        is None
    )
