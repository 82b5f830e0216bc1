"""Why a draw that can be solved may still be unfit to hand out."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from engine.dimension import FORCE, MOMENT
from engine.errors import LoadcaseError, at_key
from engine.quantity import Quantity
from generator.analysis import Analysis
from generator.questions.diagram import DiagramQuestion
from generator.questions.kinds import AnyQuestion
from generator.questions.number import NumberQuestion
from generator.questions.question import Draft
from generator.subjects.result import Result
from generator.working.plan import by_method, methods_of

LARGEST_DISPLACEMENT = 1 / 50  # of the structure's extent
LARGEST_ROTATION = 0.03
ROUNDING = 5e-4  # the most that rounding to four digits changes a number
NEARLY_ZERO = 0.01  # of the largest force or moment
MOST_LOADS_TRIED = 40

Pair = tuple[Draft, AnyQuestion]


def objection(analysis: Analysis, pairs: Sequence[Pair], every_load_counts: bool) -> str | None:
    return next(_objections(analysis, pairs, every_load_counts), None)


def _objections(
    analysis: Analysis, pairs: Sequence[Pair], every_load_counts: bool
) -> Iterator[str]:
    numbers = [(d, q) for d, q in pairs if isinstance(q, NumberQuestion)]
    for draft, question in numbers:
        least, most = draft.asked.spec.magnitude or (0, float("inf"))
        if not least <= abs(question.answer) <= most:
            yield f'the answer to "{question.id}" is outside its magnitude'
    for draft, _ in pairs:
        if _is_zero_by_accident(draft):
            yield f'the answer to "{draft.asked.spec.id}" is zero by accident'
    for _, diagram in pairs:
        if isinstance(diagram, DiagramQuestion) and _is_faint(diagram):
            yield f'a value of "{diagram.id}" is nearly zero'
    wants_symbols = analysis.setting.symbolic or any(q.kind == "formula" for _, q in pairs)
    if wants_symbols and analysis.nudged and _in_line(analysis) != _in_line(analysis.nudged):
        yield "two nodes line up only for these values, so the figure could not tell their symbols"
    if not any(draft.asked.subject.needs_loads for draft, _ in pairs):
        return
    # A symbolic exercise prints no values, so their sizes cannot be unfair.
    if not analysis.setting.symbolic:
        if not _moves_little(analysis):
            yield "the displacements are not small"
        shares = LoadShares(analysis, pairs)
        for draft, question in numbers:
            if _is_small_difference(draft, question, shares):
                yield f'rounding to four digits could fail "{question.id}"'
        if not all(shares.is_noticed(n, every_load_counts) for n in range(len(shares.alone))):
            yield "leaving out a load would still pass every question"
    for question in _spoilt_by_rounding(analysis, numbers):
        yield f'rounding to four digits could fail "{question.id}"'


def _in_line(analysis: Analysis) -> list[int]:
    """How many different x and y the nodes have."""
    nodes, extent = analysis.model.nodes.values(), analysis.model.extent()
    return [len({round(node[axis] / extent, 9) for node in nodes}) for axis in (0, 1)]


def _is_faint(question: DiagramQuestion) -> bool:
    values = (value for course in question.answer for value in (course.start, course.end))
    return any(0 < abs(value) < NEARLY_ZERO * question.peak for value in values)


def _allowance(question: NumberQuestion) -> float:
    """A tolerance tighter than usual says that the author expects more than four digits."""
    return max(question.tolerance, 0.01 * abs(question.answer))


def _spoilt_by_rounding(
    analysis: Analysis, numbers: Sequence[tuple[Draft, NumberQuestion]]
) -> Iterator[NumberQuestion]:
    """Work the solution as a student would who rounds every step."""
    numbers = [pair for pair in numbers if pair[0].asked.subject.topic == "structure"]
    with at_key("methods"):
        methods = methods_of(analysis) if numbers or analysis.setting.methods else []
        worked = [by_method(analysis, method) for method in methods]
    for derivation in worked:
        for draft, question in numbers:
            term = draft.asked.subject.term(derivation, question.case)
            if term is not None:
                error = abs(term.rough - float(term)) / abs(question.scale(analysis))
                if not error <= _allowance(question):
                    yield question


def _is_zero_by_accident(draft: Draft) -> bool:
    subject = draft.asked.subject
    if subject.is_count or not isinstance(draft.value, float | int) or draft.value:
        return False
    nudged = draft.analysis.nudged
    try:
        return nudged is not None and bool(subject.value(nudged, draft.asked.spec.case))
    except LoadcaseError:
        return False


def _moves_little(analysis: Analysis) -> bool:
    model = analysis.model
    limits = dict.fromkeys("uv", LARGEST_DISPLACEMENT * model.extent()) | {"phi": LARGEST_ROTATION}
    beams = [name for name, member in model.members.items() if not member.is_bar]
    inside = [Quantity(kind, beam, Fraction(1, 2)) for beam in beams for kind in "uv"]
    for case in None, *model.cases():
        solution = analysis.solution(case)
        movements = zip(solution.system.dofs, solution.result.displacements, strict=True)
        if any(abs(x) > limits.get(dof.direction, limits["u"]) for dof, x in movements):
            return False
        if any(abs(solution.of(quantity) or 0) > limits["u"] for quantity in inside):
            return False
    return True


class LoadShares:
    """What each load alone adds to each answer."""

    def __init__(self, analysis: Analysis, pairs: Sequence[Pair]) -> None:
        self.analysis = analysis
        self.pairs = pairs
        loads = analysis.model.loads
        self.alone = [analysis.with_loads([load]) for load in loads[:MOST_LOADS_TRIED]]
        if len(loads) == 1:
            self.alone = [analysis]

    def of(self, draft: Draft, number: int) -> float:
        try:
            return float(draft.asked.subject.value(self.alone[number], draft.asked.spec.case))
        except LoadcaseError:  # a settlement may fit rigid members only together with another
            return 0.0

    def is_noticed(self, number: int, every_load_counts: bool) -> bool:
        """A load with no effect at all may be the very point of a question."""
        has_effect = every_load_counts
        for draft, question in sorted(self.pairs, key=lambda p: not p[0].asked.subject.is_linear):
            if not isinstance(draft.asked.subject, Result):
                continue
            change = self._change(draft, number)
            has_effect = has_effect or change > 1e-9 * abs(draft.value)
            margin = 1e-9 * abs(draft.value)
            if isinstance(question, NumberQuestion):
                margin = 1.5 * question.tolerance * abs(question.scale(self.analysis))
            leaves_zero = change > 0 and math.isclose(change, abs(draft.value))
            if change > margin or leaves_zero:
                return True
        return not has_effect

    def _change(self, draft: Draft, number: int) -> float:
        if draft.asked.subject.is_linear:
            return abs(self.of(draft, number))
        loads = self.analysis.model.loads
        others = self.analysis.with_loads([*loads[:number], *loads[number + 1 :]])
        try:
            return float(
                abs(draft.asked.subject.value(others, draft.asked.spec.case) - draft.value)
            )
        except LoadcaseError:
            return float("inf")


def _is_small_difference(draft: Draft, question: NumberQuestion, shares: LoadShares) -> bool:
    if not draft.value or not draft.asked.subject.is_linear:
        return False
    size, dimension = abs(float(draft.value)), draft.wording.dimension
    allowed = _allowance(question) / abs(question.answer) * size
    if ROUNDING * sum(abs(shares.of(draft, n)) for n in range(len(shares.alone))) > allowed:
        return True
    if dimension not in (FORCE, MOMENT):
        return False
    largest = max(draft.analysis.sizes(dimension, question.case), default=0.0)
    return allowed < 0.01 * NEARLY_ZERO * largest
