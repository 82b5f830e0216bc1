"""What may go wrong on exam day, with real processes. No acknowledged answer may be lost."""

import json
import os
import re
import resource
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from threading import Barrier

import pytest
from playwright.sync_api import expect
from sqlalchemy import func, select, update

from app.course.preparing import plan_preparation
from app.jobs.queue import SILENCE
from app.storage import database as connections
from app.storage.tables.assessments import Answer, Task
from app.storage.tables.jobs import Job, Step
from tests.app.campus import Campus, Clock, Visitor, on_sqlite, text_of
from tests.app.machines import PATIENCE, Machines, Relay, Remote, Typists, until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="These tests read /proc.")
on_postgresql = pytest.mark.parametrize("database", ["postgresql"], indirect=True)

RECEIPT = r"\w{4}-\w{4}-\w{4}(?=</dd>)"


@pytest.fixture
def campus(database, tmp_path):
    """By the real clock, which the processes go by."""
    with closing(Campus(tmp_path / "data", Clock(datetime.now(UTC)))) as campus:
        yield campus.open_course()


@pytest.fixture
def machines(campus, tmp_path):
    with closing(Machines(tmp_path)) as machines:
        yield machines


@pytest.fixture
def relay(database):
    with closing(Relay()) as relay:
        yield relay


def seated(campus, exam, server, number=0):
    desk = campus.student(number).start(exam)
    desk.task_id, desk.remote = desk.tasks[0].id, Remote().sign_in(server, campus.code(number))
    return desk


def stored(campus):
    return {(a.task_id, a.question): a.text for a in campus.fresh().scalars(select(Answer))}


def lost(campus, acknowledged):
    """A later save may be there in its place, whose reply did not get out."""
    found = stored(campus)
    return [place for place, number in acknowledged.items() if int(found.get(place, 0)) < number]


def look(campus, column):
    return campus.fresh().scalars(select(column)).all()


@on_sqlite
def test_a_server_that_is_killed_again_and_again_loses_no_answer(campus, machines):
    exam, server = campus.exam(), machines.serve(campus.folder)
    typists = Typists([seated(campus, exam, server, number) for number in range(2)])
    for round_ in range(5):
        server = machines.serve(campus.folder) if round_ else server
        # With no connection left open, the next one has to recover the write-ahead log.
        campus.close()
        with typists.typing(server):
            typists.wait_for(3 + round_)
            server.kill()
        assert lost(campus, typists.latest()) == []
    assert campus.db.connection().exec_driver_sql("PRAGMA integrity_check").scalar() == "ok"


@on_sqlite
def test_sqlite_has_a_commit_on_the_disk_before_it_returns(campus):
    """A killed process cannot show this, since the system's cache outlives it."""
    assert campus.db.connection().exec_driver_sql("PRAGMA synchronous").scalar() == 2


@contextmanager
def full_disk(server):
    """The system refuses each write to a file, also to the log."""
    usual = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (0, usual[1]))
    yield
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, usual)


def type_through(fault, browser, campus, server):
    """An answer that is typed during the fault shows as not saved, and is saved by itself later."""
    desk, patient = campus.student().start(campus.exam()), {"timeout": 1000 * PATIENCE}
    task = desk.tasks[0].id
    with browser.new_context(base_url=server.address) as context:
        page = context.new_page()
        page.set_default_timeout(1000 * PATIENCE)
        page.goto(f"/sign-in?next={desk.page}")
        page.get_by_label("Access code").fill(campus.code())
        page.get_by_role("button", name="Sign in").click()
        field, state = page.locator(f'[name="{task}/R"]'), page.locator(".saved-state").first
        expect(page.locator(".overall")).to_have_text("All answers are saved", **patient)
        field.fill("11")
        expect(state).to_have_text("Saved", **patient)
        with fault:
            with page.expect_response(lambda reply: reply.status == 503):
                field.fill("22")
            expect(state).to_have_text("Not saved", **patient)
            expect(state).to_be_visible()
            expect(page.locator(".overall")).to_have_text("Not saved. Trying again…", **patient)
            assert stored(campus) == {(task, "R"): "11"}
            health = Remote().ask(f"{server.address}/health")
        expect(state).to_have_text("Saved", **patient)
    assert stored(campus) == {(task, "R"): "22"}
    return health


@on_sqlite
def test_a_full_disk_shows_as_not_saved_and_the_save_succeeds_later(browser, campus, machines):
    server = machines.serve(campus.folder)
    type_through(full_disk(server), browser, campus, server)
    assert all(json.loads(line)["event"] for line in server.log.read_text().splitlines())


@on_postgresql
def test_a_lost_database_shows_as_not_saved_and_the_save_succeeds_later(
    browser, campus, machines, relay
):
    server = machines.serve(campus.folder, environment=relay.environment)
    status, text = type_through(relay.cut(), browser, campus, server)
    assert (status, json.loads(text)["database"]) == (503, "unreachable")
    assert Remote().ask(f"{server.address}/health")[0] == 200


@on_postgresql
def test_a_lock_that_is_never_freed_does_not_hold_a_thread_for_good(campus, monkeypatch):
    desk = campus.student().start(campus.exam())
    monkeypatch.setattr(connections, "PATIENCE", 0.2)
    campus.close()
    connections.lock(campus.db, campus.db.merge(desk.sitting))
    edit = {"task": desk.tasks[0].id, "question": "R", "fields": {"R": "1"}, "typed_at": 1}

    def status():
        headers = {"X-CSRFToken": desk.visitor.token}
        reply = desk.visitor.client.post(f"{desk.address}/answers", json=[edit], headers=headers)
        return reply.status_code

    assert status() == 503
    campus.db.rollback()
    assert status() == 200


