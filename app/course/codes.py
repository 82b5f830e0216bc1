"""Students' access codes."""

import re
import secrets
from pathlib import Path

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.course.acts import Act
from app.storage.migrating import alone, upgrade
from app.storage.secret import Secret, find_secret, keep_secret, new_token
from app.storage.store import FINGERPRINT, existing_engine, explaining_faults
from app.storage.tables.people import Login, Setting, Student
from generator.language import _

_LOOKALIKES = str.maketrans("OIL", "011")


def access_code(secret: Secret, student: Student) -> str:
    return secret.code("access code", student.code_salt)


def bare_code(typed: str) -> str:
    """
    >>> bare_code(" k7qm–4xp2 oil9")
    'K7QM4XP20119'
    """
    return re.sub(r"[\W_]", "", typed.upper()).translate(_LOOKALIKES)


def _digest(secret: Secret, typed: str) -> str:
    return secret.digest("typed code", bare_code(typed)).hex()


def give_code(secret: Secret, student: Student) -> None:
    student.code_salt = secrets.token_hex(16)
    student.code_digest = _digest(secret, access_code(secret, student))


def reset_code(act: Act, secret: Secret, student: Student) -> None:
    give_code(secret, student)
    act.db.execute(delete(Login).where(Login.student_id == student.id))
    act.log(student, lambda: _("The access code was reset."))


def renew_secret(folder: Path) -> None:
    with explaining_faults(folder), alone(existing_engine(folder)) as connection:
        upgrade(connection)
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        keep_secret(folder, Secret(new_token()))
        secret = find_secret(folder)  # one in the environment goes before the file
        assert secret is not None
        with Session(connection) as db:
            db.merge(Setting(name=FINGERPRINT, value=secret.fingerprint))
            db.execute(delete(Login))
            for student in db.scalars(select(Student)).all():
                give_code(secret, student)
            db.flush()


def student_with_code(db: Session, secret: Secret, typed: str) -> Student | None:
    enrolled = select(Student).where(Student.is_enrolled)
    return db.scalar(enrolled.where(Student.code_digest == _digest(secret, typed)))
