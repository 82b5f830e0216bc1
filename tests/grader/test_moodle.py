"""An export is read by Moodle's rules, and must mark as Loadcase does."""

import base64
import io
import re
from functools import cache
from itertools import cycle
from xml.etree import ElementTree

import pytest
from fontTools.ttLib import TTFont
from markupsafe import Markup, escape

from engine.expression.parser import parse
from generator.language import speaking
from generator.text.layout import row_of
from grader.marking import Marker
from grader.moodle.cloze import Alternative, gap
from grader.moodle.export import moodle_xml
from grader.moodle.formulas import formula_html
from grader.moodle.notes import file_notes
from tests.grader.moodle_reader import read_gaps, read_quiz, shown
from tests.templates import LIBRARY, cantilever, drawn, variant_of

# No two shares are alike, so equal marks mean equal diagnoses.
CREDIT = {
    "sign": 0.5,
    "rounding": 0.9,
    "load-omitted": 0.11,
    "load-reversed": 0.12,
    "spring-ignored": 0.13,
    "hinge-ignored": 0.14,
    "fixed-end-case": 0.15,
    "sine-cosine": 0.16,
}
AWKWARD = r"""{1:NUMERICAL:=3} {#1} a~b #2 \} <b>&amp; "it's" ]]> \(x\) 50% & \ """.strip()
FORMULAS_ONLY = ("flexibility-stiffness", "infinite-beam")
EXPORTABLE = [name for name in LIBRARY if name not in FORMULAS_ONLY]
MOMENT = {"id": "M", "ask": "Rm:A"}


def imported(variant):
    (question,) = read_quiz(moodle_xml([[variant]]).xml)
    return question


@cache
def from_library(name):
    variant = variant_of(name)
    setting = variant.setting.model_copy(update={"credit": CREDIT})
    variant = variant.model_copy(update={"setting": setting})
    return variant, imported(variant)


def beam(*questions, **changes):
    """A cantilever of 3 m with 10 kN at its tip: the clamp's moment is 30 kNm."""
    fixed = {
        "parameters__L": {"unit": "m", "value": 3},
        "parameters__F": {"unit": "kN", "value": 10},
    }
    return drawn(cantilever(questions=list(questions), **fixed | changes))


def marks(gap, *values):
    return [gap.match(value).fraction for value in values]


def with_gaps(variant, cloze):
    kept = [question for question in variant.questions if question.kind in ("number", "choice")]
    return list(zip(kept, cloze.gaps, strict=True))


def trial_values(question, gap):
    """The key, its edges and usual slips, and just inside and outside all that earns points."""
    key, tolerance = question.answer, question.tolerance
    values = [key + n * tolerance for n in (0, -1, 1, -1.001, 1.001)]
    values += [0, -key, 1000 * key, key + 1, float(f"{key:.2g}")]
    for answer, side in zip(gap.answers, cycle([-1, 1])):
        steps = (0.99 * side, 1.01 * side) if answer.fraction else ()
        values += [float(answer.text) + n * answer.tolerance for n in steps]
    return {f"{value:.13g}" for value in values}


def assert_marks_alike(variant, cloze):
    marker = Marker(variant)
    for question, own in with_gaps(variant, cloze):
        for typed in trial_values(question, own) if question.kind == "number" else ():
            (mark,) = (
                m for m in marker.grade({question.id: typed}).marks if m.question is question
            )
            answer = own.match(typed)
            assert answer.fraction == float(mark.share), (question.id, typed)
            if mark.diagnosis:
                assert mark.feedback == f"Not correct. {shown(answer.feedback)}"
            else:
                assert answer.feedback == ""


@pytest.mark.parametrize("name", EXPORTABLE)
def test_numbers_earn_the_marks_and_hints_that_loadcase_gives(name):
    assert_marks_alike(*from_library(name))


@pytest.mark.parametrize("name", EXPORTABLE)
def test_weights_follow_the_points_and_only_the_right_option_earns_them(name):
    pairs = with_gaps(*from_library(name))
    assert len({gap.weight / question.points for question, gap in pairs}) == 1
    for question, own in (pair for pair in pairs if pair[0].kind == "choice"):
        options = [(x.text["en"], x.id == question.answer) for x in question.options]
        assert [(shown(x.text), x.fraction) for x in own.answers] == options


@pytest.mark.parametrize("name", EXPORTABLE)
def test_every_figure_is_an_embedded_file_with_a_description(name):
    cloze = from_library(name)[1]
    for text, files in (cloze.text, cloze.files), (cloze.feedback, cloze.feedback_files):
        images = re.findall(r'<img src="@@PLUGINFILE@@/(\S+)" alt="[^"]+"', text)
        assert images == list(files) != []
        assert not re.search("<svg|<style|class=", text)
        assert all(ElementTree.fromstring(svg).tag.endswith("}svg") for svg in files.values())


