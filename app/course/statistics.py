"""How a class did on each question."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import StatisticsError, correlation, fmean

from app.course.gradebook import Entry
from app.course.problems import Asks, questions_of
from app.course.scores import QuestionScore
from app.storage.tables.assessments import Problem
from generator.language import _

FEWEST_FOR_CORRELATION = 5


@dataclass(frozen=True)
class QuestionStatistics:
    asks: Asks
    count: int
    distribution: list[int]  # no points, under half, half or more, all
    difficulty: float  # the mean share of the points, so 1 is easy
    discrimination: float | None  # the correlation with the share of all other points
    mistakes: list[tuple[str, int]]


def finished(entries: Sequence[Entry]) -> list[Entry]:
    """Who has points. A homework counts while it runs, as far as it is checked."""
    return [entry for entry in entries if entry.points is not None]


def total_distribution(entries: Sequence[Entry]) -> list[int]:
    """In tenths of the points; full marks belong to the last."""
    tenths = Counter(min(int(10 * (e.points or 0) / e.worth), 9) for e in entries if e.worth)
    return [tenths[tenth] for tenth in range(10)]


def question_statistics(problem: Problem, entries: Sequence[Entry]) -> list[QuestionStatistics]:
    """Of the questions that count."""
    tasks = [(entry, entry.tasks[problem.id]) for entry in entries if problem.id in entry.tasks]
    found = []
    for asks in questions_of(problem):
        scores = ((entry, task.questions.get(asks.id)) for entry, task in tasks)
        if pairs := [(entry, score) for entry, score in scores if score and score.worth]:
            found.append(_of_question(asks, pairs))
    return found


def _of_question(asks: Asks, pairs: Sequence[tuple[Entry, QuestionScore]]) -> QuestionStatistics:
    shares = [float(score.points / score.worth) for _entry, score in pairs]
    rests = [
        float(((entry.points or 0) - score.points) / ((entry.worth - score.worth) or 1))
        for entry, score in pairs
    ]
    bins = Counter((share > 0) + (share >= 0.5) + (share == 1) for share in shares)
    causes = Counter(filter(None, (_cause(score) for _entry, score in pairs)))
    return QuestionStatistics(
        asks,
        len(pairs),
        [bins[number] for number in range(4)],
        fmean(shares),
        _discrimination(shares, rests),
        [(mistake_name(cause), count) for cause, count in causes.most_common()],
    )


def _discrimination(shares: list[float], rests: list[float]) -> float | None:
    if len(shares) < FEWEST_FOR_CORRELATION or 1 in (len(set(shares)), len(set(rests))):
        return None
    try:
        return correlation(shares, rests)
    except StatisticsError:
        return None


def _cause(score: QuestionScore) -> str | None:
    verdict = score.mark["verdict"] if score.mark else "blank"
    if verdict == "correct":
        return None
    return str((score.mark and score.mark["diagnosis"]) or verdict)


def mistake_name(code: str) -> str:
    return {
        "follow-through": _("follows from an earlier error"),
        "sign": _("wrong sign"),
        "power-of-ten": _("power of ten"),
        "rounding": _("rounded too roughly"),
        "load-omitted": _("an action left out"),
        "load-reversed": _("an action reversed"),
        "spring-ignored": _("spring ignored"),
        "hinge-ignored": _("hinge ignored"),
        "fixed-end-case": _("wrong fixed-end case"),
        "sine-cosine": _("sine for cosine"),
        "wrong-dimension": _("wrong dimension"),
        "missing-term": _("a term is missing"),
        "blank": _("no answer"),
        "invalid": _("unreadable"),
        "partial": _("partly right"),
        "wrong": _("wrong, cause not known"),
    }.get(code, code)
