"""A variant made ready to be shown, on a page or on paper, in the current language."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from generator.figure.problem import Figure, problem_figure
from generator.figure.skeleton import Track, skeleton
from generator.language import _, current_language, gettext, localized
from generator.questions.diagram import DiagramQuestion
from generator.questions.question import Question
from generator.text.html import math_html, symbol_html
from generator.text.layout import Operator, Text, symbol_row
from generator.text.markup import line_html, paragraphs_html, plain_text
from generator.text.numbers import number_text, with_unit
from generator.units import unit_text
from generator.variant import Variant
from generator.working.items import chain
from generator.working.pictures import Shown
from generator.working.solution import Chapter, guide_figures, worked_solution
from grader.kinds.kind import Kind
from grader.kinds.lookup import kind_of
from grader.marking import Marker
from grader.marks import letter

LAYOUTS = Path(__file__).parent / "layouts"


@dataclass(frozen=True)
class Exercise:
    variant: Variant

    @property
    def title(self) -> str:
        return plain_text(localized(self.variant.title))

    @cached_property
    def figure(self) -> Figure:
        return problem_figure(self.variant.analysis, self.title)

    @cached_property
    def marker(self) -> Marker:
        return Marker(self.variant)

    @cached_property
    def guides(self) -> list[Shown]:
        return guide_figures(self.variant.analysis)

    @cached_property
    def solution(self) -> list[Chapter]:
        return worked_solution(self.variant.analysis)

    def skeleton(self, question: DiagramQuestion) -> tuple[Markup, list[Track]]:
        return skeleton(question, self.variant.analysis, plain_text(localized(question.text)))

    @property
    def givens(self) -> list[Markup]:
        if self.variant.setting.symbolic:
            return [symbol_html(name) for name in self.variant.givens]
        return [
            _given_html(name, with_unit(number_text(given.value), unit_text(given.unit)))
            for name, given in self.variant.givens.items()
        ]

    @property
    def questions(self) -> list[tuple[str, Question, Kind[Any]]]:
        return [(letter(n), q, kind_of(q)) for n, q in enumerate(self.variant.questions)]


@lru_cache(maxsize=4096)  # a class draws the same values again and again
def _given_html(name: str, value: str) -> Markup:
    return math_html((*symbol_row(name), Operator("="), Text(value)))


def points_text(points: Decimal) -> str:
    return _("1 point") if points == 1 else _("{number} points", number=number_text(float(points)))


def equip(environment: Environment) -> Environment:
    """Users' text reaches a layout only as a value, and is escaped there."""
    environment.autoescape = environment.trim_blocks = environment.lstrip_blocks = True
    environment.undefined = StrictUndefined
    environment.globals.update(_=gettext, language=current_language)
    environment.filters.update(
        localized=localized,
        line=line_html,
        paragraphs=paragraphs_html,
        plain=plain_text,
        math=math_html,
        chain=lambda sides: math_html(chain(sides)),
        symbol=symbol_html,
        points=points_text,
        number=lambda value: number_text(float(value)),
    )
    return environment


def layouts() -> Environment:
    return equip(Environment(loader=FileSystemLoader(LAYOUTS), autoescape=True))
