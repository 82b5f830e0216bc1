"""The library: the lecture's answers, `loadcase check`, and what each seed gives."""

import json
import math

import pytest

from generator.check import check
from generator.library import find_template
from generator.subjects.lookup import find_subject
from generator.units import find_unit
from tests.support import CASES, COURSE, python_value, solved
from tests.templates import LIBRARY, keys, variant_of
from tools.pin_variants import fingerprints

LECTURE = {
    "two-bar-bracket": {
        "span": 1,
        "side": 1,
        "size": 1,
        "level": 1,
        "slanted": 1,
        "alpha": math.degrees(0.6),
    },
    "cantilever-truss": {
        "a": 1.5,
        "F": 20,
        "EA": 84000,
        "dT": 35,
        "dL0": 2,
        "n": 1,
        "heated": "AB",
        "long": "DE",
    },
    "stepped-bar-misfit": {"a": 0.5, "E": 210, "A1": 6, "A2": 4, "dL0": 0.4, "n": 2, "long": "BC"},
    "heated-truss": {"a": 1.5, "F": 20, "EA": 84000, "dT": 35, "n": 1, "heated": "BE"},
    "rigid-lever": {"bar": 2, "load": 4, "foot": -1},
    "rigid-body-two-bars": {"a": 1.5, "F": 20, "EA": 84000, "post": 1, "reach": 4, "anchor": 1},
    "rigid-body-four-bars": {"a": 1.5, "F": 20, "EA": 84000, "post": 1, "reach": 4, "high": 2},
    "spring-beam": {"a": 2, "L": 6, "q": 20, "F": 120, "EI": 10000, "k_s": 2000, "k_T": 4000},
    "sway-frame": {"span": 2, "girder": 2, "push": 3},
    "spring-frame": {
        "L": 2,
        "q": 10,
        "w": 4,
        "Q": 30,
        "EA": 1.2e6,
        "EI": 24000,
        "k_s": 8000,
        "k_T": 6000,
        "rise": 2,
        "place": 1,
    },
    "propped-cantilever": {"span": 1, "size": 1, "parts": 2, "place": 1},
    "symmetric-beam": {"L": 5, "a": 2, "b": 2, "F_1": 20, "F_2": 20, "EI": 10000},
    "grandstand-frame": {"post": 0.2, "top": 0.6, "foot": 0.75, "size": 1},
    "pole-plan": {"wide": 1, "leg": 1, "high": 1, "place": "1/2"},
    "flexibility-stiffness": {"span": 1, "stiff": 1, "left": 1, "right": 1},
    "infinite-beam": {"span": 1, "stiff": 1, "size": 1, "load": "uniform"},
    "infinite-beam-envelope": {"span": 1, "dead": 1, "live": 1},
}
# What the lectures state beyond the case files.
STATED = {
    "cantilever-truss": {"n": 0, "restraint": "no"},
    "spring-beam": {
        "K_11": 2555.6,
        "K_12": -1666.7,
        "K_33": 10666.7,
        "F_1": 82,
        "w_B1": 41.246,
        "w_B2": 58.204,
    },
    "sway-frame": {"sway": "sway", "psi_AB": -0.5, "K_11": 12, "K_12": 6, "K_22": 7, "F_2": -0.5},
    "spring-frame": {"n": 7},
    "propped-cantilever": {"M0_full": 1 / 8, "M0_hinged": 3 / 16},
    "symmetric-beam": {"phi_S": -0.60, "phi_A": 0.12},
    "grandstand-frame": {
        "psi_BC": 0.1,
        "psi_CD": 0.4,
        "phi_B": -0.0043,
        "phi_C": 0.0514,
        "psi_AB": -0.0002,
    },
    "pole-plan": {
        "y_BC": "h + h*a/b",
        "psi_BC": "-b/a",
        "psi_CD": "1",
        "v_F": "-b/2",
        "far": "infinite",
    },
    "flexibility-stiffness": {
        "delta_11": "L/(3*EI)",
        "delta_12": "-L/(6*EI)",
        "k_11": "4*EI/L",
        "k_12": "2*EI/L",
    },
    "infinite-beam-envelope": {
        "max_A": 1 / 12,
        "min_A": -1 / 24,
        "min_B": -(1 + math.sqrt(3)) / 24,
        "max_B": (math.sqrt(3) - 1) / 24,
        "design_A": "g*L**2/24 + q*L**2/12",
        "field_pattern": "own",
        "support_pattern": "pair",
    },
}


