"""One spelling for each sign, whatever keyboard or word processor it came from."""

import re
import unicodedata

from generator.language import _

MAX_LENGTH = 300


class UnreadableError(Exception):
    """Says why, in the student's language."""


_SAME = {
    "-": "−‐‑‒–—―﹘﹣－➖˗⁃",
    "*": "×·⋅∙•∗✕✖⨯・",
    "/": "÷⁄∕",
    "'": "’‘ʼ´`′",
    "°": "º˚",
    "^": "ˆ",
    "(": "[{",
    ")": "]}",
    "Δ": "∆",
    "φ": "ϕ",
    "α": "ɑ⍺",
}
_PLAIN = str.maketrans({sign: plain for plain, signs in _SAME.items() for sign in signs})
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_RAISED = re.compile(r"\^?([⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_VULGAR = re.compile(r"(?:(?<![0-9.,])([0-9]+) ?)?([¼-¾⅐-⅞])")
# "N_AB = 12.5" answers with 12.5.
_LEFT_SIDE = re.compile(r"(?:[^\W\d][\w,()^]{0,20} ?)?[=≈] ?")


def is_blank(text: str) -> bool:
    return len(text) <= 10 * MAX_LENGTH and not _visible(text).strip()


def _visible(text: str) -> str:
    text = text.encode(errors="replace").decode()
    return "".join(letter for letter in text if unicodedata.category(letter) != "Cf")


def normalised(text: str) -> str:
    """
    >>> normalised(" x = −1½ × 10⁻³ ")
    '-(1+1/2) * 10^(-3)'
    """
    if len(text) > 10 * MAX_LENGTH or len(text.strip()) > MAX_LENGTH:
        raise UnreadableError(_("This is too long: at most {most} characters.", most=MAX_LENGTH))
    text = _RAISED.sub(lambda found: f"^({found[1].translate(_LOWERED)})", _visible(text))
    text = _VULGAR.sub(_fraction, text).translate(_PLAIN)
    text = unicodedata.normalize("NFKC", text).translate(_PLAIN)
    text = re.sub(r"\\(?:cdot|times)", "*", text).replace("\\", " ").replace("**", "^")
    text = " ".join(text.split())
    left_side = _LEFT_SIDE.match(text)
    return text[left_side.end() :] if left_side else text


def _fraction(found: re.Match[str]) -> str:
    fraction = unicodedata.normalize("NFKC", found[2])
    return f"({found[1]}+{fraction})" if found[1] else f"({fraction})"
