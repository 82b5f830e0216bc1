"""Numbers as the current language writes them."""

from decimal import Decimal

from engine.floats import rounded as rounded
from generator.language import current_language
from generator.units import SUPERSCRIPTS

MINUS = "−"
THIN_SPACE = "\u202f"


def school_rounded(value: float, digits: int) -> str:
    """A final 5 rounds up, also where the float lies a hair below it."""
    return f"{value * (1 + 1e-14) + 0.0:.{digits}g}"


def number_parts(digits: str) -> tuple[str, str]:
    """The digits to print, and the power of ten if the number needs one."""
    value = Decimal(digits).normalize()
    power = value.adjusted() if value else 0
    is_long = power > 6 and len(value.as_tuple().digits) < power - 1
    exponent = power if power < -4 or is_long else 0
    whole, _, decimals = f"{abs(value).scaleb(-exponent):f}".partition(".")
    if len(whole) > 4:
        whole = f"{int(whole):,}".replace(",", THIN_SPACE)
    mark = "," if current_language() == "de" else "."
    text = (MINUS if value < 0 else "") + whole + (mark + decimals if decimals else "")
    return text, str(exponent).replace("-", MINUS) if exponent else ""


def number_text(value: float, digits: int = 12) -> str:
    """
    >>> number_text(-1.2e-5), number_text(2 / 3, digits=4)
    ('−1.2·10⁻⁵', '0.6667')
    """
    text, exponent = number_parts(school_rounded(value, digits))
    power = exponent.replace(MINUS, "-").translate(SUPERSCRIPTS)
    return f"{text}·10{power}" if exponent else text


def with_unit(text: str, unit: str) -> str:
    return text + unit if unit in ("", "°") else f"{text}\u00a0{unit}"
