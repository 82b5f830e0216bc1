"""A marker types in what a student wrote."""

from collections.abc import Mapping

from app.course.acts import Act
from app.course.answers import stored_answers
from app.course.marking import want_marks
from app.course.overriding import place_name
from app.course.schedule import milliseconds
from app.course.sitting import hand_in_if_due
from app.storage.database import lock
from app.storage.tables.assessments import Answer, Sitting, Task
from engine.errors import InvalidError
from generator.language import _


def enter_answers(act: Act, sitting: Sitting, texts: Mapping[tuple[Task, str], str]) -> None:
    """A student may have begun in the browser. Whatever an entry replaces is logged."""
    db = act.db
    hand_in_if_due(db, sitting, act.now)
    lock(db, sitting.assessment)
    lock(db, sitting)
    if sitting.due_at:
        raise InvalidError(_("The student is still working on this in the browser."))
    if not sitting.started_at:
        sitting.started_at = sitting.handed_in_at = act.now
        sitting.handed_in_by = "marker"
        want_marks(db, Task.sitting_id == sitting.id)
        act.log(sitting, lambda: _("Entered from paper."))
    stored = {(answer.task_id, answer.question): answer for answer in stored_answers(db, sitting)}
    for (task, question), text in texts.items():
        answer = stored.get((task.id, question)) or Answer(task_id=task.id, question=question)
        if answer.text != text:
            if answer.text or sitting.handed_in_by != "marker" or sitting.assessment.is_released:
                _log_change(act, task, question, answer.text, text)
            answer.text, answer.typed_at = text, milliseconds(act.now)
            db.add(answer)
            want_marks(db, Task.id == task.id)
    db.commit()


def _log_change(act: Act, task: Task, question: str, *texts: str | None) -> None:
    old, new = (text or "–" for text in texts)
    act.log(
        task.sitting,
        lambda: _(
            "{place}: the answer {old} was replaced by {new}.",
            place=place_name(task, question),
            old=old,
            new=new,
        ),
    )