def test_the_problems_figure_carries_its_letters():
    svg = imported(beam(MOMENT)).files["figure-1.svg"].decode()
    fonts = re.findall(r"font-style:(\w+);src:url\(data:font/woff;base64,(.*?)\)", svg)
    letters = {
        style: set(map(chr, TTFont(io.BytesIO(base64.b64decode(data))).getBestCmap()))
        for style, data in fonts
    }
    assert letters["normal"] >= set("AB")
    assert letters["italic"] >= set("FL")


def test_a_cantilever_reads_and_marks_as_by_hand():
    cloze = imported(beam(MOMENT | {"points": 2}, credit={"sign": 0.5}))
    assert "Given: L = 3 m; F = 10 kN;" in shown(cloze.text)
    assert shown(cloze.text).endswith("= {#1} kNm")
    assert "= 30 kNm" in shown(cloze.feedback)
    (own,) = cloze.gaps
    assert (own.weight, own.answers[0]) == (2, ("30", 1, "", 0.3))
    assert marks(own, 29.7, 30.3, 30.31, -30, -30.3, -30.31, 0) == [1, 1, 0, 0.5, 0.5, 0, 0]
    assert "powers of ten" in own.match(30_000).feedback


def test_a_load_left_out_is_named():
    loads = [{"type": "nodal", "node": "B", "Fy": "-F"}]
    loads += [{"type": "distributed", "member": "AB", "direction": "y", "q": -3}]
    (own,) = imported(beam(MOMENT, model__loads=loads)).gaps
    assert marks(own, 43.5, 30, 13.5) == [1, 0, 0]
    assert own.match(30).feedback == "It looks as if you left out the line load on AB."
    assert "the line load on AB the wrong way round" in own.match(16.5).feedback


def test_a_key_of_zero_has_a_tolerance_and_a_field_that_does_not_betray_it():
    (own,) = imported(beam({"id": "H", "ask": "Rx:A", "abs_tol": 0.1})).gaps
    assert marks(own, 0, -0.1, 0.1, 0.11) == [1, 1, 1, 0]
    assert max(len(answer.text) for answer in own.answers) > 10


@pytest.mark.parametrize("abs_tol", [30, 45])
def test_zero_earns_nothing_even_inside_the_tolerance(abs_tol):
    (own,) = imported(beam(MOMENT | {"abs_tol": abs_tol}, credit={"sign": 0.5})).gaps
    assert marks(own, 0, 0.001, 30, 30 + abs_tol, -30) == [0, 1, 1, 1, 0.5]


@pytest.mark.parametrize("tolerance", [{}, {"rel_tol": 0}, {"rel_tol": 0.6}, {"abs_tol": 20}])
def test_overlapping_mistakes_are_marked_as_loadcase_does(tolerance):
    question = {"id": "v", "ask": "v:B", "unit": "m"} if not tolerance else MOMENT | tolerance
    variant = beam(question, credit=CREDIT | {"power-of-ten": 0.25})
    assert_marks_alike(variant, imported(variant))


def test_a_factor_is_asked_for_in_front_of_its_symbols():
    cloze = imported(beam({"id": "v", "ask": "v:B", "per": "F*L^3/EI"}, symbolic=True))
    assert shown(cloze.text).endswith("{#1} · F L3/EI")
    assert marks(cloze.gaps[0], -0.3333, 0.3333) == [1, 0]


def test_a_required_unit_is_shown_and_reported():
    export = moodle_xml([[beam(MOMENT | {"require_unit": True})]])
    assert shown(read_quiz(export.xml)[0].text).endswith("{#1} kNm")
    assert export.notes == ["test: A gap cannot ask for a unit, so the unit is shown for M."]


def test_credit_is_rounded_down_and_reported():
    export = moodle_xml([[beam(MOMENT, credit={"sign": 0.666, "rounding": 0.29})]])
    assert marks(read_quiz(export.xml)[0].gaps[0], -30, 30.5) == [0.66, 0.29]
    alone, rounded_down = export.notes
    assert alone.startswith("test: The credit for rounding is decided by each answer alone")
    assert rounded_down == "test: The credit for sign is rounded down to a whole per cent."


def test_one_factor_makes_the_points_of_a_category_whole():
    shear = {"id": "V", "ask": "Ry:A", "points": 0}
    export = moodle_xml([[beam(MOMENT | {"points": x}, shear) for x in (1.5, 0.2)]])
    assert [[g.weight for g in q.gaps] for q in read_quiz(export.xml)] == [[15, 0], [2, 0]]
    multiplied, unequal, follow_through = export.notes
    assert "multiplied by 10" in multiplied
    assert "from 2 to 15 points" in unequal
    assert "no follow-through" in follow_through


@pytest.mark.parametrize(("points", "reason"), [(0, "no question with"), (999.999, "too many")])
def test_points_that_moodle_cannot_hold_are_reported(points, reason):
    export = moodle_xml([[beam(MOMENT | {"points": points})], []])
    assert (export.questions, read_quiz(export.xml)) == (0, [])
    assert [reason in note for note in export.notes] == [True]


