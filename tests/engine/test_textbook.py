"""Closed-form results from beam tables, and the edges of the model format."""

import math

import pytest

from engine.errors import InvalidError, MechanismError
from tests.support import (
    CLAMP,
    PIN,
    ROLLER,
    bar,
    beam,
    line_load,
    nodal_load,
    point_load,
    quantities,
    solved,
    span,
)

L, q, EI = 6, 10, 1e4


def assert_values(model, expected, rel=1e-10):
    solution = solved(model)
    found = {name: solution.value(name) for name in expected}
    assert found == pytest.approx(expected, rel=rel, abs=0)


def test_simple_beam_under_a_triangular_load():
    x = L * math.sqrt(1 - math.sqrt(8 / 15))
    sag = q * x * (7 * L**4 - 10 * L**2 * x**2 + 3 * x**4) / (360 * L * EI)
    assert_values(
        span(PIN, ROLLER, line_load([0, -q])),
        {
            "M:AB@max": q * L**2 / (9 * math.sqrt(3)),
            "x:M:AB@max": L / math.sqrt(3),
            "V:AB@min": -q * L / 3,
            "v:AB@min": -sag,
            "w:AB@max": sag,
            "x:v:AB@min": x,
            "M:AB@min": 0,
            "Rz:A": -q * L / 6,
        },
    )


def test_shear_on_both_sides_of_a_force():
    expected = {"V:AB@1/3-": 8, "V:AB@1/3": 8, "V:AB@1/3+": -4, "M:AB@max": 16}
    assert_values(span(PIN, ROLLER, point_load(2, Fy=-12)), expected)


def test_force_at_the_very_end_of_a_member_acts_like_a_nodal_load():
    on_member = span(CLAMP, None, point_load(0, Fy=-5), point_load(L, Fx=2, Fy=-12, M=3))
    on_nodes = span(CLAMP, None, nodal_load("A", Fy=-5), nodal_load("B", Fx=2, Fy=-12, M=3))
    assert quantities(on_member) == pytest.approx(quantities(on_nodes))


def test_end_moment_inside_a_hinge_bends_the_member():
    model = span(PIN, ROLLER, point_load(0, M=12), release_start=["M"])
    assert_values(model, {"M:AB@0": -12, "phi:AB@0": 12 * L / (3 * EI), "Ry:A": 2})
    assert "phi:A" not in quantities(model)


def test_clamped_beam_with_a_temperature_gradient():
    heat = {"type": "temperature", "member": "AB", "dT": 30, "dT_diff": 20}
    model = span(CLAMP, CLAMP, heat, alpha_T=1e-5, depth=0.4)
    assert_values(model, {"M:AB@0.3": -EI * 1e-5 * 20 / 0.4, "N:AB": -300, "v:AB@0.5": 0})


def test_hanging_bar_under_its_own_weight():
    model = {
        "nodes": {"A": [0, 0], "B": [0, -4]},
        "members": {"AB": bar("AB", area=0.002)},
        "supports": {"A": PIN, "B": {"fix": ["x"]}},
        "loads": [line_load(-3)],
    }
    expected = {"N:AB@0": 12, "N:AB@1": 0, "dL:AB": 3 * 16 / 2e5, "sigma:AB@max": 6000}
    assert_values(model, expected)


def test_settling_spring_moves_a_determinate_beam_without_force():
    model = span(PIN, {"springs": {"y": 500}}, {"type": "settlement", "node": "B", "y": -0.012})
    assert_values(model, {"v:B": -0.012, "phi:A": -0.002, "Ry:B": 0, "M:AB@0.5": 0})


@pytest.mark.parametrize("count", [100, 300])
@pytest.mark.parametrize(("metre", "kilonewton"), [(1, 1), (1e3, 1e3)])
@pytest.mark.parametrize("EA", [2e6, "rigid"])
def test_cantilever_cut_into_many_members(count, metre, kilonewton, EA):
    size, load, stiffness = L * metre, q * kilonewton / metre, EI * kilonewton * metre**2
    model = {
        "nodes": {f"n{i}": [size * i / count, 0] for i in range(count + 1)},
        "members": {
            f"m{i}": beam([f"n{i}", f"n{i + 1}"], EA=EA, EI=stiffness) for i in range(count)
        },
        "supports": {"n0": CLAMP},
        "loads": [line_load(-load, f"m{i}") for i in range(count)],
    }
    expected = {
        f"v:n{count}": -load * size**4 / (8 * stiffness),
        "Rm:n0": load * size**2 / 2,
        f"M:m{count - 1}@0": -load * (size / count) ** 2 / 2,
    }
    assert_values(model, expected)


