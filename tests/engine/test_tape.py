"""A tape gives the bits that the calculation gives, or it refuses."""

import math
import random
import struct
from fractions import Fraction

import numpy as np
import pytest

from engine import floats
from engine.arithmetic import FLOATS
from engine.build import build_model
from engine.errors import LoadcaseError
from engine.hand.term import Term, total
from engine.quantity import standard_quantities
from engine.schema import read_spec
from engine.solution import solve
from engine.tape import player
from engine.tape.functions import as_float, decisive, recordable
from engine.tape.kernels import twin_of
from engine.tape.lanes import Lanes
from engine.tape.player import Budget, Player
from engine.tape.stencil import Filling
from engine.tape.tape import Miss, record
from tests.support import CLAMP, MIXED, PIN, beam, line_load, nodal_load


def played_both_ways(calculate, rows):
    """Every result that tapes give, one by one and in lanes, must be the plain one."""
    alone, budget = Player(), Budget(plain_runs=player.PLAIN_AT_FIRST)
    expected = [calculate(*row) for row in rows]
    assert [alone.result(calculate, row, budget) for row in rows] == expected
    fillings = Player().results(calculate, rows, Budget())
    assert [filling.parts() for filling in fillings] == expected
    return budget


def grid(count, *choices):
    rng = random.Random(1)
    return [[float(rng.choice(values)) for values in choices] for _ in range(count)]


def test_each_way_through_a_calculation_gets_a_tape():
    def calculate(a, b):
        size = max(a, b) if a else -b
        return size, {"ratio": [1 / size if size != 0 else None, abs(a - b) ** 3, round(a / 2)]}

    budget = played_both_ways(calculate, grid(300, range(-2, 3), range(-2, 3)))
    assert 5 < budget.recordings <= 25
    assert budget.replays + budget.recordings == 300


def test_a_recordable_function_needs_one_tape_and_a_decisive_one_needs_one_for_each_result():
    rows = grid(60, range(5), range(5))
    assert played_both_ways(lambda a, b: (recordable(max)(a, b),), rows).recordings == 1
    larger = decisive(max)
    assert played_both_ways(lambda a, b: (larger(a, b),), rows).recordings == 5


def test_a_long_tape_branches_without_starting_again():
    def calculate(a, b):
        for number in range(400):
            a = a * 1.001 + b / (number + 1)
        return (a * 2 if b > 2 else a / 3 if b > 1 else -a,)

    assert played_both_ways(calculate, grid(80, range(1, 9), (1, 2, 3))).recordings == 3


def test_terms_are_followed_with_their_rounding():
    def calculate(a, b):
        x, y = Term.number(a), Term.number(b)
        result = total([x / 3, y * x**2, Term.whole(2) / 7, -y])
        return as_float(result), result.rough

    played_both_ways(calculate, grid(200, (0.1, 0.7, 1, -1, 2.5), (0.3, 1, 1 - 1e-16, 9)))


@pytest.mark.parametrize("peek", [float, int, str, repr, hash, math.sqrt, "{:g}".format, np.sin])
def test_reading_a_value_unnoticed_ends_the_recording(peek):
    def calculate(a):
        try:
            return (peek(a),)
        except TypeError:
            raise
        except Exception:
            return ("went on",)

    assert record(calculate, [2.0]) is None


def test_a_failure_that_the_calculation_handles_is_not_recorded():
    def calculate(a):
        try:
            return (1 / a,)
        except Exception:
            return (None,)

    assert record(calculate, [0.0]) is None
    tape = record(calculate, [2.0])
    assert tape.play([0.0]) == Miss(tape, 0, None)
    assert Player().results(calculate, [[0.0], *[[4.0]] * 20], Budget())[0] is None


def test_a_product_with_zero_is_dropped_only_while_it_is_finite():
    tape = record(lambda a: (a * 1e300 * 0,), [2.0])
    assert tape.play([3.0]).parts() == (0.0,)
    assert isinstance(tape.play([1e30]), Miss)
    assert not isinstance(Lanes(tape, [[1e30], [3.0]]).play()[0], Filling)


def test_recording_stops_where_it_never_pays():
    own, budget = Player(), Budget()
    pinned = decisive(abs)
    for number in range(500):
        assert own.result(lambda a: (pinned(a),), [number + 0.5], budget) == (number + 0.5,)
    assert budget.recordings < 1.2 * player.ADVANCE


