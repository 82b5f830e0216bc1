"""A homework's attempts. Only an answer that is new and readable costs one."""

from collections.abc import Mapping, Sequence

from generator.questions.question import Question
from generator.variant import Variant
from grader.kinds.diagram import DiagramKind
from grader.kinds.lookup import kind_of
from grader.preview import preview

Check = dict[str, str]  # the answers that one check took an attempt for


def attempts_left(checks: Sequence[Check], question_id: str, allowed: int | None) -> int | None:
    used = sum(question_id in check for check in checks)
    return None if allowed is None else max(allowed - used, 0)


def checked(checks: Sequence[Check]) -> Check:
    return {question_id: text for check in checks for question_id, text in check.items()}


def next_check(
    variant: Variant, checks: Sequence[Check], saved: Mapping[str, str], allowed: int | None
) -> Check:
    """A diagram that is only begun is kept back, so checking the other answers costs it nothing."""
    new = _new_answers(variant, checks, saved, allowed)
    return {q.id: new[q.id] for q in variant.questions if q.id in new and _is_whole(q, new[q.id])}


def final_check(
    variant: Variant, checks: Sequence[Check], saved: Mapping[str, str], allowed: int | None
) -> Check:
    """At the end, what was saved counts too. An exam has only this check."""
    never_checked = saved.keys() - checked(checks).keys()
    return {q: saved[q] for q in never_checked} | _new_answers(variant, checks, saved, allowed)


def _new_answers(
    variant: Variant, checks: Sequence[Check], saved: Mapping[str, str], allowed: int | None
) -> Check:
    last = checked(checks)
    return {
        q.id: saved[q.id]
        for q in variant.questions
        if q.id in saved
        and attempts_left(checks, q.id, allowed) != 0
        and saved[q.id].strip() != last.get(q.id, "").strip()
        and _is_readable(q, saved[q.id])
    }


def _is_whole(question: Question, text: str) -> bool:
    kind = kind_of(question)
    rows = kind.entries(text) if isinstance(kind, DiagramKind) else []
    return all(value.strip() for row in rows for value in row.values())


def _is_readable(question: Question, text: str) -> bool:
    return not kind_of(question).is_blank(text) and preview(question, text).is_readable
