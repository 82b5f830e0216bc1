"""The units of this field, however they are joined. The base is kN, m, K and rad."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from engine.dimension import ANGLE, FORCE, LENGTH, NUMBER, STRESS, TEMPERATURE, Dimension

_DEGREE = Fraction(math.pi) / 180
_TABLE: dict[str, tuple[Fraction, Dimension]] = {
    name: (Fraction(factor), dimension)
    for dimension, factors in (
        (FORCE, {"N": "1e-3", "daN": "1e-2", "kN": "1", "MN": "1e3", "GN": "1e6"}),
        (LENGTH, {"µm": "1e-6", "mm": "1e-3", "cm": "1e-2", "dm": "0.1", "m": "1", "km": "1e3"}),
        (STRESS, {"Pa": "1e-3", "kPa": "1", "MPa": "1e3", "GPa": "1e6"}),
        (ANGLE, {"rad": "1", "mrad": "1e-3", "µrad": "1e-6"}),
    )
    for name, factor in factors.items()
}
# These are never part of a run of letters: KN is a kilonewton, not a kelvin newton.
_ALONE: dict[str, tuple[Fraction, Dimension]] = {
    "K": (Fraction(1), TEMPERATURE),
    "°C": (Fraction(1), TEMPERATURE),
    "°": (_DEGREE, ANGLE),
    "%": (Fraction(1, 100), NUMBER),
    "mN": (Fraction(1, 10**6), FORCE),
    "1": (Fraction(1), NUMBER),
}
_SPELLINGS = {
    spelling: name
    for name, spellings in {
        "°": "deg grad degree degrees",
        "µm": "um",
        "µrad": "urad",
        "rad": "radian radians",
        "N": "newton newtons",
        "kN": "kilonewton kilonewtons",
        "m": "meter meters metre metres",
        "mm": "millimeter millimeters millimetre millimetres",
        "K": "kelvin",
    }.items()
    for spelling in spellings.split()
}
_BY_LOWER_CASE = {name.lower(): name for name in _TABLE}

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹μº˚−", "-0123456789µ°°-")
_FACTOR = re.compile(
    r"(?P<letters>°C|[°%1]|[^\W\d_]+)(?:(?:\^|\*\*)?(?:\((?P<inner>-?[1-9])\)|(?P<power>-?[1-9])))?"
)
_JOINT = re.compile(r"\s*[-*·⋅∙•×.]?\s*")


class Unit(NamedTuple):
    factor: Fraction
    dimension: Dimension
    text: str  # as it is printed

    @property
    def typed(self) -> str:
        """In ASCII, as files hold it."""
        return _in_ascii(self.text)

    def to_base(self, value: float) -> float:
        """Of the number as it is printed, with a single rounding."""
        above, below = Decimal(repr(value)).as_integer_ratio()
        return above * self.factor.numerator / (below * self.factor.denominator)

    def from_base(self, value: float) -> float:
        return value / float(self.factor)


@lru_cache(maxsize=1024)
def _in_ascii(text: str) -> str:
    text = re.sub(r"[²³⁴-⁹]", lambda power: "^" + power[0].translate(_PLAIN), text)
    return text.replace("µ", "u").replace("·", "*").replace("°C", "K").replace("°", "deg")


NO_UNIT = Unit(Fraction(1), NUMBER, "")


@lru_cache(maxsize=1024)
def find_unit(text: str) -> Unit | None:
    """
    >>> [find_unit(text).text for text in ("kN-m", "N/mm2", "KN*m^2", "K^-1", "kNm/rad")]
    ['kNm', 'N/mm²', 'kNm²', '1/K', 'kNm/rad']
    """
    text = text.translate(_PLAIN).strip()
    if not text or len(text) > 40:
        return None if text else NO_UNIT
    powers: list[tuple[str, int]] = []
    for number, part in enumerate(text.split("/")):
        found = _product(part.strip())
        if found is None:
            return None
        powers += [(name, -power if number else power) for name, power in found if name != "1"]
    factor, dimension = Fraction(1), NUMBER
    for name, power in powers:
        size, measures = _TABLE.get(name) or _ALONE[name]
        factor, dimension = factor * size**power, dimension.times(measures, power)
    return Unit(factor, dimension, _written(powers))


def _product(text: str) -> list[tuple[str, int]] | None:
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1].strip()
    powers, place = [], 0
    while found := _FACTOR.match(text, place):
        names = _split(found["letters"])
        if not names or (names == ["1"] and found[0] != text):
            return None
        powers += [(name, 1) for name in names[:-1]]
        powers.append((names[-1], int(found["inner"] or found["power"] or 1)))
        if found.end() == len(text):
            return powers
        joint = _JOINT.match(text, found.end())
        place = joint.end() if joint else found.end()
    return None


def _split(letters: str) -> list[str]:
    if letters in _ALONE:
        return [letters]
    if letters.lower() in _SPELLINGS:
        return [_SPELLINGS[letters.lower()]]
    return _run({name: name for name in _TABLE}, letters) or _run(_BY_LOWER_CASE, letters.lower())


def _run(names: dict[str, str], letters: str) -> list[str]:
    """A unit, or a force and a length written as one word."""
    if letters in names:
        return [names[letters]]
    for cut in range(len(letters) - 1, 0, -1):
        pair = [names.get(letters[:cut], ""), names.get(letters[cut:], "")]
        if all(pair) and {_TABLE[name][1] for name in pair} == {FORCE, LENGTH}:
            return pair
    return []


def _written(powers: list[tuple[str, int]]) -> str:
    def side(sign: int) -> list[str]:
        mine = [(name, power * sign) for name, power in powers if power * sign > 0]
        mine.sort(key=lambda pair: not pair[0].endswith("N"))
        return [name + (str(n).translate(SUPERSCRIPTS) if n > 1 else "") for name, n in mine]

    def joined(names: list[str]) -> str:
        return ("" if len(names) == 2 and names[0].endswith("N") else "·").join(names)

    above, below = joined(side(1)), joined(side(-1))
    if "·" in below:
        below = f"({below})"
    return f"{above or 1}/{below}" if below else above


def unit_text(typed: str) -> str:
    return (find_unit(typed) or NO_UNIT).text


def base_unit(dimension: Dimension) -> Unit:
    """
    >>> base_unit(Dimension(force=-1, length=1)).text
    'm/kN'
    """
    names = zip(("kN", "m", "K", "rad"), dimension, strict=True)
    return Unit(Fraction(1), dimension, _written([(name, round(power)) for name, power in names]))


@lru_cache(maxsize=256)
def usual_unit(dimension: Dimension, is_movement: bool = False) -> Unit:
    small = {LENGTH: "mm", ANGLE: "mrad"} if is_movement else {}
    name = {STRESS: "N/mm²", **small}.get(dimension)
    return (name and find_unit(name)) or base_unit(dimension)
