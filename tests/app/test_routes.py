"""Every route, as people who have no business there, and with text that tries to be markup."""

import io
import itertools
import re

import pytest
from PIL import Image
from sqlalchemy import select

from app.course import accounts, courses
from app.storage.tables import Base
from tests.app.campus import BEAM, Campus, Visitor, on_sqlite
from tests.templates import pdf_text

MARKUP = "<img src=x onerror=alert(1)>\"'&"
# The test's own list, so that a route is not open just because it says so itself.
OPEN = re.compile(
    r"/$|/(practice/|static/|assets/|invitation/|sign-in|sign-out|health$|api/v1/openapi.json$)"
)
WORDS = {"token": "x", "template": "heated-truss", "seed": 1}
FIELDS = {"is_released": "1", "confirmation": "0001", "title": "Taken", "role": "instructor"}


@pytest.fixture(scope="module")
def busy(tmp_path_factory, pdf_tools):
    """A course with a row of every kind, each with the id 1, and markup wherever text can go."""
    campus = Campus(tmp_path_factory.mktemp("data")).open_course([f"Ada {MARKUP}", "Ben Böll"])
    campus.course.title = campus.instructor.name = MARKUP
    escaped = MARKUP.replace('"', '\\"')
    template = BEAM.replace('"Beam"', f'"{escaped}"').replace("carries", escaped)
    template = template.replace('id = "R"', f'id = "R"\ntext = "{escaped}"')
    exam = campus.exam(template, title=MARKUP, aids=MARKUP, instructions=MARKUP)
    teacher, desk = campus.teacher, campus.student().start(exam)
    desk.save(R=MARKUP)
    desk.hand_in()
    teacher.fill("/problems/1", {"points/R": "2"})
    teacher.post("/assessments/1/print", named="all", paper="a4")
    teacher.post("/courses/1/templates", file=(io.BytesIO(template.encode()), f"{MARKUP}.toml"))
    Image.new("L", (200, 300), 255).save(page := io.BytesIO(), "PNG")
    teacher.post("/assessments/1/scans", files=(io.BytesIO(page.getvalue()), f"{MARKUP}.png"))
    teacher.fill("/assessments/1/students/1", {"points/1/R": "1", "comment/1/R": MARKUP})
    teacher.post("/assessments/1/release", is_released="1")
    desk.visitor.post("/sittings/1/feedback")
    campus.work()
    campus.file = int(re.search(r"/files/(\d+)", teacher.get("/assessments/1/print").text)[1])
    campus.owner = desk.visitor
    yield campus
    campus.close()


def requests(campus):
    """A method and an address for each route that is not open to all."""
    for rule in campus.app.url_map.iter_rules():
        if not OPEN.match(rule.rule):
            parts = re.split(r"<(?:(\w+)(?:\((.*?)\))?:)?(\w+)>", rule.rule)
            values = [
                words.split(", ")
                if words
                else [campus.file if name == "file" else WORDS.get(name, 1)]
                for words, name in zip(parts[2::4], parts[3::4], strict=True)
            ]
            for chosen in itertools.product(*values):
                pairs = itertools.zip_longest(parts[::4], chosen, fillvalue="")
                path = "".join(f"{text}{value}" for text, value in pairs)
                for method in rule.methods - {"HEAD", "OPTIONS"}:
                    yield method, path, "<row:" in rule.rule


def sent(visitor, method, path, token=None):
    data = {**FIELDS, "csrf_token": visitor.token} if method == "POST" else None
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    return visitor.client.open(path, method=method, data=data, headers=headers)


def contents(campus):
    db = campus.fresh()
    return [db.execute(select(table)).all() for table in Base.metadata.sorted_tables]


def is_refused(reply):
    return reply.status_code in (401, 403, 404) or "/sign-in" in (reply.location or "")


def let_in(campus, visitor, wanted, token=None):
    before = contents(campus)
    passed = [(m, path) for m, path, _ in wanted if not is_refused(sent(visitor, m, path, token))]
    assert contents(campus) == before
    return passed


def test_the_owners_can_read_every_address_that_is_walked(busy):
    token = accounts.new_api_token(busy.db, busy.instructor, "walk", busy.clock())
    busy.db.commit()
    paths = [path for method, path, _ in requests(busy) if method == "GET"]
    replies = {p: [sent(v, "GET", p, token) for v in (busy.teacher, busy.owner)] for p in paths}
    assert len(paths) > 45
    assert [path for path, own in replies.items() if all(map(is_refused, own))] == ["/accounts"]
    assert [path for path, own in replies.items() if any(r.status_code >= 500 for r in own)] == []


def test_a_stranger_gets_nowhere(busy):
    assert let_in(busy, Visitor(busy), requests(busy)) == []


def test_another_student_gets_only_to_their_own_pages(busy):
    passed = let_in(busy, busy.student(1), requests(busy))
    assert sorted(passed) == [("GET", "/my"), ("GET", "/my/1"), ("POST", "/my/1/start")]
    assert "Ada" not in busy.student(1).read("/my/1")


def test_a_student_gets_to_no_page_of_the_staff(busy):
    staffs = [r for r in requests(busy) if not re.match(r"/my|/sittings/1/(?!reopen)", r[1])]
    assert let_in(busy, busy.owner, staffs) == []


def test_another_courses_instructor_gets_to_nothing_of_this_one(busy):
    other = busy.account("Eve", is_instructor=True)
    own = courses.new_course(busy.act, other, "Other", "UTC", "en")
    token = accounts.new_api_token(busy.db, other, "walk", busy.clock())
    mixed = [("GET", f"/courses/{own.id}/slips/1", True)]
    about_rows = [request for request in requests(busy) if request[2]]
    assert let_in(busy, Visitor(busy, other), about_rows + mixed, token) == []


def test_nothing_is_changed_without_the_forms_token(busy):
    before = contents(busy)
    posts = [path for method, path, _ in requests(busy) if method == "POST"] + [
        "/sign-in",
        "/sign-out",
    ]
    for visitor in busy.teacher, busy.owner:
        statuses = {visitor.client.post(path, data=FIELDS).status_code for path in posts}
        assert statuses == {400, 401, 403}
    assert contents(busy) == before


def test_names_and_template_text_stay_text_in_pages_and_figures(busy):
    paths = [path for method, path, _ in requests(busy) if method == "GET"]
    replies = [visitor.get(path) for path in paths for visitor in (busy.teacher, busy.owner)]
    source = busy.teacher.get("/templates/1/file").text
    replies.append(busy.teacher.post("/templates/1/sample", source=source))
    pages = [reply for reply in replies if reply.mimetype == "text/html"]
    assert sum("&lt;img src=x" in page.text for page in pages) > 30
    assert [page.request.path for page in pages if "<img src=x" in page.text] == []


def test_names_and_template_text_stay_text_in_pdfs(busy):
    for visitor, path in (
        (busy.teacher, f"/files/{busy.file}"),
        (busy.owner, "/sittings/1/feedback.pdf"),
    ):
        text = " ".join(pdf_text(visitor.get(path).data).split())
        assert f"Ada {MARKUP}" in text
        assert f"The beam {MARKUP}" in text


@on_sqlite
def test_a_route_that_names_nobody_is_closed(empty_campus):
    empty_campus.app.add_url_rule("/forgotten", "forgotten", lambda: "open")
    assert empty_campus.app.test_client().get("/forgotten").status_code == 403
