"""What an instructor must know about an export: whatever differs from Loadcase's own marking."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from generator.language import _, joined
from generator.text.numbers import number_text
from grader.moodle.gaps import percent
from grader.moodle.selection import MOST_MARKS, Selection
from grader.tutor.tutor import FOLLOW_THROUGH

# PHP accepts no larger upload unless the site has raised the limit.
_SAFE_UPLOAD = 2 * 2**20
_SEEN_ALONE = ("sign", "power-of-ten", "missing-term", "wrong-dimension")


def category_notes(group: Sequence[Selection]) -> list[str]:
    usable = [selection for selection in group if selection.is_usable]
    notes = [*_left_out(group), *_unusable(group)]
    if usable:
        notes += [*_marked_otherwise(usable), *_about_marks(usable)]
    return [f"{group[0].variant.template}: {note}" for note in notes]


def loses_follow_through(selection: Selection) -> bool:
    numbers = sum(part.question.kind == "number" for part in selection.parts)
    return numbers > 1 and selection.variant.setting.credit.get("follow-through") != 0


def file_notes(size: int, without_follow_through: bool) -> Iterator[str]:
    if without_follow_through:
        yield _("Moodle marks each gap by itself, so it gives no follow-through credit.")
    if size > _SAFE_UPLOAD:
        yield _(
            "The file has {size} MB. If your Moodle refuses it, export fewer variants at a time: "
            "the files fill the same categories.",
            size=number_text(round(size / 2**20, 1)),
        )


def _ids(group: Sequence[Selection], test: Callable[[Any], bool]) -> str:
    ids = (q.id for selection in group for q in selection.variant.questions if test(q))
    return joined(list(dict.fromkeys(ids)))


def _left_out(group: Sequence[Selection]) -> Iterator[str]:
    if ids := _ids(group, lambda question: question.kind == "formula"):
        yield _(
            "Left out, since a gap cannot mark a formula: {questions}. To export such a question, "
            'ask for a number, or with "per" for a factor.',
            questions=ids,
        )
    if ids := _ids(group, lambda question: question.kind == "diagram"):
        yield _("Left out, since a gap cannot mark a diagram: {questions}.", questions=ids)


def _unusable(group: Sequence[Selection]) -> Iterator[str]:
    if empty := sum(not selection.marks for selection in group):
        yield _(
            "Not exported, since no question with points is left: {count} of {total} variants.",
            count=empty,
            total=len(group),
        )
    if heavy := sum(selection.marks > MOST_MARKS for selection in group):
        yield _(
            "Not exported, since the points are too many for Moodle once they are whole numbers: "
            "{count} of {total} variants. Give the points fewer decimals.",
            count=heavy,
            total=len(group),
        )


def _marked_otherwise(group: Sequence[Selection]) -> Iterator[str]:
    if ids := _ids(group, lambda question: question.kind == "number" and question.require_unit):
        yield _("A gap cannot ask for a unit, so the unit is shown for {questions}.", questions=ids)
    credit = group[0].variant.setting.credit
    shares = {str(code): share for code, share in credit.items() if code != FOLLOW_THROUGH}
    if codes := [code for code, share in shares.items() if share and code not in _SEEN_ALONE]:
        yield _(
            "The credit for {codes} is decided by each answer alone, while Loadcase also weighs "
            "the other answers.",
            codes=joined(codes),
        )
    if codes := [code for code, share in shares.items() if percent(share) / 100 != share]:
        yield _("The credit for {codes} is rounded down to a whole per cent.", codes=joined(codes))


def _about_marks(group: Sequence[Selection]) -> Iterator[str]:
    if any(2 * each.marks < each.factor * each.variant.max_score for each in group):
        yield _("Less than half of the points are left. Check that the exercise still makes sense.")
    if (factor := group[0].factor) > 1:
        yield _(
            "A gap's weight must be a whole number, so all points are multiplied by {factor}. "
            "The maximum mark that you set in the quiz scales them back.",
            factor=factor,
        )
    marks = [selection.marks for selection in group]
    if min(marks) < max(marks):
        yield _(
            "The variants have from {least} to {most} points in Moodle. The quiz scales each to "
            "the same maximum mark.",
            least=min(marks),
            most=max(marks),
        )