def awkward_floats():
    rng = random.Random(2)
    ties = [(10 * rng.randrange(10**n) + 5) / 10**k for n in (4, 9, 10) for k in range(14)]
    edges = [10.0**n * (1 + step * 2e-16) for n in range(-30, 30) for step in (-2, -1, 0, 1)]
    dyadic = [rng.randrange(10**6) / 2 ** rng.randrange(20) for _ in range(500)]
    wide = [rng.uniform(-1, 1) * 10 ** rng.uniform(-40, 40) for _ in range(2000)]
    return [0.0, 5e-324, 9999.5, 0.99995, *ties, *edges, *dyadic, *wide]


def bits(values):
    return [struct.pack("d", value + 0.0) for value in values]


@pytest.mark.parametrize("digits", [2, 4, 9, 10])
def test_rounding_in_lanes_is_that_of_the_printed_digits(digits):
    values = awkward_floats()
    found = twin_of(floats.rounded)(np.array(values), digits)
    assert bits(found) == bits(float(f"{value:.{digits}g}") for value in values)


@pytest.mark.parametrize(
    "function",
    [
        lambda a, b: FLOATS.total((a, b)),
        lambda a, b: FLOATS.total((a, 0.1, b)),
        lambda a, b: floats.total_by_hand([a, b], 0),
        lambda a, b: floats.total_by_hand([a, 0.3, b], Fraction(1, 3)),
        lambda a, b: floats.plain_sum([1, a, b]),
        lambda a, b: floats.spread([a, 0.0, b]),
        lambda a, b: floats.greatest([a, b]) / floats.greatest_size([a, b, 1e-9]),
        lambda a, b: a * Fraction(1, 3) + b**2,
        floats.hypot,
    ],
)
def test_sums_and_sizes_are_the_same_in_lanes(function):
    factors = -1, -1 - 1e-13, -1 - 5e-12, -1 - 1e-10, 0.3
    rows = [[value, value * factor] for value in awkward_floats()[::9] for factor in factors]
    played_both_ways(lambda a, b: (function(a, b),), rows)


def test_two_terms_add_up_as_more_do():
    for a, b in zip(awkward_floats(), reversed(awkward_floats()), strict=True):
        for pair in (a, b), (a, -a), (a, -a * (1 + 1e-13)):
            assert bits([floats.total_of_two(*pair)]) == bits([floats.total(pair)])


@pytest.mark.parametrize(("EA", "span"), [("1e6*k", "L"), ("rigid", "L"), (1e6, 5), ("rigid", 5)])
@pytest.mark.parametrize("tie", [False, True])
def test_a_frame_is_solved_to_the_same_bits(EA, span, tie):
    """A rigid tie between the supports needs the limit of growing EA, which lanes leave alone."""
    members = {name: beam(name, EA=EA, EI=3e4) for name in ["AB", "BC", "CD", *["AD"] * tie]}
    spec = read_spec(
        {
            "nodes": {"A": [0, 0], "B": [0.3, 4], "C": [span, 3.3], "D": [span, 0]},
            "members": members,
            "supports": {"A": CLAMP, "D": PIN},
            "loads": [line_load("-q", "BC"), nodal_load("B", Fx="7*k")],
        }
    )

    def calculate(L, k, q):
        solution = solve(build_model(spec, values={"L": L, "k": k, "q": q}))
        return tuple(map(solution.value, [*standard_quantities(solution.model), "M:BC@max"]))

    budget = played_both_ways(calculate, grid(60, (4.1, 5, 7), (1.1, 2, 3), range(5, 20)))
    assert budget.replays > 40


@pytest.mark.parametrize("case", [case for case in MIXED if "expect" in case][:60])
def test_shared_factors_give_the_bits_of_a_fresh_solve(case):
    model = build_model(read_spec(case["model"]))
    first = solve(model)
    for load in model.loads:
        alone = model.with_loads([load])
        try:
            fresh = solve(alone)
        except LoadcaseError:
            with pytest.raises(LoadcaseError):
                solve(alone, like=first)
        else:
            shared = solve(alone, like=first)
            assert (shared.factors, shared.result) == (first.factors, fresh.result)
