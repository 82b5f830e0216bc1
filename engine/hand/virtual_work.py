"""The work equation: what a state of unit forces does on the deformations of another."""

from collections.abc import Iterator, Sequence

from engine.dimension import FORCE, MOMENT, OF_QUANTITY, Dimension
from engine.flexibility import unit_load
from engine.hand.free_bodies import Force
from engine.hand.state import State
from engine.hand.term import ZERO, Term, total
from engine.hand.work import Work
from engine.model import Load, Member, Model
from engine.phrase import Phrase, Symbol
from engine.quantity import Quantity

_SHARES = {
    "M": Phrase("Share of bending"),
    "N": Phrase("Share of the normal forces"),
    "k": Phrase("Share of the springs"),
    "T": Phrase("Share of the temperature"),
    "L": Phrase("Share of the misfit"),
    "s": Phrase("Share of the settlement"),
}


def determinate_state(
    work: Work, model: Model, loads: Sequence[Load], released: dict[Force, Term]
) -> State:
    state = State(work, model, loads)
    state.is_final = False
    state.known.update({own: x for force, x in released.items() if (own := state.own(force))})
    return state


def work_equation(
    symbol: str, unit: State, real: State, dimension: Dimension, label: Phrase
) -> Term:
    """`unit` has loads at nodes only. Each cause gets a step of its own if there are several."""
    shares: dict[str, list[Term]] = {cause: [] for cause in _SHARES}
    for cause, share in _shares(unit, real):
        shares[cause].append(share)
    sums = {cause: x for cause, terms in shares.items() if (x := total(terms)).literal != 0}
    if len(sums) > 1:
        for cause, share in sums.items():
            sums[cause] = real.work.step(f"{symbol}^{cause}", share, dimension, _SHARES[cause])
    return real.work.step(symbol, total(sums.values()), dimension, label, real.is_final)


def _shares(unit: State, real: State) -> Iterator[tuple[str, Term]]:
    for name, member in real.model.members.items():
        loading, N = real.loadings[name], unit[Force("N", name, "0")]
        start, end = unit[Force("M", name, "0")], unit[Force("M", name, "1")]
        if member.EI is not None:
            yield "M", member.length / (6 * member.EI) * _bending(member, start, end, real)
        if member.EA is not None:
            yield "N", N * real.normal_force_area(member) / member.EA
        yield "T", N * loading.heat + (start + end) * loading.curvature * member.length / 2
        yield "L", N * loading.misfit
    for node, support in real.model.supports.items():
        for direction in (*support.fix, *support.springs):
            force = Force("R", node, direction)
            if direction in support.springs:
                yield "k", unit[force] * real[force] / support.springs[direction]
            yield "s", -unit[force] * real.settlement(node, direction)


def _bending(member: Member, start: Term, end: Term, real: State) -> Term:
    """A trapezoid on a trapezoid, and on the moment of the simply supported member."""
    first, last = real[Force("M", member.name, "0")], real[Force("M", member.name, "1")]
    left, right = real.loadings[member.name].clamped_moments()
    at_start = total([2 * first, last, left.spread(2), -right])
    at_end = total([first, 2 * last, left, right.spread(-2)])
    return start * at_start + end * at_end


def movement_by_unit_load(real: State, quantity: Quantity, symbol: str) -> Term:
    """By the reduction theorem, the unit load may act on any determinate primary system."""
    work, model = real.work, real.model
    work.add(
        Phrase(
            "For {symbol}, a unit load acts at {node} in that direction, on a statically "
            "determinate system. Its forces are marked v.",
            symbol=Symbol(symbol),
            node=quantity.target,
        )
    )
    loads = [unit_load(model, quantity)]
    released = dict.fromkeys(State(work, model, loads).redundants(), ZERO)
    with work.tagged("v", minor=True):
        unit = determinate_state(work, model, loads, released)
        unit.per = MOMENT if quantity.kind == "phi" else FORCE
        unit.balance(reactions_first=True)
    return work_equation(symbol, unit, real, OF_QUANTITY[quantity.kind], Phrase("Work equation"))
