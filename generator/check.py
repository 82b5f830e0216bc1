"""Run a template over many seeds, and report what its author should know."""

import json
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from engine.errors import LoadcaseError, listing
from engine.expression.tree import names_in
from engine.rewrite import expressions_in
from generator.figure.problem import problem_figure
from generator.generate import Rejections, generate
from generator.questions.number import NumberQuestion
from generator.template.choices import PLACEHOLDER
from generator.template.structure import Structure
from generator.template.template import Template
from generator.unit_check import misfit, uses
from generator.variant import Variant
from generator.working.plan import derivations

SEEDS = 200
MOST_REJECTED = 0.9
FEWEST_DISTINCT = 20
# Drawing and working a variant is slower than generating it, so only the first few are.
SHOWN = 3


@dataclass
class Findings:
    template: str
    seeds: int = 0
    rejected: Counter[str] = field(default_factory=Counter)
    distinct: set[str] = field(default_factory=set)
    answers: dict[str, tuple[float, float, str]] = field(default_factory=dict)
    problems: dict[str, None] = field(default_factory=dict)

    @property
    def rejection_rate(self) -> float:
        return self.rejected.total() / (self.rejected.total() + self.seeds or 1)

    def to_data(self) -> dict[str, Any]:
        return {
            "template": self.template,
            "ok": not self.problems,
            "problems": list(self.problems),
            "seeds": self.seeds,
            "rejection_rate": round(self.rejection_rate, 3),
            "rejected": dict(self.rejected.most_common()),
            "duplicates": self.seeds - len(self.distinct),
            "answers": {
                key: {"min": least, "max": most, "unit": unit}
                for key, (least, most, unit) in self.answers.items()
            },
        }


def check(template: Template, seeds: int = SEEDS) -> Findings:
    findings = Findings(template.id)
    named: set[str] = set()
    worth = set()
    structures: dict[int, Structure] = {}
    for seed in range(1, seeds + 1):
        rejections = Rejections()
        try:
            variant = generate(template, seed, rejections)
        except LoadcaseError as error:
            findings.problems[f"seed {seed}: {_without_source(error)}"] = None
            return findings
        _note(findings, variant, rejections, template.is_random)
        named.update(variant.givens)
        worth.add(variant.max_score)
        if rejections.accepted is not None:
            structures[id(rejections.accepted)] = rejections.accepted
    for structure in structures.values():
        named.update(*map(names_in, expressions_in(structure.written)))
    problems = [*_unused(template, named), *_spread(findings)]
    problems += [
        p for structure in list(structures.values())[:50] for p in _units(template, structure)
    ]
    if len(worth) > 1:
        problems.append(
            f"questions: the variants differ in points: {listing(map(str, sorted(worth)))}."
        )
    findings.problems |= dict.fromkeys(problems)
    return findings


def _without_source(error: LoadcaseError) -> str:
    return ": ".join(filter(None, (error.key, error.cause)))


def _note(findings: Findings, variant: Variant, rejections: Rejections, is_random: bool) -> None:
    findings.seeds += 1
    findings.rejected += rejections.unfair
    findings.rejected += Counter(
        {f'"{text}" fails': n for (_, text), n in rejections.conditions.items()}
    )
    faults = list(rejections.faults)
    if findings.seeds <= SHOWN:
        try:
            problem_figure(variant.analysis, "")
            list(derivations(variant.analysis))
        except LoadcaseError as error:
            faults.append(error)
    if rejections.unfair and not is_random:
        findings.problems[f"the only variant is unfair: {next(iter(rejections.unfair))}."] = None
    for fault in faults:
        findings.rejected["the draw is faulty"] += 1
        if not any(f": {fault.key}: " in problem for problem in findings.problems):
            findings.problems[f"some draws are faulty: {_without_source(fault)}"] = None
    model = {**variant.model, "symbols": None}
    findings.distinct.add(json.dumps([model, [q.asks for q in variant.questions]]))
    for question in variant.questions:
        if isinstance(question, NumberQuestion):
            unit = question.per or question.unit
            key = (
                question.id
                if findings.answers.get(question.id, (0, 0, unit))[2] == unit
                else f"{question.id} ({unit})"
            )
            least, most, _ = findings.answers.get(key, (question.answer, question.answer, unit))
            findings.answers[key] = min(least, question.answer), max(most, question.answer), unit


def _spread(findings: Findings) -> Iterator[str]:
    if findings.rejection_rate > MOST_REJECTED:
        reason = findings.rejected.most_common(1)[0][0]
        yield f"{findings.rejection_rate:.0%} of the draws are rejected, mostly because {reason}."
    if len(findings.distinct) < min(FEWEST_DISTINCT, findings.seeds / 4):
        yield f"{findings.seeds} seeds give only {len(findings.distinct)} different variants."


def _unused(template: Template, named: set[str]) -> Iterator[str]:
    spec = template.spec
    if template.family is not None:
        used = set(template.family.parameters)
    else:
        texts = repr(
            [
                spec.model,
                spec.statement,
                spec.redundants,
                [(q.ask, q.id, q.case) for q in spec.questions],
            ]
        )
        used = named | set(PLACEHOLDER.findall(texts))
        used.update(name for _, switch in template.switches for name in names_in(switch))
    for name, parameter in reversed(spec.parameters.items()):
        if name in used and parameter.value is not None:
            used |= names_in(parameter.value)
    yield from (
        f"parameters.{name}: nothing uses it." for name in spec.parameters if name not in used
    )


def _units(template: Template, structure: Structure) -> Iterator[str]:
    parameters = template.spec.parameters
    units = {name: p.unit.dimension for name, p in parameters.items() if not p.is_word}
    places = [
        *uses(structure.written, structure.load_numbers),
        *((f"parameters.{n}.value", p.value, units[n]) for n, p in parameters.items() if p.value),
        *((key, condition, None) for key, condition in template.conditions + template.switches),
    ]
    for key, expr, wanted in places:
        if problem := misfit(expr, wanted, units):
            yield f"{key}: {problem}"
