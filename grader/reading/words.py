"""Split a run of letters into the symbols and functions that are allowed."""

import re
from collections.abc import Sequence
from functools import lru_cache

from engine.expression.tree import FUNCTIONS
from generator.text.symbols import GREEK

SPELLED_FUNCTIONS = {name: name for name in FUNCTIONS} | {
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan",
    "wurzel": "sqrt",
}
_NAME_OF_LETTER = {letter: name for name, letter in GREEK.items()}
_STIFFNESS = re.compile(r"([EG])([AI](?:_?\d+|_\w+)?)")


def spellings(symbol: str) -> set[str]:
    """Without underscores, which may be typed or not.

    >>> sorted(spellings("alpha_T")), sorted(spellings("dT"))
    (['alphaT', 'αT'], ['DeltaT', 'dT', 'deltaT', 'ΔT'])
    """
    if difference := re.fullmatch(r"(?:d|Δ|Delta_?)([A-Z].*)", symbol):
        rest = spellings(difference[1])
        return {prefix + end for prefix in ("d", "Δ", "Delta", "delta") for end in rest}
    found = {""}
    for part in re.findall(r"[^\W\d_]+|\d+", symbol):
        ways = {part, GREEK.get(part, part), _NAME_OF_LETTER.get(part, part)}
        found = {start + way for start in found for way in ways} if len(found) < 8 else {symbol}
    return found


def stiffness_factors(symbols: Sequence[str]) -> dict[str, tuple[str, str]]:
    """EA may be typed as E*A, unless A means something else here."""
    splits = {symbol: found for symbol in symbols if (found := _STIFFNESS.fullmatch(symbol))}
    return {
        symbol: (found[1], found[2])
        for symbol, found in splits.items()
        if not {found[1], found[2]} & set(symbols)
    }


@lru_cache(maxsize=256)
def vocabulary(symbols: tuple[str, ...]) -> dict[str, str]:
    """Every way to type a symbol -> that symbol. One typed exactly as it is named always wins."""
    factors = [factor for pair in stiffness_factors(symbols).values() for factor in pair]
    known = {way: name for name in ("pi", *factors, *symbols) for way in sorted(spellings(name))}
    return known | {symbol.replace("_", ""): symbol for symbol in symbols}


def split_word(word: str, symbols: tuple[str, ...]) -> list[tuple[str, bool]] | None:
    """The fewest pieces that spell it, each with whether it is a function.

    >>> split_word("qLsinα", ("q", "L", "alpha"))
    [('q', False), ('L', False), ('sin', True), ('alpha', False)]
    """
    if word in symbols:
        return [(word, False)]
    known, letters = vocabulary(symbols), word.replace("_", "")
    longest = max(6, *map(len, known))
    best: dict[int, list[tuple[str, bool]]] = {len(letters): []}
    for start in reversed(range(len(letters))):
        options = []
        for end in range(min(len(letters), start + longest), start, -1):
            piece = letters[start:end]
            if end in best and piece in known:
                options.append([(known[piece], False), *best[end]])
            elif end in best and piece.lower() in SPELLED_FUNCTIONS:
                options.append([(SPELLED_FUNCTIONS[piece.lower()], True), *best[end]])
        if options:
            best[start] = min(options, key=len)
    return best.get(0) if letters else None
