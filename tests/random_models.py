"""Seeded random structures that combine every feature of the model format."""

import math
import random
from functools import cache

from engine.errors import LoadcaseError
from tests.support import CLAMP, PIN, ROLLER, line_load, nodal_load, point_load, quantities

GRID = [(x, y) for x in (0, 1.5, 4, 6, 8) for y in (0, 2, 3, 5)]
SUPPORTS = [
    PIN,
    CLAMP,
    CLAMP,
    ROLLER,
    {"fix": ["x", "phi"]},
    {"fix": ["y"], "angle": 30},
    {"fix": ["x"], "springs": {"y": 4000}, "angle": -60},
    {"fix": ["x", "y"], "springs": {"phi": 5000}},
    {"springs": {"x": 9000, "y": 3000}},
]


def length(model, member):
    return math.dist(*(model["nodes"][node] for node in model["members"][member]["nodes"]))


def _member(rng, nodes):
    member = {"nodes": list(nodes), "EA": rng.choice([2e5, 8e5, 8e5, "rigid"]), "alpha_T": 1.2e-5}
    if rng.random() < 0.25:
        return {**member, "type": "bar"}
    member |= {"type": "beam", "EI": rng.choice([6e3, 1.5e4, 4.2e4] * 3 + ["rigid"]), "depth": 0.3}
    for end in ("release_start", "release_end"):
        if rng.random() < 0.2:
            member[end] = list(rng.choice(["M", "M", "M", "V", "N", "MV", "MN"]))
    return member


def _member_loads(rng, name, member, size):
    def value():
        return rng.randint(-20, 20)

    loads = [
        {"type": "temperature", "member": name, "dT": value()},
        {"type": "misfit", "member": name, "dL": value() / 1e4},
    ]
    if member["type"] == "beam":
        direction = rng.choice(["x", "y", "local_x", "local_y"])
        part = {"from": 0.2 * size, "to": 0.85 * size}
        at = rng.choice([0, 0.3, 0.6, 1]) * size
        loads += [
            {"type": "temperature", "member": name, "dT_diff": value()},
            line_load(value(), name, direction, projected=direction in "xy"),
            line_load([value(), value()], name, direction, **part),
            point_load(at, name, Fx=value(), Fy=value(), M=value()),
        ]
    return [load for load in loads if rng.random() < 0.35]


def _draw(rng):
    names = "ABCDEF"[: rng.randint(3, 6)]
    model = {"nodes": dict(zip(names, map(list, rng.sample(GRID, len(names))), strict=True))}
    pairs = [(rng.choice(names[:i]), names[i]) for i in range(1, len(names))]
    pairs += [rng.sample(names, 2) for _ in range(rng.randint(0, 3))]
    model["members"] = {a + b: _member(rng, (a, b)) for a, b in pairs}
    if rng.random() < 0.25:
        model["bodies"] = {"plate": rng.sample(names, rng.randint(2, 3))}
    model["supports"] = {n: rng.choice(SUPPORTS) for n in rng.sample(names, rng.randint(2, 3))}
    model["loads"] = [nodal_load(rng.choice(names), Fx=10, Fy=-15)]
    for name, member in model["members"].items():
        model["loads"] += _member_loads(rng, name, member, length(model, name))
    for node, support in model["supports"].items():
        if rng.random() < 0.25:
            direction = rng.choice([*support.get("fix", ()), *support.get("springs", ())])
            model["loads"].append({"type": "settlement", "node": node, direction: 0.003})
    return model


@cache
def random_model(seed):
    """A stable structure in which no force is open. Do not change what this returns."""
    rng = random.Random(seed)
    while True:
        model = _draw(rng)
        try:
            if None not in quantities(model).values():
                return model
        except LoadcaseError:
            continue
