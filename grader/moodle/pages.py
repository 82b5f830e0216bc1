"""What a student sees in Moodle: the question, and afterwards the worked solution."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader

from generator.questions.choice import ChoiceQuestion
from generator.text.layout import symbol_row
from generator.text.numbers import number_text, with_unit
from generator.units import unit_text
from generator.working.items import chain
from grader.exercise import Exercise, equip
from grader.kinds.lookup import kind_of
from grader.kinds.number import measure_row
from grader.moodle.cloze import inert
from grader.moodle.document import RichText
from grader.moodle.figures import Figures
from grader.moodle.formulas import formula_html, paragraphs_html, text_html
from grader.moodle.gaps import choice_gap, number_gap
from grader.moodle.mistakes import known_mistakes
from grader.moodle.selection import Selection

# Where the layout wants a gap. Authors' text is escaped, so it cannot hold this.
_PLACE = "<gap>"


def question_text(exercise: Exercise, selection: Selection) -> RichText:
    page = _render("question.html", exercise, selection, Figures(with_font=True))
    between = page.html.split(_PLACE)
    pairs = zip(between, [*_gaps(selection), ""], strict=True)
    return page._replace(html="".join(text + gap for text, gap in pairs))


def general_feedback(exercise: Exercise, selection: Selection) -> RichText:
    """These figures are many, and the font would double their size."""
    return _render("solution.html", exercise, selection, Figures(with_font=False))


def _gaps(selection: Selection) -> Iterator[str]:
    variant = selection.variant
    mistakes = known_mistakes(variant)
    credit = {str(code): share for code, share in variant.setting.credit.items()}
    for _letter, question, weight in selection.parts:
        if isinstance(question, ChoiceQuestion):
            yield choice_gap(question, weight)
        else:
            yield number_gap(question, weight, mistakes[question.id], credit)


def _render(name: str, exercise: Exercise, selection: Selection, figures: Figures) -> RichText:
    layout = _layouts().get_template(name)
    html = layout.render(exercise=exercise, parts=selection.parts, image=figures.image)
    return RichText(inert(html), figures.files)


@cache
def _layouts() -> Environment:
    loader = FileSystemLoader(Path(__file__).parent / "layouts")
    environment = equip(Environment(loader=loader, autoescape=True))
    environment.filters.update(
        line=text_html,
        paragraphs=paragraphs_html,
        math=formula_html,
        chain=lambda sides: formula_html(chain(sides)),
        symbol=lambda name: formula_html(symbol_row(name)),
        amount=lambda given: with_unit(number_text(given.value), unit_text(given.unit)),
        measure=lambda question: formula_html(measure_row(question)),
        key=lambda question: formula_html(kind_of(question).key()),
    )
    return environment
