"""Accounts, links, access codes, and the limits on guessing."""

import re

import pytest
from sqlalchemy import select

from app.course import accounts
from app.storage.tables import Base
from app.storage.tables.people import Account
from tests.app.campus import Visitor, fields_of, on_sqlite, text_of

PASSWORD = "a long password"


def join(campus, link, name):
    visitor = Visitor(campus)
    fields = {"name": name, "email": f"{name}@Example.org", "password": PASSWORD}
    visitor.reply = visitor.post(link, fields, password_again=PASSWORD)
    return visitor


def first_link(campus):
    token = accounts.first_invitation(campus.fresh(), campus.clock())
    campus.db.commit()
    return token and f"/invitation/{token}"


def link_in(response):
    return re.search(r"/invitation/[\w-]+", response.text)[0]


def sign_in(campus, code, visitor=None):
    return (visitor or Visitor(campus)).post("/sign-in", code=code)


def test_the_first_link_works_once_and_there_is_no_second(empty_campus):
    campus = empty_campus
    earlier, link = first_link(campus), first_link(campus)
    assert "New course" in text_of(join(campus, link, "Ida").reply)
    assert [join(campus, each, "Eve").reply.status_code for each in (link, earlier)] == [404, 404]
    assert first_link(campus) is None
    (account,) = campus.fresh().scalars(select(Account))
    assert account.password_hash.startswith("$argon2id$")
    reply = Visitor(campus).post("/sign-in/staff", email=" IDA@example.org", password=PASSWORD)
    assert "New course" in text_of(reply)


@on_sqlite
@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"password_again": "another password"}, "differ"),
        ({"password": "short", "password_again": "short"}, "at least 10"),
        ({"email": "nobody"}, "not an e-mail address"),
    ],
)
def test_a_refused_form_keeps_the_link_and_what_was_typed(empty_campus, changes, message):
    link, visitor = first_link(empty_campus), Visitor(empty_campus)
    fields = {"name": "Ida", "email": "i@x.org", "password": PASSWORD, "password_again": PASSWORD}
    reply = visitor.post(link, fields | changes)
    assert message in text_of(reply)
    assert (fields_of(reply.text)["name"], fields_of(reply.text)["password"]) == ("Ida", "")
    assert visitor.post(link, fields).status_code == 200


def test_a_link_expires_after_a_week(empty_campus):
    link = first_link(empty_campus)
    empty_campus.clock.advance(days=7)
    assert Visitor(empty_campus).get(link).status_code == 404


def test_an_assistant_marks_but_does_not_edit_and_can_be_removed(campus):
    exam, course = campus.exam(), f"/courses/{campus.course.id}"
    link = link_in(campus.teacher.post(f"{course}/invite", role="assistant"))
    assistant = join(campus, link, "Tom")
    assert "Ada Abel" in assistant.read(f"/assessments/{exam.id}/gradebook")
    assert assistant.post(f"/assessments/{exam.id}/release", is_released="1").status_code == 403
    assert assistant.post("/courses", title="Mine").status_code == 403
    own, toms = re.findall(r"/staff/\d+/remove", campus.teacher.get(f"{course}/settings").text)
    campus.teacher.post(toms)
    assert assistant.get(course).status_code == 404
    assert "at least one instructor" in text_of(campus.teacher.post(own))


def test_the_administrator_resets_a_password_which_signs_the_account_out(campus):
    admin = Visitor(campus, campus.account("Root", is_admin=True))
    assert admin.get(f"/courses/{campus.course.id}").status_code == 404
    link = link_in(admin.post(f"/accounts/{campus.instructor.id}/password-link"))
    assert "Statics" in text_of(join(campus, link, "").reply)
    assert campus.teacher.client.get("/courses").status_code == 303


