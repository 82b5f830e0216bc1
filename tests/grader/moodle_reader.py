"""Reads and marks a Moodle XML file by Moodle's rules. It shares no code with the export.

The rules are those of question/format/xml and of the question types multianswer and numerical.
Whatever the importer would refuse fails an assertion here.
"""

import base64
import html
import re
from typing import NamedTuple
from xml.etree import ElementTree

OPENING = re.compile(r"\{(\d*):(NUMERICAL|NM|MULTI[A-Z_]+|M[CRW][A-Z]*|SHORTANSWER(?:_C)?|SAC?):")
UNSIGNED = r"(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?"
EPSILON = 1e-14  # PHP's usual precision


class Answer(NamedTuple):
    text: str
    fraction: float
    feedback: str
    tolerance: float = 0

    def accepts(self, value):
        centre = float(self.text)
        reach = self.tolerance + EPSILON * max(self.tolerance, abs(centre), EPSILON)
        return centre - reach <= value <= centre + reach


class Gap(NamedTuple):
    weight: int
    kind: str
    answers: list[Answer]

    def match(self, typed):
        fitting = (answer for answer in self.answers if answer.accepts(float(typed)))
        return next(fitting, Answer("", 0, ""))


class Cloze(NamedTuple):
    category: list[str]
    name: str
    text: str  # with {#1}, {#2}, … for the gaps
    gaps: list[Gap]
    files: dict[str, bytes]
    feedback: str
    feedback_files: dict[str, bytes]


def read_quiz(xml):
    root, category, questions = ElementTree.fromstring(xml), [], []
    assert root.tag == "quiz"
    for element in root:
        if element.get("type") == "category":
            steps = re.split("(?<!/)/(?!/)", element.findtext("category/text").strip())
            category = [_name(step.replace("//", "/")) for step in steps]
        else:
            assert element.get("type") == "cloze"
            text, files = _rich_text(element.find("questiontext"))
            feedback = _rich_text(element.find("generalfeedback"))
            name = _name(element.findtext("name/text"))
            questions.append(Cloze(category, name, *read_gaps(text), files, *feedback))
    return questions


def _name(text):
    assert len(text) <= 255
    return re.sub(r"<\S[^>]*>?", "", text).strip()


def _rich_text(element):
    assert element.get("format") == "html"
    files = {file.get("name"): base64.b64decode(file.text) for file in element.iter("file")}
    assert len(files) == len(element.findall("file"))
    return element.findtext("text"), files


def read_gaps(text):
    gaps = []
    while opening := OPENING.search(text):
        answers, end = _answers(text, opening.end(), opening[2] == "NUMERICAL")
        assert any(answer.fraction == 1 for answer in answers)
        assert opening[2] == "NUMERICAL" or len(answers) > 1
        gaps.append(Gap(int(opening[1] or 1), opening[2], answers))
        text = f"{text[: opening.start()]}{{#{len(gaps)}}}{text[end:]}"
    assert 0 < sum(gap.weight for gap in gaps) < 100_000
    assert re.findall(r"\{#(\d+)\}", text) == [str(n + 1) for n in range(len(gaps))]
    return text, gaps


def _answers(text, place, is_number):
    answers = []
    while text[place - 1] != "}":
        credit = re.compile(r"=|%(-?\d+)%|").match(text, place)
        fraction = 1 if credit[0] == "=" else int(credit[1] or 0) / 100
        end = _next(text, credit.end() + 1, "~#}")
        answer, feedback = text[credit.end() : end], ""
        if text[end] == "#":
            start, end = end + 1, _next(text, end + 1, "~}")
            feedback = _decoded(text[start:end])
        if is_number:
            number = re.fullmatch(f"(-?{UNSIGNED})(?::({UNSIGNED}))?", answer)
            assert number, answer
            centre, tolerance = (f"{float(x):.14g}" for x in number.groups("0"))
            answers.append(Answer(centre, fraction, feedback, float(tolerance)))
        else:
            answers.append(Answer(_decoded(answer), fraction, feedback))
        place = end + 1
    return answers, place


def _next(text, place, signs):
    """Older releases also skip a sign after an ampersand. A file must not depend on that."""
    while text[place] not in signs or text[place - 1] == "\\":
        place += 1
    assert not text.endswith(("&", "&amp;"), 0, place)
    return place


def _decoded(text):
    once = re.sub(r"&(?:amp|lt|gt|quot|nbsp|#\d+);", lambda found: html.unescape(found[0]), text)
    return once.replace("\\}", "}").replace("\\#", "#")


def shown(markup):
    """The text that is left of HTML without any styles."""
    return " ".join(html.unescape(re.sub("<[^>]*>", "", markup)).split())
