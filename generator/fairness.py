"""Why a draw that can be solved may still be unfit to hand out."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import compress

from engine.dimension import FORCE, MOMENT
from engine.errors import LoadcaseError, at_key
from engine.floats import greatest
from engine.quantity import Quantity
from engine.tape.functions import as_float, decisive, is_traced, recordable
from generator.analysis import Analysis
from generator.load_shares import LoadShares
from generator.questions.diagram import DiagramQuestion
from generator.questions.kinds import Pair
from generator.questions.number import NumberQuestion
from generator.questions.question import Draft
from generator.working.plan import by_method, methods_of

LARGEST_DISPLACEMENT = 1 / 50  # of the structure's extent
LARGEST_ROTATION = 0.03
ROUNDING = 5e-4  # the most that rounding to four digits changes a number
NEARLY_ZERO = 0.01  # of the largest force or moment
_MIDDLE = Fraction(1, 2)

Check = tuple[bool, str]  # whether the draw is unfair, and why it would be


def objection(analysis: Analysis, pairs: Sequence[Pair], every_load_counts: bool) -> str | None:
    """A recording goes through all checks, so that one tape serves fair and unfair draws."""
    verdicts, reasons = [], []
    for is_unfair, reason in _checks(analysis, pairs, every_load_counts):
        if is_traced(is_unfair) or is_unfair:
            verdicts.append(is_unfair)
            reasons.append(reason)
            if not is_traced(is_unfair):
                break
    return _first(verdicts, reasons)


@recordable
def _first(verdicts: Sequence[bool], reasons: Sequence[str]) -> str | None:
    return next(compress(reasons, verdicts), None)


def _checks(analysis: Analysis, pairs: Sequence[Pair], every_load_counts: bool) -> Iterator[Check]:
    numbers = [(d, q) for d, q in pairs if isinstance(q, NumberQuestion)]
    for draft, question in numbers:
        if magnitude := draft.asked.spec.magnitude:
            reason = f'the answer to "{question.id}" is outside its magnitude'
            yield _is_outside(question.answer, magnitude), reason
    for draft, _ in pairs:
        reason = f'the answer to "{draft.asked.spec.id}" is zero by accident'
        yield _is_zero_by_accident(draft), reason
    for _, diagram in pairs:
        if isinstance(diagram, DiagramQuestion):
            values = [value for course in diagram.answer for value in (course.start, course.end)]
            yield _has_faint(values), f'a value of "{diagram.id}" is nearly zero'
    wants_symbols = analysis.setting.symbolic or any(q.kind == "formula" for _, q in pairs)
    if wants_symbols and analysis.nudged:
        yield (
            _in_line(analysis) != _in_line(analysis.nudged),
            "two nodes line up only for these values, so the figure could not tell their symbols",
        )
    if not any(draft.asked.subject.needs_loads for draft, _ in pairs):
        return
    # A symbolic exercise prints no values, so their sizes cannot be unfair.
    if not analysis.setting.symbolic:
        for case in None, *analysis.model.cases():
            yield _moves_far(analysis, case), "the displacements are not small"
        shares = LoadShares(analysis, pairs)
        for draft, question in numbers:
            yield _is_small_difference(draft, question, shares), _could_fail(question)
        for number in range(len(shares.alone)):
            reason = "leaving out a load would still pass every question"
            yield shares.goes_unnoticed(number, every_load_counts), reason
    yield from _spoilt_by_rounding(analysis, numbers)


def _could_fail(question: NumberQuestion) -> str:
    return f'rounding to four digits could fail "{question.id}"'


@recordable
def _is_outside(answer: float, magnitude: Sequence[float]) -> bool:
    return not magnitude[0] <= abs(answer) <= magnitude[1]


def _in_line(analysis: Analysis) -> list[int]:
    """How many different x and y the nodes have."""
    nodes, extent = analysis.model.nodes.values(), analysis.model.extent()
    return [_different([node[axis] for node in nodes], extent) for axis in (0, 1)]


@decisive
def _different(places: Sequence[float], extent: float) -> int:
    return len({round(place / extent, 9) for place in places})


@recordable
def _has_faint(values: Sequence[float]) -> bool:
    faint = NEARLY_ZERO * max(map(abs, values))
    return any(0 < abs(value) < faint for value in values)


def _allowance(question: NumberQuestion) -> float:
    """A tolerance tighter than usual says that the author expects more than four digits."""
    return question.tolerance_with(max(question.rel_tol, 0.01))


def _spoilt_by_rounding(
    analysis: Analysis, numbers: Sequence[tuple[Draft, NumberQuestion]]
) -> Iterator[Check]:
    """Work the solution as a student would who rounds every step."""
    numbers = [pair for pair in numbers if pair[0].asked.subject.topic == "structure"]
    with at_key("methods"):
        methods = methods_of(analysis) if numbers or analysis.setting.methods else []
        worked = [by_method(analysis, method) for method in methods]
    for derivation in worked:
        for draft, question in numbers:
            term = draft.asked.subject.term(derivation, question.case)
            if term is not None:
                error = abs(term.rough - as_float(term)) / abs(question.scale(analysis))
                yield _exceeds(error, _allowance(question)), _could_fail(question)


@recordable
def _exceeds(size: float, limit: float) -> bool:
    return not size <= limit


def _is_zero_by_accident(draft: Draft) -> bool:
    subject = draft.asked.subject
    if subject.is_count or not isinstance(draft.value, float | int) or draft.value:
        return False
    nudged = draft.analysis.nudged
    try:
        return nudged is not None and bool(subject.value(nudged, draft.asked.spec.case))
    except LoadcaseError:
        return False


def _moves_far(analysis: Analysis, case: str | None) -> bool:
    model, solution = analysis.model, analysis.solution(case)
    shifts: list[float] = []
    turns: list[float] = []
    for dof, movement in zip(solution.system.dofs, solution.result.displacements, strict=True):
        (turns if dof.direction == "phi" else shifts).append(movement)
    beams = [name for name, member in model.members.items() if not member.is_bar]
    shifts += [solution.of(Quantity(kind, beam, _MIDDLE)) or 0 for beam in beams for kind in "uv"]
    return _are_large(shifts, turns, model.extent())


@recordable
def _are_large(shifts: Sequence[float], turns: Sequence[float], extent: float) -> bool:
    shift, turn = max(map(abs, shifts), default=0), max(map(abs, turns), default=0)
    return shift > LARGEST_DISPLACEMENT * extent or turn > LARGEST_ROTATION


def _is_small_difference(draft: Draft, question: NumberQuestion, shares: LoadShares) -> bool:
    if not draft.value or not draft.asked.subject.is_linear:
        return False
    allowed = _allowance(question) / abs(question.answer) * abs(as_float(draft.value))
    largest = 0.0
    if (dimension := draft.wording.dimension) in (FORCE, MOMENT):
        largest = greatest(draft.analysis.sizes(dimension, question.case))
    return _drowns(allowed, shares.of(draft), largest)


@recordable
def _drowns(allowed: float, shares: Sequence[float], largest: float) -> bool:
    return ROUNDING * sum(map(abs, shares)) > allowed or allowed < 0.01 * NEARLY_ZERO * largest
