"""A site with a course and a clock of its own, and visitors who use it as a browser would."""

import html
import re
from datetime import UTC, datetime, timedelta

import pytest

from app.course import assessments, courses, drawing, logins, problems
from app.course.acts import Act
from app.course.codes import access_code
from app.course.enrolment import enrol, students_of
from app.course.gradebook import gradebook
from app.course.schedule import milliseconds
from app.course.sources import Source
from app.jobs.worker import work_off
from app.roster.reading import Student as Listed
from app.storage.tables.people import Account
from app.web import create_app
from generator.variant import Variant

MORNING = datetime(2027, 2, 15, 8, tzinfo=UTC)
NAMES = ["Ada Abel", "Ben Böll", "Cem Celik"]

# Worth 1 + 2 + 3 points. `beam_keys` has its answers from the textbook.
BEAM = """
title = "Beam"
statement = "The beam carries $q$."
[parameters]
L = { unit = "m", range = [4.05, 7.95], step = 0.1 }
q = { unit = "kN/m", range = [5.1, 19.9], step = 0.2 }
EI = { unit = "kNm^2", choices = [30000, 40000, 50000] }
[model]
nodes = { A = [0, 0], B = ["L", 0] }
members = { AB = { nodes = ["A", "B"], type = "beam", EA = "rigid", EI = "EI" } }
supports = { A = { fix = ["x", "y"] }, B = { fix = ["y"] } }
loads = [{ type = "distributed", member = "AB", direction = "y", q = "-q" }]
[[questions]]
id = "R"
ask = "Ry:B"
[[questions]]
id = "M"
ask = "M:AB@0.5"
points = 2
[[questions]]
id = "phi"
ask = "phi:B"
unit = "mrad"
points = 3
"""


def beam_keys(variant):
    L, q, EI = (variant.givens[name].value for name in ("L", "q", "EI"))
    return {"R": q * L / 2, "M": q * L**2 / 8, "phi": 1000 * q * L**3 / (24 * EI)}


def text_of(response):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", response.text)).split())


def fields_of(page):
    """What the page's input fields would send."""
    fields = {}
    for tag in re.findall(r"<input [^>]*>", page):
        own = {name: html.unescape(x) for name, x in re.findall(r'([\w-]+)="([^"]*)"', tag)}
        is_off = own.get("type") in ("checkbox", "radio") and not re.search(r"\schecked", tag)
        if "name" in own and not is_off:
            fields[own["name"]] = own.get("value", "on" if own["type"] == "checkbox" else "")
    return fields


class Clock:
    def __init__(self, now=MORNING):
        self.now = now

    def __call__(self):
        return self.now

    def advance(self, **span):
        self.now += timedelta(**span)


class Visitor:
    def __init__(self, campus, person=None):
        self.campus, self.person, self.client = campus, person, campus.app.test_client()
        if person:
            with self.client.session_transaction() as session:
                session["login"] = logins.begin_login(campus.db, person, campus.clock())
            campus.db.commit()
        self.renew_token()

    def renew_token(self):
        self.token = fields_of(self.client.get("/sign-in").text)["csrf_token"]

    def get(self, path, **options):
        return self.client.get(path, follow_redirects=True, **options)

    def read(self, path):
        response = self.get(path)
        assert response.status_code == 200
        return text_of(response)

    def post(self, path, fields=None, **more):
        data = {**(fields or {}), **more, "csrf_token": self.token}
        response = self.client.post(path, data=data, follow_redirects=True)
        self.token = fields_of(response.text).get("csrf_token", self.token)
        return response

    def fill(self, path, fields=None, to=None, **more):
        """Send the page's fields, with some changed."""
        return self.post(to or path, {**fields_of(self.get(path).text), **(fields or {}), **more})

    def start(self, assessment):
        self.post(f"/my/{assessment.id}/start")
        return Desk(self, assessment)