def test_very_unequal_stiffnesses_keep_their_digits():
    model = span(PIN, {"springs": {"y": 1e-3}}, point_load(3, Fx=1, Fy=-2), EA=1e15, EI=1e14)
    assert_values(model, {"v:B": -1000, "u:B": 3e-15, "M:AB@0.5": 3})


def test_axially_rigid_beam_between_walls_shares_a_force_by_length():
    model = span(PIN, PIN, point_load(2, Fx=9), EA="rigid")
    assert_values(model, {"Rx:A": -6, "Rx:B": -3, "N:AB@0": 6, "N:AB@1": -3})


def test_beam_rigid_in_bending_between_clamps_leaves_only_its_bending_open():
    found = quantities(span(CLAMP, CLAMP, point_load(2, Fx=9, Fy=-5), EA="rigid", EI="rigid"))
    open_names = {name.split(":")[0] for name, value in found.items() if value is None}
    assert open_names == {"Ry", "Rm", "V", "M"}
    assert found["Rx:A"] == pytest.approx(-6)


def test_moment_is_known_at_the_hinge_of_a_member_whose_bending_is_open():
    solution = solved(span(CLAMP, PIN, line_load(-q), EI="rigid"))
    assert [solution.value(f"M:AB@{at}") for at in (0, "max", 1)] == [None, None, 0]


def test_rigid_body_on_two_pins_leaves_the_thrust_open():
    model = {
        "nodes": {"A": [0, 0], "B": [4, 0], "C": [1, 2]},
        "bodies": {"plate": ["A", "B", "C"]},
        "supports": {"A": PIN, "B": PIN},
        "loads": [nodal_load("C", Fy=-8)],
    }
    found = quantities(model)
    assert (found["Rx:A"], found["Ry:A"], found["Ry:B"]) == pytest.approx((None, 6, 2))


def test_two_bodies_that_share_a_corner_are_a_three_hinged_arch():
    model = {
        "nodes": {"A": [0, 0], "B": [8, 0], "C": [4, 2]},
        "bodies": {"left": ["A", "C"], "right": ["C", "B"]},
        "supports": {"A": PIN, "B": PIN},
        "loads": [nodal_load("C", Fy=-10)],
    }
    assert_values(model, {"Rx:A": 10 * 8 / (4 * 2), "Ry:A": 5})


def test_rigid_member_that_is_free_to_expand_does_so():
    heat = {"type": "temperature", "member": "AB", "dT": 50}
    assert_values(span(PIN, ROLLER, heat, EA="rigid", alpha_T=1e-5), {"u:B": 0.003, "N:AB": 0})


@pytest.mark.parametrize(
    ("load", "key"),
    [
        ({"type": "temperature", "member": "AB", "dT": 50}, "members.AB"),
        ({"type": "misfit", "member": "AB", "dL": 1e-9}, "members.AB"),
        ({"type": "settlement", "node": "B", "x": 0.01}, "supports.B"),
    ],
)
def test_deformation_that_a_rigid_member_prevents_is_refused(load, key):
    with pytest.raises(InvalidError, match="infinite") as failure:
        solved(span(PIN, PIN, load, EA="rigid", alpha_T=1e-5))
    assert failure.value.key == key


def test_three_hinges_in_a_line_are_a_mechanism_though_the_count_is_right():
    model = {
        "nodes": {"A": [0, 0], "B": [0.1, 0.3], "C": [0.7, 2.1]},
        "members": {"AB": bar("AB"), "BC": bar("BC")},
        "supports": {"A": PIN, "C": PIN},
    }
    with pytest.raises(MechanismError, match="B can move in x; B can move in y"):
        solved(model)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (span(ROLLER, ROLLER, line_load(-q)), "A and B can move in x"),
        (span(CLAMP, CLAMP, release_start=["N"], release_end=["N"]), "AB can slide along"),
        (span(CLAMP, CLAMP, release_start=["V"], release_end=["V"]), "AB can slide across"),
        (span(CLAMP, CLAMP, release_start=["M", "V"], release_end=["M"]), "AB can swing"),
        (span(CLAMP, PIN, nodal_load("B", M=1), release_end=["M"]), "moment at B"),
        (span(None, None), "A and B can turn"),
    ],
)
def test_mechanism_names_what_moves(model, message):
    with pytest.raises(MechanismError, match=message):
        solved(model)
