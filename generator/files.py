"""Read users' files, however their editor saved them."""

import codecs
import json
import re
import tomllib
from pathlib import Path
from typing import Any

from engine.errors import InvalidError, LimitError

MAX_BYTES = 1_048_576

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: Path, max_bytes: int = MAX_BYTES) -> str:
    return decode(read_bytes(path, max_bytes))


def read_bytes(path: Path, max_bytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            raw = file.read(max_bytes + 1)
    except FileNotFoundError:
        raise InvalidError("there is no such file.") from None
    except OSError as error:
        raise InvalidError(f"the file cannot be read: {error.strerror}.") from None
    if len(raw) > max_bytes:
        raise LimitError(f"the file is larger than the limit of {max_bytes // MAX_BYTES} MB.")
    return raw


def decode(raw: bytes) -> str:
    r"""
    >>> decode("Stäbe\r\n".encode("utf-16")), decode("Stäbe\r\n".encode("cp1252"))
    ('Stäbe\n', 'Stäbe\n')
    """
    for encoding in _likely_encodings(raw):
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a"))
    raise InvalidError("this is not a text file. Save it as UTF-8.")


def _likely_encodings(raw: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return [encoding]
    if b"\0" in raw:
        return ["utf-16-be" if raw[::2].count(0) > raw[1::2].count(0) else "utf-16-le"]
    text = raw.decode(errors="replace")
    broken = text.count("\ufffd") - raw.count("\ufffd".encode())
    if broken and sum(not letter.isascii() for letter in text) > 2 * broken:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InvalidError(f"the file is UTF-8, but line {line} has a letter in another encoding.")
    return ["utf-8", "cp1252"]


def read_data(path: Path) -> Any:
    text = read_text(path)
    return parse_json(text) if path.suffix.lower() == ".json" else parse_data(text)


def parse_data(text: str) -> Any:
    """JSON or TOML. The content tells which: TOML never starts with a brace."""
    return parse_json(text) if text.lstrip().startswith("{") else parse_toml(text)


def parse_toml(text: str) -> dict[str, Any]:
    _check_not_empty(text)
    # tomllib needs quadratic time for a key with thousands of dots.
    if re.search(r"(?:\.[^.\n=,\[{]{0,40}){60}", text):
        raise InvalidError("the file is nested too deeply.")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InvalidError("the file is nested too deeply.") from None
    except ValueError as error:
        raise InvalidError(f"this is not valid TOML: {str(error)[:200]}.") from None


def parse_json(text: str) -> Any:
    _check_not_empty(text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except RecursionError:
        raise InvalidError("the file is nested too deeply.") from None
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InvalidError(f"this is not valid JSON: {error.msg} (at {place}).") from None
    except ValueError:
        raise InvalidError("a number has too many digits.") from None


def _check_not_empty(text: str) -> None:
    if not text.strip():
        raise InvalidError("the file is empty.")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InvalidError("this key is given twice in one table.", key[:60])
        table[key] = value
    return table
