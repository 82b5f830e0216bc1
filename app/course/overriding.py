"""Points that a person gives. No regrade touches them."""

from decimal import Decimal

from app.course.acts import Act
from app.course.problems import title_of
from app.course.rules import WORKING, read_rules, working_points
from app.course.scores import Given, task_score
from app.storage.database import lock
from app.storage.tables.assessments import Override, Task
from engine.errors import InvalidError
from generator.language import _
from generator.text.numbers import number_text


def place_name(task: Task, question: str) -> str:
    return f"{title_of(task.problem)}, {_('working') if question == WORKING else question}"


def set_override(act: Act, task: Task, question: str, given: Given | None) -> None:
    """None gives the question back to the grader."""
    lock(act.db, task.sitting.assessment)
    before = task_score(act.db, task)
    own = None if question == WORKING else before.questions[question]
    if given == (own.override if own else before.working):
        return
    most = own.worth if own else working_points(read_rules(task.problem.rules)) or before.worth
    if given and not 0 <= given.points <= most:
        raise InvalidError(_("Give 0 to {most} points.", most=_text(most)))
    if given:
        act.db.merge(Override(task_id=task.id, question=question, **given._asdict()))
    else:
        act.db.delete(act.db.get_one(Override, (task.id, question)))
    old = own.points if own else before.working.points if before.working else Decimal(0)
    new = given.points if given else own.automatic if own else Decimal(0)
    act.log(
        task.sitting,
        lambda: _(
            "{place}: {old} → {new} points. {comment}",
            place=place_name(task, question),
            old=_text(old),
            new=_text(new),
            comment=given.comment if given else _("The override was removed."),
        ),
    )


def _text(points: Decimal) -> str:
    return number_text(float(points))
