"""The figures are judged from their SVG text, with the font's own outlines."""

import math
import xml.etree.ElementTree as ET
from functools import cache
from itertools import combinations

import pytest
import shapely
from fontTools.pens.boundsPen import BoundsPen
from fontTools.ttLib import TTFont

from engine.schema import read_spec
from generator.analysis import Analysis
from generator.figure.problem import problem_figure
from generator.fonts import font_file
from generator.language import speaking
from generator.template.schema import Setting
from generator.text.markup import plain_text
from tests.support import COURSE, MIXED, PIN, ROLLER, line_load, nodal_load, span
from tests.templates import LIBRARY, cantilever, drawn, variant_of

SVG = "{http://www.w3.org/2000/svg}"


@cache
def glyph(letter, italic):
    font = TTFont(font_file("italic" if italic else "regular"))
    outline = font.getGlyphSet()[font.getBestCmap()[ord(letter)]]
    pen = BoundsPen(None)
    outline.draw(pen)
    return outline.width / 1000, pen.bounds and [value / 1000 for value in pen.bounds]


def ink_of(text):
    corners = []
    for part in text:
        x, y, size = (float(part.get(key)) for key in ("x", "y", "font-size"))
        for letter in part.text:
            width, box = glyph(letter, part.get("font-style") == "italic")
            if box:
                corners += [(x + size * box[n], y - size * box[n + 1]) for n in (0, 2)]
            x += size * width
    return shapely.MultiPoint(corners).envelope


def strokes_of(root):
    for element in root:
        if element.tag == f"{SVG}circle":
            x, y, radius = (float(element.get(key)) for key in ("cx", "cy", "r"))
            line = shapely.Point(x, y).buffer(radius).exterior
        elif element.get("points"):
            points = [tuple(map(float, pair.split(","))) for pair in element.get("points").split()]
            line = shapely.LineString(points + points[:1] * (element.tag == f"{SVG}polygon"))
        else:
            continue
        yield line.buffer(float(element.get("stroke-width", 0.1)) / 2)


def labels_of(svg):
    return ["".join(text.itertext()) for text in ET.fromstring(svg).iter(f"{SVG}text")]


def touching(svg):
    root = ET.fromstring(svg)
    left, top, width, height = map(float, root.get("viewBox").split())
    frame = shapely.box(left, top, left + width, top + height).exterior
    lines = shapely.STRtree([frame, *strokes_of(root)])
    labels = list(zip(labels_of(svg), map(ink_of, root.iter(f"{SVG}text")), strict=True))
    assert labels
    return [name for name, ink in labels if lines.query(ink, "intersects").size] + [
        (first[0], second[0])
        for first, second in combinations(labels, 2)
        if first[1].intersects(second[1])
    ]


def figure_of(model, **setting):
    return problem_figure(Analysis(read_spec(model), Setting(**setting)), "title")


@pytest.mark.parametrize("template_id", LIBRARY)
def test_no_label_touches_a_line_or_a_label(template_id):
    for seed in range(30):
        with speaking("de" if seed % 2 else "en"):
            figure = problem_figure(variant_of(template_id, seed).analysis, "title")
        assert touching(figure.svg) == [], seed


@pytest.mark.parametrize("case", [*COURSE.values(), *MIXED])
def test_labels_stay_clear_on_any_model(case):
    assert touching(figure_of(case["model"]).svg) == []


@pytest.mark.parametrize("template_id", LIBRARY)
def test_every_given_is_explained_by_the_figure_or_its_notes(template_id):
    from generator.text.inline import plain
    from generator.text.layout import symbol_row

    for seed in range(5):
        variant = variant_of(template_id, seed)
        figure = problem_figure(variant.analysis, "title")
        shown = "".join(labels_of(figure.svg) + list(map(plain_text, figure.notes)))
        for name in variant.givens:
            assert plain(symbol_row(name)).replace("_", "") in shown.replace("_", ""), name


