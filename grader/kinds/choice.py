"""A choice, given by the option's id or by its text."""

from fractions import Fraction

from generator.language import _, localized
from generator.questions.choice import ChoiceQuestion, Option
from generator.text.layout import Row
from generator.text.markup import markup_row, plain_text
from grader.kinds.kind import Judgement, Kind
from grader.reading.characters import UnreadableError


class ChoiceKind(Kind[ChoiceQuestion]):
    def read(self, text: str) -> Option:
        options, typed = self.question.options, " ".join(text.split()).casefold()
        for option in options:
            if option.id == text.strip():
                return option
        for option in options:
            if typed in (
                plain_text(name).casefold() for name in (option.id, *option.text.values())
            ):
                return option
        names = "; ".join(plain_text(localized(option.text)) for option in options)
        raise UnreadableError(_("This is none of the options: {options}.", options=names))

    def judge(self, reading: Option) -> Judgement:
        return Judgement(Fraction(reading.id == self.question.answer))

    def read_as(self, reading: Option) -> Row:
        return markup_row(localized(reading.text))

    def key(self) -> Row:
        return self.read_as(self.read(self.question.answer))
