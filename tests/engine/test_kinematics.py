import pytest

from engine.build import build_model
from engine.endless import unfolded
from engine.kinematics.degrees import degrees, sway_count
from engine.kinematics.motions import free_motions, only_motion
from engine.schema import read_spec
from engine.solution import solve
from generator.kinematics import as_data
from tests.random_models import random_of_kind
from tests.support import CLAMP, COURSE, PIN, ROLLER, bar, beam, nodal_load, span


def built(data):
    return build_model(read_spec(data))


@pytest.mark.parametrize(
    ("name", "static", "kinematic", "sway"),
    [
        ("cantilever-truss", 0, 6, 0),
        ("heated-truss", 2, 2, 0),
        ("rigid-body-four-bars", 1, 3, 0),
        ("sway-frame", 1, 3, 1),
        ("grandstand-frame", 3, 5, 1),
        ("spring-frame", 4, 10, 1),
        ("symmetric-beam", 5, 4, 1),
    ],
)
def test_degrees_of_the_course(name, static, kinematic, sway):
    model = built(COURSE[name]["model"])
    assert (*degrees(model)[:3], sway_count(model)) == (static, 0, kinematic, sway)


def test_rank_sees_what_counting_misses():
    in_line = {
        "nodes": {"A": [0, 0], "B": [1, 1], "C": [3, 3]},
        "members": {"AB": bar("AB"), "BC": bar("BC")},
        "supports": {"A": PIN, "C": PIN},
    }
    found = degrees(built(in_line))
    assert (found.counted, found.static, found.mobility) == (0, 1, 1)


def linkage(a, b, h):
    return {
        "nodes": {"A": [0, 0], "B": [0, h], "C": [a, h], "D": [a + b, 0]},
        "members": {name: bar(name) for name in ("AB", "BC", "CD")},
        "supports": {"A": PIN, "D": PIN},
    }


@pytest.mark.parametrize(("a", "b", "h"), [(4, 3, 2), (5, -1, 3), (4000, 3000, 2500)])
def test_the_lectures_pole_plan(a, b, h):
    motion = only_motion(built(linkage(a, b, h)))
    assert motion.pole("BC") == pytest.approx((0, h + h * a / b, False))
    assert motion.pole("BC", "CD") == pytest.approx((a, h, False))
    assert [part.psi for part in motion.parts.values()] == pytest.approx([1, -b / a, 1])
    assert motion.pole("AB", "CD").is_at_infinity


def test_parallel_columns_send_the_pole_to_infinity():
    pole = only_motion(built(linkage(4, 0, 3))).pole("BC")
    assert (pole.is_at_infinity, pole.x) == (True, 0)


@pytest.mark.parametrize(
    ("release", "support", "main", "relative"),
    [("M", ROLLER, (7, 7), None), ("V", ROLLER, (7, 0), "x"), ("N", {"fix": ["x"]}, (0, 3), "y")],
)
def test_rollers_and_releases_put_poles_on_lines(release, support, main, relative):
    model = {
        "nodes": {"A": [0, 0], "B": [3, 3], "C": [7, 3]},
        "members": {"AB": beam("AB"), "BC": beam("BC", release_start=[release])},
        "supports": {"A": PIN, "C": support},
    }
    motion = only_motion(built(model))
    assert motion.pole("BC")[:2] == pytest.approx(main, abs=1e-12)
    pole = motion.pole("AB", "BC")
    assert pole.is_at_infinity == bool(relative)
    assert pole[:2] == pytest.approx((3, 3)) if relative is None else getattr(pole, relative) != 0


def test_the_grandstands_sway_mode():
    motion = only_motion(built(COURSE["grandstand-frame"]["model"]))
    assert {name: part.psi for name, part in motion.parts.items()} == pytest.approx(
        {"AB": 1, "BC": 0.1, "CD": 0.4}
    )


@pytest.mark.parametrize("seed", range(30))
def test_as_many_motions_are_found_as_the_rank_allows_and_none_stretches_a_bar(seed):
    data = random_of_kind("truss", seed)
    model = built({**data, "supports": dict(list(data["supports"].items())[:1]), "loads": []})
    motions = free_motions(model)
    assert len(motions) == degrees(model).mobility
    for motion in motions:
        for member in model.members.values():
            (u, v), (u_end, v_end) = motion.nodes[member.start], motion.nodes[member.end]
            assert (u_end - u) * member.cos + (v_end - v) * member.sin == pytest.approx(0, abs=1e-9)


def test_flexibility_coefficients_of_a_simple_beam_and_a_cantilever():
    simple = as_data(read_spec(span(PIN, ROLLER, EI=1)), ["phi:A", "phi:B"])["flexibility"]
    assert simple == [pytest.approx([2, -1]), pytest.approx([-1, 2])]
    cantilever = as_data(read_spec(span(CLAMP, None, EI=1)), ["w:B", "phi:B"])["flexibility"]
    assert cantilever == [pytest.approx([72, -18]), pytest.approx([-18, 6])]


def test_the_cell_behaves_like_the_middle_of_a_long_beam():
    data = COURSE["infinite-beam-cell"]["model"]
    cell = built({**data, "loads": [*data["loads"], nodal_load("C", Fy=-5), nodal_load("B", M=3)]})
    long_beam = unfolded(cell, range(-16, 17))
    long_beam.supports["B"] = built(span(PIN, None)).supports["A"]
    for name in "phi:B", "M:AB@0", "M:BC@1":
        assert solve(long_beam).value(name) == pytest.approx(solve(cell).value(name), rel=1e-7)