class Desk:
    """A student's started sitting."""

    def __init__(self, visitor, assessment):
        self.visitor, self.campus = visitor, visitor.campus
        self.sitting = drawing.sitting_of(self.campus.fresh(), assessment, visitor.person)
        self.tasks = drawing.tasks_of(self.campus.db, self.sitting)
        self.variants = [Variant.from_json(task.variant) for task in self.tasks]
        self.page, self.address = f"/my/{assessment.id}", f"/sittings/{self.sitting.id}"

    def keys(self, problem=0):
        return beam_keys(self.variants[problem])

    def save(self, problem=0, typed_at=None, **answers):
        if typed_at is None:
            self.campus.clock.advance(milliseconds=1)
        body = [
            {
                "task": self.tasks[problem].id,
                "question": name,
                "fields": {name: str(text)},
                "typed_at": typed_at or milliseconds(self.campus.clock()),
            }
            for name, text in answers.items()
        ]
        headers = {"X-CSRFToken": self.visitor.token, "Accept": "application/json"}
        return self.visitor.client.post(f"{self.address}/answers", json=body, headers=headers)

    def saved(self):
        answers = self.visitor.get(f"{self.address}/answers").json["answers"]
        return {name: text for answer in answers for name, text in answer["fields"].items()}

    def check(self, problem=0):
        return self.visitor.post(f"{self.address}/form", check=self.tasks[problem].id)

    def hand_in(self):
        return self.visitor.post(f"{self.address}/hand-in")


class Campus:
    def __init__(self, folder, clock=None):
        self.folder, self.clock = folder, clock or Clock()
        self.app = create_app(folder, self.clock)
        self.store = self.app.extensions["site"].store
        self.db = self.store.session()

    def close(self):
        self.db.close()
        self.store.engine.dispose()

    def fresh(self):
        """The test's own session, with all that the site has changed since."""
        self.db.commit()
        self.db.expire_all()
        return self.db

    @property
    def act(self):
        return Act(self.fresh(), self.clock(), "Test")

    def account(self, name, **rights):
        email = f"{name.lower()}@example.org"
        self.db.add(account := Account(name=name, email=email, password_hash="", **rights))
        self.db.commit()
        return account

    def open_course(self, names=NAMES):
        self.instructor = self.account("Ida", is_instructor=True)
        self.course = courses.new_course(
            self.act, self.instructor, "Statics", "Europe/Berlin", "en"
        )
        listed = [Listed(f"{n:04}", name, None) for n, name in enumerate(names, start=1)]
        enrol(self.act, self.store.secret, self.course, listed)
        self.db.commit()
        self.students = sorted(students_of(self.db, self.course), key=lambda s: s.number)
        self.teacher = Visitor(self, self.instructor)
        return self

    def student(self, number=0):
        return Visitor(self, self.students[number])

    def code(self, number=0):
        self.fresh()
        return access_code(self.store.secret, self.students[number])

    def assessment(self, kind, templates, is_published=True, **terms):
        """Open for two hours from now. A template is a library id or TOML."""
        now, sources = self.clock(), self.app.extensions["site"].sources
        usual = {"title": kind.title(), "opens_at": now, "closes_at": now + timedelta(hours=2)}
        picked = [sources.get(text) or Source("own", text, None, "") for text in templates]
        made = list(map(problems.new_problem, picked))
        terms = assessments.Terms(**usual | terms)
        assessment = assessments.new_assessment(self.act, self.course, kind, terms)
        problems.add_problems(self.act, assessment, made)
        if is_published:
            assessments.set_published(self.act, assessment, True)
        self.db.commit()
        return assessment

    def exam(self, *templates, **terms):
        return self.assessment("exam", templates or [BEAM], **{"minutes": 60, **terms})

    def homework(self, *templates, **terms):
        return self.assessment("homework", templates or [BEAM], **{"attempts": 2, **terms})

    def work(self):
        """Let the workers do all that is waiting."""
        self.db.commit()
        work_off(self.store, self.clock())

    def points(self, assessment):
        self.work()
        return [entry.points for entry in gradebook(self.fresh(), assessment, self.clock())]


# For tests in which the database plays no part of its own.
on_sqlite = pytest.mark.parametrize("database", ["sqlite"], indirect=True)
