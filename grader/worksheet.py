"""Worksheets and their keys."""

from collections.abc import Iterable, Sequence
from functools import cache

from generator.variant import Variant
from grader.exercise import Exercise, layouts
from grader.pdf import render_pdf

PAPERS = ("a4", "letter")

_layouts = cache(layouts)


def worksheet_html(variants: Sequence[Variant], solutions: bool = False, paper: str = "a4") -> str:
    exercises = [Exercise(variant) for variant in variants]
    layout = _layouts().get_template("key.html" if solutions else "worksheet.html")
    return layout.render(exercises=exercises, seed=variants[0].seed, paper=paper)


def worksheets_pdf(
    sheets: Iterable[Sequence[Variant]], solutions: bool = False, paper: str = "a4"
) -> bytes:
    """Each sheet is rendered alone, so that it counts its own pages."""
    parts = [render_pdf(worksheet_html(sheet, solutions, paper)) for sheet in sheets]
    if len(parts) == 1:
        return parts[0]
    from grader.paper.merging import merged

    return merged(parts)
