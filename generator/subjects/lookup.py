"""The text of a question's `ask` -> its subject."""

import re
from collections.abc import Callable
from functools import lru_cache

from engine.errors import InvalidError, no_such
from engine.quantity import EXTREMES, parse_quantity
from generator.subjects.degrees import Degree
from generator.subjects.diagram import Diagram
from generator.subjects.envelope import Envelope, Pattern
from generator.subjects.flexibility import Flexibility
from generator.subjects.poles import PoleKind, PolePlace, TurnRatio, VirtualMove
from generator.subjects.result import Result
from generator.subjects.step import Guided
from generator.subjects.subject import Subject
from generator.subjects.verdicts import IsDeterminate, IsRestrained, IsSway, Sign

_VERDICTS: dict[str, Callable[[], Subject]] = {
    "determinate": IsDeterminate,
    "sway": IsSway,
    "restrained": IsRestrained,
}


def _result(text: str) -> Result:
    return Result(parse_quantity(text))


def _pair(text: str, example: str) -> tuple[str, str]:
    first, _, second = text.rpartition("/")
    if not first or not second:
        raise InvalidError(f"this needs two parts, as in {example}.")
    return first, second


@lru_cache(maxsize=4096)
def find_subject(name: str) -> Subject:
    kind, _, rest = name.strip().partition(":")
    match kind:
        case "degree":
            return Degree(rest)
        case "is":
            if rest not in _VERDICTS:
                raise no_such("verdict", rest, _VERDICTS)
            return _VERDICTS[rest]()
        case "sign":
            return Sign(_result(rest))
        case "pole":
            return PolePlace(rest[0], rest[2:]) if re.match("[xy]:", rest) else PoleKind(rest)
        case "psi":
            return TurnRatio(*_pair(rest, "psi:BC/AB"))
        case "virtual":
            place, reference = _pair(rest, "virtual:v:B/AB")
            return VirtualMove(parse_quantity(place), reference)
        case "delta":
            effect, cause = _pair(rest, "delta:v:B/phi:A")
            return Flexibility(_result(effect), parse_quantity(cause))
        case "max" | "min":
            return Envelope(kind, _result(rest))
        case "pattern" if rest[:3] in EXTREMES:
            return Pattern(Envelope(rest[:3], _result(rest[4:])))
        case "step":
            return Guided(rest)
        case "diagram":
            return Diagram(rest)
    return _result(name)
