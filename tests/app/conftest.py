import itertools
import os
import uuid

import pytest
from jinja2 import FileSystemBytecodeCache
from sqlalchemy import create_engine, make_url

from tests.app.browsing import LiveCampus
from tests.app.campus import Campus


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, monkeypatch):
    """An empty database of each kind, which the site finds through the environment."""
    if request.param == "sqlite":
        yield request.param
        return
    if not (server := os.environ.get("LOADCASE_TEST_POSTGRESQL")):
        pytest.skip("Run the tests through tools/with-postgresql to try them on PostgreSQL too.")
    url, name = make_url(server).set(drivername="postgresql+psycopg"), f"test_{uuid.uuid4().hex}"
    engine = create_engine(url, isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name} STRATEGY file_copy")
    own = make_url(server).set(database=name)
    monkeypatch.setenv("LOADCASE_DATABASE_URL", own.render_as_string(hide_password=False))
    yield request.param
    with engine.connect() as connection:
        connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
    engine.dispose()


@pytest.fixture(autouse=True)
def repeatable_variants(monkeypatch):
    """Each assessment has a secret of its own, but the same one in every run of a test."""
    secrets = (f"secret number {number}" for number in itertools.count())
    monkeypatch.setattr("app.course.assessments.new_token", secrets.__next__)


@pytest.fixture(scope="session")
def compiled_pages(tmp_path_factory):
    return FileSystemBytecodeCache(tmp_path_factory.mktemp("pages"))


@pytest.fixture
def empty_campus(database, tmp_path, compiled_pages):
    campus = Campus(tmp_path / "data")
    campus.app.jinja_env.bytecode_cache = compiled_pages
    yield campus
    campus.close()


@pytest.fixture
def campus(empty_campus):
    """With a course, its instructor and three students."""
    return empty_campus.open_course()


@pytest.fixture
def live(browser, tmp_path, compiled_pages):
    campus = LiveCampus(tmp_path / "data", browser)
    campus.app.jinja_env.bytecode_cache = compiled_pages
    yield campus
    campus.close()
    assert campus.script_errors == []
