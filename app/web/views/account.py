"""A staff member's own account, and the administrator's list of all accounts."""

from flask import Blueprint, g, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import delete, select

from app.course import accounts, logins
from app.storage.tables.people import Account, ApiToken
from app.web import forms
from app.web.access import access
from app.web.context import db, now, secret
from app.web.replies import done, is_post, page, refusals
from app.web.views.signing_in import begin
from generator.language import _

blueprint = Blueprint("account", __name__)


def _own_page(new_token: str = "") -> ResponseReturnValue:
    tokens = db().scalars(select(ApiToken).filter_by(account_id=g.account.id).order_by(ApiToken.id))
    return page("account/own.html", tokens=tokens.all(), new_token=new_token)


def link_page(token: str, purpose: str, back: str) -> ResponseReturnValue:
    db().commit()
    link = url_for("signing_in.invitation", token=token, _external=True)
    days = accounts.LINK_LIFE.days
    return page("account/link.html", link=link, purpose=purpose, back=back, days=days)


@blueprint.route("/account", methods=["GET", "POST"])
@access("staff")
def own() -> ResponseReturnValue:
    if is_post():
        with refusals():
            old, address = forms.typed("old_password"), request.remote_addr or ""
            logins.check_password(db(), secret(), g.account.email, old, address, now())
            accounts.set_password(db(), g.account, forms.new_password())
            begin(g.account)
            return done(_("The password is changed."), ".own")
    return _own_page()


@blueprint.route("/account/tokens", methods=["GET", "POST"])
@access("staff")
def tokens() -> ResponseReturnValue:
    if not is_post():
        return _own_page()
    token = accounts.new_api_token(db(), g.account, forms.text("label", _("Purpose")), now())
    db().commit()
    return _own_page(token)


@blueprint.post("/account/tokens/revoke")
@access("staff")
def revoke() -> ResponseReturnValue:
    token_id = forms.row_id("token")
    db().execute(delete(ApiToken).filter_by(id=token_id, account_id=g.account.id))
    return done(_("The token is revoked."), ".own")


@blueprint.route("/accounts", methods=["GET", "POST"])
@access("admin")
def everyone() -> ResponseReturnValue:
    if is_post():
        token = accounts.invite(db(), now(), "instructor")
        return link_page(token, _("Link for a new instructor"), url_for(".everyone"))
    listed = db().scalars(select(Account).order_by(Account.name)).all()
    return page("account/everyone.html", accounts=listed)


@blueprint.post("/accounts/<row:account>/password-link")
@access("admin")
def password_link(account: Account) -> ResponseReturnValue:
    token = accounts.invite(db(), now(), "password", account=account)
    purpose = _("Link with which {name} sets a new password", name=account.name)
    return link_page(token, purpose, url_for(".everyone"))
