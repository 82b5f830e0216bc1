"""Groups of variants -> one Moodle XML file, in the current language."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from generator.language import _
from generator.variant import Variant
from grader.exercise import Exercise
from grader.moodle import document
from grader.moodle.notes import category_notes, file_notes, loses_follow_through
from grader.moodle.pages import general_feedback, question_text
from grader.moodle.selection import Selection, selections

# With what is added to them, these stay within the 255 characters of a name in Moodle.
_LONGEST_TITLE, _LONGEST_ID = 150, 80


class Export(NamedTuple):
    xml: bytes
    questions: int  # cloze questions. Moodle refuses a file with none
    notes: list[str]


def moodle_xml(groups: Iterable[Sequence[Variant]]) -> Export:
    """Each group becomes a category, and each of its variants a cloze question."""
    elements: list[bytes] = []
    notes: list[str] = []
    names: Counter[str] = Counter()
    questions, without_follow_through = 0, False
    for group in map(selections, filter(None, groups)):
        notes += category_notes(group)
        if usable := [selection for selection in group if selection.is_usable]:
            elements += [_category(usable[0].variant, names), *map(_cloze, usable)]
            questions += len(usable)
            without_follow_through |= any(map(loses_follow_through, usable))
    xml = document.quiz(elements)
    notes += file_notes(len(xml), without_follow_through)
    return Export(xml, questions, list(dict.fromkeys(notes)))


def _category(variant: Variant, taken: Counter[str]) -> bytes:
    """Moodle would merge two categories of one name, so a later one is numbered."""
    name = f"{Exercise(variant).title[:_LONGEST_TITLE]} ({variant.template[:_LONGEST_ID]})"
    taken[name] += 1
    return document.category(name if taken[name] == 1 else f"{name} {taken[name]}")


def _cloze(selection: Selection) -> bytes:
    exercise = Exercise(selection.variant)
    number = _("Variant {seed}", seed=selection.variant.seed)
    return document.cloze(
        f"{exercise.title[:_LONGEST_TITLE]}, {number}",
        question_text(exercise, selection),
        general_feedback(exercise, selection),
    )
