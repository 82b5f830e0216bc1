import pytest

from engine.errors import LimitError, LoadcaseError, MechanismError
from generator.library import find_template
from tests.support import CLAMP, ROLLER, point_load
from tests.templates import cantilever, drawn

HEAT = {"type": "temperature", "member": "AB", "dT": 30}
FAULTS = {
    'titel: unknown key. Did you mean "title"?': {"titel": "x"},
    "title: this key is missing": {"title": None},
    "title.fr: unknown key": {"title": {"fr": "Console"}},
    'statement.en: cannot read "2F"': {"statement": "$2F$"},
    'statement.en: there is no hidden parameter "bar"': {"statement": "Bar {bar}"},
    "format: this Loadcase reads format 1, not 2": {"format": 2},
    "parameters.L.unit: 'feet' is no known unit": {"parameters__L__unit": "feet"},
    "parameters.L.step: this key is missing": {"parameters__L__step": None},
    "parameters.L.step: must be greater than 0": {"parameters__L__step": 0},
    "parameters.L.range: the least value must come first": {"parameters__L__range": [4, 2]},
    "parameters.L: needs exactly one of": {"parameters__L__choices": [1]},
    "parameters.EI.choices: needs one or more": {"parameters__EI__choices": []},
    'parameters.L.value: there is no earlier parameter "F"': {"parameters__L": {"value": "F"}},
    'conditions[1]: there is no parameter "l"': {"conditions": ["l > 2"]},
    'model.supports.B.when: there is no choice "proped"': {
        "parameters__end": {"choices": ["free", "propped"]},
        "model__supports__B": {"when": "end == 'proped'", **ROLLER},
    },
    "methods: this method is for bars": {
        "methods": ["bars"],
        "symbolic": True,
        "questions__0__unit": None,
    },
    "conditions[1]: L + 1 is no condition": {"conditions": ["L + 1"]},
    'conditions[2]: no draw meets the conditions: "L > 9"': {"conditions": ["F > 0", "L > 9"]},
    'model.members.AB.nodes: there is no node "F". The nodes are A and B.': {
        "model__members__AB__nodes": ["A", "F"]
    },
    "model.members.AB.nodes: the member has zero length": {"model__nodes__B": [0, 0]},
    "model.members.AB.EI: must be positive": {"model__members__AB__EI": "-EI"},
    'model.members.AB.EI: there is no symbol "EJ"': {"model__members__AB__EI": "EJ"},
    "model.loads[2].at: 9 is off the member": {
        "model__loads": [point_load(1, when="L < 0"), point_load(9, Fy=1)]
    },
    "model.members.AB: this member is rigid and cannot expand": {
        "model__supports__B": CLAMP,
        "model__members__AB__alpha_T": 1e-5,
        "model__loads": [HEAT],
    },
    'questions[1].ask: there is no node "C"': {"questions__0__ask": "v:C"},
    'questions[1].ask: "deflection" is no quantity': {"questions__0__ask": "deflection"},
    'questions[1].unit: v:B has a unit such as "mm", not "kN"': {"questions__0__unit": "kN"},
    'questions[1].case: there is no load case "wind"': {"questions__0__case": "wind"},
    "questions[2].ask: there is no support at B": {
        "questions": [{"id": "n", "ask": "step:n"}, {"id": "R", "ask": "Rx:B"}]
    },
    "questions[1].points: must be greater than or equal to 0": {"questions__0__points": -1},
    'questions[2].id: an earlier question has the id "a"': {
        "questions": [{"id": "a", "ask": "v:B"}] * 2
    },
    "questions[1].ask: V:AB@0.5 jumps": {
        "model__loads": [point_load("L/2", Fy="-F")],
        "questions": [{"id": "V", "ask": "V:AB@0.5"}],
    },
    "questions[1].ask: the model leaves Rm:A open": {
        "model__supports__B": CLAMP,
        "model__members__AB__EI": "rigid",
        "questions": [{"id": "M", "ask": "Rm:A"}],
    },
    "questions[1]: this number depends on values": {
        "symbolic": True,
        "questions__0__kind": "number",
    },
}


@pytest.mark.parametrize("message", FAULTS)
def test_the_message_names_file_key_and_cause(message):
    with pytest.raises(LoadcaseError) as caught:
        drawn(cantilever(**FAULTS[message]))
    assert str(caught.value).startswith(f"test.toml: {message}")


def test_a_mechanism_keeps_its_kind():
    with pytest.raises(MechanismError, match="can move in x"):
        drawn(cantilever(model__supports={"A": ROLLER, "B": ROLLER}))


def test_too_many_members_are_refused_before_they_are_read():
    with pytest.raises(LimitError, match="the limit is 500"):
        drawn(cantilever(model__members={f"m{n}": "nonsense" for n in range(501)}))


def paths(data, path=()):
    entries = data.items() if isinstance(data, dict) else enumerate(data)
    for key, value in entries:
        yield (*path, str(key))
        if isinstance(value, dict | list):
            yield from paths(value, (*path, str(key)))


@pytest.mark.parametrize(
    "junk", [None, True, -1, 1e308, float("nan"), "", "{x}", [], [[1]], {"a": {}}]
)
def test_junk_in_any_place_gives_a_variant_or_a_message(junk):
    refused = 0
    for path in paths(cantilever()):
        try:
            drawn(cantilever(**{"__".join(path): junk}))
        except LoadcaseError as error:
            refused += str(error).startswith("test.toml: ")
    assert refused > 30


def test_a_formula_too_long_to_type_is_not_asked():
    data = {
        **find_template("spring-frame").data,
        "questions": [{"id": "v", "ask": "v:E", "kind": "formula"}],
    }
    with pytest.raises(LimitError, match="too long to ask"):
        drawn(data)


@pytest.mark.parametrize(
    ("settings", "cause"), [({"F": "20 kN"}, "no number"), ({"heated": "XY"}, "no choice")]
)
def test_a_parameter_is_set_only_to_a_value_of_its_kind(settings, cause):
    with pytest.raises(LoadcaseError, match=cause):
        find_template("heated-truss", settings)
