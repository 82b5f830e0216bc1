"""Signing in, and the limits on guessing.

No limit counts an address alone, since a whole lecture hall may share one. A student's limit hangs
on the first group of the code, which a classmate does not know and so cannot lock.
"""

from collections.abc import Callable, Mapping
from datetime import datetime, timedelta
from typing import TypeVar

from sqlalchemy import bindparam, delete, func, select
from sqlalchemy.orm import Session

from app.course.accounts import account_of, has_password
from app.course.codes import bare_code, student_with_code
from app.storage.secret import Secret, new_token, token_digest
from app.storage.tables.people import Account, FailedLogin, Login, Student
from engine.errors import InvalidError, LimitError
from generator.language import _

LOGIN_LIFE = timedelta(days=14)
PAUSE_MINUTES = 5
TRIES = 10
TRIES_FROM_ANYWHERE = 100

Person = TypeVar("Person", Account, Student)

# Every request runs these, so they are made once.
_IS_VALID = (Login.digest == bindparam("digest")) & (Login.expires_at > bindparam("now"))
_STUDENT = select(Student).join(Login).where(_IS_VALID, Student.is_enrolled)
_ACCOUNT = select(Account).join(Login).where(_IS_VALID)


def check_code(db: Session, secret: Secret, typed: str, browser: str, now: datetime) -> Student:
    limits = {f"code {bare_code(typed)[:4]}": TRIES, f"browser {browser}": 2 * TRIES}
    student = _limited(db, secret, limits, now, lambda: student_with_code(db, secret, typed))
    if student is None:
        raise InvalidError(_("This access code is not known. Check it, or ask your instructor."))
    return student


def check_password(
    db: Session, secret: Secret, email: str, password: str, address: str, now: datetime
) -> Account:
    def find() -> Account | None:
        account = account_of(db, email)
        return account if has_password(account, password) else None

    target = f"account {email.strip().lower()}"
    limits = {f"{target} from {address}": TRIES, target: TRIES_FROM_ANYWHERE}
    if (account := _limited(db, secret, limits, now, find)) is None:
        raise InvalidError(_("The e-mail address or the password is wrong."))
    return account


def _limited(
    db: Session,
    secret: Secret,
    limits: Mapping[str, int],
    now: datetime,
    find: Callable[[], Person | None],
) -> Person | None:
    since = now - timedelta(minutes=PAUSE_MINUTES)
    targets = {secret.digest("failure", target).hex(): most for target, most in limits.items()}
    recent = select(FailedLogin.target, func.count()).where(
        FailedLogin.target.in_(targets), FailedLogin.at > since
    )
    failures = db.execute(recent.group_by(FailedLogin.target)).all()
    if any(count >= targets[target] for target, count in failures):
        raise LimitError(
            _("Too many wrong tries. Try again in {count} minutes.", count=PAUSE_MINUTES)
        )
    if (person := find()) is None:
        db.execute(delete(FailedLogin).where(FailedLogin.at <= since))
        db.add_all(FailedLogin(target=target, at=now) for target in targets)
        db.commit()
    return person


def begin_login(db: Session, person: Account | Student, now: datetime) -> str:
    token = new_token()
    owner = Login.account_id if isinstance(person, Account) else Login.student_id
    db.execute(delete(Login).where(owner == person.id, Login.expires_at <= now))
    db.add(Login(digest=token_digest(token), expires_at=now + LOGIN_LIFE, **{owner.key: person.id}))
    return token


def person_of(db: Session, token: str, now: datetime) -> Account | Student | None:
    login = {"digest": token_digest(token), "now": now}
    return db.scalar(_STUDENT, login) or db.scalar(_ACCOUNT, login)


def end_login(db: Session, token: str) -> None:
    db.execute(delete(Login).where(Login.digest == token_digest(token)))
