"""Template + seed -> variant."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.endless import cell_ends
from engine.errors import (
    InvalidError,
    LimitError,
    LoadcaseError,
    UnknownNameError,
    at_key,
    in_source,
)
from engine.expression.tree import to_text
from generator.analysis import Analysis
from generator.fairness import Pair, objection
from generator.questions.kinds import build_question
from generator.questions.question import Draft
from generator.subjects.step import Guided
from generator.template.parameters import Dice, Value, draw_values
from generator.template.structure import Asked, Structure, in_model
from generator.template.template import Template
from generator.variant import Given, Variant

MAX_SEED = 2**63 - 1
MAX_DRAWS = 20_000
MAX_FAULTS = 40
# Solving is slower than drawing, and slower for more members. This bounds draws times members.
SOLVING_BUDGET = 4000


@dataclass
class Rejections:
    """The draws that were thrown away on the way to a variant."""

    conditions: Counter[tuple[str, str]] = field(default_factory=Counter)
    unfair: Counter[str] = field(default_factory=Counter)
    faults: list[LoadcaseError] = field(default_factory=list)
    accepted: Structure | None = None

    def total(self) -> int:
        return self.conditions.total() + self.unfair.total() + len(self.faults)

    def as_error(self) -> LoadcaseError:
        if len(self.faults) > self.unfair.total():
            return self.faults[0]
        if self.unfair:
            reason, count = self.unfair.most_common(1)[0]
            return InvalidError(
                f"no draw is fair: in {count} of the {self.unfair.total()} that were solved, "
                f"{reason}. Change the ranges or the questions.",
                "parameters",
            )
        (key, condition), count = self.conditions.most_common(1)[0]
        return InvalidError(
            f'no draw meets the conditions: "{condition}" failed in {count} of {self.total()} '
            "draws. Widen the ranges, or loosen the conditions.",
            key,
        )


def generate(template: Template, seed: int, rejections: Rejections | None = None) -> Variant:
    """
    >>> from generator.library import find_template
    >>> variant = generate(find_template("heated-truss"), seed=1)
    >>> variant == Variant.from_json(variant.to_json())
    True
    """
    rejections = Rejections() if rejections is None else rejections
    work = 0
    with in_source(template.source):
        if not 0 <= seed <= MAX_SEED:
            raise InvalidError(f"a seed is a whole number from 0 to {MAX_SEED}.")
        for attempt in range(MAX_DRAWS if template.is_random else 1):
            try:
                variant, effort = _attempt(template, seed, Dice(seed, attempt), rejections)
            except (UnknownNameError, LimitError):
                raise
            except LoadcaseError as fault:
                # Other values may be fine. `loadcase check` reports every such draw.
                rejections.faults.append(fault)
                variant, effort = None, SOLVING_BUDGET // MAX_FAULTS
            if variant is not None:
                return variant
            work += effort
            if work > SOLVING_BUDGET:
                break
        raise rejections.as_error()


def _attempt(
    template: Template, seed: int, dice: Dice, rejections: Rejections
) -> tuple[Variant | None, int]:
    printed, values = draw_values(template.spec.parameters, dice)
    if failed := template.failed_condition(values):
        rejections.conditions[failed[0], to_text(failed[1])] += 1
        return None, 0
    structure = template.structure(dice, values)
    givens = _givens(template, structure, printed)
    with in_model(structure.load_numbers):
        numbers = {name: float(values[name]) for name in givens}
        asks = [(asked.subject.name, asked.spec.case) for asked in structure.questions]
        analysis = Analysis(structure.spec, structure.setting, numbers, asks=asks)
        if any(asked.subject.needs_loads for asked in structure.questions):
            analysis.solution()
    if structure.setting.endless:
        cell_ends(analysis.model)
    pairs = _questions(structure, analysis)
    if reason := objection(analysis, pairs, every_load_counts=template.spec.family is not None):
        rejections.unfair[reason] += 1
        # With every value fixed there is no other draw, and this one is what was asked for.
        if template.is_random:
            return None, max(len(structure.spec.members), 4)
    rejections.accepted = structure
    sketch = {"symbols": numbers, **structure.data}
    variant = Variant(
        template=template.id,
        seed=seed,
        givens=givens,
        model=sketch if structure.setting.symbolic else structure.in_numbers(numbers),
        questions=[question for _, question in pairs],
        title=template.spec.title,
        statement=structure.statement,
        setting=structure.setting,
        sketch=sketch,
    )
    return variant, 0


def _givens(
    template: Template, structure: Structure, printed: Mapping[str, Value]
) -> dict[str, Given]:
    """A parameter that this structure does not use is not printed."""
    return {
        name: Given(value=float(printed[name]), unit=parameter.unit.typed)
        for name, parameter in template.spec.parameters.items()
        if parameter.is_given and name in structure.symbols
    }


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