def test_what_is_left_out_is_reported_once_and_the_rest_keeps_its_letter():
    formula = {"id": "v", "ask": "v:B", "kind": "formula"}
    variant = beam(formula, {"id": "course", "ask": "diagram:M"}, MOMENT)
    export = moodle_xml([[variant, variant]])
    assert export.questions == 2
    assert re.findall(r"<b>(\w)\)", read_quiz(export.xml)[0].text) == ["c"]
    of_formula, of_diagram, of_points = export.notes
    assert of_formula.startswith("test: Left out, since a gap cannot mark a formula: v.")
    assert of_diagram == "test: Left out, since a gap cannot mark a diagram: course."
    assert "Less than half" in of_points


def test_only_a_large_file_is_reported():
    assert list(file_notes(2_000_000, False)) == []
    assert next(file_notes(5 * 2**20, False)).startswith("The file has 5 MB.")


def test_an_authors_text_is_never_taken_for_a_gap_or_a_tag():
    texts = {"title": {"en": AWKWARD + "\x01"}, "statement": {"en": f"<gap> {AWKWARD}"}}
    variant = beam(MOMENT)
    question = variant.questions[0].model_copy(update={"text": {"en": AWKWARD}})
    cloze = imported(variant.model_copy(update=texts | {"questions": [question]}))
    assert len(cloze.gaps) == 1
    assert shown(cloze.text).count(AWKWARD) == 3
    assert r"\(" not in cloze.text


@pytest.mark.parametrize("text", [AWKWARD, "=1", "%50%", "&", "}", "~", "#"])
def test_any_text_survives_as_an_option_and_as_feedback(text):
    options = [Alternative(escape(text), 0, escape(text)), Alternative(Markup("<i>x</i>"), 100)]
    rest, (own,) = read_gaps(gap(1, "MULTICHOICE", options))
    wrong, right = own.answers
    assert (rest, right.text, wrong.fraction) == ("{#1}", "<i>x</i>", 0)
    assert shown(wrong.text) == shown(wrong.feedback) == text


@pytest.mark.parametrize("title", ["Load 1/2", "/a//b/", "a<b", "x" * 300])
def test_each_group_is_one_category_of_its_own(title):
    variant = beam(MOMENT).model_copy(update={"title": {"en": title}})
    name = f"{title[:150].replace('<', '‹')} (test)"
    paths = [question.category for question in read_quiz(moodle_xml([[variant]] * 2).xml)]
    assert paths == [["top", "Loadcase", name], ["top", "Loadcase", f"{name} 2"]]


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        ("(a + b)/(2*c)", "(a + b)/(2 c)"),
        ("a/b*c", "(a/b) c"),
        ("(a/b)/(c/d)", "(a/b)/(c/d)"),
        ("sqrt(a + b)*sqrt(2)", "√(a + b) √2"),
    ],
)
def test_a_formula_keeps_its_meaning_without_styles(formula, text):
    assert shown(formula_html(row_of(parse(formula)))) == text


def test_german_text_keeps_the_point_in_its_gaps():
    with speaking("de"):
        cloze = imported(beam(MOMENT, parameters__L={"unit": "m", "value": 2.25}))
    assert "L = 2,25 m" in shown(cloze.text)
    assert "Dezimalpunkt" in cloze.text
    assert cloze.gaps[0].answers[0].text == "22.5"
    assert "Vorzeichen" in cloze.gaps[0].match(-22.5).feedback


def test_the_command_writes_a_category_for_each_template(run, tmp_path):
    file, names = tmp_path / "bank.xml", ["stepped-bar-misfit", "heated-truss"]
    result = run("export", "moodle", *names, "--seed=4", "--count=2", "-o", file, "--json")
    (line,) = result.lines
    assert (line["file"], line["questions"], len(line["notes"])) == (str(file), 4, 1)
    found = [(q.category[-1].split("(")[-1], q.name[-9:]) for q in read_quiz(file.read_bytes())]
    assert found == [(f"{name})", f"Variant {seed}") for name in names for seed in (4, 5)]


def test_the_command_takes_settings_and_a_language(run, tmp_path):
    file = tmp_path / "bank.xml"
    result = run(
        "export", "moodle", "heated-truss", "--seed=1", "--set=F=30", "--lang=de", "-o", file
    )
    assert result.stdout.startswith(f"Wrote 1 question to {file}.\nMoodle bewertet")
    assert "F = 30 kN" in shown(read_quiz(file.read_bytes())[0].text)


@pytest.mark.parametrize("name", FORMULAS_ONLY)
def test_the_command_writes_no_file_without_questions(name, run, tmp_path):
    result = run("export", "moodle", name, "--seed=1", "-o", tmp_path / "bank.xml", "--json")
    error = result.lines[0]["error"]
    assert (result.exit_code, error["kind"], list(tmp_path.iterdir())) == (1, "unsupported", [])
    assert "cannot mark a formula" in error["message"]
