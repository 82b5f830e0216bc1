"""Every hand method that applies agrees with the engine, and its formulas give its numbers."""

import pytest

from engine.build import build_model, symbol_values
from engine.errors import InvalidError, UnsupportedError
from engine.exact.formula import formula
from engine.exact.results import exact_model
from engine.expression.tree import to_text
from engine.hand.derivation import METHODS, Wanted, check_against, derive
from engine.hand.graph import graph_of, replayed
from engine.hand.method import Options
from engine.quantity import standard_quantities
from engine.schema import read_spec
from tests.random_models import KINDS, random_of_kind
from tests.support import CLAMP, COURSE, ROLLER, beam, line_load, python_value, solved, span

# The methods that must apply to at least half of each kind of structure.
AT_HOME = {
    "any": ["force", "stiffness"],
    "rigid frame": ["slope-deflection"],
    "truss": ["bars"],
    "beam": ["force", "slope-deflection", "stiffness-full"],
    "symmetric": ["symmetry"],
}


def asked_of(model):
    """Besides the standard results: places inside members, and extremes."""
    names = standard_quantities(model)
    inside = [f"{k}:{m}@0.4" for m in list(model.members)[:2] for k in ("u", "w", "phi", "M")]
    first = next(iter(model.members))
    return [*names[::3], *inside, f"dL:{first}", f"M:{first}@max", f"N:{first}@min"]


def assert_agrees(data, method):
    """False if the method does not apply."""
    solution = solved(data)
    names = asked_of(solution.model)
    try:
        derivation = derive(
            solution.model, method, [None], [Wanted(None, n) for n in names], Options()
        )
    except UnsupportedError:
        return False
    own = {wanted.name: float(term) for wanted, term in derivation.results.items()}
    assert own.keys() >= {*names, *(f"Ry:{node}" for node in data["supports"])}
    theirs = {name: value for name in own if (value := solution.value(name)) is not None}
    for name, value in theirs.items():
        noise = 1e-10 if name.split(":")[0] in ("u", "v", "w", "phi", "dL") else 1e-6
        assert own[name] == pytest.approx(value, rel=1e-7, abs=noise), (method, name)
    check_against(derivation, None, solution)
    steps = derivation.work.steps
    values = replayed(graph_of(steps, steps), {})
    for key, step in steps.items():
        assert values[key] == pytest.approx(float(step.result), rel=1e-6, abs=1e-6), (method, key)
        assert not step.symbol.startswith("Σ") or abs(values[key]) < 1e-6
    return True


