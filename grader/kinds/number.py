"""Numbers, marked against a relative and an absolute tolerance."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from fractions import Fraction

from engine.expression.parser import parse
from engine.expression.tree import PRODUCT
from generator.language import _
from generator.questions.measure import Measure
from generator.questions.number import NumberQuestion
from generator.text.inline import plain_formula
from generator.text.layout import Row, Text, row_of
from generator.text.numbers import number_text, with_unit
from generator.units import NO_UNIT, Unit, find_unit, unit_text
from grader.kinds.kind import Judgement, Kind
from grader.reading.characters import MAX_LENGTH, UnreadableError
from grader.reading.number import TypedNumber, read_number
from grader.tolerance import within


class NumberKind(Kind[NumberQuestion]):
    @property
    def unit(self) -> Unit:
        return find_unit(self.question.unit) or NO_UNIT

    def read(self, text: str) -> TypedNumber:
        try:
            return read_number(text, self.unit, self.question.require_unit)
        except UnreadableError:
            if self.question.per is None or not any(map(str.isalpha, text[:MAX_LENGTH])):
                raise
        factor = plain_formula(parse(self.question.per))
        raise UnreadableError(_("Give only the number in front of {factor}.", factor=factor))

    def matches(self, value: float, key: float) -> bool:
        return within(value, key, self.question.rel_tol, self.question.abs_tol)

    def judge(self, reading: TypedNumber) -> Judgement:
        return Judgement(Fraction(self.matches(reading.value, self.question.answer)))

    def read_as(self, reading: TypedNumber) -> Row:
        return reading.row()

    def _digits(self) -> int:
        """Enough for the printed key to pass its own tolerance with room to spare."""
        question = self.question
        if not question.tolerance or not question.answer:
            return 10
        return min(10, max(4, 2 + math.ceil(math.log10(abs(question.answer) / question.tolerance))))

    def key(self) -> Row:
        return (
            Text(number_text(self.question.answer, self._digits())),
            *measure_row(self.question),
        )

    def accepted(self) -> str:
        question = self.question
        if not question.tolerance:
            return ""
        key, tolerance = Decimal(repr(question.answer)), Decimal(f"{question.tolerance:.12g}")
        last_place = Decimal(1).scaleb((key or tolerance).adjusted() - self._digits() + 1)
        # Rounded inwards, so that whatever the range shows does pass.
        least = (key - tolerance).quantize(last_place, ROUND_CEILING)
        most = (key + tolerance).quantize(last_place, ROUND_FLOOR)
        return _(
            "{least} to {most}", least=number_text(float(least)), most=number_text(float(most))
        )

    def suffix(self) -> Row:
        return (Text(_("with unit")),) if self.question.require_unit else measure_row(self.question)


def measure_row(measure: Measure) -> Row:
    if measure.per is not None:
        return (Text("\u2009·\u2009"), *row_of(parse(measure.per), PRODUCT))
    return (Text(with_unit("", unit_text(measure.unit))),) if measure.unit else ()
