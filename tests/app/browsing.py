"""The course site in Chromium."""

import threading
from datetime import UTC, datetime, timedelta

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from waitress import create_server

from app.jobs.worker import work_off
from tests.app.campus import Campus

PHONE_WIDTH = 360

# A busy machine is slow, and no test is about speed.
expect.set_options(timeout=60_000)


class RunningClock:
    """The real time, which a test can put forward."""

    ahead = timedelta()

    def __call__(self):
        return datetime.now(UTC) + self.ahead

    def advance(self, **span):
        self.ahead += timedelta(**span)


class LiveCampus(Campus):
    def __init__(self, folder, browser):
        super().__init__(folder, RunningClock())
        self.browser, self.contexts, self.script_errors = browser, [], []
        self.server = create_server(self.app, host="127.0.0.1", port=0)
        self.address = f"http://127.0.0.1:{self.server.effective_port}"
        self.ended = threading.Event()
        self.worker = threading.Thread(target=self._work, daemon=True)
        self.worker.start()
        threading.Thread(target=self.server.run, daemon=True).start()

    def _work(self):
        while not self.ended.wait(0.3):
            work_off(self.store, self.clock())

    def work(self):
        self.db.commit()

    def tab(self, context):
        page = context.new_page()
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: self.script_errors.append(str(error)))
        page.on("console", self._note_refusal)
        return page

    def _note_refusal(self, message):
        if "Content Security Policy" in message.text:
            self.script_errors.append(message.text)

    def window(self, **options):
        self.contexts.append(self.browser.new_context(base_url=self.address, **options))
        return self.tab(self.contexts[-1])

    def window_of(self, visitor, path, **options):
        page, name = self.window(**options), self.app.config["SESSION_COOKIE_NAME"]
        value = visitor.client.get_cookie(name).value
        page.context.add_cookies([{"name": name, "value": value, "url": self.address}])
        page.goto(path)
        return page

    def close(self):
        for context in self.contexts:
            context.close()
        self.ended.set()
        self.worker.join()
        self.server.task_dispatcher.shutdown()
        super().close()


def audit(page):
    """axe-core finds nothing serious, and the page fits a phone."""
    page.wait_for_load_state()
    violations = Axe().run(page).response["violations"]
    grave = [v for v in violations if v["impact"] in ("serious", "critical")]
    assert [(page.url, v["id"], v["nodes"][0]["html"]) for v in grave] == []
    size = page.viewport_size
    page.set_viewport_size({"width": PHONE_WIDTH, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE_WIDTH, page.url
    page.set_viewport_size(size)