def test_a_frame_is_labelled_in_its_own_symbols():
    labels = labels_of(figure_of(COURSE["sway-frame"]["model"]).svg)
    expected = ["A", "B", "C", "q", "3qL", "EI", "2EI", "L", "2L", "x,u", "y,v", "φ"]
    assert sorted(labels) == sorted(expected)


def test_a_free_angle_is_marked_in_place_of_a_dimension():
    labels = labels_of(figure_of(COURSE["two-bar-bracket"]["model"]).svg)
    assert sorted(labels) == sorted(["A", "B", "C", "F", "a", "α", "x,u", "y,v"])


@pytest.mark.parametrize(
    ("angle", "shown"), [(30, "30°"), (-20, "20°"), (120, "60°"), (200, "20°")]
)
def test_a_turned_support_shows_the_slope_of_its_ground(angle, shown):
    assert shown in labels_of(figure_of(span(PIN, {**ROLLER, "angle": angle})).svg)


@pytest.mark.parametrize(("Fy", "points_down"), [(-5, True), (5, False)])
def test_a_force_points_its_own_way(Fy, points_down):
    root = ET.fromstring(
        figure_of(span({"fix": ["x", "y", "phi"]}, None, nodal_load("B", Fy=Fy))).svg
    )
    (head,) = (shape for shape in root.iter(f"{SVG}polygon") if shape.get("fill") == "#9c2a1c")
    tip, back, _ = (float(pair.split(",")[1]) for pair in head.get("points").split())
    assert (tip > back) == points_down


def test_z_down_is_drawn_where_the_template_uses_it():
    assert "z,w" in labels_of(figure_of(span(PIN, ROLLER), axes="z-down").svg)


def test_the_description_holds_the_whole_model():
    svg = figure_of(span(PIN, ROLLER, line_load([-4, 0], **{"from": 1}))).svg
    description = ET.fromstring(svg).find(f"{SVG}desc").text
    for fact in "B (6 m; 0)", "at B holds y", "from −4 kN/m at 1 m to 0 at 6 m", "EI = 10 000 kNm²":
        assert fact in description


def test_a_name_stays_text():
    model = span(PIN, ROLLER)
    model["nodes"]["<b>&"] = model["nodes"].pop("B")
    model["members"]["AB"]["nodes"][1] = "<b>&"
    model["supports"]["<b>&"] = model["supports"].pop("B")
    assert "<b>&" in labels_of(figure_of(model).svg)


@pytest.mark.parametrize("mirror", [False, "always"])
@pytest.mark.parametrize("degrees", [30, 45, 60])
def test_an_angle_is_never_taken_for_its_complement(degrees, mirror):
    variant = drawn(
        cantilever(
            mirror=mirror,
            parameters__alpha={"unit": "deg", "value": degrees},
            model__supports={"A": PIN, "B": {**ROLLER, "angle": "alpha"}},
        )
    )
    assert "α" in labels_of(problem_figure(variant.analysis, "").svg)


def test_an_angle_of_45_degrees_is_marked_against_its_own_leg():
    model = {
        **COURSE["two-bar-bracket"]["model"],
        "nodes": {"A": [0, 0], "B": [0, "a"], "C": ["a*tan(alpha)", 0]},
    }
    model["symbols"] = {**model["symbols"], "alpha": math.pi / 4}
    root = ET.fromstring(figure_of(model).svg)
    places = {"".join(text.itertext()): ink_of(text).centroid for text in root.iter(f"{SVG}text")}
    # tan α is the width over the height, so α lies between the bar and the vertical at C.
    assert abs(places["α"].x - places["C"].x) < abs(places["α"].y - places["C"].y)


@pytest.mark.parametrize(
    ("projected", "words"), [(False, "per length of that"), (True, "per projected")]
)
def test_the_sheet_says_what_a_load_on_a_slope_is_measured_by(projected, words):
    model = {
        **span(PIN, ROLLER, line_load(-4, projected=projected)),
        "nodes": {"A": [0, 0], "B": [4, 3]},
    }
    assert words in " ".join(figure_of(model).notes)
