"""Solve the assembled equations in exact numbers."""

from collections.abc import Iterator

from engine.assembly import Forces, System
from engine.errors import InvalidError
from engine.exact.budget import too_large
from engine.exact.elimination import RIGHT, Row, eliminate
from engine.exact.number import Exact

MAX_UNKNOWNS = 700


def solve_exactly(system: System) -> Forces:
    """The structure must be known to be stable."""
    count, zero = len(system.links), system.model.arithmetic.zero
    if count + len(system.dofs) > MAX_UNKNOWNS:
        raise too_large()
    solved = eliminate(list(_equations(system)), count + len(system.dofs), zero)
    if not solved.is_consistent:
        raise InvalidError(
            "the rigid parts fit together only for the symbols' present values, so there is no "
            "formula. Give a member a finite stiffness."
        )
    forces, states = solved.values[:count], [state[:count] for state in solved.free]
    if states:
        limit = eliminate(list(_rigid_limit(system, forces, states)), len(states), zero)
        forces = _combined(forces, limit.values, states)
        states = [_combined([zero] * count, amounts, states) for amounts in limit.free]
    return Forces(solved.values[count:], forces, states)


def _equations(system: System) -> Iterator[Row]:
    count, zero = len(system.links), system.model.arithmetic.zero
    equilibrium: list[Row] = [{RIGHT: load} for load in system.loads]
    for number, link in enumerate(system.links):
        movement = {count + dof: value for dof, value in link.row.items()}
        yield {**movement, number: zero - link.flexibility, RIGHT: system.deformations[number]}
        for dof, value in link.row.items():
            equilibrium[dof][number] = value
    yield from equilibrium


def _rigid_limit(system: System, forces: list[Exact], states: list[list[Exact]]) -> Iterator[Row]:
    """No rigid self-stress state does work on the elongations that EA = 1 would give."""
    total, links = system.model.arithmetic.total, system.links
    for state in states:
        stretch = {n: x * links[n].limit_flexibility for n, x in enumerate(state) if x}
        row = {
            column: total([value * other[n] for n, value in stretch.items()])
            for column, other in enumerate(states)
        }
        work = [x * forces[n] + state[n] * system.limit_deformations[n] for n, x in stretch.items()]
        yield {**row, RIGHT: -total(work)}


def _combined(base: list[Exact], amounts: list[Exact], states: list[list[Exact]]) -> list[Exact]:
    for amount, state in zip(amounts, states, strict=True):
        base = [value + amount * share for value, share in zip(base, state, strict=True)]
    return base
