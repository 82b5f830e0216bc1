"""Laws that hold for every structure, on seeded random ones."""

import math
from copy import deepcopy

import numpy as np
import pytest

from tests.random_models import length, random_model
from tests.support import nodal_load, quantities, solved

pytestmark = pytest.mark.parametrize("seed", range(60))
FORCES = ("R", "N", "V", "M")


def assert_same(found, expected, rel=1e-8):
    for name, value in expected.items():
        floor = 1e-8 if name.startswith(FORCES) else 1e-12
        assert found[name] == pytest.approx(value, rel=rel, abs=floor), name


def nodal_only(values):
    return {name: value for name, value in values.items() if name[0] not in "NVM"}


def axis(model, member):
    start, end = (np.array(model["nodes"][node]) for node in model["members"][member]["nodes"])
    return start, (end - start) / length(model, member)


def applied_forces(model):
    """(point, force, moment) of every load; line loads by Gauss quadrature."""
    for load in model["loads"]:
        force = np.array([load.get("Fx", 0), load.get("Fy", 0)])
        if load["type"] == "nodal":
            yield model["nodes"][load["node"]], force, load.get("M", 0)
        elif load["type"] == "point":
            start, along = axis(model, load["member"])
            yield start + load["at"] * along, force, load["M"]
        elif load["type"] == "distributed":
            start, (c, s) = axis(model, load["member"])
            a, b = load.get("from", 0), load.get("to", length(model, load["member"]))
            ways = {"x": (1, 0), "y": (0, 1), "local_x": (c, s), "local_y": (-s, c)}
            way = np.array(ways[load["direction"]])
            share = abs(c * way[1] - s * way[0]) if load.get("projected") else 1
            for t in 0.5 - 12**-0.5, 0.5 + 12**-0.5:
                q = np.interp(t, [0, 1], np.broadcast_to(load["q"], 2))
                yield start + (a + t * (b - a)) * np.array([c, s]), way * q * share * (b - a) / 2, 0


def test_loads_and_reactions_are_in_equilibrium(seed):
    model = random_model(seed)
    found = quantities(model)
    reactions = [
        (model["nodes"][n], (found[f"Rx:{n}"], found[f"Ry:{n}"]), found[f"Rm:{n}"])
        for n in model["supports"]
    ]
    rows = [
        (fx, fy, x * fy - y * fx + m)
        for (x, y), (fx, fy), m in [*applied_forces(model), *reactions]
    ]
    assert np.sum(rows, axis=0) == pytest.approx([0, 0, 0], abs=1e-7)


def test_maxwell_betti(seed):
    model = random_model(seed)
    keys = {"u": "Fx", "v": "Fy", "phi": "M"}
    movements = [name.split(":") for name in quantities(model) if name.split(":")[0] in keys]
    states = [
        solved({**model, "loads": [nodal_load(node, **{keys[kind]: 1})]})
        for kind, node in movements
    ]
    delta = np.array([[state.value(":".join(name)) for name in movements] for state in states])
    assert delta == pytest.approx(delta.T, rel=1e-8, abs=1e-14)


def test_load_cases_superpose(seed):
    model = deepcopy(random_model(seed))
    model["loads"].append(nodal_load("B", Fx=-4))
    for load in model["loads"]:
        load["case"] = "nodal" if load["type"] == "nodal" else "other"
    parts = [quantities(model, case) for case in {load["case"] for load in model["loads"]}]
    assert_same({name: sum(part[name] for part in parts) for name in parts[0]}, quantities(model))


def test_reversing_every_member_changes_only_the_signs_of_the_convention(seed):
    model = random_model(seed)
    turned = deepcopy(model)
    for member in turned["members"].values():
        member["nodes"].reverse()
        start, end = member.get("release_start", []), member.get("release_end", [])
        member |= {"release_start": end, "release_end": start}
    for load in turned["loads"]:
        size = length(model, load["member"]) if "member" in load else 0
        if "at" in load:
            load["at"] = size - load["at"]
        if "dT_diff" in load:
            load["dT_diff"] *= -1
        if "q" in load:
            sign = -1 if load["direction"].startswith("local") else 1
            load["q"] = (sign * np.broadcast_to(load["q"], 2)[::-1]).tolist()
            load["from"], load["to"] = size - load.get("to", size), size - load.get("from", 0)
    expected = {}
    for name, value in quantities(model).items():
        head, _, at = name.partition("@")
        mirrored = f"{head}@{1 - float(at):g}" if at else name
        expected[mirrored] = -value if name.startswith("M") else value
    assert_same(quantities(turned), expected)


def _split_load(load, name, size):
    half = size / 2
    first, second = {**load, "member": name + "1"}, {**load, "member": name + "2"}
    match load["type"]:
        case "point":
            return [first] if load["at"] < half else [{**second, "at": load["at"] - half}]
        case "misfit":
            return [{**part, "dL": load["dL"] / 2} for part in (first, second)]
        case "distributed":
            a, b = load.get("from", 0), load.get("to", size)
            q = np.broadcast_to(load["q"], 2).tolist()
            middle = float(np.interp(half, [a, b], q))
            first |= {"from": a, "to": half, "q": [q[0], middle]}
            second |= {"from": 0, "to": b - half, "q": [middle, q[1]]}
    return [first, second]


