"""The elements of a Moodle XML file."""

import base64
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Moodle strips from a name whatever looks like a tag.
_NO_TAGS = str.maketrans("<>", "‹›")


class RichText(NamedTuple):
    html: str
    files: Mapping[str, bytes]


def legal(text: str) -> str:
    """Without the characters that XML cannot hold, since one of them spoils the whole file."""
    return _ILLEGAL.sub("", text)


def quiz(elements: Iterable[bytes]) -> bytes:
    return b"".join([b'<?xml version="1.0" encoding="UTF-8"?>\n<quiz>\n', *elements, b"</quiz>\n"])


def category(name: str) -> bytes:
    """The path names no context, so the category goes into the bank that the instructor chose."""
    step = name.translate(_NO_TAGS).replace("/", "//")
    # A slash at either end would merge with the one that parts the steps. Moodle trims the space.
    path = "top/Loadcase/" + " " * step.startswith("/") + step
    return _question("category", f"<category>{_text(path)}</category>")


def cloze(name: str, text: RichText, feedback: RichText) -> bytes:
    return _question(
        "cloze",
        f"<name>{_text(name.translate(_NO_TAGS))}</name>",
        _rich("questiontext", text),
        _rich("generalfeedback", feedback),
    )


def _question(kind: str, *children: str) -> bytes:
    return "\n".join([f'<question type="{kind}">', *children, "</question>\n"]).encode()


def _rich(tag: str, text: RichText) -> str:
    files = (
        f'<file name="{name}" path="/" encoding="base64">{base64.b64encode(data).decode()}</file>'
        for name, data in text.files.items()
    )
    return "\n".join([f'<{tag} format="html">', _text(text.html), *files, f"</{tag}>"])


def _text(text: str) -> str:
    sections = legal(text).replace("]]>", "]]]]><![CDATA[>")
    return f"<text><![CDATA[{sections}]]></text>"
