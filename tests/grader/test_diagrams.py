import json

import pytest

from grader.exercise import Exercise
from grader.marking import grade
from tests.support import PIN, ROLLER, line_load, point_load
from tests.templates import cantilever, drawn


def simple_beam(ask, *loads):
    return drawn(
        cantilever(
            parameters__L={"unit": "m", "value": 6},
            model__supports={"A": PIN, "B": ROLLER},
            model__loads=list(loads),
            questions=[{"id": "d", "ask": ask, "points": 4}],
        )
    )


def marked(variant, *segments):
    rows = [dict(zip(("start", "end", "shape"), segment, strict=True)) for segment in segments]
    return grade(variant, {"d": json.dumps(rows)}).marks[0]


@pytest.mark.parametrize(
    ("ask", "load", "segments"),
    [
        ("diagram:V", point_load(2, Fy=-12), [(8, 8, "constant"), (-4, -4, "constant")]),
        ("diagram:M", point_load(2, Fy=-12), [(0, 16, "linear"), (16, 0, "linear")]),
        ("diagram:M", point_load(2, M=12), [(0, 4, "linear"), (-8, 0, "linear")]),
        ("diagram:N", point_load(2, Fx=12), [(12, 12, "constant"), (0, 0, "constant")]),
        ("diagram:M", line_load(-2), [(0, 0, "parabolic")]),
        ("diagram:V", line_load([0, -3]), [(3, -6, "parabolic")]),
        ("diagram:M", line_load([0, -3]), [(0, 0, "cubic")]),
        ("diagram:M", line_load(-4, to=3), [(0, 9, "parabolic"), (9, 0, "linear")]),
    ],
)
def test_the_key_is_the_textbooks_diagram(ask, load, segments):
    variant = simple_beam(ask, load)
    assert [(c.start, c.end, c.shape) for c in variant.questions[0].answer] == segments
    assert marked(variant, *segments).verdict == "correct"


@pytest.mark.parametrize(
    ("ask", "segments", "points", "rule"),
    [
        ("diagram:M", [(5, 16, "linear"), (16, 0, "linear")], 2, "no moment at the hinge A"),
        ("diagram:M", [(0, 16, "parabolic"), (16, 0, "linear")], 2, "at most linear"),
        ("diagram:M", [(0, 16, "linear"), (9, 0, "linear")], 2, "Nothing at 1 makes M jump"),
        ("diagram:M", [(0, 16, "linear"), ("", "", "")], 2, "missing"),
        ("diagram:M", [(0, -16, "linear"), (-16, 0, "linear")], 0, "signs are reversed"),
        ("diagram:V", [(8, 8, "constant"), (8, 8, "constant")], 2, "jump at 1 is missing"),
        ("diagram:V", [(8, 8, "constant"), (-1, -1, "constant")], 2, "must equal what acts there"),
        ("diagram:V", [("8000 N", "8,0", "linear"), (-4, -4, "constant")], 4, "Correct"),
        (
            "diagram:V",
            [("eight", 8, "constant"), (-4, -4, "constant")],
            0,
            "A–1: This is not a number",
        ),
        ("diagram:V", [(8, 8, "constant")], 0, "each of its 2 segments"),
        ("diagram:V", [("", "", "")] * 2, 0, "No answer"),
    ],
)
def test_marks_go_by_segment_and_name_the_broken_rule(ask, segments, points, rule):
    mark = marked(simple_beam(ask, point_load(2, Fy=-12)), *segments)
    assert mark.points == points
    assert rule in mark.feedback
    assert "16" not in mark.feedback


def test_zeros_everywhere_earn_nothing():
    variant = simple_beam("diagram:N", point_load(2, Fx=12))
    assert marked(variant, *[(0, 0, "constant")] * 2).points == 0


@pytest.mark.parametrize(
    "text", ["12", "[1, 2]", "[" * 9999, '[{"start": {}}, {"shape": "round"}]', "{}"]
)
def test_what_is_no_diagram_is_invalid(text):
    assert (
        grade(simple_beam("diagram:V", point_load(2, Fy=-12)), {"d": text}).marks[0].verdict
        == "invalid"
    )


def test_the_live_drawing_bulges_by_the_loads_own_parabola():
    variant = simple_beam("diagram:M", line_load(-2))
    _, (track,) = Exercise(variant).skeleton(variant.questions[0])
    assert track.sag == 2 * 6**2 / 8