def test_a_code_is_read_however_it_is_typed_until_it_is_reset(campus):
    code, student = campus.code(), Visitor(campus)
    sloppy = f" {code.lower().replace('-', ' ').replace('0', 'o').replace('1', 'l')} "
    assert "Ada Abel" in text_of(sign_in(campus, sloppy, student))
    campus.teacher.post(f"/students/{campus.students[0].id}/new-code")
    assert student.client.get("/my").status_code == 303
    assert sign_in(campus, code).status_code == 422
    assert sign_in(campus, campus.code()).status_code == 200


def test_no_code_or_token_is_stored_as_it_is(campus):
    token = accounts.new_api_token(campus.db, campus.instructor, "script", campus.clock())
    db = campus.fresh()
    stored = str([db.execute(select(table)).all() for table in Base.metadata.sorted_tables])
    assert "Ada Abel" in stored
    assert not any(
        text in stored for text in (campus.code(), campus.code().replace("-", ""), token)
    )


def test_guessing_is_stopped_but_the_lecture_hall_gets_in(campus):
    prankster = Visitor(campus)
    statuses = [sign_in(campus, f"{n:04}-0000-0000", prankster).status_code for n in range(30)]
    assert statuses == [422] * 20 + [429] * 10
    statuses = [sign_in(campus, f"{campus.code()[:4]}-0000-{n:04}").status_code for n in range(12)]
    assert statuses == [422] * 10 + [429] * 2
    assert [sign_in(campus, campus.code(n)).status_code for n in range(3)] == [429, 200, 200]
    campus.clock.advance(minutes=5)
    assert sign_in(campus, campus.code()).status_code == 200


@on_sqlite
def test_guessing_a_password_does_not_lock_its_owner_out_elsewhere(campus):
    accounts.set_password(campus.db, campus.instructor, PASSWORD)
    campus.db.commit()

    def attempt(password, address):
        visitor = Visitor(campus)
        visitor.client.environ_base["REMOTE_ADDR"] = address
        return visitor.post(
            "/sign-in/staff", email="ida@example.org", password=password
        ).status_code

    assert [attempt("guess", "127.0.0.2") for _ in range(10)] == [422] * 10
    assert (attempt(PASSWORD, "127.0.0.2"), attempt(PASSWORD, "127.0.0.3")) == (429, 200)


def test_signing_out_ends_a_copied_cookie_too(campus):
    student, name = campus.student(), campus.app.config["SESSION_COOKIE_NAME"]
    copy = campus.app.test_client()
    copy.set_cookie(name, student.client.get_cookie(name).value)
    assert copy.get("/my").status_code == 200
    student.post("/sign-out")
    assert copy.get("/my").status_code == 303


@on_sqlite
@pytest.mark.parametrize("wanted", ["//example.org", "https://example.org", "/\\example.org"])
def test_signing_in_leads_to_no_other_site(campus, wanted):
    visitor = Visitor(campus)
    fields = {"code": campus.code(), "csrf_token": visitor.token}
    assert (
        visitor.client.post("/sign-in", query_string={"next": wanted}, data=fields).location
        == "/my"
    )


@on_sqlite
def test_cookies_and_headers_are_safe(campus):
    reply = campus.app.test_client().get("/sign-in?lang=de", base_url="https://localhost")
    cookies = reply.headers.getlist("Set-Cookie")
    assert len(cookies) == 2
    assert all(flag in cookie for cookie in cookies for flag in ("Secure", "HttpOnly", "SameSite"))
    policy = reply.headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'self';")
    assert "unsafe" not in policy
    assert campus.student().get("/my").headers["Cache-Control"] == "no-store"


@on_sqlite
def test_a_large_request_is_refused_except_where_a_file_belongs(campus):
    assert Visitor(campus).post("/sign-in", code="0" * 300_000).status_code == 413
    address = f"/courses/{campus.course.id}/class-list/store"
    assert campus.teacher.post(address, listed="0" * 300_000).status_code == 422
    assert campus.teacher.post(address, listed="0" * 11_000_000).status_code == 413
