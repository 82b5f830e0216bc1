"""The site's secret. It signs cookies, and access codes follow from it."""

import hashlib
import hmac
import os
import secrets
from dataclasses import dataclass, field
from pathlib import Path

from app.storage.whole import drafting
from engine.errors import InvalidError

FILE_NAME = "secret"
_SHORTEST = 32
# No I, L, O or U, so that a code can be read from a slip.
LETTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"


@dataclass(frozen=True)
class Secret:
    text: str = field(repr=False)

    def digest(self, *parts: object) -> bytes:
        message = "\n".join(map(str, parts)).encode(errors="replace")
        return hmac.digest(self.text.encode(), message, "sha256")

    def code(self, *parts: object) -> str:
        """Sixty bits, in three groups of four letters."""
        letters = "".join(LETTERS[byte % 32] for byte in self.digest(*parts)[:12])
        return "-".join(letters[start : start + 4] for start in (0, 4, 8))

    @property
    def fingerprint(self) -> str:
        return self.digest("fingerprint").hex()


def new_token() -> str:
    return secrets.token_urlsafe(32)


def token_digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def find_secret(folder: Path) -> Secret | None:
    text, source = os.environ.get("LOADCASE_SECRET", "").strip(), "LOADCASE_SECRET"
    if not text:
        if not (path := folder / FILE_NAME).exists():
            return None
        text, source = path.read_text(encoding="utf-8", errors="replace").strip(), str(path)
    if len(text) < _SHORTEST:
        raise InvalidError(f"a secret needs at least {_SHORTEST} characters.", source)
    return Secret(text)


def keep_secret(folder: Path, secret: Secret) -> None:
    with drafting(folder / FILE_NAME) as draft:
        draft.write_text(secret.text + "\n", encoding="utf-8")
