"""A marker types in what a student wrote."""

from collections.abc import Mapping

from app.course.acts import Act
from app.course.answers import stored_answers
from app.course.drawing import tasks_of
from app.course.marking import want_marks
from app.course.overriding import place_name, set_override
from app.course.rules import WORKING
from app.course.schedule import milliseconds
from app.course.sitting import hand_in_if_due
from app.storage.database import lock
from app.storage.tables.assessments import Answer, Sitting, Task
from engine.errors import InvalidError
from generator.language import _


def enter_answers(
    act: Act, sitting: Sitting, texts: Mapping[tuple[Task, str], str], is_written: bool = False
) -> None:
    """A sheet counts as handed in from its first answer on, or if the marker says it `is_written`.

    A student may have begun in the browser. Whatever an entry replaces is logged.
    """
    db = act.db
    if not (texts or is_written):
        return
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


def clear_entry(act: Act, sitting: Sitting) -> None:
    """For what was typed on the wrong sheet, or to try the form. The log keeps all of it."""
    db = act.db
    lock(db, sitting.assessment)
    lock(db, sitting)
    if sitting.handed_in_by != "marker":
        raise InvalidError(_("Only what a marker entered can be cleared."))
    tasks = {task.id: task for task in tasks_of(db, sitting)}
    for task in tasks.values():
        for question in *task.outline, WORKING:
            set_override(act, task, question, None)
    for answer in stored_answers(db, sitting):
        _log_change(act, tasks[answer.task_id], answer.question, answer.text, "")
        db.delete(answer)
    sitting.started_at = sitting.handed_in_at = sitting.handed_in_by = None
    want_marks(db, Task.sitting_id == sitting.id)
    act.log(sitting, lambda: _("The entry was cleared."))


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
