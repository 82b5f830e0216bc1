"""What `serve` and `demo` make at the start, and the ways back in after a loss."""

import re
import stat
from contextlib import closing, nullcontext
from datetime import UTC, datetime

import pytest

from tests.app.campus import Campus, Clock, Visitor, text_of
from tests.templates import LIBRARY


@pytest.fixture
def started(run, tmp_path, monkeypatch):
    """Run a command up to where it would serve."""
    monkeypatch.setattr("app.server.run_server", lambda app, listener: listener.close())
    monkeypatch.setattr("app.cli.serving._working", lambda *_: nullcontext())
    return lambda *arguments: run(*arguments, "--port", 0, "--data", tmp_path / "data")


def test_serve_makes_a_private_folder_and_prints_the_first_link(started, tmp_path):
    link = re.search(r"/invitation/\S+", started("serve", "--processes", 1).stdout)[0]
    modes = [stat.S_IMODE((tmp_path / name).stat().st_mode) for name in ("data", "data/secret")]
    assert modes == [0o700, 0o600]
    with closing(Campus(tmp_path / "data", Clock(datetime.now(UTC)))) as campus:
        assert "first instructor" in Visitor(campus).read(link)


def test_the_demos_logins_work_and_a_second_start_adds_nothing(started, tmp_path):
    first, second = started("demo").stdout, started("demo").stdout
    (old, _), (password, _) = (re.findall(r"password (\S+)", text) for text in (first, second))
    with closing(Campus(tmp_path / "data", Clock(datetime.now(UTC)))) as campus:
        teacher, student, email = Visitor(campus), Visitor(campus), "sample-instructor@example.org"
        assert teacher.post("/sign-in/staff", email=email, password=old).status_code == 422
        home = teacher.post("/sign-in/staff", email=email, password=password)
        assert text_of(home).count("Sample course") == 1
        assert "Handed in: 11" in teacher.read("/assessments/1/gradebook")
        student.post("/sign-in", code=re.search(r"access code (\S+)", first)[1])
        assert "of 21 points" in student.read("/my/1")
        assert all(student.client.get(f"/practice/{name}").status_code == 302 for name in LIBRARY)


def test_without_its_secret_a_site_does_not_start_until_it_gets_a_new_one(campus, run, started):
    desk, old_code = campus.student().start(exam := campus.exam()), campus.code()
    desk.save(R="12")
    campus.fresh()
    (campus.folder / "secret").unlink()
    assert "made with another secret" in started("serve").stderr
    assert run("new-secret", "--yes", "--data", campus.folder).exit_code == 0
    with closing(Campus(campus.folder)) as renewed:
        campus.store, student = renewed.store, Visitor(renewed)
        assert student.post("/sign-in", code=old_code).status_code == 422
        student.post("/sign-in", code=campus.code())
        assert 'value="12"' in student.get(f"/my/{exam.id}").text


def test_the_operator_makes_a_link_for_a_forgotten_password(campus, run):
    campus.clock.now = datetime.now(UTC)
    result = run("invite", "--password-for", "Ida@example.org", "--data", campus.folder)
    assert "Set a new password" in Visitor(campus).read(result.stdout.split()[-1])
    assert run("invite", "--password-for", "nobody", "--data", campus.folder).exit_code == 1


def test_a_mistyped_folder_makes_no_new_site(run, tmp_path):
    assert "there is no database" in run("invite", "--data", tmp_path / "absent").stderr
    assert list(tmp_path.iterdir()) == []
