"""Template + seed -> variant."""

from collections import Counter
from dataclasses import dataclass, field

from engine.errors import (
    InvalidError,
    LimitError,
    LoadcaseError,
    UnknownNameError,
    in_source,
)
from engine.expression.tree import to_text
from generator.outcome import Draw, Outcome
from generator.template.parameters import Dice, draw_values
from generator.template.structure import Structure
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
    if (draw := drawn(template, dice, rejections)) is None:
        return None, 0
    outcome = draw.outcome()
    if outcome.objection:
        rejections.unfair[outcome.objection] += 1
        # With every value fixed there is no other draw, and this one is what was asked for.
        if template.is_random:
            return None, effort_of(draw)
    rejections.accepted = draw.structure
    return variant_of(seed, draw, outcome), 0


def drawn(template: Template, dice: Dice, rejections: Rejections) -> Draw | None:
    """None if it fails a condition."""
    printed, values = draw_values(template.spec.parameters, dice)
    if failed := template.failed_condition(values):
        rejections.conditions[failed[0], to_text(failed[1])] += 1
        return None
    structure = template.structure(dice, values)
    # A parameter that this structure does not use is not printed.
    numbers = {n: float(values[n]) for n in template.given_units if n in structure.symbols}
    return Draw(template, structure, printed, numbers)


def effort_of(draw: Draw) -> int:
    return max(len(draw.structure.spec.members), 4)


def variant_of(seed: int, draw: Draw, outcome: Outcome) -> Variant:
    template, structure, printed, numbers = draw
    sketch = {"symbols": numbers, **structure.data}
    return Variant(
        template=template.id,
        seed=seed,
        givens={n: Given(value=float(printed[n]), unit=template.given_units[n]) for n in numbers},
        model=sketch if structure.setting.symbolic else outcome.model,
        questions=outcome.questions,
        title=template.spec.title,
        statement=structure.statement,
        setting=structure.setting,
        sketch=sketch,
    )
