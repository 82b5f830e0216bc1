"""What an earlier version stored opens whole, and gives the same marks."""

import gzip
import io
import json
import sqlite3
import zipfile
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import func, select, true

from app.course.marking import want_marks
from app.storage.migrating import revision_of
from app.storage.tables import Base
from tests.app.campus import Campus, Visitor, on_sqlite, text_of
from tests.app.frozen import FROZEN, seen_by_staff

every_version = pytest.mark.parametrize("frozen", sorted(FROZEN.iterdir()), ids=lambda p: p.name)


def facts_of(frozen):
    return json.loads((frozen / "facts.json").read_text("utf-8"))


@every_version
def test_a_backup_is_restored_with_every_row_and_mark(frozen, database, run, tmp_path):
    facts, folder = facts_of(frozen), tmp_path / "site"
    assert run("restore", frozen / "backup.zip", "--data", folder).exit_code == 0
    with closing(Campus(folder)) as campus, zipfile.ZipFile(frozen / "backup.zip") as backup:
        for name, content in json.loads(backup.read("manifest.json"))["tables"].items():
            count = campus.db.scalar(select(func.count()).select_from(Base.metadata.tables[name]))
            assert count == content["rows"]
    assert seen_by_staff(folder, facts["token"]) == facts["seen"]


@every_version
def test_a_data_folder_opens_in_place_and_all_of_it_still_works(frozen, tmp_path, pdf_tools):
    facts = facts_of(frozen)
    with zipfile.ZipFile(frozen / "backup.zip") as backup:
        backup.extractall(tmp_path, [n for n in backup.namelist() if not n.startswith("tables/")])
    with closing(sqlite3.connect(tmp_path / "loadcase.sqlite3")) as connection:
        connection.executescript(gzip.decompress((frozen / "sqlite.sql.gz").read_bytes()).decode())
    with closing(Campus(tmp_path)) as campus:
        want_marks(campus.db, true())
        campus.work()
        assert seen_by_staff(tmp_path, facts["token"]) == facts["seen"]

        student, teacher = Visitor(campus), Visitor(campus)
        student.post("/sign-in", code=facts["code"])
        assert 'value="12,5 kN"' in student.get("/my/3").text
        teacher.post(
            "/sign-in/staff", dict(zip(("email", "password"), facts["staff"], strict=True))
        )
        teacher.post(
            "/assessments/4/scans", files=(io.BytesIO((frozen / "page.png").read_bytes()), "p")
        )
        campus.work()
        sheet = teacher.get(f"/assessments/4/sheets?code={facts['sheet']}")
        assert all(text in sheet.text for text in ('value="-F/sin(alpha)"', "Scan of answer b"))
        assert "Key" in text_of(
            teacher.post("/templates/1/sample", source=teacher.get("/templates/1/file").text)
        )
        assert "Worked solution" in Visitor(campus).read("/practice/sway-frame/1/solution")


def test_the_migrations_make_the_tables_that_the_code_expects(empty_campus):
    context = MigrationContext.configure(empty_campus.db.connection())
    assert compare_metadata(context, Base.metadata) == []


@on_sqlite
def test_no_migration_lets_ids_be_used_again(empty_campus):
    """A batch operation loses this unless it has table_kwargs={"sqlite_autoincrement": True}."""
    query = "SELECT name FROM sqlite_master WHERE sql LIKE '%AUTOINCREMENT%'"
    counting = set(empty_campus.db.connection().exec_driver_sql(query).scalars())
    assert counting == {name for name, table in Base.metadata.tables.items() if "id" in table.c}


@on_sqlite
def test_the_present_tables_have_a_frozen_site(empty_campus):
    assert (FROZEN / revision_of(empty_campus.db.connection())).is_dir()


def test_a_database_from_a_newer_release_is_left_alone(empty_campus, run):
    empty_campus.db.connection().exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    empty_campus.db.commit()
    result = run("serve", "--port", 0, "--data", empty_campus.folder)
    assert (result.exit_code, "newer Loadcase" in result.stderr) == (1, True)
