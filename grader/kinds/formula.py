"""Formulas, right in any equivalent form."""

from fractions import Fraction

from engine.expression.parser import parse
from generator.language import _
from generator.questions.formula import FormulaQuestion
from generator.text.layout import Row, row_of
from grader.kinds.kind import Judgement, Kind
from grader.reading.formula import TypedFormula, read_formula
from grader.tolerance import same_formula


class FormulaKind(Kind[FormulaQuestion]):
    def read(self, text: str) -> TypedFormula:
        return read_formula(text, self.question.symbols)

    def judge(self, reading: TypedFormula) -> Judgement:
        question = self.question
        key = parse(question.answer)
        return Judgement(
            Fraction(same_formula(reading.tree, key, question.symbols, question.rel_tol))
        )

    def read_as(self, reading: TypedFormula) -> Row:
        return reading.row()

    def key(self) -> Row:
        return row_of(parse(self.question.answer))

    def accepted(self) -> str:
        return _("any equivalent form")
