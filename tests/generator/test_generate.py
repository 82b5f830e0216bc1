import math
import os
import subprocess
import sys

import pytest

from engine.build import build_model
from engine.rewrite import mirrored
from engine.schema import read_spec
from engine.solution import solve
from generator.subjects.lookup import find_subject
from generator.variant import Variant
from tests.support import MIXED, ROLLER, ROOT, quantities
from tests.templates import cantilever, drawn, given, keys, variant_of


@pytest.mark.parametrize("seed", range(20))
def test_the_key_follows_from_the_printed_givens(seed):
    variant = drawn(cantilever(), seed)
    L, F, EI = given(variant).values()
    assert L in (2, 2.5, 3, 3.5, 4)
    assert keys(variant)["v"] == pytest.approx(-F * L**3 / (3 * EI), rel=1e-9)
    assert variant.model["members"]["AB"]["EI"] == EI * 1000


def test_a_range_reaches_both_ends_and_only_round_values():
    data = cantilever(parameters__F={"unit": "kN", "range": [0.1, 0.7], "step": 0.1})
    seen = {given(drawn(data, seed))["F"] for seed in range(100)}
    assert seen == {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7}


@pytest.mark.parametrize(("keys_", "printed"), [({}, 0.6667), ({"step": 0.25}, 0.75)])
def test_a_derived_given_is_used_as_it_is_printed(keys_, printed):
    variant = drawn(
        cantilever(
            parameters__L={"unit": "m", "value": 2},
            parameters__a={"unit": "m", "value": "L/3", **keys_},
            model__loads=[{"type": "point", "member": "AB", "at": "a", "Fy": -3}],
            questions=[{"id": "M", "ask": "Rm:A"}],
        )
    )
    assert given(variant)["a"] == printed
    assert keys(variant)["M"] == pytest.approx(3 * printed, rel=1e-12)


def test_a_hidden_value_is_neither_printed_nor_rounded():
    variant = drawn(
        cantilever(
            parameters__a={"unit": "m", "value": "L/3", "show": False},
            model__loads=[{"type": "point", "member": "AB", "at": "a", "Fy": "-F"}],
            questions=[{"id": "M", "ask": "Rm:A"}],
        )
    )
    values = given(variant)
    assert "a" not in values
    assert keys(variant)["M"] == pytest.approx(values["F"] * values["L"] / 3, rel=1e-9)


def test_conditions_hold_in_base_units():
    data = cantilever(conditions=["EI > 25000", "F*L <= 30"])
    for seed in range(20):
        values = given(drawn(data, seed))
        assert values["EI"] == 30
        assert values["F"] * values["L"] <= 30


def test_a_word_chooses_the_structure_and_fills_the_text():
    data = cantilever(
        statement="B is {end}.",
        parameters__end={"choices": ["free", "propped"]},
        model__supports__B={"when": "end == 'propped'", **ROLLER},
        model__loads=[{"type": "point", "member": "AB", "at": "L/2", "Fy": "-F"}],
        questions=[{"id": "R", "ask": "Ry:A"}],
    )
    variants = [drawn(data, seed) for seed in range(12)]
    shares = {(v.statement["en"], round(keys(v)["R"] / given(v)["F"], 9)) for v in variants}
    assert shares == {("B is free.", 1), ("B is propped.", 11 / 16)}


def test_an_angle_in_degrees_serves_in_formulas_and_at_a_support():
    variant = drawn(
        cantilever(
            parameters__alpha={"unit": "deg", "choices": [30]},
            model__supports={"A": {"fix": ["x", "y"]}, "B": {**ROLLER, "angle": "alpha"}},
            model__loads__0__Fy="-F*cos(alpha)",
            questions=[{"id": "H", "ask": "Rx:B"}],
        )
    )
    assert variant.model["supports"]["B"]["angle"] == 30
    assert keys(variant)["H"] == pytest.approx(-given(variant)["F"] / 2)


@pytest.mark.parametrize("case", [case for case in MIXED if "expect" in case])
def test_a_mirror_image_has_the_mirrored_results(case):
    image = solve(build_model(mirrored(read_spec(case["model"]))))
    before = quantities(case["model"])
    size = max(map(abs, before.values()))
    for name, value in before.items():
        sign = -1 if name.split(":")[0] in ("u", "phi", "Rx", "Rm", "V") else 1
        after = image.value(find_subject(name).mirrored().name.replace("@0.5", "@0.5+"))
        assert after == pytest.approx(sign * value, rel=1e-7, abs=1e-11 * size), name


def test_a_variant_survives_json():
    variant = variant_of("spring-frame", 3)
    assert Variant.from_json(variant.to_json()).to_json() == variant.to_json()


def test_another_process_draws_the_same_variant():
    command = [sys.executable, "-m", "app", "generate", "spring-frame", "--seed", "7", "--json"]
    environment = {**os.environ, "PYTHONHASHSEED": "12345", "LC_ALL": "C"}
    output = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, check=True)
    assert output.stdout.decode().strip() == variant_of("spring-frame", 7).to_json()


@pytest.mark.parametrize("seed", range(10))
def test_the_stepped_bar_follows_its_hand_formula(seed):
    variant = variant_of("stepped-bar-misfit", seed)
    values = given(variant)
    x = {name: place[0] for name, place in variant.model["nodes"].items()}
    flexibility = sum(
        abs(x[end] - x["B"]) / (values["E"] * values[area] * 100)
        for end, area in (("A", "A1"), ("C", "A2"))
    )
    N = -values["dL0"] / 1000 / flexibility
    assert math.isclose(keys(variant)["N"], N, rel_tol=1e-9)
    assert math.isclose(keys(variant)["sigma_BC"], 10 * N / values["A2"], rel_tol=1e-9)


def test_a_direction_against_the_drawn_axes_is_spelled_out():
    asks = [{"id": kind, "ask": f"{kind}:B"} for kind in "vw"]
    for axes, endings in ("y-up", ["of B", "downwards"]), ("z-down", ["upwards", "of B"]):
        texts = [q.text["en"] for q in drawn(cantilever(axes=axes, questions=asks)).questions]
        assert list(map(str.endswith, texts, endings)) == [True, True]
