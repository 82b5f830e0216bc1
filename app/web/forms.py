"""Read the fields of a submitted form. An error names the field by its label."""

import re
from collections.abc import Collection
from datetime import datetime
from decimal import Decimal

from flask import request

from app.course.schedule import instant_of
from app.storage.tables.base import storable
from engine.errors import InvalidError
from generator.language import _, current_language

_NUMBER = re.compile(r"[+-]?([0-9]{1,20}\.?[0-9]{0,20}|\.[0-9]{1,20})(e[+-]?[0-9]{1,2})?", re.I)


def typed(name: str) -> str:
    return storable(request.form.get(name, "")).replace("\r\n", "\n")


def is_ticked(name: str) -> bool:
    return bool(request.form.get(name))


def text(name: str, label: str, longest: int = 200, is_needed: bool = True) -> str:
    value = typed(name).strip()
    if is_needed and not value:
        raise InvalidError(_("Please fill this in."), label)
    if len(value) > longest:
        raise InvalidError(_("This can have up to {count} characters.", count=longest), label)
    return value


def choice(name: str, label: str, options: Collection[str]) -> str:
    if (value := typed(name)) not in options:
        raise InvalidError(_("Please pick one from the list."), label)
    return value


def read_number(written: str, label: str) -> Decimal:
    """
    >>> read_number("1,5", "F"), read_number("−1.2e-5", "F")
    (Decimal('1.5'), Decimal('-0.000012'))
    """
    bare = re.sub(r"(?<=[0-9])\s(?=[0-9]{3}\b)", "", written.strip()).replace("−", "-")
    thousands = r"\." if current_language() == "de" else ","
    if re.fullmatch(rf"[+-]?[1-9][0-9]*{thousands}[0-9]{{3,}}", bare):
        raise InvalidError(_("Write the number without a mark between the thousands."), label)
    if not _NUMBER.fullmatch(bare := bare.replace(",", ".")):
        raise InvalidError(_("This must be a number."), label)
    return Decimal(bare)


def number(name: str, label: str, most: float, places: int | None = None) -> Decimal | None:
    """From 0 to `most`. None if the field is empty."""
    if not typed(name).strip():
        return None
    value = read_number(typed(name), label)
    if not 0 <= value <= Decimal(repr(most)):
        raise InvalidError(_("This must lie between 0 and {most}.", most=written(most)), label)
    if places is not None and value != round(value, places):
        if not places:
            raise InvalidError(_("This must be a whole number."), label)
        raise InvalidError(_("This can have up to {count} decimal places.", count=places), label)
    return value


def whole(name: str, label: str, most: int) -> int:
    """0 if the field is empty."""
    return int(number(name, label, most, places=0) or 0)


def instant(name: str, label: str, time_zone: str) -> datetime:
    try:
        local = datetime.fromisoformat(typed(name).strip())
    except ValueError:
        local = datetime.min
    if local.tzinfo or not 2000 <= local.year <= 2200:
        raise InvalidError(_("Give a date and a time, such as 2027-02-15 09:00."), label)
    try:
        return instant_of(local, time_zone)
    except InvalidError as error:
        raise error.under(label) from None


def written(value: float | Decimal | None) -> str:
    """A number as a field shows it, so that it is read back the same."""
    plain = "" if value is None else f"{float(value):.12g}"
    return plain.replace(".", ",") if current_language() == "de" else plain


def new_password() -> str:
    if typed("password") != typed("password_again"):
        raise InvalidError(_("The two passwords differ."))
    return typed("password")


def row_id(name: str) -> int:
    """0, which no row has, if the field holds none."""
    return int(typed(name)) if re.fullmatch("[0-9]{1,9}", typed(name)) else 0


def part(prefix: str) -> dict[str, str]:
    """The fields whose names begin so, without that beginning."""
    return {
        name.removeprefix(prefix): typed(name) for name in request.form if name.startswith(prefix)
    }


def has_changed(name: str) -> bool:
    """Against what the page showed. Storing only that, an old tab undoes nobody's change."""
    return typed(name) != typed(f"was/{name}")
