"""How a symbol's name is shown: alpha_T as α with a subscript T, dL0 as ΔL₀, A1 as A₁."""

import re
from functools import lru_cache
from typing import NamedTuple

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
_SMALL = dict(zip(_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK = _SMALL | {name.capitalize(): letter.upper() for name, letter in _SMALL.items()}


class Symbol(NamedTuple):
    prefix: str  # upright: the Δ of a difference, or a word such as cos
    base: str
    below: str
    above: str


@lru_cache(maxsize=4096)
def symbol_parts(name: str) -> Symbol:
    """
    >>> symbol_parts("dL0")
    Symbol(prefix='Δ', base='L', below='0', above='')
    """
    name, _, above = re.sub(r"#\d*$", "", name).partition("^")
    base, _, below = name.partition("_")
    function, _, base = base.rpartition(" ")
    if not below and (numbered := re.fullmatch(r"(\D+)(\d+)", base)):
        base, below = numbered.groups()
    prefix = function and f"{function}\u2009"
    if difference := re.fullmatch(r"(?:d|Δ|Delta)([A-Z])", base):
        prefix, base = "Δ", difference[1]
    below = "".join(GREEK.get(word, word) for word in below.replace("_", ",").split(" "))
    return Symbol(prefix, GREEK.get(base, base), below, above)