def test_splitting_beams_changes_nothing_and_the_new_nodes_lie_on_the_deflection_curves(seed):
    model = random_model(seed)
    whole, split = solved(model), deepcopy(model)
    expected = nodal_only(quantities(model))
    for name, member in model["members"].items():
        if member["type"] == "bar":
            continue
        start, end = member["nodes"]
        split["nodes"][name] = np.mean([model["nodes"][n] for n in (start, end)], axis=0).tolist()
        del split["members"][name]
        split["members"][name + "1"] = {**member, "nodes": [start, name], "release_end": []}
        split["members"][name + "2"] = {**member, "nodes": [name, end], "release_start": []}
        split["loads"] = [
            part
            for load in split["loads"]
            for part in (
                _split_load(load, name, length(model, name))
                if load.get("member") == name
                else [load]
            )
        ]
        expected |= {f"{k}:{name}": whole.value(f"{k}:{name}@0.5") for k in ("u", "v", "phi")}
        expected |= {f"{k}:{name}2@0.5": whole.value(f"{k}:{name}@0.75") for k in "NVM"}
    assert_same(quantities(split), expected)


def test_rotating_the_whole_structure_changes_nothing(seed):
    model = random_model(seed)
    degrees = 37 + 11 * seed
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def turn(x, y):
        return [c * x - s * y, s * x + c * y]

    turned = deepcopy(model)
    turned["nodes"] = {name: turn(*place) for name, place in model["nodes"].items()}
    turned["supports"] = {
        node: {**support, "angle": support.get("angle", 0) + degrees}
        for node, support in model["supports"].items()
    }
    for load in list(turned["loads"]):
        if "Fx" in load:
            load["Fx"], load["Fy"] = turn(load["Fx"], load["Fy"])
        if load.get("direction") in ("x", "y"):
            _, along = axis(model, load["member"])
            is_x = load["direction"] == "x"
            q = np.array(load["q"]) * (abs(along[int(is_x)]) if load.pop("projected", 0) else 1)
            x, y = turn(is_x, not is_x)
            turned["loads"].append({**load, "direction": "y", "q": (q * y).tolist()})
            load |= {"direction": "x", "q": (q * x).tolist()}
    expected = quantities(model)
    for x, y, nodes in ("u", "v", model["nodes"]), ("Rx", "Ry", model["supports"]):
        for names in ((f"{x}:{node}", f"{y}:{node}") for node in nodes):
            expected.update(zip(names, turn(*map(expected.get, names)), strict=True))
    assert_same(quantities(turned), expected)


def test_newtons_and_millimetres_give_the_same_structure(seed):
    model = random_model(seed)
    factors = dict.fromkeys(["EA", "Fx", "Fy", "at", "from", "to", "depth", "dL", "x", "y"], 1e3)
    factors |= {"EI": 1e9, "M": 1e6}
    small = deepcopy(model)
    small["nodes"] = {name: [1e3 * x, 1e3 * y] for name, (x, y) in model["nodes"].items()}
    for table in [*small["members"].values(), *small["loads"]]:
        table |= {k: v * factors[k] for k, v in table.items() if k in factors and v != "rigid"}
    for node, support in model["supports"].items():
        if "phi" in support.get("springs", {}):
            small["supports"][node] = {**support, "springs": {"phi": 5000 * 1e6}}
    units = {"phi": 1, "Rm": 1e6, "M": 1e6}
    found = {k: v / units.get(k.split(":")[0], 1e3) for k, v in quantities(small).items()}
    assert_same(found, quantities(model))


def test_axially_rigid_is_the_limit_of_equal_growing_EA(seed):
    model = random_model(seed)
    stiff = deepcopy(model)
    for member in stiff["members"].values():
        if member["EA"] == "rigid":
            member["EA"] = 1e18
    found, expected = quantities(stiff), quantities(model)
    for name, value in expected.items():
        floor = 1e-4 if name.startswith(FORCES) else 1e-9
        assert found[name] == pytest.approx(value, rel=1e-5, abs=floor), name


def test_extremes_bound_the_curve_and_lie_on_it(seed):
    solution = solved(random_model(seed))
    for name, member in solution.model.members.items():
        for kind in ("N", "V", "M", "v"):
            curve = solution.curve(kind, name)
            samples = [curve.at(member.length * i / 40) for i in range(1, 40)]
            for sign, which in (1, "max"), (-1, "min"):
                value = solution.value(f"{kind}:{name}@{which}")
                x = solution.value(f"x:{kind}:{name}@{which}")
                assert sign * value >= max(sign * s for s in samples) - 1e-9 * abs(value) - 1e-13
                assert value in (curve.at(x), curve.at(x, after=False))
