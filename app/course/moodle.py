"""The job that writes an assessment's problems as Moodle XML."""

import io
import secrets
from datetime import datetime

from sqlalchemy.orm import Session

from app.course.rules import NO_RULE, read_rules, ruled
from app.course.sources import template_of
from app.jobs.planning import Work, cancel, submit
from app.storage.files import save_file
from app.storage.tables.assessments import Assessment, Problem
from generator.generate import generate
from generator.variant import Variant

MOODLE = "moodle"
MOST_VARIANTS = 100


def plan_moodle(db: Session, assessment: Assessment, count: int, now: datetime) -> None:
    """With seeds of their own, since Moodle shows them, and the students' must stay secret."""
    cancel(db, assessment, MOODLE)
    first = secrets.randbelow(10**9)
    submit(db, assessment, MOODLE, now, [[list(range(first, first + count))]])


def export(work: Work) -> list[str]:
    """Returns what the instructor must know about the file."""
    from grader.moodle.export import moodle_xml

    problems = work.job.assessment.problems
    xml, questions, notes = moodle_xml(_variants(problem, work.items) for problem in problems)
    if questions:
        save_file(work.db, work.job, "moodle.xml", io.BytesIO(xml), is_download=True)
    return notes


def _variants(problem: Problem, seeds: list[int]) -> list[Variant]:
    """Without the questions that are dropped."""
    rules, variants = read_rules(problem.rules), []
    for seed in seeds:
        variant = ruled(generate(template_of(problem), seed), rules)
        if kept := [q for q in variant.questions if not rules.get(q.id, NO_RULE).is_dropped]:
            variants.append(variant.model_copy(update={"questions": kept}))
    return variants
