"""How an answer is being read, while it is typed. This never looks at the key."""

from typing import NamedTuple

from markupsafe import Markup, escape

from generator.language import _
from generator.questions.question import Question
from generator.text.html import math_html
from grader.kinds.lookup import kind_of
from grader.reading.characters import UnreadableError


class Preview(NamedTuple):
    is_readable: bool
    html: Markup


def preview(question: Question, text: str) -> Preview:
    kind = kind_of(question)
    if kind.is_blank(text):
        return Preview(True, Markup())
    try:
        reading = kind.read(text)
    except UnreadableError as error:
        return Preview(False, escape(str(error)))
    row = kind.read_as(reading)
    return Preview(True, Markup("{} {}").format(_("Read as"), math_html(row)) if row else Markup())
