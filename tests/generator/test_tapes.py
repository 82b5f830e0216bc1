"""Whatever was generated before, and by whichever way, a seed gives the same variant."""

import random
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

from engine.errors import LoadcaseError
from generator import batch
from generator.batch import json_lines
from generator.generate import MAX_SEED, Rejections, generate
from generator.library import find_template
from generator.outcome import Draw
from generator.template.template import make_template
from tests.support import PIN, ROLLER, ROOT
from tests.templates import LIBRARY, cantilever

PORTAL_FRAME = str(ROOT / "benchmarks" / "templates" / "portal-frame.toml")
RECORDED = [name for name in LIBRARY if not name.startswith("random-")] + [PORTAL_FRAME]


def few_structures(name):
    """A fresh copy, whose draws meet again and again in one structure or its mirror image."""
    parameters = find_template(name).spec.parameters
    hidden = {n: p.choices for n, p in parameters.items() if p.choices and not p.is_given}
    for attempt in range(20):
        rng = random.Random(attempt)
        template = find_template(name).with_fixed({n: rng.choice(c) for n, c in hidden.items()})
        if not one_by_one(template, [0])[0].startswith("failed"):
            return template
    raise AssertionError(name)


def text(line):
    return f"failed: {line.kind}: {line}" if isinstance(line, LoadcaseError) else line


def one_by_one(template, seeds, rejections=None):
    lines = []
    for seed in seeds:
        try:
            lines.append(generate(template, seed, rejections).to_json())
        except LoadcaseError as error:
            lines.append(text(error))
    return lines


def without_tapes(template, seeds, rejections=None):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Draw, "is_worth_a_tape", lambda _: False)
        return one_by_one(template.with_fixed({}), seeds, rejections)


def assert_all_ways_agree(template, seeds):
    plain, played = Rejections(), Rejections()
    expected = without_tapes(template, seeds, plain)
    assert list(map(text, json_lines(template.with_fixed({}), seeds))) == expected
    assert one_by_one(template, seeds[::-1], played) == expected[::-1]
    assert played.unfair == plain.unfair
    assert Counter(map(str, played.faults)) == Counter(map(str, plain.faults))
    return plain


@pytest.mark.parametrize("name", RECORDED, ids=lambda name: name.rpartition("/")[2])
def test_tapes_give_the_librarys_variants(name):
    template = few_structures(name)
    assert_all_ways_agree(template, range(100, 132))
    assert template.budget.replays >= 5


def made(**changes):
    return make_template(cantilever(**changes), "test", "test.toml")


def test_unfair_draws_are_rejected_for_the_same_reasons():
    template = made(
        parameters__M={"unit": "kNm", "range": [0, 60], "step": 0.01},
        parameters__F={"unit": "kN", "range": [0, 150], "step": 10},
        model__loads=[
            {"type": "nodal", "node": "B", "Fy": "-F"},
            {"type": "nodal", "node": "B", "M": "M"},
        ],
        questions=[{"id": "M", "ask": "Rm:A", "magnitude": [0, 300]}],
    )
    assert len(assert_all_ways_agree(template, range(400)).unfair) >= 3


def test_faulty_draws_are_met_in_the_same_way():
    """Some draws put the load off the member, take a negative root, or make a mechanism."""
    template = made(
        parameters__a={"unit": "m", "range": [1, 3], "step": 0.5},
        parameters__angle={"unit": "deg", "choices": [0, 20, 40, 90]},
        model__supports={"A": PIN, "B": {**ROLLER, "angle": "angle"}},
        model__loads=[{"type": "point", "member": "AB", "at": "a", "Fy": "-sqrt(F - 7)"}],
        questions=[{"id": "R", "ask": "Ry:A"}],
    )
    faults = assert_all_ways_agree(template, range(150)).faults
    assert len({fault.key for fault in faults}) >= 3


@pytest.mark.parametrize(
    "changes",
    [
        {"questions": [{"id": "v", "ask": "v:B", "kind": "formula"}]},
        {"questions": [{"id": "v", "ask": "v:B", "per": "F*L^3/EI"}], "symbolic": True},
        {"parameters__b": {"unit": "m", "value": "L/3"}, "model__nodes__B": ["L", "b"]},
        {"parameters__L": {"unit": "m", "value": 3}, "parameters__EI__choices": [20]},
        {"statement": "Marks: 1.000001e-290, 1.999991e-290 and 9182736450918273645."},
        {"conditions": ["F > 19.5 and L > 3.9 and EI > 25000"]},
    ],
)
def test_tapes_serve_other_kinds_of_template(changes):
    assert_all_ways_agree(made(**changes), range(40))


def test_failures_keep_their_places_among_the_lines(monkeypatch):
    monkeypatch.setattr(batch, "SEEDS_AT_ONCE", 20)
    assert_all_ways_agree(made(), range(-3, 50))
    assert_all_ways_agree(made(), range(MAX_SEED - 17, MAX_SEED + 3))
    assert_all_ways_agree(made(questions=[{"id": "v", "ask": "v:Z"}]), range(20))


def test_a_variant_from_a_tape_equals_the_plain_one_and_can_be_worked():
    template = made()
    variants = [generate(template, seed) for seed in range(20)]
    assert template.budget.replays
    assert variants[-1] == generate(made(), 19)
    assert variants[-1].analysis.solution().value("v:B") < 0


def test_threads_share_a_templates_tapes():
    template, seeds = few_structures("three-hinged-frame"), range(80)
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(6) as pool:
            lines = list(pool.map(lambda seed: generate(template, seed).to_json(), seeds))
    finally:
        sys.setswitchinterval(interval)
    assert lines == without_tapes(template, seeds)
