"""What one draw makes of a structure: its keys, and whether it is fair."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from engine.endless import cell_ends
from engine.errors import at_key
from generator.analysis import Analysis
from generator.fairness import objection
from generator.questions.kinds import AnyQuestion, Pair, build_question
from generator.questions.question import Draft
from generator.subjects.step import Guided
from generator.template.parameters import Value
from generator.template.structure import Asked, Structure, in_model
from generator.template.template import Template

# Tapes remember the inverses of their matrices, so these must be small.
MOST_NODES_RECORDED = 16


class Outcome(NamedTuple):
    objection: str | None
    questions: list[AnyQuestion]
    model: dict[str, Any]  # in numbers; empty for a symbolic exercise


class Draw(NamedTuple):
    template: Template
    structure: Structure
    printed: Mapping[str, Value]
    numbers: dict[str, float]  # of the givens that the structure uses, in base units

    def outcome(self) -> Outcome:
        """From a tape, where an earlier draw has left one that holds for these numbers."""
        if not self.is_worth_a_tape():
            return solved(self.template, self.structure, self.numbers)
        player, budget = self.structure.player, self.template.budget
        return Outcome(*player.result(self.calculation(), self.inputs(), budget))

    def is_worth_a_tape(self) -> bool:
        """A family makes a new structure for each draw."""
        is_small = len(self.structure.spec.nodes) <= MOST_NODES_RECORDED
        return is_small and self.template.family is None

    def inputs(self) -> list[float]:
        varying = self.template.varying
        return [value for name, value in self.numbers.items() if name in varying]

    def calculation(self) -> Callable[..., Outcome]:
        """The outcome of any draw of this structure, from that draw's inputs."""

        def calculate(*inputs: float) -> Outcome:
            names = (name for name in self.numbers if name in self.template.varying)
            numbers = self.numbers | dict(zip(names, inputs, strict=True))
            return solved(self.template, self.structure, numbers)

        return calculate


def solved(template: Template, structure: Structure, numbers: dict[str, float]) -> Outcome:
    with in_model(structure.load_numbers):
        asks = [(asked.subject.name, asked.spec.case) for asked in structure.questions]
        analysis = Analysis(structure.spec, structure.setting, numbers, asks=asks)
        if any(asked.subject.needs_loads for asked in structure.questions):
            analysis.solution()
    if structure.setting.endless:
        cell_ends(analysis.model)
    pairs = _questions(structure, analysis)
    reason = objection(analysis, pairs, every_load_counts=template.spec.family is not None)
    is_needless = structure.setting.symbolic or (template.is_random and type(reason) is str)
    model = {} if is_needless else structure.in_numbers(numbers)
    return Outcome(reason, [question for _, question in pairs], model)


def _questions(structure: Structure, analysis: Analysis) -> list[Pair]:
    """Steps come last: their working also finds what the others ask, so those must be sound."""
    in_turn = sorted(structure.questions, key=lambda asked: isinstance(asked.subject, Guided))
    built = {asked.spec.id: _question(asked, structure, analysis) for asked in in_turn}
    return [built[asked.spec.id] for asked in structure.questions]


def _question(asked: Asked, structure: Structure, analysis: Analysis) -> Pair:
    subject, case = asked.subject, asked.spec.case
    with at_key(asked.key):
        with at_key("case"):
            analysis.model.under_case(case)
        with at_key("ask"):
            value = subject.value(analysis, case)
            subject.check(analysis, case)
        draft = Draft(asked, structure, analysis, subject.wording(analysis, case), value)
        return draft, build_question(draft)
