"""Give each sitting its variants. They are drawn once, from a secret seed, and stored whole."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

from sqlalchemy import bindparam, func, select
from sqlalchemy.orm import Session, contains_eager, undefer

from app.course.problems import with_questions
from app.course.sources import template_of
from app.storage.database import lock
from app.storage.secret import Secret
from app.storage.tables.assessments import Assessment, Problem, Sitting, Task
from app.storage.tables.people import Student
from engine.errors import LoadcaseError
from generator.generate import MAX_SEED, generate
from generator.questions.number import NumberQuestion
from generator.template.template import Template
from generator.variant import Variant
from grader.paper.sheet import GROUPS

_SPARE_SEEDS = 3

# Every page of a sitting runs these, so they are made once.
_SITTING = select(Sitting).filter_by(assessment_id=bindparam("of"), student_id=bindparam("student"))
_TASKS = (
    select(Task)
    .join(Problem)
    .where(Task.sitting_id == bindparam("sitting"))
    .order_by(Problem.position)
    .options(undefer(Task.variant), undefer(Task.pictures), contains_eager(Task.problem))
    .execution_options(populate_existing=True)
)
_MISSING = (
    select(Problem)
    .where(Problem.assessment_id == bindparam("of"))
    .where(Problem.id.not_in(select(Task.problem_id).filter_by(sitting_id=bindparam("sitting"))))
    .options(undefer("*"))
    .execution_options(populate_existing=True)
)


def group_at(assessment: Assessment, place: int) -> str:
    return GROUPS[place % assessment.groups] if assessment.groups else ""


def sitting_of(db: Session, assessment: Assessment, student: Student) -> Sitting | None:
    return db.scalar(_SITTING, {"of": assessment.id, "student": student.id})


def seat(db: Session, assessment: Assessment, students: Sequence[Student]) -> list[Sitting]:
    """Each student's sitting. Those that are missing are made, and take the groups in turn."""
    lock(db, assessment)
    own = Sitting.assessment_id == assessment.id
    known = {s.student_id: s for s in db.scalars(select(Sitting).where(own))}
    taken = db.scalar(select(func.count()).where(own)) or 0
    for place, student in enumerate((s for s in students if s.id not in known), start=taken):
        group = group_at(assessment, place)
        known[student.id] = Sitting(assessment=assessment, student=student, group=group)
        db.add(known[student.id])
    db.flush()
    return [known[student.id] for student in students]


def seated(db: Session, assessment: Assessment, student: Student) -> Sitting:
    if (sitting := sitting_of(db, assessment, student)) is None:
        (sitting,) = seat(db, assessment, [student])
        db.commit()
    return sitting


def tasks_of(db: Session, sitting: Sitting) -> list[Task]:
    """As stored now, in the order of the problems."""
    return list(db.scalars(_TASKS, {"sitting": sitting.id}))


def missing_problems(db: Session, sitting: Sitting) -> list[Problem]:
    return list(db.scalars(_MISSING, {"of": sitting.assessment_id, "sitting": sitting.id}))


def draw(db: Session, sitting: Sitting) -> None:
    """Store the variants that the sitting lacks. If an edit gets in between, draw again."""
    assessment = sitting.assessment
    while missing_problems(db, sitting):
        db.refresh(assessment)
        revision = assessment.revision
        db.refresh(sitting)
        variants = {p.id: _variant(p, sitting) for p in missing_problems(db, sitting)}
        lock(db, assessment)
        for problem in missing_problems(db, sitting) if assessment.revision == revision else ():
            variant = variants[problem.id]
            problem.questions = with_questions(problem.questions, [variant])
            content = {"variant": variant.to_json(), "outline": _outline(variant)}
            db.add(Task(sitting_id=sitting.id, problem_id=problem.id, **content))
        db.commit()


def _variant(problem: Problem, sitting: Sitting) -> Variant:
    """A template may fail for a rare seed. That must not keep one student from starting."""
    secret, holder = Secret(problem.assessment.secret), sitting.group or sitting.id
    *seeds, last = (
        int.from_bytes(secret.digest(problem.id, holder, spare)) % (MAX_SEED + 1)
        for spare in range(1 + _SPARE_SEEDS)
    )
    template = template_of(problem)
    for seed in seeds:
        with suppress(LoadcaseError):
            return _generated(template, seed)
    return _generated(template, last)


@lru_cache(maxsize=4 * len(GROUPS))
def _generated(template: Template, seed: int) -> Variant:
    return generate(template, seed)


def _outline(variant: Variant) -> dict[str, tuple[str, float | None]]:
    return {
        q.id: (str(q.points), q.answer if isinstance(q, NumberQuestion) else None)
        for q in variant.questions
    }
