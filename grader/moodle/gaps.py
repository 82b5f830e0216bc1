"""A question as a gap, with every answer that the gap should know."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from markupsafe import escape

from generator.language import localized
from generator.questions.choice import ChoiceQuestion
from generator.questions.number import KEY_DIGITS, NumberQuestion
from generator.text.markup import plain_text
from generator.text.numbers import rounded
from grader.moodle.cloze import Alternative, gap, interval
from grader.moodle.formulas import text_html
from grader.moodle.mistakes import Stretch

# A drop-down list can neither wrap an option nor show a formula in it.
_LONGEST_IN_LIST = 40
# Moodle makes a field as wide as its longest answer, so a narrow one would betray a key of zero.
_WIDENER = Alternative(interval(-999_999_999_999, 0), 0)


def percent(share: float) -> int:
    """Older releases of Moodle read whole percentages only.

    >>> percent(0.29), percent(0.999)
    (29, 99)
    """
    return int(Decimal(str(share)) * 100)


def choice_gap(question: ChoiceQuestion, weight: int) -> str:
    texts = {option.id: localized(option.text) for option in question.options}
    is_list = all(len(text) <= _LONGEST_IN_LIST and "$" not in text for text in texts.values())
    alternatives = (
        Alternative(
            escape(plain_text(text)) if is_list else text_html(text),
            100 * (name == question.answer),
        )
        for name, text in texts.items()
    )
    return gap(weight, "MULTICHOICE" if is_list else "MULTICHOICE_V", alternatives)


def number_gap(
    question: NumberQuestion, weight: int, mistakes: Sequence[Stretch], credit: Mapping[str, float]
) -> str:
    alternatives = [
        *_against_zero(question, mistakes),
        Alternative(interval(question.answer, question.tolerance), 100),
        *(_mistake(stretch, credit) for stretch in mistakes),
        _WIDENER,
    ]
    return gap(weight, "NUMERICAL", alternatives)


def _against_zero(question: NumberQuestion, mistakes: Sequence[Stretch]) -> Iterator[Alternative]:
    """Zero earns nothing for a key that is not zero, even inside its tolerance."""
    is_inside = rounded(question.tolerance, KEY_DIGITS) >= abs(question.answer)
    if question.answer and (is_inside or any(stretch.holds(0) for stretch in mistakes)):
        yield Alternative(interval(0, 0), 0)


def _mistake(stretch: Stretch, credit: Mapping[str, float]) -> Alternative:
    centre = rounded(stretch.at(0.5), KEY_DIGITS)
    radius = max(0, min(centre - stretch.least, stretch.most - centre))
    answer = interval(centre, rounded(radius, KEY_DIGITS))
    if stretch.finding is None:
        return Alternative(answer, 0)
    code, hint = stretch.finding
    return Alternative(answer, percent(credit.get(code, 0)), escape(hint))