def test_hand_ins_that_race_each_other_and_the_last_saves_count_once(campus, machines):
    exam, server = campus.exam(), machines.serve(campus.folder)
    desk = seated(campus, exam, server)
    typists, together, other = Typists([desk]), Barrier(6), Visitor(campus, campus.students[0])
    (revision,) = look(campus, Task.revision)

    def hand_in(number):
        together.wait()
        if number == 0:  # from another process than the server's
            return other.post(f"{desk.address}/hand-in").text
        return desk.remote.open(f"{server.address}{desk.address}/hand-in", {})

    with typists.typing(server), ThreadPoolExecutor(6) as pool:
        typists.wait_for(3)
        pages = list(pool.map(hand_in, range(6)))
    assert len({re.search(RECEIPT, page)[0] for page in pages}) == 1
    assert look(campus, Task.revision) == [revision + 1]
    assert stored(campus) == {place: str(n) for place, n in typists.latest().items()}
    assert all(f">{n}<" in page for n in typists.latest().values() for page in pages)


def test_a_backup_during_saves_restores_the_same_gradebook(
    campus, machines, run, tmp_path, monkeypatch
):
    exam, server = campus.exam(), machines.serve(campus.folder)
    done = campus.student(1).start(exam)
    done.save(**done.keys())
    done.hand_in()
    assert campus.points(exam) == [None, 6, None]
    typists, file = Typists([seated(campus, exam, server)]), tmp_path / "site.zip"
    with typists.typing(server):
        typists.wait_for(2)
        before = typists.latest()
        assert run("backup", "-o", file, "--data", campus.folder).exit_code == 0
        typists.wait_for(2)
    assert typists.failures == 0
    monkeypatch.delenv("LOADCASE_DATABASE_URL", raising=False)
    assert run("restore", file, "--data", tmp_path / "restored").exit_code == 0
    with closing(Campus(tmp_path / "restored", campus.clock)) as restored:
        book = f"/assessments/{exam.id}/gradebook"
        assert Visitor(restored, campus.instructor).read(book) == text_of(campus.teacher.get(book))
        assert lost(restored, before) == []


@on_postgresql
def test_two_machines_serve_one_student_and_one_of_them_dies(campus, machines, tmp_path):
    secret = {"LOADCASE_SECRET": campus.store.secret.text}  # they share no folder
    first, second = machines.gunicorn(secret), machines.gunicorn(secret)
    machines.worker(tmp_path / "third", environment=secret)
    exam = campus.exam()
    desk = seated(campus, exam, first)
    typists = Typists([desk])
    with typists.typing(first, second):
        typists.wait_for(6)
        assert typists.failures == 0
        first.kill()
        typists.wait_for(3)
    assert typists.failures > 0
    assert lost(campus, typists.latest()) == []
    assert all('"status": 200' in server.log.read_text() for server in (first, second))
    page = desk.remote.open(f"{second.address}{desk.page}")
    form = {"made_at": 10**9, f"was/{desk.task_id}/M": "old", f"{desk.task_id}/M": desk.keys()["M"]}
    assert f'value="{stored(campus)[desk.task_id, "R"]}"' in page
    desk.remote.open(f"{second.address}{desk.address}/form", form)
    assert re.search(RECEIPT, desk.remote.open(f"{second.address}{desk.address}/hand-in", {}))
    (marks,) = until(lambda: [marks for marks in look(campus, Task.marks) if marks])
    assert {(desk.task_id, name): mark["text"] for name, mark in marks.items()} == stored(campus)
    assert marks["M"]["verdict"] == "correct"


def prepare(campus):
    exam = campus.exam()
    plan_preparation(campus.db, exam, campus.clock())
    campus.db.commit()
    return exam


def let_the_silence_pass(campus):
    long_ago = datetime.now(UTC) - 2 * SILENCE
    campus.fresh().execute(update(Step).values(seen_at=long_ago))
    campus.db.commit()


@on_postgresql
def test_a_job_is_taken_up_again_after_its_worker_is_killed(campus, machines):
    exam = prepare(campus)
    with campus.store.session() as holder:
        connections.lock(holder, holder.merge(exam))  # so that the step cannot end before the kill
        worker = machines.worker(campus.folder)
        until(lambda: look(campus, Step.state) == ["running"])
        (child,) = worker.children()
        os.kill(child, signal.SIGKILL)
        until(lambda: child not in worker.members())
    let_the_silence_pass(campus)
    until(lambda: look(campus, Job.state) == ["done"])
    assert look(campus, Step.tries) == [2]
    assert look(campus, func.count(Task.pictures)) == [3]


@on_postgresql
def test_workers_go_on_after_the_database_was_away(campus, machines, relay):
    worker = machines.worker(campus.folder, environment=relay.environment)
    prepare(campus)
    until(lambda: look(campus, Job.state) == ["done"])
    with relay.cut():
        prepare(campus)
        until(lambda: relay.refused)
    until(lambda: look(campus, Job.state) == ["done", "done"])
    assert look(campus, func.count(Task.pictures)) == [6]
    assert worker.process.poll() is None


@on_sqlite
@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM])
def test_all_processes_end_with_their_parent(campus, machines, ending):
    server = machines.serve(campus.folder, workers=1, processes=2)
    prepare(campus)
    until(lambda: look(campus, Job.state) == ["done"])
    assert len(server.children()) == 2
    server.process.send_signal(ending)
    until(lambda: not server.members())
    assert server.process.wait() == (0 if ending == signal.SIGTERM else -ending)
    assert Remote().ask(f"{server.address}/health")[0] is None
