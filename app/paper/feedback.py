"""A marked sitting, as the feedback PDF takes it."""

from datetime import datetime

from sqlalchemy.orm import Session

from app.course.marking import marked_tasks
from app.course.pictures import variant_of
from app.course.rules import read_rules, working_points
from app.course.scores import ZERO, QuestionScore, task_score
from app.paper.scans import scans_of, smaller
from app.paper.sheets import cover_of
from app.storage.tables.assessments import Sitting, Task
from generator.language import _, localized
from grader.paper.feedback import Feedback, MarkedProblem, MarkedQuestion


def feedback_of(db: Session, sitting: Sitting, now: datetime) -> Feedback:
    problems = [_problem(db, task) for task in marked_tasks(db, sitting, now)]
    pages = (scan.upright or scan.original for scan in scans_of(db, sitting))
    return Feedback(
        cover=cover_of(sitting.assessment),
        name=sitting.student.name if sitting.student else "",
        student_id=sitting.student.number if sitting.student else "",
        code=sitting.sheet_code or "",
        total=sum((problem.points for problem in problems), ZERO),
        max_total=sum((problem.max_points for problem in problems), ZERO),
        problems=problems,
        scans=[smaller(page) for page in pages if page],
        group=sitting.group,
    )


def _problem(db: Session, task: Task) -> MarkedProblem:
    score = task_score(db, task)
    return MarkedProblem(
        variant=variant_of(task),
        questions=[_question(name, question) for name, question in score.questions.items()],
        working_points=score.working_points,
        max_working_points=working_points(read_rules(task.problem.rules)),
        comment=score.working.comment if score.working else "",
    )


def _question(name: str, score: QuestionScore) -> MarkedQuestion:
    mark = score.mark or {"text": "", "verdict": "blank", "feedback": {"": _("No answer.")}}
    return MarkedQuestion(
        id=name,
        typed=mark["text"],
        verdict=mark["verdict"],
        points=score.points,
        max_points=score.worth,
        feedback=localized(mark["feedback"]),
        comment=score.override.comment if score.override else "",
        is_dropped=score.is_dropped,
    )
