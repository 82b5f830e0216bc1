import json
import os
import shutil
import threading

import pytest
from click.testing import CliRunner
from waitress import create_server

from app.cli import main
from app.web import create_app
from engine.errors import UnsupportedError
from grader.pdf import render_pdf

# No test may reach a real site that the developer's shell points at.
for name in "DATABASE_URL", "DATA", "SECRET", "PROXIES":
    os.environ.pop(f"LOADCASE_{name}", None)

QUIET_BROWSER = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


@pytest.fixture
def run():
    """Run the command; `.lines` is its output as JSON."""

    def invoke(*arguments):
        result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
        if "--json" in arguments:
            result.lines = [json.loads(line) for line in result.stdout.split("\n") if line]
        return result

    return invoke


@pytest.fixture(scope="session")
def pdf_tools():
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not on PATH. Install poppler-utils to test PDFs.")
    try:
        render_pdf("<p>")
    except UnsupportedError as error:
        pytest.skip(str(error))


@pytest.fixture(scope="session")
def browser():
    chromium = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if chromium is None:
        pytest.skip("Chromium is not on PATH. Install it to run the browser tests.")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET_BROWSER)


@pytest.fixture(scope="session")
def site():
    server = create_server(create_app(), host="127.0.0.1", port=0)
    threading.Thread(target=server.run, daemon=True).start()
    return f"http://127.0.0.1:{server.effective_port}"


@pytest.fixture
def open_page(browser, site):
    """Open a page of the practice site. A script error or a refused resource fails the test."""
    contexts, complaints = [], []

    def open_at(path, **options):
        contexts.append(browser.new_context(base_url=site, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.on("console", lambda note: note.type == "error" and complaints.append(note.text))
        page.goto(path)
        return page

    yield open_at
    for context in contexts:
        context.close()
    assert complaints == []
