"""Delete a student, or a course, for good."""

from sqlalchemy import delete, select

from app.course.acts import Act
from app.storage.tables.assessments import Assessment
from app.storage.tables.jobs import Job
from app.storage.tables.people import Course, Student
from engine.errors import InvalidError
from generator.language import _


def erase_student(act: Act, student: Student) -> None:
    """The files that jobs have made name the whole class, so they go too."""
    course = student.course
    jobs = Job.assessment_id.in_(select(Assessment.id).where(Assessment.course_id == course.id))
    if act.db.scalar(select(Job.id).where(jobs, Job.state == "running").limit(1)):
        raise InvalidError(_("A job of this course is still running. Try again when it is done."))
    act.db.execute(delete(Job).where(jobs))
    act.db.execute(delete(Student).where(Student.id == student.id))
    act.log(course, lambda: _("A student's data was deleted."))


def erase_course(act: Act, course: Course) -> None:
    act.db.execute(delete(Course).where(Course.id == course.id))
