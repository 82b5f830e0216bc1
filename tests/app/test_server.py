"""What the server does for a lecture hall: threads for saves, short-lived connections, caching."""

import hashlib
import re
import socket
import threading
import time
from contextlib import closing
from http.client import HTTPConnection

import pytest
from flask import Flask, request
from sqlalchemy import select
from waitress import wasyncore

from app import server as serving
from app.jobs import chores
from app.storage.tables.jobs import Job
from tests.app.campus import on_sqlite
from tests.app.machines import PATIENCE, until

MEGABYTES = 40  # more than waitress buffers


@pytest.fixture
def bare():
    """The server, with a few routes in place of the site."""
    app, entered, go_on = Flask(__name__), [], threading.Event()
    app.add_url_rule("/slow", "slow", lambda: str(entered.append(1) or go_on.wait(PATIENCE)))
    app.add_url_rule("/1/answers", "save", lambda: request.get_data(), methods=["POST"])
    app.add_url_rule("/large", "large", lambda: (bytes([n]) * 2**20 for n in range(MEGABYTES)))
    server = serving.make_server(app, socket.create_server(("127.0.0.1", 0)))
    server.entered, server.go_on = entered, go_on
    server.connect = lambda: HTTPConnection("127.0.0.1", server.effective_port, timeout=PATIENCE)
    (loop := threading.Thread(target=server.run, daemon=True)).start()
    yield server
    go_on.set()
    server.trigger.pull_trigger(lambda: wasyncore.close_all(server._map))
    loop.join()


def test_a_huge_body_is_refused_before_it_is_sent_unless_it_is_a_scan(bare):
    with closing(bare.connect()) as save, closing(bare.connect()) as scan:
        save.request("POST", "/1/answers", headers={"Content-Length": 17 * 2**20})
        scan.request("POST", "/1/scans", bytes(17 * 2**20))
        assert (save.getresponse().status, scan.getresponse().status) == (413, 404)


def test_a_save_passes_pages_that_hold_every_thread(bare):
    pages = [bare.connect() for _ in range(serving.PAGE_THREADS + 2)]
    for page in pages:
        page.request("GET", "/slow")
    until(lambda: len(bare.entered) == serving.PAGE_THREADS)
    with closing(bare.connect()) as save:
        save.request("POST", "/1/answers", b"42")
        assert (save.getresponse().read(), len(bare.entered)) == (b"42", serving.PAGE_THREADS)
    bare.go_on.set()
    assert {page.getresponse().read() for page in pages} == {b"True"}
    for page in pages:
        page.close()


def test_an_idle_connection_is_closed_and_a_stalled_upload_is_not(bare):
    with closing(bare.connect()) as stalled, closing(bare.connect()) as idle:
        for connection in stalled, idle:
            connection.request("POST", "/1/answers", b"1")
            connection.getresponse().read()
            if connection is stalled:
                stalled.request("POST", "/1/answers", b"4", {"Content-Length": "2"})
        assert idle.sock.recv(1) == b""
        stalled.send(b"2")
        assert stalled.getresponse().read() == b"42"


def test_a_long_reply_reaches_a_slow_reader_whole(bare):
    with closing(bare.connect()) as connection:
        connection.request("GET", "/large")
        time.sleep(0.5)
        received = hashlib.sha256(connection.getresponse().read()).digest()
    sent = b"".join(bytes([number]) * 2**20 for number in range(MEGABYTES))
    assert received == hashlib.sha256(sent).digest()


@on_sqlite
def test_only_the_present_version_of_a_file_may_be_kept(empty_campus):
    client = empty_campus.app.test_client()
    addresses = re.findall(r'<link [^>]*href="([^"]+)"', client.get("/sign-in").text)
    fonts = re.findall(r'url\("([^"]+)"', client.get("/assets/shared.css").text)
    assert addresses and fonts
    for address in *addresses, *(f"/assets/{font}" for font in fonts):
        with client.get(address) as present, client.get(f"{address}-old") as other:
            assert (present.data, present.mimetype) == (other.data, other.mimetype)
            assert "immutable" in present.headers["Cache-Control"]
            assert "Vary" not in present.headers
            assert "max-age" not in other.headers["Cache-Control"]


def test_marking_waits_while_a_class_hands_in_together(campus, monkeypatch):
    monkeypatch.setattr(chores, "_RUSH", 2)
    exam = campus.exam()
    desks = [campus.student(number).start(exam) for number in range(3)]
    for desk in desks[:2]:
        desk.hand_in()
    campus.work()
    assert campus.fresh().scalars(select(Job)).all() == []
    campus.clock.advance(seconds=10)
    assert campus.points(exam) == [0, 0, None]
