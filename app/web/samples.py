"""Exercises of templates, for the practice site and for galleries."""

from collections.abc import Mapping
from functools import lru_cache

from app.course.sources import Source
from engine.errors import LoadcaseError
from generator.generate import generate
from generator.language import _, current_language
from generator.template.template import Template
from grader.exercise import Exercise


@lru_cache(maxsize=256)
def _prepared(template: Template, seed: int, language: str) -> Exercise:
    """The language is part of the key, since an exercise keeps its figure."""
    return Exercise(generate(template, seed))


def sample(source: Source | Template, seed: int = 1) -> Exercise:
    template = source.template if isinstance(source, Source) else source
    return _prepared(template, seed, current_language())


def working_sample(source: Source) -> Exercise | None:
    """A course's own template may be an unfinished draft."""
    try:
        exercise = sample(source)
        return exercise if exercise.figure else None
    except LoadcaseError:
        return None


def shelves(sources: Mapping[str, Source]) -> dict[str, dict[str, Exercise]]:
    """Heading -> the source's key -> an exercise."""
    headings = {
        "bars": _("Bars, trusses and rigid bodies"),
        "beams": _("Beams"),
        "frames": _("Frames"),
        "families": _("A new structure every time"),
        "": _("From your course"),
    }
    filled: dict[str, dict[str, Exercise]] = {heading: {} for heading in headings.values()}
    for key, source in sources.items():
        if exercise := working_sample(source):
            filled[headings[source.shelf]][key] = exercise
    return {heading: shelf for heading, shelf in filled.items() if shelf}
