"""Diagrams, marked segment by segment. The answer is a JSON list with one entry for each."""

import json
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from markupsafe import Markup

from generator.language import _
from generator.questions.diagram import SHAPES, Course, DiagramQuestion, Segment
from generator.text.inline import plain
from generator.text.layout import Operator, Row, Text
from generator.text.numbers import number_text
from generator.units import NO_UNIT, find_unit, unit_text
from grader.diagram_rules import Drawn, broken_rule, shape_names, span_name
from grader.kinds.kind import Judgement, Kind
from grader.kinds.number import measure_row
from grader.reading.characters import UnreadableError, is_blank
from grader.reading.number import read_number
from grader.tolerance import within

FIELDS = ("start", "end", "shape")
_MAX_LENGTH = 20_000


class DiagramKind(Kind[DiagramQuestion]):
    def field(self, number: int, part: str) -> str:
        return f"{self.question.id}:{number}:{part}"

    def collect(self, form: Mapping[str, str]) -> str:
        numbers = range(len(self.question.segments))
        rows = [{part: form.get(self.field(n, part), "") for part in FIELDS} for n in numbers]
        return form.get(self.question.id) or json.dumps(rows)

    def entries(self, text: str) -> list[dict[str, str]]:
        """What was typed into each field; nothing if the text is no diagram."""
        try:
            rows = (
                json.loads(text, parse_float=str, parse_int=str)
                if len(text) < _MAX_LENGTH
                else None
            )
        except (ValueError, RecursionError):
            return []
        if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
            return []
        return [{part: _typed(row.get(part)) for part in FIELDS} for row in rows]

    def is_blank(self, text: str) -> bool:
        rows = self.entries(text)
        return all(is_blank(x) for row in rows for x in row.values()) if rows else is_blank(text)

    def read(self, text: str) -> list[Drawn]:
        rows, segments = self.entries(text), self.question.segments
        if len(rows) != len(segments):
            raise UnreadableError(
                _(
                    "A diagram needs a start, an end and a shape for each of its {count} segments.",
                    count=len(segments),
                )
            )
        return [self._drawn(row, segment) for row, segment in zip(rows, segments, strict=True)]

    def _drawn(self, row: dict[str, str], segment: Segment) -> Drawn:
        unit = find_unit(self.question.unit) or NO_UNIT
        try:
            start, end = (
                None if is_blank(row[p]) else read_number(row[p], unit).value for p in FIELDS[:2]
            )
            if row["shape"] not in ("", *SHAPES):
                raise UnreadableError(
                    _("This is none of the options: {options}.", options="; ".join(SHAPES))
                )
        except UnreadableError as error:
            raise UnreadableError(f"{span_name(segment)}: {error}") from None
        return Drawn(start, end, row["shape"])

    def matches(self, value: float | None, key: float) -> bool:
        question = self.question
        floor = question.rel_tol * question.peak * (0.2 if key else 1)
        return value is not None and within(
            value, key, question.rel_tol, max(floor, question.abs_tol)
        )

    def is_right(self, drawn: Drawn, key: Course, sign: int = 1) -> bool:
        is_level_line = (drawn.shape, key.shape) == ("linear", "constant")
        ends = self.matches(drawn.start, sign * key.start) and self.matches(
            drawn.end, sign * key.end
        )
        return ends and (drawn.shape == key.shape or is_level_line)

    def segment_marks(self, reading: list[Drawn]) -> list[bool]:
        if self.question.peak and not any(drawn.start or drawn.end for drawn in reading):
            return [False] * len(reading)
        return list(map(self.is_right, reading, self.question.answer))

    def judge(self, reading: list[Drawn]) -> Judgement:
        marks = self.segment_marks(reading)
        share = Fraction(sum(marks), len(marks))
        pairs = zip(reading, self.question.answer, strict=True)
        if share < 1 and all(self.is_right(drawn, key, -1) for drawn, key in pairs):
            return Judgement(
                share, _("All signs are reversed. Check the convention under the figure."), "sign"
            )
        return Judgement(share, self.rules(reading, marks))

    def rules(self, reading: list[Drawn], marks: list[bool]) -> str:
        return " ".join(
            f"{span_name(segment)}: {broken_rule(self.question, reading, number, self.matches)}"
            for number, segment in enumerate(self.question.segments)
            if not marks[number]
        )

    def is_right_for(self, drawn: Drawn, number: int, values: Mapping[int, float]) -> bool:
        """If the values that are numbered here took the place of the key's."""
        key = self.question.answer[number]
        start, end = values.get(2 * number, key.start), values.get(2 * number + 1, key.end)
        is_level = abs(start - end) <= 1e-9 * abs(start)
        shape = key.shape if key.shape not in SHAPES[:2] else SHAPES[not is_level]
        return self.is_right(drawn, Course(start=start, end=end, shape=shape))

    def read_as(self, reading: list[Drawn]) -> Row:
        return ()

    def key(self) -> Row:
        row: Row = ()
        for segment, (start, end, shape) in zip(
            self.question.segments, map(_parts, self.question.answer), strict=True
        ):
            values = f"{number_text(start, 4)} → {number_text(end, 4)}{plain(self.suffix())}"
            text = f"{span_name(segment)}: {values}, {shape_names()[shape]}"
            row += (Operator("|"),) * bool(row) + (Text(text),)
        return row

    def key_html(self) -> Markup:
        lines = (box.text for box in self.key() if isinstance(box, Text))
        return Markup("<br>").join(lines)

    def suffix(self) -> Row:
        return measure_row(self.question)

    def instruction(self) -> str:
        question = self.question
        measure = f"${question.per}$" if question.per else unit_text(question.unit)
        return _(
            "Give the values in {measure} at both ends of each segment, and the shape between. "
            "Positive values lie on the dashed side.",
            measure=measure,
        )

    shape_names = staticmethod(shape_names)


def _typed(value: Any) -> str:
    return "" if value is None else str(value)


def _parts(course: Course) -> tuple[float, float, str]:
    return course.start, course.end, course.shape
