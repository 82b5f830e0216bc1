"""Run a hand method for some load cases and quantities, and check it against the engine."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from engine.arithmetic import FLOATS
from engine.dimension import FORCE, LENGTH, MOMENT, OF_QUANTITY
from engine.errors import LimitError, UnsupportedError, no_such
from engine.floats import greatest_size
from engine.hand.answers import Answers
from engine.hand.bar_method import BarMethod
from engine.hand.blocks import Heading
from engine.hand.equations import equation
from engine.hand.force_method import FlexibilityMethod, ForceMethod
from engine.hand.free_bodies import moments
from engine.hand.inputs import in_terms, with_named_members
from engine.hand.method import Method, Options
from engine.hand.slope_deflection import SlopeDeflection
from engine.hand.state import State
from engine.hand.stiffness_method import FullElementMethod, StiffnessMethod
from engine.hand.symmetry_method import SymmetryMethod
from engine.hand.term import Term, total
from engine.hand.work import Work
from engine.model import Model
from engine.phrase import Phrase
from engine.quantity import MOVEMENTS, parse_quantity, standard_quantities
from engine.solution import Solution
from engine.symbols import quantity_symbol
from engine.tape.functions import as_float

MAX_MEMBERS = 150
AGREEMENT = 1e-7

METHODS: dict[str, tuple[type[Method], Phrase]] = {
    "bars": (BarMethod, Phrase("Equilibrium, bar equations and compatibility")),
    "force": (ForceMethod, Phrase("Force method")),
    "slope-deflection": (SlopeDeflection, Phrase("Slope-deflection method")),
    "stiffness": (StiffnessMethod, Phrase("Direct stiffness method")),
    "symmetry": (SymmetryMethod, Phrase("Using symmetry")),
    "flexibility": (FlexibilityMethod, Phrase("Force method, with the inverse of its matrix")),
    "stiffness-full": (FullElementMethod, Phrase("Direct stiffness method, with full elements")),
}
# The load case of those loads that have none, while the cases are worked one by one.
OTHER_LOADS = ""


class Wanted(NamedTuple):
    case: str | None
    name: str


@dataclass
class Derivation:
    method: str
    title: Phrase
    work: Work
    results: dict[Wanted, Term] = field(default_factory=dict)
    states: dict[str | None, list[State]] = field(default_factory=dict)  # that add up to each case


def start(model: Model, keep_exact: bool, names_members: bool = True) -> tuple[Work, Model]:
    """The first steps of every derivation, and the model in their terms."""
    if len(model.members) > MAX_MEMBERS:
        raise LimitError(f"a worked solution is made for up to {MAX_MEMBERS} members.")
    work = Work(model.arithmetic if keep_exact else FLOATS)
    work.heading(Phrase("Members"))
    model = in_terms(model, keep_exact)
    return work, with_named_members(work, model) if names_members else model


def derive(
    model: Model,
    method: str,
    cases: Sequence[str | None],
    wanted: Sequence[Wanted],
    options: Options,
    keep_exact: bool = False,
) -> Derivation:
    """The case None is all loads together. The structure must be stable."""
    if method not in METHODS:
        raise no_such("method", method, METHODS)
    work, model = start(model, keep_exact)
    kind, title = METHODS[method]
    solver, derivation = kind(work, model, options), Derivation(method, title, work)
    if method == "force" and isinstance(solver, ForceMethod) and not solver.redundants:
        derivation.title = Phrase("Equilibrium")
    groups = list(dict.fromkeys(load.case or OTHER_LOADS for load in model.loads))
    adds_up = None in cases and len(groups) > 1 and (len(cases) > 1 or method == "slope-deflection")
    named = [case for case in cases if case is not None]
    for case in dict.fromkeys(groups + named) if adds_up else cases:
        work.case = case
        loads = [load for load in model.loads if case in (None, load.case or OTHER_LOADS)]
        names = [w.name for w in wanted if w.case == case or (adds_up and w.case is None)]
        derivation.states[case] = [solver.solve(loads)]
        _collect(derivation, derivation.states[case][0], names)
    if adds_up:
        derivation.states[None] = [derivation.states[group][0] for group in groups]
        _add_up(derivation, model, groups, [w.name for w in wanted if w.case is None])
    return derivation


def _collect(derivation: Derivation, state: State, names: list[str]) -> None:
    work, answers = derivation.work, Answers(state)
    reactions = [f"{kind}:{node}" for node in state.model.supports for kind in ("Rx", "Ry", "Rm")]
    work.heading(Phrase("Results"))
    for name in standard_quantities(state.model):
        quantity = parse_quantity(name)
        way = {"u": "x", "v": "y"}.get(quantity.kind, quantity.kind)
        is_turned = (
            name in reactions and state.model.supports[quantity.target].angle and way != "Rm"
        )
        if is_turned and name not in names:
            derivation.results[Wanted(work.case, name)] = answers.step(quantity)
        elif quantity.kind not in MOVEMENTS or (quantity.target, way) in state.movements:
            derivation.results[Wanted(work.case, name)] = answers.formula(quantity)[0]
    for name in dict.fromkeys(names):
        derivation.results[Wanted(work.case, name)] = answers.step(parse_quantity(name))
    _check_equilibrium(state)


def _check_equilibrium(state: State) -> None:
    work, model = state.work, state.model
    work.heading(Phrase("Check of equilibrium"))
    actions = state.bodies.outer_actions(model.nodes, model.members.values())
    pivot = next(
        (node for node in model.nodes if node not in model.supports), next(iter(model.nodes))
    )
    label = Phrase("Moments on {part} about {node}", part=Phrase("the whole structure"), node=pivot)
    sums = (
        (
            "Σ F_x",
            FORCE,
            equation(Phrase("All horizontal forces"), [(a.force, a.x) for a in actions]),
        ),
        (
            "Σ F_y",
            FORCE,
            equation(Phrase("All vertical forces"), [(a.force, a.y) for a in actions]),
        ),
        (f"Σ M_{pivot}", MOMENT, moments(label, actions, model.nodes[pivot])),
    )
    for symbol, dimension, each in sums:
        shares = [factor * state[force] for force, factor in each.factors.items()]
        work.step(symbol, total([*shares, each.constant]), dimension, each.label)


def _add_up(derivation: Derivation, model: Model, groups: list[str], names: list[str]) -> None:
    work, results = derivation.work, derivation.results
    work.case = None
    work.add(Heading(Phrase("All load cases together")))
    for name in [wanted.name for wanted in results if wanted.case == groups[0]]:
        quantity = parse_quantity(name)
        if quantity.extreme and name in names:
            raise UnsupportedError(
                "an extreme of several load cases together is not worked by hand."
            )
        parts = [results.get(Wanted(group, name)) for group in groups]
        if quantity.extreme or any(part is None for part in parts):
            continue
        results[Wanted(None, name)] = sum_ = total(part for part in parts if part is not None)
        if name in names or (quantity.kind[0] == "R" and sum_):
            symbol, size = quantity_symbol(quantity, model), OF_QUANTITY[quantity.kind]
            results[Wanted(None, name)] = work.step(
                symbol, sum_, size, Phrase("Superposition"), True
            )


def check_against(derivation: Derivation, case: str | None, solution: Solution) -> set[str]:
    """Raises if a result differs from the engine's. Returns the names left open."""
    own = {w.name: as_float(term) for w, term in derivation.results.items() if w.case == case}
    theirs = {name: solution.value(name) for name in own}
    extent = solution.model.extent()
    sizes: list[list[float]] = [[], []]  # of forces, and of movements
    gaps: list[dict[str, float]] = [{}, {}]
    for name, value in theirs.items():
        if value is not None:
            is_movement, power = _measure(name)
            scale = extent**power if power else 1.0
            sizes[is_movement].append(value * scale)
            gaps[is_movement][name] = (own[name] - value) * scale
    allowed = [AGREEMENT * greatest_size(each) for each in sizes]
    if any(
        greatest_size([*each.values()]) > most for each, most in zip(gaps, allowed, strict=True)
    ):
        floors = _noise_floors(derivation, extent)
        for name, value in theirs.items():
            kind = _measure(name)[0]
            if abs(gaps[kind].get(name, 0.0)) > allowed[kind] + floors[kind]:
                raise UnsupportedError(
                    f"worked by hand, {name} is {own[name]:.6g} and not {value:.6g}, so the "
                    "working is withheld. Very unequal stiffnesses can cause this."
                )
    return {name for name, value in theirs.items() if value is None}


@lru_cache(maxsize=4096)
def _measure(name: str) -> tuple[bool, float]:
    """Whether it is a movement, and the power of the extent that makes it a length or a force."""
    quantity = parse_quantity(name)
    dimension = LENGTH if quantity.wants_place else OF_QUANTITY[quantity.kind]
    return not dimension.force, 1 - dimension.force - dimension.length


def _noise_floors(derivation: Derivation, extent: float) -> list[float]:
    """Where every result is zero, the steps on the way tell what counts as rounding."""
    amounts: list[list[float]] = [[], []]
    for step in derivation.work.steps.values():
        if step.dimension in (FORCE, MOMENT, LENGTH) and not step.symbol.startswith(("EA", "l_")):
            amount = as_float(step.result) / extent ** int(step.dimension == MOMENT)
            amounts[step.dimension == LENGTH].append(amount)
    return [1e-13 * greatest_size(each) for each in amounts]
