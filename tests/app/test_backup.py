"""Backups, and restores from them."""

import io
import json
import random
import stat
import tracemalloc
from zipfile import ZipFile

import pytest
from sqlalchemy import inspect, select

from app.jobs.planning import submit
from app.storage.backup import back_up
from app.storage.files import chunks_of, save_file
from app.storage.store import engine_for
from app.storage.tables import Base
from app.storage.tables.assessments import Assessment
from app.storage.tables.people import Student
from tests.app.campus import BEAM, Campus, Visitor, on_sqlite

URL = "LOADCASE_DATABASE_URL"


def contents(campus):
    rows = (select(table).order_by(*table.primary_key) for table in Base.metadata.sorted_tables)
    return [campus.fresh().execute(query).all() for query in rows]


def add_file(campus, exam, content):
    job = submit(campus.db, exam, "mark", campus.clock(), [])
    return save_file(campus.db, job, "scan.pdf", io.BytesIO(content), is_download=True)


def filled(campus):
    """A marked exam, a running sitting, a file, a template, and the last student deleted."""
    exam = campus.exam()
    first, second = (campus.student(number).start(exam) for number in range(2))
    first.save(R=first.keys()["R"], M='𝜑 "\\\n\u2028')
    first.hand_in()
    second.save(R="12")
    campus.work()
    last = campus.students[2]
    campus.teacher.post(f"/students/{last.id}/delete", confirmation=last.number)
    add_file(campus, exam, random.Random(1).randbytes(700_000))
    (campus.folder / "templates").mkdir()
    (campus.folder / "templates" / "träger.toml").write_text(BEAM)
    return exam


@pytest.mark.parametrize(
    ("database", "sqlite_is"),
    [("sqlite", "both"), ("postgresql", "source"), ("postgresql", "target")],
    indirect=["database"],
)
def test_a_restore_gives_the_same_site_on_either_database(database, sqlite_is, run, tmp_path):
    file, folder = tmp_path / "site.zip", tmp_path / "new"
    with pytest.MonkeyPatch.context() as patch:
        if sqlite_is != "target":
            patch.delenv(URL, raising=False)
        old = Campus(tmp_path / "old").open_course()
        exam = filled(old)
        assert run("backup", "-o", file, "--data", old.folder).exit_code == 0
    with pytest.MonkeyPatch.context() as patch:
        if sqlite_is != "source":
            patch.delenv(URL, raising=False)
        assert run("restore", file, "--data", folder).exit_code == 0
        new = Campus(folder)
    assert contents(new) == contents(old)
    assert (folder / "templates" / "träger.toml").read_text() == BEAM
    assert {stat.S_IMODE(path.stat().st_mode) for path in (file, folder / "secret")} == {0o600}
    export = f"/assessments/{exam.id}/gradebook.csv"
    assert Visitor(new, old.instructor).get(export).data == old.teacher.get(export).data
    assert "Ada Abel" in Visitor(new).post("/sign-in", code=old.code(0)).text
    new.db.add(late := Student(course_id=1, number="9", name="Di", code_salt="", code_digest=""))
    new.db.commit()
    assert late.id == 4  # not the deleted student's
    assert new.points(new.db.get(Assessment, exam.id)) == [1, None, None]
    old.close()
    new.close()


def test_every_column_has_a_type_that_a_backup_can_hold():
    kinds = {
        type(getattr(column.type, "impl_instance", column.type)).__name__
        for table in Base.metadata.tables.values()
        for column in table.c
    }
    numbers = {"Integer", "BigInteger", "Float", "Double", "Boolean"}
    assert kinds <= numbers | {"Text", "String", "DateTime", "JSON", "LargeBinary"}


@on_sqlite
def test_a_large_file_passes_through_little_memory(campus, run, tmp_path):
    size = 64 * 2**20
    file_id = add_file(campus, campus.exam(), bytes(size)).id
    tracemalloc.start()
    run("backup", "-o", tmp_path / "site.zip", "--data", campus.folder)
    run("restore", tmp_path / "site.zip", "--data", tmp_path / "new")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < size / 2
    new = Campus(tmp_path / "new")
    assert sum(map(len, chunks_of(new.db, file_id))) == size
    new.close()


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sound")
    campus = Campus(folder / "data").open_course()
    filled(campus)
    back_up(campus.folder, folder / "site.zip")
    campus.close()
    return folder / "site.zip"


def edited(source, target, changes):
    """A change is a member's content, a function of it, None, or entries for the manifest."""
    with ZipFile(source) as old:
        members = {name: old.read(name) for name in old.namelist()}
    for name, change in changes.items():
        if isinstance(change, dict):
            change = json.dumps(json.loads(members[name]) | change)
        members[name] = change(members[name]) if callable(change) else change
    with ZipFile(target, "w") as new:
        for name, content in members.items():
            if content is not None:
                new.writestr(name, content)
    return target


