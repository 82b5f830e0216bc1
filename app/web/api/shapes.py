"""What the API sends and takes. The OpenAPI description is made from these classes."""

from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, Field, RootModel

from grader.marks import Verdict


class Fault(BaseModel):
    kind: str
    message: str


class Failure(BaseModel):
    error: Fault


class Template(BaseModel):
    id: str
    title: str
    topics: list[str]


class Templates(BaseModel):
    templates: list[Template]


class Variant(RootModel[dict[str, Any]]):
    """A variant with its keys, as `loadcase generate --json` prints it."""


class Answers(BaseModel):
    answers: dict[str, Any] = Field(description="Each question's id, and the text that was typed.")


class Mark(BaseModel):
    id: str
    verdict: Verdict
    points: float
    max_points: float
    diagnosis: str | None
    feedback: str
    read_as: str | None


class Report(BaseModel):
    score: float
    max_score: float
    questions: list[Mark]


class Assessment(BaseModel):
    id: int
    kind: Literal["homework", "exam"]
    title: str
    opens_at: datetime
    closes_at: datetime
    is_published: bool
    is_released: bool


class Course(BaseModel):
    id: int
    title: str
    time_zone: str
    assessments: list[Assessment]


class Courses(BaseModel):
    courses: list[Course]


class Student(BaseModel):
    id: int
    number: str = Field(description="The id in the class list.")
    name: str
    email: str | None


class Result(BaseModel):
    student: Student
    state: Literal["upcoming", "open", "running", "handed-in", "missed", "on-paper"]
    handed_in_at: datetime | None
    is_being_marked: bool
    score: float | None = Field(description="Null while there are no marks.")
    max_score: float


class Results(BaseModel):
    results: list[Result]


class MarkedAnswer(BaseModel):
    id: str
    answer: str
    verdict: Verdict | None
    diagnosis: str | None
    points: float
    max_points: float
    is_dropped: bool
    override_comment: str | None = Field(description="Null unless a person gave the points.")


class WorkedProblem(BaseModel):
    variant: Variant = Field(description="With the points and tolerances that hold now.")
    score: float
    max_score: float
    working_points: float | None
    questions: list[MarkedAnswer]


class Work(BaseModel):
    problems: list[WorkedProblem] = Field(description="Empty until the student has started.")
