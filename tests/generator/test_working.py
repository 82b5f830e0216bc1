"""Worked solutions as they are shown."""

import copy
import json
import re

import pytest

from generator.language import speaking
from generator.library import find_template
from generator.text.inline import plain
from generator.units import NO_UNIT
from generator.working.items import chain
from generator.working.solution import guide_figures, worked_solution
from grader.pdf import laid_out
from grader.reading.number import read_number
from grader.worksheet import worksheet_html
from tests.generator.test_figures import labels_of, touching
from tests.support import CASES, COURSE, PIN, ROLLER, span
from tests.templates import LIBRARY, cantilever, drawn, variant_of


def items_of(variant, kind):
    chapters = worked_solution(variant.analysis)
    return [i.content for c in chapters for s in c.sections for i in s.items if i.kind == kind]


@pytest.mark.parametrize("template_id", LIBRARY)
def test_every_template_is_worked_and_cleanly_drawn(template_id):
    for seed in range(3):
        variant = variant_of(template_id, seed)
        assert len(items_of(variant, "line")) >= 4
        figures = [shown for group in items_of(variant, "figures") for shown in group]
        assert figures
        assert [touching(shown.svg) for shown in figures] == [[]] * len(figures)


@pytest.mark.parametrize("template_id", [t for t in LIBRARY if not variant_of(t).setting.symbolic])
def test_the_numbers_put_in_give_the_printed_result(template_id):
    """The printed line is read back as if a student had typed it."""
    checked = 0
    for line in items_of(variant_of(template_id), "line"):
        sides = [plain(side) for side in line.sides]
        numeric = [side for side in sides[1:] if not re.search(r"[^\W\d²³⁰-⁹¹]", side)]
        results = [side.split("\u00a0")[0] for side in sides if "\u00a0" in side]
        if numeric and results and len(numeric[0]) < 300:
            own, printed = (read_number(text, NO_UNIT).value for text in (numeric[0], results[0]))
            assert own == pytest.approx(printed, rel=0.02), sides
            checked += 1
    assert checked >= 3


def test_an_authors_own_structure_is_worked_in_symbols():
    variant = drawn(cantilever(symbolic=True, questions=[{"id": "v", "ask": "v:B"}]))
    lines = [plain(chain(line.sides)) for line in items_of(variant, "line")]
    assert any(line.startswith("v_B = ") and line.endswith("= −F L³/(3 EI)") for line in lines)


def test_the_sway_frame_gets_one_answer_by_three_methods():
    variant = variant_of("sway-frame", span=2, girder=2, push=3, mirror=False)
    lines = [[plain(side) for side in line.sides] for line in items_of(variant, "line")]
    assert [sides[-1] for sides in lines if sides[0] == "u_B"] == ["q L⁴/(2 EI)"] * 3


def test_diagrams_show_values_at_ends_jumps_and_extremes():
    variant = variant_of("gerber-beam", L=6, a=1, b=4, q=10, F=20, span="AB", mirror=False)
    labels = {shown.caption: labels_of(shown.svg) for shown in items_of(variant, "figures")[-1]}
    # The hinge passes on 10 kN, so M_B = -15, R_A = 27.5 and the span's maximum is R_A²/2q.
    assert {"−15", "37.81", "20"} <= set(labels["Bending moment $M$ in kNm"])
    assert {"27.5", "−32.5", "20", "10", "−10"} <= set(labels["Shear force $V$ in kN"])


def test_a_guided_question_brings_the_figure_that_fixes_its_meaning():
    labels = [labels_of(shown.svg) for shown in guide_figures(variant_of("sway-frame").analysis)]
    assert ["X1" in labels[0], "ψAB" in labels[1], {"1", "2"} <= set(labels[2])] == [True] * 3
    assert guide_figures(variant_of("spring-frame").analysis) == [], "it would give away the count"


def boxes(box):
    yield box
    for child in getattr(box, "children", ()):
        yield from boxes(child)


@pytest.mark.parametrize("solutions", [False, True])
@pytest.mark.parametrize("template_id", LIBRARY)
def test_nothing_runs_off_the_page(template_id, solutions, pdf_tools):
    with speaking("de"):
        document = laid_out(worksheet_html([variant_of(template_id)], solutions))
    for page in (page._page_box for page in document.pages):
        edge = page.content_box_x() + page.width + 2
        texts = [box for box in boxes(page) if getattr(box, "text", "").strip()]
        assert [box.text for box in texts if box.position_x + box.width > edge] == []


@pytest.mark.parametrize("method", ["force", "slope-deflection", "stiffness"])
def test_explain_gives_steps_and_the_methods_own_results(run, method):
    (data,) = run(
        "explain", CASES / "course/spring-beam-lc1.json", "--method", method, "--json"
    ).lines
    assert {"Ry:B", "Rx:C", "Rm:C"} <= data["quantities"].keys()
    for name, expected in COURSE["spring-beam-lc1"]["expect"].items():
        assert data["quantities"].get(name, expected) == pytest.approx(expected, rel=2e-4)
    ids = [step.get("id") for step in data["steps"]]
    assert all(set(step.get("uses", ())) <= set(ids[:n]) for n, step in enumerate(data["steps"]))


@pytest.mark.parametrize(
    ("name", "method", "reason"),
    [
        ("spring-frame", "slope-deflection", "axially rigid"),
        ("symmetric-beam", "force", "5 redundants"),
        ("sway-frame", "symmetry", "not symmetric"),
        ("sway-frame", "bars", "AB is a beam"),
    ],
)
def test_a_method_that_does_not_apply_says_why(run, name, method, reason):
    (data,) = run("explain", CASES / f"course/{name}.json", "--method", method, "--json").lines
    assert data["error"]["kind"] == "unsupported"
    assert reason in data["error"]["message"]


def test_explain_refuses_a_mechanism(run, tmp_path):
    (tmp_path / "m.json").write_text(json.dumps(span(PIN, {**ROLLER, "angle": 90})))
    (data,) = run("explain", tmp_path / "m.json", "--method", "force", "--json").lines
    assert data["error"]["kind"] == "mechanism"


@pytest.mark.parametrize("template_id", LIBRARY)
def test_explain_takes_a_template_with_a_seed(run, template_id):
    (data,) = run("explain", template_id, "--seed", 1, "--json").lines
    assert data["steps"]
    assert " = " in run("explain", template_id, "--seed", 1).stdout


def test_the_envelope_of_a_bar_force_is_worked():
    data = copy.deepcopy(find_template("heated-truss").data)
    data["model"]["loads"][0]["case"] = "live"
    variant = drawn({**data, "live_load": "live", "questions": [{"id": "N", "ask": "min:N:BD"}]})
    assert plain(items_of(variant, "line")[-1].sides[0]) == "min\u2009N_BD"