def with_template(name):
    return {"manifest.json": {"templates": ["träger.toml", name]}, f"templates/{name}": "x"}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"manifest.json": None}, "not a backup of Loadcase"),
        ({"manifest.json": "[]"}, "not a backup of Loadcase"),
        ({"manifest.json": "{"}, '"manifest.json" cannot be read'),
        ({"manifest.json": {"tables": 1}}, '"manifest.json" cannot be read'),
        ({"manifest.json": {"format": 2}}, "newer Loadcase"),
        ({"manifest.json": {"revision": "9999"}}, "newer Loadcase"),
        ({"manifest.json": lambda text: text.replace(b'"typed_at"', b'"at"')}, "not those of"),
        ({"tables/answers.jsonl": None}, "is missing"),
        ({"tables/answers.jsonl": ""}, "has 0 rows instead of 3"),
        ({"tables/answers.jsonl": "7\n"}, "not a row"),
        ({"tables/chunks.jsonl": '[1,0,"?"]\n[1,1,""]\n'}, 'does not fit the table "chunks"'),
        ({"notes.txt": "x"}, "does not belong"),
        ({"secret": "x" * 40}, "secret does not belong"),
        (with_template("../../escaped.toml"), "unsafe name"),
        (with_template("..\\escaped.toml"), "unsafe name"),
        (with_template("C:escaped.toml"), "unsafe name"),
        (with_template("/escaped.toml"), "unsafe name"),
    ],
)
def test_a_faulty_backup_is_refused_and_leaves_nothing(sound, run, tmp_path, changes, message):
    file = edited(sound, tmp_path / "faulty.zip", changes)
    result = run("restore", file, "--data", tmp_path / "sites" / "new")
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [file])
    assert message in result.stderr


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda whole: whole[: len(whole) // 2], "cut short"),
        (lambda whole: whole[:300_000] + b"spoilt" + whole[300_006:], "is damaged"),
        (lambda whole: b"name;id\n", "not a backup"),
    ],
)
def test_spoilt_bytes_are_noticed(sound, run, tmp_path, spoil, message):
    (file := tmp_path / "spoilt.zip").write_bytes(spoil(sound.read_bytes()))
    assert message in run("restore", file, "--data", tmp_path / "new").stderr


def test_a_restore_that_fails_halfway_can_be_followed_by_a_sound_one(
    database, sound, run, tmp_path
):
    orphans = {"tables/answers.jsonl": lambda rows: rows.replace(b"[1,", b"[99,")}
    file, folder = edited(sound, tmp_path / "faulty.zip", orphans), tmp_path / "new"
    assert 'does not fit the table "answers"' in run("restore", file, "--data", folder).stderr
    assert not folder.exists()
    if database == "postgresql":
        engine = engine_for(folder)
        assert inspect(engine).get_table_names() == []
        engine.dispose()
    assert run("restore", sound, "--data", folder).exit_code == 0


def test_a_restore_never_touches_a_site_that_is_there(campus, sound, run):
    before, secret = contents(campus), (campus.folder / "secret").read_text()
    assert "a site here already" in run("restore", sound, "--data", campus.folder).stderr
    assert (contents(campus), (campus.folder / "secret").read_text()) == (before, secret)


@pytest.mark.parametrize(
    ("name", "message"), [("secret", "another secret"), ("templates/träger.toml", "differs")]
)
def test_a_restore_overwrites_no_file(sound, run, tmp_path, name, message):
    (tmp_path / "templates").mkdir()
    (tmp_path / name).write_text("x" * 40)
    assert message in run("restore", sound, "--data", tmp_path).stderr
    assert [path.read_text() for path in tmp_path.rglob("*") if path.is_file()] == ["x" * 40]


@on_sqlite
def test_a_backup_that_fails_keeps_the_one_before(campus, run, tmp_path):
    file = tmp_path / "site.zip"
    run("backup", "-o", file, "--data", campus.folder)
    before = file.read_bytes()
    (campus.folder / "secret").write_text("x" * 40)
    assert "another secret" in run("backup", "-o", file, "--data", campus.folder).stderr
    assert (file.read_bytes(), set(tmp_path.iterdir())) == (before, {file, campus.folder})


@on_sqlite
def test_a_backup_needs_a_site_and_a_place_of_its_own(campus, run, tmp_path):
    def refusal(target, folder=campus.folder):
        return run("backup", "-o", target, "--data", folder).stderr

    assert "is not a backup" in refusal(campus.folder / "loadcase.sqlite3")
    assert "there is no folder" in refusal(tmp_path / "missing" / "site.zip")
    assert "there is no database" in refusal(tmp_path / "site.zip", tmp_path / "mistyped")
    assert list(tmp_path.iterdir()) == [campus.folder]
