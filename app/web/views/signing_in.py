"""Signing in and out, and one-time links."""

import re

from flask import Blueprint, g, redirect, request, session, url_for
from flask.typing import ResponseReturnValue

from app.course import accounts, logins
from app.storage.tables.people import Account, Invitation, Student
from app.web import forms
from app.web.access import access
from app.web.context import act, db, now, secret
from app.web.replies import done, is_post, page, refusals
from engine.errors import LimitError
from generator.language import _

blueprint = Blueprint("signing_in", __name__)


def begin(person: Account | Student) -> None:
    """A new cookie, so that one planted earlier is worth nothing."""
    if "login" in session:
        logins.end_login(db(), session["login"])
    token = logins.begin_login(db(), person, now())
    db().commit()
    session.clear()
    session["login"] = token


def _onward(endpoint: str) -> ResponseReturnValue:
    wanted = request.args.get("next", "")
    return redirect(wanted if re.fullmatch(r"(/[\w.-]+)+", wanted) else url_for(endpoint), 303)


def _form(layout: str) -> ResponseReturnValue:
    g.is_throttled = isinstance(g.refusal, LimitError)
    return page(layout)


@blueprint.route("/sign-in", methods=["GET", "POST"])
@access("anyone")
def as_student() -> ResponseReturnValue:
    if is_post():
        with refusals():
            browser = session["csrf_token"]
            begin(logins.check_code(db(), secret(), forms.typed("code"), browser, now()))
            return _onward("sitting.home")
    return _form("signing_in/student.html")


@blueprint.route("/sign-in/staff", methods=["GET", "POST"])
@access("anyone")
def as_staff() -> ResponseReturnValue:
    if is_post():
        with refusals():
            typed = forms.typed("email"), forms.typed("password")
            begin(logins.check_password(db(), secret(), *typed, request.remote_addr or "", now()))
            return _onward("courses.home")
    return _form("signing_in/staff.html")


@blueprint.post("/sign-out")
@access("anyone")
def sign_out() -> ResponseReturnValue:
    logins.end_login(db(), session.get("login", ""))
    db().commit()
    session.clear()
    return done(_("You are signed out."), ".as_staff" if g.account else ".as_student")


@blueprint.route("/invitation/<token>", methods=["GET", "POST"])
@access("anyone")
def invitation(token: str) -> ResponseReturnValue:
    link = accounts.invitation_of(db(), token, now())
    if link is None:
        reason = _("This link has been used or has expired. Ask for a new one.")
        return page("error.html", reason=reason, detail="")[0], 404
    if is_post():
        with refusals():
            begin(_redeem(link))
            return done("", "courses.home")
    return page("signing_in/invitation.html", link=link)


def _redeem(link: Invitation) -> Account:
    if account := link.account:
        accounts.use_up(db(), link)
        accounts.set_password(db(), account, forms.new_password())
        accounts.revoke_api_tokens(db(), account)
        return account
    if g.account and forms.is_ticked("as_me"):
        holder: Account = g.account
    else:
        name, email = forms.text("name", _("Name")), forms.text("email", _("E-mail"))
        holder = accounts.new_account(db(), name, email, forms.new_password())
    accounts.accept(act(), link, holder)
    return holder
