"""Exact results are judged by SymPy, which takes no part in finding them."""

import json

import pytest
import sympy

from engine.errors import InvalidError, LimitError, MechanismError
from engine.exact.budget import time_limit
from engine.exact.results import exact_model, solve_exact
from engine.schema import read_spec
from generator.models import results
from tests.random_models import random_of_kind
from tests.support import (
    CLAMP,
    COURSE,
    PIN,
    ROLLER,
    bar,
    line_load,
    nodal_load,
    point_load,
    python_value,
    quantities,
    span,
)


def exact(model, *names, case=None):
    return results(read_spec(model), case, names, exact=True)


def in_sympy(text, symbols):
    return sympy.sympify(text, {name: sympy.Symbol(name, positive=True) for name in symbols})


@pytest.mark.parametrize("name", COURSE)
def test_the_course_in_short_formulas(name):
    case = COURSE[name]
    symbols = case["model"].get("symbols", {})
    found = exact(case["model"], case=case.get("case"))
    assert "." not in json.dumps(list(found.values()))
    for quantity, expected in case["expect"].items():
        value = python_value(found[quantity], symbols)
        assert value == pytest.approx(python_value(expected, symbols), rel=case["rel_tol"])
        if isinstance(expected, str):
            own, lectures = (in_sympy(text, symbols) for text in (found[quantity], expected))
            assert sympy.simplify(own - lectures) == 0
            assert sympy.count_ops(own) <= 2 * sympy.count_ops(lectures)


def test_a_formula_is_split_by_load():
    assert exact(COURSE["heated-truss"]["model"], "v:B") == {"v:B": "alpha_T*dT*a - sqrt(2)*F*a/EA"}


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", ["beam", "truss"])
def test_exact_numbers_agree_with_floats(kind, seed):
    model = random_of_kind(kind, seed)
    for name, value in quantities(model).items():
        if name.startswith(("R", "v")):
            (text,) = exact(model, name).values()
            own = text and float(sympy.sympify(text).evalf(30))
            assert own == pytest.approx(value, rel=1e-8, abs=1e-12)


def test_a_formula_holds_for_other_values_than_those_it_was_found_with():
    model = {
        "symbols": {"a": 3, "b": 4, "F": 5, "E": 6, "I": 7, "N": 8, "beta": 25},
        "nodes": {"A": [0, 0], "B": ["a", "b"], "C": ["2*a", 0]},
        "members": {
            "AB": {"nodes": ["A", "B"], "type": "beam", "EA": "N", "EI": "E*I"},
            "BC": bar("BC", EA="N"),
        },
        "supports": {"A": CLAMP, "C": {"fix": ["y"], "springs": {"x": "N/a"}, "angle": "beta"}},
        "loads": [nodal_load("B", Fy="-F")],
    }
    formulas = exact(model, "Rm:A", "N:BC")
    others = {"a": 2.2, "b": 1.3, "F": 9, "E": 3, "I": 11, "N": 40, "beta": 70}
    expected = quantities({**model, "symbols": others})
    for name, text in formulas.items():
        assert python_value(text, others) == pytest.approx(expected[name])


def test_equal_values_do_not_make_equal_symbols():
    model = span(PIN, ROLLER, point_load("a", Fy="-F"), length="a + b")
    found = exact({**model, "symbols": {"a": 2, "b": 2, "F": 2}}, "Ry:A")
    assert found == {"Ry:A": "F*b/(a + b)"}


def test_decimals_become_fractions_and_an_extreme_is_exact():
    model = {**span(CLAMP, ROLLER, line_load("-0.5*q"), length="L"), "symbols": {"q": 1, "L": 3}}
    assert exact(model, "M:AB@max", "x:M:AB@max") == {
        "M:AB@max": "9*q*L**2/256",
        "x:M:AB@max": "5*L/8",
    }


def test_rigid_members_share_as_with_equal_stiffness_and_a_rigid_loop_stays_open():
    model = span(CLAMP, CLAMP, point_load(2, Fx=9, Fy=1), EA="rigid", EI="rigid")
    assert exact(model, "Rx:A", "Rm:A") == {"Rx:A": "-6", "Rm:A": None}


def test_a_mechanism_is_refused():
    with pytest.raises(MechanismError):
        exact(span(ROLLER, ROLLER))


def test_a_fit_that_holds_only_for_the_present_values_is_refused():
    moves = [{"type": "settlement", "node": node, "x": size} for node, size in ("Aa", "Bb")]
    with pytest.raises(InvalidError, match="present values"):
        exact({**span(PIN, PIN, *moves, EA="rigid"), "symbols": {"a": 1, "b": 1}})


def fan(count):
    names = [f"P{n}" for n in range(count)]
    return {
        "symbols": {f"{kind}{n}": n + 1.5 for n in range(count) for kind in "xk"},
        "nodes": {"A": [0, 0], **{name: [f"x{n}", 1] for n, name in enumerate(names)}},
        "members": {name: bar(["A", name], EA=f"k{n}") for n, name in enumerate(names)},
        "supports": dict.fromkeys(names, PIN),
        "loads": [nodal_load("A", Fy=-1)],
    }


@pytest.mark.parametrize(
    "model",
    [
        fan(12),
        fan(60),
        span(PIN, ROLLER, length="((1.0000001^99)^99)^99"),
        span(PIN, ROLLER, length="1 + 1e-99999999"),
    ],
)
def test_too_large_a_model_gets_a_limit_error(model):
    with pytest.raises(LimitError, match="too large for an exact solution"):
        exact(model)


def test_the_clock_stops_exact_work():
    with pytest.raises(LimitError), time_limit(0):
        solve_exact(exact_model(read_spec(COURSE["spring-frame"]["model"])))
