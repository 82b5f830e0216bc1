"""The manual's examples run."""

import re
import shlex

import pytest

from generator.subjects.lookup import find_subject
from tests.support import ROOT
from tests.templates import LIBRARY

PAGES = {
    path.stem: path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page], re.DOTALL)


@pytest.mark.parametrize("page", ["README", "first-template", "library"])
def test_the_commands_succeed(page, run, tmp_path, monkeypatch, pdf_tools):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my-beam.toml").write_text("\n".join(blocks("first-template", "toml")))
    commands = [line for block in blocks(page, "sh") for line in block.split("\n")]
    results = [run(*shlex.split(line)[1:]) for line in commands if line.startswith("loadcase")]
    assert {(result.exit_code, result.stderr) for result in results} == {(0, "")}


def test_the_first_template_has_the_textbooks_answers(run, tmp_path):
    (tmp_path / "t.toml").write_text("\n".join(blocks("first-template", "toml")))
    (variant,) = run("generate", tmp_path / "t.toml", "--seed=1", "--json").lines
    L, q = (variant["givens"][name]["value"] for name in "Lq")
    keys = [question["answer"] for question in variant["questions"] if question["kind"] == "number"]
    assert keys == pytest.approx([3 * q * L / 8, 9 * q * L**2 / 128, q * L**2 / 8])


def test_the_references_template_passes_its_check(run, tmp_path):
    (tmp_path / "t.toml").write_text(blocks("templates", "toml")[0], "utf-8")
    assert run("check", tmp_path / "t.toml", "--json").lines[0]["problems"] == []


def test_the_references_model_is_the_sway_frame(run, tmp_path):
    (tmp_path / "m.toml").write_text(blocks("models", "toml")[0])
    (solved,) = run("solve", tmp_path / "m.toml", "--exact", "--ask=u:B", "--json").lines
    assert solved["quantities"] == {"u:B": "q*L**4/(2*EI)"}
    (found,) = run("kinematics", tmp_path / "m.toml", "-o", tmp_path, "--json").lines
    assert (found["static"], found["sway"]) == (1, 1)
    assert found["modes"][0]["poles"]["AB"] == {"at": [0, 0]}
    assert "(BC) → ∞" in (tmp_path / "m-1.svg").read_text("utf-8")


def test_every_ask_in_the_reference_is_understood():
    table = PAGES["templates"].partition("| `ask` | finds |")[2].partition("\n\n")[0]
    asks = [
        ask for row in table.split("\n")[2:] for ask in re.findall("`(.*?)`", row.split("|")[1])
    ]
    assert len(asks) > 20
    assert [find_subject(ask).name for ask in asks] == asks


def test_the_library_page_lists_every_template():
    assert [name for name in LIBRARY if f"`{name}`" not in PAGES["library"]] == []
