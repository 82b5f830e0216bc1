"""A variant's whole worked solution, and the figures that its guided questions need."""

from collections.abc import Iterator
from typing import NamedTuple

from engine.errors import LimitError, UnsupportedError
from engine.exact.budget import time_limit
from engine.hand.blocks import Picture
from engine.hand.work import Work
from engine.phrase import Phrase
from generator.analysis import Analysis
from generator.language import _, said
from generator.subjects.step import Guided
from generator.text.cases import case_name
from generator.working.items import Item, Section, Writer
from generator.working.pictures import Painter, Shown
from generator.working.plan import asked, by_method, cases_of, derivations

_SECONDS = 30


class Chapter(NamedTuple):
    title: str
    sections: list[Section]


def worked_solution(analysis: Analysis) -> list[Chapter]:
    with time_limit(_SECONDS):
        painter = Painter(analysis)
        try:
            chapters = [
                Chapter(said(derivation.title), Writer(derivation, painter).sections())
                for _, derivation in derivations(analysis, in_symbols=True)
            ]
        except (UnsupportedError, LimitError):
            chapters = []
        if not chapters:
            note = Item("text", _("No hand method is worked for a structure like this one."))
            chapters = [Chapter(_("Working"), [Section("", items=[note])])]
        return [*_endless_cell(painter), *chapters, *closing(painter)]


def _endless_cell(painter: Painter) -> Iterator[Chapter]:
    if painter.analysis.setting.endless:
        text = _(
            "The beam and the loads drawn are symmetric about both ends of the piece below. There "
            "the beam does not turn, and passes on no shear force. So this piece alone is solved; "
            "of a force on a plane of symmetry it carries half."
        )
        picture = Picture(Phrase("The repeating piece"), painter.notation.model)
        figures = list(painter.pictures(picture, Work(painter.analysis.arithmetic)))
        items = [Item("text", text), Item("figures", figures)]
        yield Chapter(_("Using symmetry"), [Section("", items=items)])


def closing(painter: Painter) -> Iterator[Chapter]:
    analysis = painter.analysis
    sections = []
    for case in cases_of(analysis) if asked(analysis, "structure") else ():
        diagrams = (painter.diagram(kind, case) for kind in "NVM")
        figures = [painter.reactions(case), *filter(None, diagrams), painter.deflection(case)]
        sections.append(
            Section("" if case is None else case_name(case), items=[Item("figures", figures)])
        )
    has_beams = any(not member.is_bar for member in analysis.model.members.values())
    if has_beams and (
        cases := dict.fromkeys(case for _subject, case in asked(analysis, "envelope"))
    ):
        sections.append(Section("", items=[Item("figures", list(map(painter.envelope, cases)))]))
    if sections:
        yield Chapter(_("Reactions, diagrams and deflected shape"), sections)


def guide_figures(analysis: Analysis) -> list[Shown]:
    """What fixes the meaning of the steps that are asked for, unless it would give one away."""
    guided = [(s, case) for s, case in asked(analysis, "structure") if isinstance(s, Guided)]
    located = [(subject, subject.locate(analysis, case)[0].method) for subject, case in guided]
    counted = {method for subject, method in located if subject.is_count}
    methods = dict.fromkeys(method for _, method in located if method not in counted)
    if not methods:
        return []
    painter, figures = Painter(analysis), []
    for method in methods:
        derivation = by_method(analysis, method, in_symbols=True)
        picture = derivation.work.key_picture
        if picture is not None and picture.marks:
            shown = next(painter.pictures(picture, derivation.work))
            figures.append(shown._replace(caption=f"{said(derivation.title)}. {shown.caption}"))
    return figures
