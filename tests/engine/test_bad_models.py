from copy import deepcopy

import pytest

from engine.errors import InvalidError, LimitError, LoadcaseError
from tests.support import MIXED, PIN, ROLLER, bar, line_load, point_load, quantities, solved, span


def simple(*loads, **keys):
    return span(PIN, ROLLER, *loads, **keys)


def heat(**keys):
    return {"type": "temperature", "member": "AB", **keys}


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ({**simple(), "suports": {}}, 'suports: unknown key. Did you mean "supports"?'),
        (simple(Ei=3), 'members.AB.Ei: unknown key. Did you mean "EI"?'),
        (simple(point_load(1, Fz=1)), "loads[1].Fz: unknown key."),
        (simple({"type": "wind"}), "loads[1].type: must be one of 'nodal',"),
        (simple({"type": "point", "member": "AB"}), "loads[1].at: this key is missing."),
        (
            {**simple(), "members": {"AB": bar("AF")}},
            'members.AB.nodes: there is no node "F". The nodes are A and B.',
        ),
        (simple(length=0), "members.AB.nodes: the member has zero length"),
        (simple(EI=-5), "members.AB.EI: must be positive, but is negative (-5)."),
        (simple(EA=0), "members.AB.EA: must be positive, but is zero"),
        (simple(EA=True), "members.AB.EA: must be a number"),
        (simple(EA=float("nan")), "members.AB.EA: must be a finite number."),
        (simple(EA="E*A"), 'members.AB.EA: there is no symbol "E".'),
        (simple(EA="1/(2-2)"), "members.AB.EA: 1/(2 - 2) divides by zero."),
        (simple(EA="9^9^9^9"), "members.AB.EA: 9**(9**(9**9)) is too large."),
        (simple(EA="__import__('os')"), "members.AB.EA: cannot read"),
        (simple(EI=None), "members.AB.EI: this key is missing."),
        (simple(release_end=["T"]), "members.AB.release_end[1]: must be 'M', 'V' or 'N'"),
        (span(PIN, {"springs": {"y": -1}}), "supports.B.springs.y: must be positive"),
        (span(PIN, {"springs": {"z": 1}}), "supports.B.springs.z: must be 'x', 'y' or 'phi'"),
        (simple(point_load(7, Fy=1)), "loads[1].at: 7 is off the member: AB runs from 0 to 6."),
        (simple(line_load(1, to=6.5)), "loads[1].to: 6.5 is off the member"),
        (simple(line_load(1, to=2, **{"from": 3})), "loads[1].from: the load has no length"),
        (simple(line_load([1, 2, 3])), "loads[1].q: must be a list of two"),
        (simple(line_load(1), type="bar"), "loads[1].member: a bar carries only forces along"),
        (simple(heat(dT=1)), "loads[1].member: a temperature load needs members.AB.alpha_T."),
        (simple(heat(dT_diff=1), alpha_T=1e-5), "loads[1].dT_diff: a gradient needs members.AB"),
        (
            simple({"type": "settlement", "node": "B", "x": 1}),
            "loads[1].x: the support at B leaves",
        ),
        ([], "must be a table"),
    ],
)
def test_message_gives_key_and_cause(model, message):
    with pytest.raises(InvalidError) as failure:
        solved(model)
    assert str(failure.value).startswith(message)


def test_too_many_members_are_refused_before_they_are_read():
    with pytest.raises(LimitError, match="501 members; the limit is 500"):
        solved({"nodes": {}, "members": dict.fromkeys(map(str, range(501)))})


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("v:Z", 'no node "Z"'),
        ("M:XY@0", 'no member "XY"'),
        ("M:AB", "Say where"),
        ("M:AB@1.5", "from 0 to 1"),
        ("Q:AB", "is no quantity"),
        ("sigma:AB", "needs members.AB.area"),
    ],
)
def test_wrong_quantity(name, message):
    with pytest.raises(InvalidError, match=message):
        solved(simple(line_load(-1))).value(name)


def test_unknown_load_case_lists_the_cases():
    with pytest.raises(InvalidError, match="The only load case is dead"):
        solved(simple(line_load(-1, case="dead")), "live")


def damaged_copies(data):
    """`data` with each value in turn replaced by each kind of nonsense."""
    for key in list(data) if isinstance(data, dict) else range(len(data)):
        replacements = [None, True, "", "x", -1, 0, 1e300, 1e-300, 10**400, [], [[]], {}, {"a": 1}]
        if isinstance(data[key], dict | list):
            replacements += damaged_copies(data[key])
        for replacement in replacements:
            copy = deepcopy(data)
            copy[key] = replacement
            yield copy


def test_no_damage_to_a_model_escapes_as_another_exception():
    refused = 0
    for model in damaged_copies(MIXED[0]["model"]):
        try:
            quantities(model)
        except LoadcaseError:
            refused += 1
    assert refused > 1000
