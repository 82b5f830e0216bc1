"""Where things stand on a printed sheet. It is stored, to read that sheet's scans later.

Lengths are in mm from the page's top left corner. Pages count from 1, and problems from 0.
"""

from typing import Literal

from generator.questions.question import Stored

Point = tuple[float, float]


class Rectangle(Stored):
    x: float
    y: float
    width: float
    height: float

    @property
    def corners(self) -> list[Point]:
        """Clockwise from the top left."""
        right, bottom = self.x + self.width, self.y + self.height
        return [(self.x, self.y), (right, self.y), (right, bottom), (self.x, bottom)]


class Box(Rectangle):
    page: int


class AnswerBox(Box):
    problem: int
    question: str


class WorkingBox(Box):
    problem: int | None  # None on the page that only evens the count


class Layout(Stored):
    pages: int
    width: float
    height: float
    qr: Rectangle  # on every page, without its quiet zone
    marks: list[Point]  # the centres of the black squares on every page
    mark_size: float
    answers: list[AnswerBox]
    names: list[Box]  # one a page: the name and id, or the fields for them
    working: list[WorkingBox]  # the squared areas
    problem_pages: list[list[int]]  # for each problem, the pages that it takes
    format: Literal[1] = 1

    def answer(self, problem: int, question: str) -> AnswerBox:
        return {(box.problem, box.question): box for box in self.answers}[problem, question]
