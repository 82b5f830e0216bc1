import json
import re
import socket
import subprocess
import sys
import urllib.request

import pytest

from tests.support import CASES, PIN, ROLLER, ROOT, line_load, span
from tests.templates import LIBRARY, right_answers, variant_of


@pytest.fixture
def saved(tmp_path):
    def save(name, data):
        (tmp_path / name).write_text(json.dumps(data))
        return tmp_path / name

    return save


def test_solve_goes_on_after_a_failure(run, saved, tmp_path):
    loose, good = (
        saved("loose.json", span(ROLLER, ROLLER)),
        saved("good.json", span(PIN, ROLLER, line_load(-4))),
    )
    result = run("solve", loose, tmp_path / "absent.json", good, "--json")
    assert result.exit_code == 1
    assert [line["error"]["kind"] for line in result.lines[:2]] == ["mechanism", "invalid"]
    assert result.lines[0]["error"]["message"].startswith(f"{loose}: ")
    assert result.lines[2]["quantities"]["M:AB@0.5"] == pytest.approx(18)


def test_solve_answers_what_is_asked_under_one_case(run, saved):
    model = saved(
        "m.json", span(PIN, ROLLER, line_load([0, -9], case="a"), line_load(-99, case="b"))
    )
    result = run(
        "solve", model, "--case", "a", "--ask", "M:AB@max", "--ask", "x:M:AB@max", "--json"
    )
    expected = {"M:AB@max": 36 / 3**0.5, "x:M:AB@max": 6 / 3**0.5}
    assert result.lines == [{"quantities": pytest.approx(expected)}]


def test_solve_prints_for_people(run):
    assert re.search(r"Ry:B +82\.491\n", run("solve", CASES / "course/spring-beam-lc1.json").stdout)


def test_a_generated_line_can_be_solved_again(run, saved):
    (variant,) = run("generate", "heated-truss", "--seed", 3, "--json").lines
    (solved,) = run("solve", saved("variant.json", variant), "--json").lines
    question = variant["questions"][0]
    assert question["unit"] == "mm"
    assert solved["quantities"][question["quantity"]] * 1000 == pytest.approx(question["answer"])


def test_templates_lists_the_library(run):
    lines = run("templates", "--json").lines
    assert [line["id"] for line in lines] == LIBRARY
    assert all(line["title"] and line["topics"] for line in lines)


def test_generate_counts_seeds_and_suggests_a_name(run):
    result = run("generate", "heated-trus", "heated-truss", "--seed", 5, "--count", 2, "--json")
    assert result.exit_code == 1
    assert 'Did you mean "heated-truss"?' in result.lines[0]["error"]["message"]
    assert [line["seed"] for line in result.lines[-2:]] == [5, 6]


def test_a_parameter_can_be_fixed(run):
    lines = run("generate", "heated-truss", "--seed=1", "--count=3", "--set=F=33", "--json").lines
    assert [line["givens"]["F"] for line in lines] == [{"value": 33, "unit": "kN"}] * 3


def test_grade_marks_a_file_of_answers(run, saved):
    answers = right_answers(variant_of("stepped-bar-misfit", 2))
    answers |= {"sigma_AB": "twelve", "sigma_BC": None, "u_B": 1234}
    (report,) = run(
        "grade", "stepped-bar-misfit", "--seed=2", saved("a.json", answers), "--json"
    ).lines
    assert (report["score"], report["max_score"]) == (3, 7)
    assert [q["verdict"] for q in report["questions"]] == ["correct", "invalid", "blank", "wrong"]


def test_a_failed_worksheet_leaves_the_old_file(run, tmp_path):
    (tmp_path / "old.pdf").write_text("old")
    result = run("worksheet", "heated-truss", "--seed=-1", "-o", tmp_path / "old.pdf")
    assert "a seed is a whole number" in result.stderr
    assert (tmp_path / "old.pdf").read_text() == "old"


def test_a_worksheet_in_a_missing_folder_gets_a_message(run, tmp_path, pdf_tools):
    result = run("worksheet", "heated-truss", "--seed=1", "-o", tmp_path / "no" / "a.pdf")
    assert "a.pdf: the file cannot be written" in result.stderr


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "app", "--help"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    assert "worksheet" in result.stdout
    assert not re.search(r"\b(sympy|weasyprint|numpy|flask)\b", result.stderr)


def test_the_demo_prints_its_address_and_answers_there(tmp_path):
    command = [sys.executable, "-m", "app", "demo", "--port", "0", "--data", tmp_path]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert b"heated bar" in direct.open(f"{address}practice/heated-truss").read()
        finally:
            server.terminate()


def test_a_port_in_use_gets_a_message(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("serve", "--port", taken.getsockname()[1])
    assert "Try another --port" in result.stderr
