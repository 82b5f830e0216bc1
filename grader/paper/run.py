"""A print run without a database: who gets which seed, and each sheet made from that alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from generator.generate import generate
from generator.language import speaking
from generator.template.template import Template
from grader.paper.codes import derived_code
from grader.paper.printing import print_sheet
from grader.paper.sheet import GROUPS, Cover, Sheet
from grader.paper.solutions import solution_pdf


class Seat(NamedTuple):
    seed: int
    copy: int = 0  # how many earlier sheets have this seed
    group: str = ""
    name: str = ""
    student_id: str = ""


class Made(NamedTuple):
    seat: Seat
    code: str
    pdf: bytes


def seating(
    first_seed: int, count: int, groups: int | None, people: Sequence[tuple[str, str]] = ()
) -> list[Seat]:
    """Groups go round in turn. `people` are names and ids; the sheets after theirs are spare.

    >>> [(seat.seed, seat.group) for seat in seating(7, 3, groups=2)]
    [(7, 'A'), (8, 'B'), (7, 'A')]
    """
    seats = []
    for number in range(count):
        copy, place = divmod(number, groups or count)
        person = people[number] if number < len(people) else ("", "")
        seats.append(Seat(first_seed + place, copy, GROUPS[place] if groups else "", *person))
    return seats


@dataclass(frozen=True)
class Run:
    templates: Sequence[Template]
    cover: Cover | None
    paper: str = "a4"
    language: str = "en"
    formulas: bool = False
    solutions: bool = False

    def sheet(self, seat: Seat) -> Sheet:
        """The code follows from the problems alone, so a later run for the key gives the same."""
        variants = [generate(template, seat.seed) for template in self.templates]
        drawn = [(v.template, sorted((n, g.value) for n, g in v.givens.items())) for v in variants]
        code = derived_code(seat.seed, seat.copy, drawn)
        return Sheet(code, variants, seat.name, seat.student_id, seat.group)

    def make(self, seat: Seat) -> Made:
        with speaking(self.language):
            sheet = self.sheet(seat)
            if self.solutions:
                pdf = solution_pdf(sheet, self.cover, self.paper, shows_seed=True)
            else:
                pdf = print_sheet(sheet, self.cover, self.paper, self.formulas).pdf
        return Made(seat, sheet.code, pdf)