def lectures_variant(template_id):
    spec = find_template(template_id).spec
    stiffness = {"EI": 18000} if spec.symbolic and "EI" in spec.parameters else {}
    return variant_of(template_id, 1, mirror=False, **stiffness, **LECTURE[template_id])


@pytest.mark.parametrize("name", COURSE)
def test_with_the_lectures_values_a_template_gives_the_lectures_answers(name):
    case = COURSE[name]
    variant = lectures_variant(name.removesuffix("-cell").removesuffix("-lc1").removesuffix("-lc2"))
    symbols, solution = case["model"].get("symbols", {}), solved(variant.model, case.get("case"))
    # The library calls the loaded corner P, since F is the force.
    rename = (lambda q: q.replace(":F", ":P")) if name.startswith("rigid-body") else str
    expected = {rename(q): python_value(value, symbols) for q, value in case["expect"].items()}
    assert {q: solution.value(q) for q in expected} == pytest.approx(expected, rel=case["rel_tol"])
    asked = [q for q in variant.questions if q.asks in expected and q.case == case.get("case")]
    assert asked
    for question in asked:
        if question.kind == "formula":
            key = python_value(question.answer, symbols)
        elif question.per:
            key = question.answer * python_value(question.per, symbols)
        else:
            key = find_unit(question.unit).to_base(question.answer)
        assert key == pytest.approx(expected[question.asks], rel=max(case["rel_tol"], 1e-8))


@pytest.mark.parametrize("template_id", STATED)
def test_the_lectures_intermediate_results(template_id):
    variant = lectures_variant(template_id)
    kinds, symbols = {q.id: q.kind for q in variant.questions}, variant.sketch["symbols"]
    for name, stated in STATED[template_id].items():
        key = keys(variant)[name]
        if kinds[name] == "formula":
            key, stated = python_value(key, symbols), python_value(stated, symbols)
        assert key == (stated if kinds[name] == "choice" else pytest.approx(stated, 3e-5, 5e-5)), (
            name
        )


def test_every_row_of_the_course_is_in_the_library():
    assert LECTURE.keys() <= set(LIBRARY)


@pytest.mark.parametrize("template_id", LIBRARY)
def test_the_template_passes_its_check(template_id):
    findings = check(find_template(template_id)).to_data()
    assert (findings["problems"], findings["seeds"]) == ([], 200)


@pytest.mark.parametrize("template_id", LIBRARY)
def test_the_key_is_what_the_printed_model_gives(template_id):
    for seed in range(6):
        variant = variant_of(template_id, seed)
        for question in (q for q in variant.questions if getattr(q, "quantity", None)):
            value = solved(variant.model, question.case).value(question.quantity)
            if question.kind == "formula":
                assert python_value(question.answer, variant.model["symbols"]) == pytest.approx(
                    value
                )
            else:
                assert find_unit(question.unit).to_base(question.answer) == pytest.approx(value)
        assert all(
            find_subject(question.asks).name == question.asks for question in variant.questions
        )


@pytest.mark.parametrize("template_id", LIBRARY)
def test_seeds_give_the_variants_that_they_gave(template_id):
    """If the change is meant, run tools/pin_variants.py."""
    pinned = json.loads((CASES / "pinned.json").read_text())
    assert fingerprints(template_id) == pinned[template_id]
