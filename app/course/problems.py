"""The problems of an assessment. They can change until someone starts, or it is printed."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from pydantic import BaseModel
from sqlalchemy import delete, or_, select
from sqlalchemy.orm import Session

from app.course.acts import Act
from app.course.rules import NO_RULE, read_rules, working_points
from app.course.sources import Source, template_of
from app.storage.database import lock
from app.storage.tables.assessments import Assessment, Problem, Sitting, Task
from engine.errors import InvalidError
from generator.generate import generate
from generator.language import Localized, _, localized
from generator.template.template import Template
from generator.text.markup import plain_text
from generator.variant import Variant

MOST_PROBLEMS = 20
_SAMPLES = 12


class Asks(BaseModel):
    """A question, as the first variant that has it puts it."""

    id: str
    kind: str
    points: Decimal
    text: Localized
    unit: str = ""
    rel_tol: float | None = None
    is_usual: bool = True  # false if only some variants have it


def title_of(problem: Problem) -> str:
    return plain_text(localized(problem.title))


def questions_of(problem: Problem) -> list[Asks]:
    return [Asks.model_validate(entry) for entry in problem.questions]


def usual_worth(problem: Problem) -> Decimal:
    rules = read_rules(problem.rules)
    usual = (q for q in questions_of(problem) if q.is_usual)
    return sum((rules.get(q.id, NO_RULE).worth(q.points) for q in usual), working_points(rules))


def with_questions(
    known: list[dict[str, Any]], variants: Iterable[Variant]
) -> list[dict[str, Any]]:
    entries = {entry["id"]: entry for entry in known}
    for variant in variants:
        is_usual = not entries
        for question in variant.questions:
            if question.id not in entries:
                asks = Asks.model_validate({**dict(question), "is_usual": is_usual})
                entries[question.id] = asks.model_dump(mode="json")
    return list(entries.values())


def _sampled(template: Template) -> list[dict[str, Any]]:
    return with_questions([], (generate(template, seed) for seed in range(1, _SAMPLES + 1)))


def is_in_use(db: Session, assessment: Assessment) -> bool:
    used = or_(Sitting.started_at.is_not(None), Sitting.sheet_code.is_not(None))
    first = select(Sitting.id).where(Sitting.assessment_id == assessment.id, used).limit(1)
    return db.scalar(first) is not None


def begin_redraw(db: Session, assessment: Assessment) -> None:
    lock(db, assessment)
    if is_in_use(db, assessment):
        raise InvalidError(
            _(
                "A student has started or sheets are printed, so the problems and their values "
                "are fixed. Make a copy to change them."
            )
        )
    assessment.revision += 1


def new_problem(source: Source) -> Problem:
    template = source.template
    return Problem(
        template=source.name,
        origin=source.origin,
        title=template.spec.title,
        source=source.text,
        questions=_sampled(template),
    )


def add_problems(act: Act, assessment: Assessment, problems: Sequence[Problem]) -> None:
    begin_redraw(act.db, assessment)
    if len(assessment.problems) + len(problems) > MOST_PROBLEMS:
        raise InvalidError(_("There can be up to {count} problems.", count=MOST_PROBLEMS))
    last = max((problem.position for problem in assessment.problems), default=0)
    for position, problem in enumerate(problems, start=last + 1):
        problem.position = position
        assessment.problems.append(problem)
    act.log(assessment, lambda: _("Added: {titles}.", titles="; ".join(map(title_of, problems))))
    act.db.flush()


def remove_problem(act: Act, problem: Problem) -> None:
    assessment = problem.assessment
    begin_redraw(act.db, assessment)
    if assessment.is_published and len(assessment.problems) == 1:
        raise InvalidError(_("What is published needs at least one problem."))
    act.log(assessment, lambda: _("Removed the problem: {title}.", title=title_of(problem)))
    assessment.problems.remove(problem)


def move_up(act: Act, problem: Problem) -> None:
    begin_redraw(act.db, problem.assessment)
    problems = problem.assessment.problems
    before = problems[max(problems.index(problem) - 1, 0)]
    before.position, problem.position = problem.position, before.position


def set_ranges(act: Act, problem: Problem, ranges: Mapping[str, Any]) -> None:
    questions = _sampled(template_of(problem, ranges))
    begin_redraw(act.db, problem.assessment)
    problem.ranges, problem.questions = dict(ranges), questions
    act.db.execute(delete(Task).where(Task.problem_id == problem.id))
    act.log(
        problem.assessment, lambda: _("Changed the ranges of: {title}.", title=title_of(problem))
    )
