"""Which kind of question a template's entry becomes."""

from typing import Annotated

from pydantic import Field

from engine.errors import InvalidError, listing
from generator.questions.choice import ChoiceQuestion
from generator.questions.diagram import DiagramQuestion
from generator.questions.formula import FormulaQuestion
from generator.questions.number import NumberQuestion
from generator.questions.question import Draft

AnyQuestion = NumberQuestion | FormulaQuestion | ChoiceQuestion | DiagramQuestion
Pair = tuple[Draft, AnyQuestion]
StoredQuestion = Annotated[AnyQuestion, Field(discriminator="kind")]

_KINDS: dict[str, type[AnyQuestion]] = {
    "number": NumberQuestion,
    "formula": FormulaQuestion,
    "choice": ChoiceQuestion,
    "diagram": DiagramQuestion,
}


def build_question(draft: Draft) -> AnyQuestion:
    spec, subject = draft.asked.spec, draft.asked.subject
    wants_formula = draft.analysis.setting.symbolic and spec.per is None
    usual = "formula" if wants_formula and "formula" in subject.kinds else subject.kinds[0]
    if spec.kind is not None and spec.kind not in subject.kinds:
        cause = f"{subject.name} can only be asked as {listing(subject.kinds)}."
        raise InvalidError(cause.replace(" and ", " or "), "kind")
    return _KINDS[spec.kind or usual].build(draft)
