"""Typed text -> numbers, symbols, functions and signs."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from generator.language import _
from grader.reading.characters import UnreadableError
from grader.reading.numerals import NUMERAL, plain_digits
from grader.reading.words import SPELLED_FUNCTIONS, split_word

_WORD = re.compile(r"[^\W\d]\w*")
_FUNCTION_AND_DIGIT = re.compile(rf"(?i).*?(?:{'|'.join(SPELLED_FUNCTIONS)})(?=[0-9])")
_TIMES = re.compile(r"[xX](?= ?10 ?\^)|(?<= )[xX](?= [0-9(.])")
_SIGNS = {**{sign: sign for sign in "+-*/^()°"}, ":": "/"}


class Piece(NamedTuple):
    kind: Literal["number", "symbol", "function", "sign"]
    text: str
    is_spaced: bool  # a space stands before it


class UnknownWordError(UnreadableError):
    def __init__(self, word: str) -> None:
        super().__init__(word)
        self.word = word


def pieces(text: str, symbols: tuple[str, ...]) -> Iterator[Piece]:
    # ΔL_{0} and "Delta T" are one symbol each.
    text = re.sub(r"_\((\w+)\)", r"_\1", text)
    if not {"Delta", "delta", "Δ"} & set(symbols):
        text = re.sub(r"(Δ|[Dd]elta) (?=[A-Z])", r"\1", text)
    place = 0
    while place < len(text):
        is_spaced = text[place] == " "
        place += is_spaced
        if found := _numeral(text, place, symbols):
            yield Piece("number", plain_digits(found), is_spaced)
        elif not {"x", "X"} & set(symbols) and place and (found := _TIMES.match(text, place)):
            yield Piece("sign", "*", is_spaced)
        elif found := _WORD.match(text, place):
            found = _FUNCTION_AND_DIGIT.match(text, place, found.end()) or found
            yield from _word(found[0], symbols, is_spaced)
        else:
            yield _sign(text[place], is_spaced)
        place = found.end() if found else place + 1


def _numeral(text: str, place: int, symbols: tuple[str, ...]) -> re.Match[str] | None:
    """2E1 is twenty, unless there is a modulus E1."""
    found = NUMERAL.match(text, place)
    if found and found["exponent"]:
        ending = text[found.end("digits") : found.end()].strip()
        if any(ending == symbol.replace("_", "") for symbol in symbols):
            return NUMERAL.match(text, place, found.end("digits"))
    return found


def _word(word: str, symbols: tuple[str, ...], is_spaced: bool) -> Iterator[Piece]:
    parts = split_word(word, symbols)
    if parts is None:
        raise UnknownWordError(word)
    for number, (name, is_function) in enumerate(parts):
        yield Piece("function" if is_function else "symbol", name, is_spaced and not number)


def _sign(sign: str, is_spaced: bool) -> Piece:
    if sign == "√":
        return Piece("function", "sqrt", is_spaced)
    if sign not in _SIGNS:
        shown = sign if sign.isprintable() else f"U+{ord(sign):04X}"
        raise UnreadableError(_("The sign {sign} has no meaning here.", sign=shown))
    return Piece("sign", _SIGNS[sign], is_spaced)
