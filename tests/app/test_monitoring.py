"""The health route and the log."""

import json
import logging
import re

import pytest
from sqlalchemy import event

from app.course import accounts
from app.course.preparing import plan_preparation
from app.logs import JsonFormatter
from tests.app.campus import Visitor, on_sqlite

ANSWER, PASSWORD = "4711.0815", "a password of mine"


def jobs(campus):
    reply = campus.app.test_client().get("/health")
    assert (reply.status_code, reply.json["database"]) == (200, "ok")
    return reply.json["jobs"]


@pytest.mark.parametrize("waiting", ["job", "marking", "deadline"])
def test_health_tells_when_work_is_left_lying(campus, waiting):
    exam = campus.exam(minutes=1)
    if waiting == "job":
        plan_preparation(campus.db, exam, campus.clock())
        campus.db.commit()
    else:
        desk = campus.student().start(exam)
        if waiting == "marking":
            desk.hand_in()
    assert jobs(campus) == "ok"
    campus.clock.advance(minutes=3)
    assert jobs(campus) == "stuck"
    campus.work()
    assert jobs(campus) == "ok"


@pytest.fixture
def log(caplog):
    caplog.set_level(logging.INFO, "loadcase")
    return lambda: [JsonFormatter().format(record) for record in caplog.records]


def use_every_secret(stranger, desk, code, link, token):
    """Returns the statuses."""
    bearer = {"Authorization": f"Bearer {token}"}
    replies = [
        desk.save(R=ANSWER),
        stranger.get(f"/invitation/{link}"),
        stranger.get(f"/invitation/{link}/mistyped?code={code}"),
        stranger.get("/api/v1/templates", headers=bearer),
        stranger.post("/sign-in", code=code),
        stranger.post("/sign-in/staff", email="ida@example.org", password=PASSWORD),
    ]
    return [reply.status_code for reply in replies]


def test_the_log_holds_no_secret_even_when_an_error_quotes_them_all(campus, log):
    desk = campus.student().start(campus.exam())
    accounts.set_password(campus.db, campus.instructor, PASSWORD)
    link = accounts.invite(campus.db, campus.clock(), "instructor")
    token = accounts.new_api_token(campus.db, campus.instructor, "Script", campus.clock())
    code, first, second = campus.code(), Visitor(campus), Visitor(campus)
    secrets = [ANSWER, PASSWORD, link, token, code, campus.store.secret.text]
    secrets += [desk.visitor.token, campus.students[0].name]
    assert use_every_secret(first, desk, code, link, token) == [200, 200, 404, 200, 200, 200]

    def fail(*_):
        raise ValueError(" ".join(secrets))

    event.listen(campus.store.engine, "before_cursor_execute", fail)
    assert use_every_secret(second, desk, code, link, token) == [500, 500, 404, 500, 500, 500]
    event.remove(campus.store.engine, "before_cursor_execute", fail)
    assert [secret for secret in secrets if secret in "".join(log())] == []
    lines = list(map(json.loads, log()))
    assert [line["error"] for line in lines if "error" in line] == ["ValueError"] * 5
    saves = [line for line in lines if line.get("route") == "/sittings/<row:sitting>/answers"]
    assert [(line["status"], line.get("student")) for line in saves] == [(200, 1), (500, None)]


@on_sqlite
def test_the_log_holds_no_answer_when_marking_fails(campus, log, monkeypatch):
    desk = campus.student().start(campus.exam())
    desk.save(R=ANSWER)
    desk.hand_in()
    monkeypatch.setattr("app.course.marking._marked", lambda _, answers: int(answers["R"]))
    campus.work()
    assert re.search(r'"step failed".*"ValueError"', "\n".join(log()))
    assert ANSWER not in "".join(log())


def test_a_librarys_message_loses_its_address_and_its_arguments(log):
    logging.getLogger("waitress").error("Exception while serving /invitation/one-time")
    logging.getLogger("huey").error("Unhandled exception in task %s", ANSWER)
    events = [json.loads(line)["event"] for line in log()]
    assert events == ["Exception while serving", "Unhandled exception in task %s"]
