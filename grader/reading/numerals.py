"""One written number: its decimal mark, its groups of digits and its exponent."""

import re

from generator.language import _, current_language
from grader.reading.characters import UnreadableError

NUMERAL = re.compile(
    r"""(?P<digits>
        (?:[1-9][0-9]{0,2}(?:[ '][0-9]{3}(?![0-9]))+|[0-9]+|(?=[.,][0-9]))
        (?:[.,](?:[0-9]{3}(?:[ '][0-9]{3}(?![0-9]))*[ '][0-9]{1,3}(?![0-9^.,])|[0-9]*))*
    )(?:\ ?[eE](?P<exponent>[-+]?[0-9]+))?""",
    re.VERBOSE,
)
_LARGEST_EXPONENT = 300


def plain_digits(found: re.Match[str]) -> str:
    """The number as Python writes it.

    >>> [plain_digits(NUMERAL.match(text)) for text in ("1.234,5", "12'345", "0,125e3")]
    ['1234.5', '12345', '0.125e3']
    """
    written = found["digits"]
    whole, decimals = _split(written)
    digits = f"{whole or 0}.{decimals}" if decimals else whole
    if found["exponent"] is None:
        return digits
    if abs(int(found["exponent"])) > _LARGEST_EXPONENT:
        raise UnreadableError(_("This number is too large or too small."))
    return f"{digits}e{int(found['exponent'])}"


def _split(written: str) -> tuple[str, str]:
    marks = re.findall(r"[.,]", written)
    if current_language() == "en" and re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", written):
        raise UnreadableError(
            _(
                "{number} is ambiguous: the comma could mark decimals or thousands. "
                "Write {decimal} or {whole}.",
                number=written,
                decimal=written.replace(",", "."),
                whole=written.replace(",", ""),
            )
        )
    whole, decimals = written, ""
    if marks and marks.count(marks[-1]) == 1:
        whole, decimals = written.split(marks[-1])
    if len(marks) > 1 and not re.fullmatch(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*", whole):
        raise UnreadableError(_("{number} has too many points or commas.", number=written))
    return re.sub(r"\D", "", whole), re.sub(r"\D", "", decimals)
