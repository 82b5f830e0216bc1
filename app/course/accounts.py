"""Accounts of instructors and assistants. Each comes from a link that works once."""

import re
from datetime import datetime, timedelta
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from sqlalchemy import delete, exists, select
from sqlalchemy.orm import Session

from app.course.acts import Act
from app.course.courses import add_member
from app.storage.secret import new_token, token_digest
from app.storage.tables.people import Account, ApiToken, Course, Invitation, Login
from engine.errors import InvalidError
from generator.language import _

SHORTEST_PASSWORD = 10
LINK_LIFE = timedelta(days=7)

_hasher = PasswordHasher()


def password_hash(password: str) -> str:
    if len(password) < SHORTEST_PASSWORD:
        raise InvalidError(
            _("A password needs at least {count} characters.", count=SHORTEST_PASSWORD)
        )
    return _hasher.hash(password)


@cache
def _nobodys_hash() -> str:
    return _hasher.hash(new_token())


def has_password(account: Account | None, password: str) -> bool:
    """Takes as long without an account, so the time does not tell who has one."""
    try:
        return _hasher.verify(account.password_hash if account else _nobodys_hash(), password)
    except VerificationError:
        return False


def account_of(db: Session, email: str) -> Account | None:
    return db.scalar(select(Account).where(Account.email == email.strip().lower()))


def new_account(db: Session, name: str, email: str, password: str) -> Account:
    if not re.fullmatch(r"[^@\s]+@[^@\s]+", email):
        raise InvalidError(_("This is not an e-mail address."))
    if account_of(db, email):
        raise InvalidError(
            _("This address has an account already. Sign in, then open the link again.")
        )
    db.add(
        account := Account(name=name, email=email.lower(), password_hash=password_hash(password))
    )
    db.flush()
    return account


def set_password(db: Session, account: Account, password: str) -> None:
    """Signs the account out everywhere."""
    account.password_hash = password_hash(password)
    db.execute(delete(Login).where(Login.account_id == account.id))
    db.execute(delete(Invitation).where(Invitation.account_id == account.id))


def invite(
    db: Session,
    now: datetime,
    grants: str,
    course: Course | None = None,
    account: Account | None = None,
) -> str:
    token = new_token()
    link = Invitation(digest=token_digest(token), grants=grants, expires_at=now + LINK_LIFE)
    link.course, link.account = course, account
    db.add(link)
    return token


def first_invitation(db: Session, now: datetime) -> str | None:
    """The token of a link for the first instructor, as long as there is none."""
    return None if db.scalar(select(exists().where(Account.is_admin))) else invite(db, now, "admin")


def invitation_of(db: Session, token: str, now: datetime) -> Invitation | None:
    valid = select(Invitation).where(Invitation.expires_at > now)
    return db.scalar(valid.where(Invitation.digest == token_digest(token)))


def use_up(db: Session, invitation: Invitation) -> None:
    """Of two who open a link together, one is refused."""
    used = delete(Invitation).where(Invitation.id == invitation.id).returning(Invitation.id)
    if db.scalar(used) is None:
        raise InvalidError(_("This link has been used or has expired. Ask for a new one."))


def accept(act: Act, invitation: Invitation, account: Account) -> None:
    course, grants = invitation.course, invitation.grants
    use_up(act.db, invitation)
    if course:
        add_member(act, course, account, grants)
        return
    account.is_instructor = True
    if grants == "admin":
        account.is_admin = True
        act.db.execute(delete(Invitation).where(Invitation.grants == "admin"))


def new_api_token(db: Session, account: Account, label: str, now: datetime) -> str:
    token = f"lc_{new_token()}"
    db.add(ApiToken(digest=token_digest(token), account_id=account.id, label=label, made_at=now))
    return token


def revoke_api_tokens(db: Session, account: Account) -> None:
    db.execute(delete(ApiToken).where(ApiToken.account_id == account.id))


def holder_of(db: Session, api_token: str) -> Account | None:
    holders = select(Account).join(ApiToken)
    return db.scalar(holders.where(ApiToken.digest == token_digest(api_token)))
