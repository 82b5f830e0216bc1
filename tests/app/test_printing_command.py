import json
import re
import zipfile

import pytest

from grader.paper import parallel
from tests.grader.papers import page_texts
from tests.templates import cantilever

pytestmark = pytest.mark.usefixtures("pdf_tools")


@pytest.fixture
def worksheet(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.json").write_text(json.dumps(cantilever()))
    (tmp_path / "class.csv").write_text("Student ID,Name\n007,Ada <L>\n008,Zoë/Ö\n", "utf-8")
    return lambda *options: run("worksheet", "t.json", "--seed=71", "-o", "out.pdf", *options)


def pages_of(path):
    return page_texts(path.read_bytes())


def test_a_single_worksheet_stays_plain(worksheet, tmp_path):
    assert worksheet("--json").lines == [{"file": "out.pdf", "sheets": 1}]
    (page,) = pages_of(tmp_path / "out.pdf")
    assert "Variant 71" in page


def test_a_class_is_printed_by_workers_in_order_and_in_its_language(
    worksheet, tmp_path, monkeypatch
):
    monkeypatch.setattr(parallel, "cores", lambda: 2)
    result = worksheet("--count=6", "--lang=de", "--title=Klausur", "--minutes=45", "--json")
    (made,) = result.lines
    assert (made["file"], made["sheets"], made["pages"], result.stderr) == ("out.pdf", 6, 12, "")
    assert [sheet["seed"] for sheet in made["codes"]] == [71, 72, 73, 74, 75, 76]
    covers = pages_of(tmp_path / "out.pdf")[::2]
    for cover, sheet in zip(covers, made["codes"], strict=True):
        assert all(part in cover for part in (sheet["code"], "Seite 1 von 2", "45 Minuten"))


def test_sheet_key_solution_and_grade_agree(worksheet, run, tmp_path):
    (made,) = worksheet("--count=2", "--key=key.pdf", "--json").lines
    code = made["codes"][1]["code"]
    problem, (key,) = pages_of(tmp_path / "out.pdf")[3], pages_of(tmp_path / "key.pdf")
    L, F, EI = (float(re.search(rf"{s} ?= ([\d.]+)", problem)[1]) for s in ("L", "F", "EI"))
    deflection = F * L**3 / (3 * EI)  # kN m³ / MNm² is mm
    assert code in problem
    answer, seed = re.search(rf"{code} 1a\) −([\d.]+) mm.*?Seed (\d+)", key).groups()
    assert float(answer) == pytest.approx(deflection, rel=1e-3)
    (tmp_path / "a.json").write_text(json.dumps({"v": str(-deflection)}))
    assert run("grade", "t.json", "--seed", seed, "a.json", "--json").lines[0]["score"] == 1
    worksheet("--count=2", "--solutions")
    assert all(part in pages_of(tmp_path / "out.pdf")[-1] for part in (code, "Seed 72"))


def test_a_class_list_in_groups_with_a_spare_sheet(worksheet, tmp_path):
    options = "--roster=class.csv", "--groups=2", "--count=3", "--no-cover", "--zip=all.zip"
    sheets = worksheet(*options, "--json").lines[0]["codes"]
    assert [(s["name"], s["id"], s["group"], s["seed"]) for s in sheets] == [
        ("Ada <L>", "007", "A", 71),
        ("Zoë/Ö", "008", "B", 72),
        (None, None, "A", 71),
    ]
    first, second, third = (sheet["code"] for sheet in sheets)
    assert first != third
    with zipfile.ZipFile(tmp_path / "all.zip") as archive:
        names = [f"Ada-L_007_{first}.pdf", f"Zoë-Ö_008_{second}.pdf", f"{third}.pdf"]
        assert archive.namelist() == names
        single = page_texts(archive.read(names[1]))
    assert single == pages_of(tmp_path / "out.pdf")[2:4]
    assert all(part in single[0] for part in ("Zoë/Ö", "Group B", "Cantilever"))


def test_groups_alone_makes_one_sheet_for_each_of_four(worksheet):
    sheets = worksheet("--groups", "--json").lines[0]["codes"]
    assert [sheet["group"] for sheet in sheets] == ["A", "B", "C", "D"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--roster=class.csv", "--count=1"], "has 2 students, but --count is 1"),
        (["--roster=twice.csv"], 'twice.csv: row 3: the id "1" is a duplicate'),
        (["--key=no/key.pdf"], "key.pdf: the file cannot be written"),
        (["--key=./out.pdf"], "a file of its own"),
        (["--no-cover", "--date=today"], "--date stands on the cover"),
        (["--seed=9223372036854775807", "--count=2", "--zip=a.zip"], "a seed is a whole number"),
    ],
)
def test_a_run_that_fails_leaves_everything_as_it_was(options, message, worksheet, tmp_path):
    (tmp_path / "twice.csv").write_text("ID,Name\n1,A\n1,B\n")
    (tmp_path / "out.pdf").write_text("old")
    before = set(tmp_path.iterdir())
    result = worksheet(*options)
    assert result.exit_code != 0
    assert message in result.stderr
    assert (set(tmp_path.iterdir()), (tmp_path / "out.pdf").read_text()) == (before, "old")
