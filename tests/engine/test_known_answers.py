import pytest

from engine.errors import MechanismError
from tests.support import COURSE, MIXED, python_value, quantities


@pytest.mark.parametrize("name", COURSE)
def test_course(name):
    case = COURSE[name]
    found = quantities(case["model"], case.get("case"))
    for quantity, formula in case["expect"].items():
        expected = python_value(formula, case["model"].get("symbols", {}))
        assert found[quantity] == pytest.approx(expected, rel=case["rel_tol"], abs=0), quantity


@pytest.mark.parametrize("case", [case for case in MIXED if "expect" in case])
def test_mixed_structure_gives_the_same_names_and_values_with_exact_zeros(case):
    assert quantities(case["model"]) == pytest.approx(case["expect"], rel=1e-10, abs=0)


@pytest.mark.parametrize("case", [case for case in MIXED if case.get("mechanism")])
def test_mixed_mechanism_is_refused(case):
    with pytest.raises(MechanismError):
        quantities(case["model"])
