"""The code that names a sheet, and the text in each page's QR code.

Printed sheets outlive releases: nothing here may change its meaning. A new payload needs a new
version, and the old ones stay readable.
"""

import hashlib
import re
import secrets
import unicodedata
from contextlib import suppress
from typing import NamedTuple

from engine.errors import InvalidError

# No I, L, O or U, which are misread, and no Y, which German and US keyboards swap with Z. That
# leaves a prime number of characters, so the check finds any one wrong and any two exchanged.
ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXZ"
LENGTH = 8
MAX_EDITION = 999_999_999

_BASE = len(ALPHABET)
_MEANT = str.maketrans("OILUY", "011VZ")
# A scanner's digits, as a German keyboard gives them while Caps Lock is on.
_UNSHIFTED = str.maketrans('!"§$%&/()=', "1234567890")
# The key of a US keyboard's dash is the German ß, and the other way round it is the slash.
_SEPARATORS = re.compile(r"[\s\-‐-―−_.ßẞ?/]")
# Letters and digits alone, since keyboard layouts disagree on every other sign.
_PAYLOAD = re.compile(r"LC1([0-9A-Z]{8})P([0-9]{1,3})N([0-9]{1,3})E([0-9]{1,9})")


class Payload(NamedTuple):
    code: str
    page: int  # from 1
    pages: int
    edition: int

    @property
    def text(self) -> str:
        return f"LC1{self.code.replace('-', '')}P{self.page}N{self.pages}E{self.edition}"


def new_code() -> str:
    """One of 27 billion. The caller sees to it that none is given twice."""
    return _code_of(secrets.randbits(128))


def derived_code(*parts: object) -> str:
    """The same parts give the same code, in any process."""
    digest = hashlib.sha256("\0".join(map(str, parts)).encode()).digest()
    return _code_of(int.from_bytes(digest))


def read_code(text: str) -> str:
    """What a marker typed or a hand scanner sent, as it is printed.

    >>> read_code("k7qm 4xp3"), read_code("LC1K7QM4XP3P3N8E0")
    ('K7QM-4XP3', 'K7QM-4XP3')
    """
    typed = unicodedata.normalize("NFKC", text[:200]).strip()
    scanned = _PAYLOAD.search(typed.translate(_UNSHIFTED).upper())
    bare = (scanned[1] if scanned else _SEPARATORS.sub("", typed).upper()).translate(_MEANT)
    if len(bare) != LENGTH or not set(bare) <= set(ALPHABET):
        raise InvalidError(
            f"a sheet code has {LENGTH} letters and digits, as in {_with_check('K7QM4XP')}. "
            "It stands beside the QR code on every page."
        )
    code = _with_check(bare[:-1])
    if code[-1] != bare[-1]:
        raise InvalidError(
            f"{bare[:4]}-{bare[4:]} is no sheet code: its last character does not fit the "
            "others. Look for a mistyped character."
        )
    return code


def read_payload(text: str) -> Payload | None:
    """None for any QR code that is not one of ours."""
    found = _PAYLOAD.fullmatch(text)
    if found and 1 <= int(found[2]) <= int(found[3]):
        with suppress(InvalidError):
            return Payload(read_code(found[1]), int(found[2]), int(found[3]), int(found[4]))
    return None


def _code_of(number: int) -> str:
    return _with_check("".join(ALPHABET[number // _BASE**n % _BASE] for n in range(LENGTH - 1)))


def _with_check(body: str) -> str:
    total = sum(place * ALPHABET.index(sign) for place, sign in enumerate(body, start=1))
    return f"{body[:4]}-{body[4:]}{ALPHABET[total % _BASE]}"