@pytest.mark.parametrize("batch", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_every_method_that_applies_agrees_with_the_engine(kind, batch):
    models = [random_of_kind(kind, seed) for seed in range(12 * batch, 12 * batch + 12)]
    applied = {method: sum(assert_agrees(data, method) for data in models) for method in METHODS}
    assert all(applied[method] >= 6 for method in AT_HOME[kind]), applied


def steps_of(name, method, cases=(None,), exact=False, **options):
    spec = read_spec(COURSE[name]["model"])
    model = exact_model(spec) if exact else build_model(spec)
    work = derive(model, method, cases, [], Options(**options), exact).work
    if exact:
        return {
            s.symbol: to_text(formula(work.scalar(s.result), {"q"})) for s in work.steps.values()
        }
    return {
        (s.symbol, s.case) if s.case else s.symbol: float(s.result) for s in work.steps.values()
    }


def test_the_spring_beam_has_the_lectures_matrix_and_right_sides():
    steps = steps_of("spring-beam-lc1", "slope-deflection", ["LC1", "LC2"])
    K = [steps[f"K_{ij}"] for ij in (11, 12, 13, 22, 23, 33)]
    assert pytest.approx([2555.6, -1666.7, -1666.7, 6666.7, 3333.3, 10666.7], abs=0.06) == K
    sides = [steps[f"F_{i}", case] for case in ("LC1", "LC2") for i in (1, 2, 3)]
    assert sides == pytest.approx([82, 4, 24, 120, 0, 0])


def test_the_sway_frame_has_the_lectures_matrix():
    steps = steps_of("sway-frame", "stiffness", exact=True)
    expected = ["12*EI/L**3", "6*EI/L**2", "7*EI/L", "3*q*L", "-q*L**2/2"]
    assert [steps[symbol] for symbol in ("K_11", "K_12", "K_22", "F_1", "F_2")] == expected


def test_the_sway_frame_turns_its_joint_and_its_column_alike():
    steps = steps_of("sway-frame", "slope-deflection", exact=True)
    assert (steps["n"], steps["phi_B"], steps["psi_AB"]) == ("2", *["-q*L**3/(2*EI)"] * 2)


def test_the_grandstand_has_the_lectures_chord_rotations():
    steps = steps_of("grandstand-frame", "slope-deflection")
    assert [steps["psi_BC^(3)"], steps["psi_CD^(3)"]] == pytest.approx([0.1, 0.4])
    factors = [steps[s] / (12 * 4**3 / 18000) for s in ("phi_B", "phi_C", "psi_AB")]
    assert factors == pytest.approx([-0.0043, 0.0514, -0.0002], abs=5e-5)


def test_the_spring_frame_has_seven_freedoms_without_its_overhang():
    steps = steps_of("spring-frame", "stiffness")
    assert (steps["n"], steps["F_Ey^o"], steps["M_E^o"]) == (7, -20, -20)


def test_the_symmetric_beam_adds_its_halves():
    steps = steps_of("symmetric-beam", "symmetry")
    halves = sorted([steps["phi_B^S"], steps["phi_B^A"]])
    assert halves == pytest.approx([-0.60e-3, 0.12e-3])


def test_a_clamped_beam_has_the_textbook_flexibility_and_its_inverse():
    model = build_model(read_spec(span(CLAMP, CLAMP, line_load(-1), EA="rigid", EI=1, length=1)))
    work = derive(model, "flexibility", [None], [], Options(redundants=["Rm:A", "Rm:B"])).work
    steps = {step.symbol: float(step.result) for step in work.steps.values()}
    names = ("delta_11", "delta_12", "delta_22", "k_11", "k_12", "X_1")
    assert [steps[name] for name in names] == pytest.approx([1 / 3, -1 / 6, 1 / 3, 4, 2, 1 / 12])


@pytest.mark.parametrize(
    "name", [n for n, c in COURSE.items() if "spring-frame" not in n and "symbols" in c["model"]]
)
@pytest.mark.parametrize("method", ["bars", "force", "slope-deflection", "stiffness"])
def test_methods_in_symbols_give_the_lectures_formulas(name, method):
    case = COURSE[name]
    spec, wanted = read_spec(case["model"]), [Wanted(None, name) for name in case["expect"]]
    has_beams = any(member.type == "beam" for member in spec.members.values())
    if method == ("bars" if has_beams else "slope-deflection"):
        with pytest.raises(UnsupportedError):
            derive(exact_model(spec), method, [None], wanted, Options(), keep_exact=True)
        return
    derivation = derive(exact_model(spec), method, [None], wanted, Options(), keep_exact=True)
    work, symbols = derivation.work, symbol_values(spec)
    values = replayed(graph_of(work.steps, work.steps), symbols)
    for each in wanted:
        term, expected = derivation.results[each], python_value(case["expect"][each.name], symbols)
        assert python_value(to_text(formula(work.scalar(term))), symbols) == pytest.approx(expected)
        assert term.name[0] * values[term.name[1]] == pytest.approx(expected, 1e-9, 1e-12)


def test_redundants_that_leave_a_mechanism_are_refused():
    model = build_model(read_spec(span(CLAMP, ROLLER)))
    with pytest.raises(InvalidError, match="mechanism"):
        derive(model, "force", [None], [], Options(redundants=["Rx:A"]))


def test_a_result_that_differs_from_the_engine_is_withheld():
    model = build_model(read_spec(span(CLAMP, ROLLER, line_load(-4))))
    derivation = derive(model, "force", [None], [], Options())
    with pytest.raises(UnsupportedError, match="withheld"):
        check_against(derivation, None, solved(span(CLAMP, ROLLER, line_load(-4.001))))


@pytest.mark.parametrize("seed", [138, 189])
def test_slope_deflection_with_a_shear_release_in_a_rigid_member(seed):
    assert assert_agrees(random_of_kind("rigid frame", seed), "slope-deflection")


def test_a_crown_hinge_is_symmetric_whichever_rafter_has_the_release():
    gable = {
        "nodes": {"A": [0, 0], "B": [4, 3], "C": [8, 0]},
        "members": {"AB": beam("AB", release_end=["M"]), "BC": beam("BC")},
        "supports": {"A": CLAMP, "C": CLAMP},
        "loads": [line_load(-3)],
    }
    assert assert_agrees(gable, "symmetry")
