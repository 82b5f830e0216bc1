"""Seeded random structures that combine every feature of the model format."""

import math
import random
from functools import cache
from itertools import pairwise

from engine.errors import LoadcaseError
from tests.support import CLAMP, PIN, ROLLER, beam, line_load, nodal_load, point_load, quantities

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


def _first_stable(rng, draw):
    while True:
        model = draw(rng)
        try:
            quantities(model)
        except LoadcaseError:
            continue
        return model


def _draw_rigid_frame(rng):
    model = _draw(rng)
    for member in model["members"].values():
        member["EA"] = "rigid"
    return model


def _draw_truss(rng):
    model = _draw(rng)
    names = list(model["nodes"])
    pairs = [member["nodes"] for member in model["members"].values()]
    pairs += [rng.sample(names, 2) for _ in range(rng.randint(0, 4))]
    model["members"] = {
        a + b: {
            "nodes": [a, b],
            "type": "bar",
            "EA": rng.choice([2e5] * 5 + ["rigid"]),
            "alpha_T": 1e-5,
        }
        for a, b in pairs
    }
    if rng.random() < 0.3:
        model["bodies"] = {name: rng.sample(names, rng.randint(2, 3)) for name in ("left", "right")}
    model["loads"] = [load for load in model["loads"] if "member" not in load]
    for name, member in model["members"].items():
        model["loads"] += _member_loads(rng, name, member, length(model, name))
    if rng.random() < 0.3:
        model["loads"].append(line_load([3, 7], rng.choice(list(model["members"])), "local_x"))
    return model


def _draw_beam(rng):
    xs = sorted(rng.sample(range(16), rng.randint(2, 5)))
    names = "ABCDE"[: len(xs)]
    model = {"nodes": {name: [x, 0] for name, x in zip(names, xs, strict=True)}}
    pairs = [pair if rng.random() < 0.8 else pair[::-1] for pair in pairwise(names)]
    model["members"] = {
        a + b: {**_member(rng, (a, b)), "type": "beam", "EI": 8e3, "EA": "rigid", "depth": 0.3}
        for a, b in pairs
    }
    kinds = [PIN, ROLLER, ROLLER, CLAMP, {"fix": ["phi"]}, {"fix": ["x", "phi"]}, SUPPORTS[-1]]
    model["supports"] = {name: rng.choice(kinds) for name in names if rng.random() < 0.75}
    model["loads"] = [nodal_load(rng.choice(names), Fy=-15, M=7)]
    for name, member in model["members"].items():
        model["loads"] += _member_loads(rng, name, member, length(model, name))
    return model


def _draw_symmetric(rng):
    """A random left half, its mirror image, and loads anywhere."""
    left = dict(
        zip("ABC", rng.sample([(x, y) for x in (-5, -2) for y in (0, 3, 4)], 3), strict=True)
    )
    nodes = {**left, **{name.lower(): (-x, y) for name, (x, y) in left.items()}}
    pairs = [("A", "B"), ("B", "C")]
    if rng.random() < 0.5:
        nodes |= {"M": (0, 5), "N": (0, 1)}
        pairs += [("C", "M"), ("M", "N")]
    members, image = {}, {name: name.lower() if name in left else name for name in nodes}
    for a, b in pairs:
        member = members[a + b] = _member(rng, (a, b))
        twin = {**member, "nodes": [image[a], image[b]]}
        if rng.random() < 0.5:
            releases = member.get("release_start", []), member.get("release_end", [])
            twin |= {
                "nodes": twin["nodes"][::-1],
                "release_end": releases[0],
                "release_start": releases[1],
            }
        members.setdefault(image[a] + image[b], twin)
    if "M" not in nodes:
        members["Cc"] = {**beam("Cc", alpha_T=1e-5, depth=0.3), "EA": rng.choice([1e5, "rigid"])}
    supports = {"N": rng.choice([PIN, CLAMP, SUPPORTS[-1]])} if "M" in nodes else {}
    for name in rng.sample("ABC", rng.randint(1, 2)):
        supports[name] = support = rng.choice(SUPPORTS)
        supports[name.lower()] = {**support, "angle": -support.get("angle", 0)}
    model = {"nodes": nodes, "members": members, "supports": supports}
    model["loads"] = [nodal_load(rng.choice(list(nodes)), Fx=10, Fy=-15)]
    for name, member in members.items():
        model["loads"] += _member_loads(rng, name, member, length(model, name))
    node = rng.choice(list(supports))
    way = rng.choice([*supports[node].get("fix", ()), *supports[node].get("springs", ())])
    model["loads"].append({"type": "settlement", "node": node, way: 0.002})
    return model


KINDS = {
    "any": _draw,
    "rigid frame": _draw_rigid_frame,
    "truss": _draw_truss,
    "beam": _draw_beam,
    "symmetric": _draw_symmetric,
}


@cache
def random_of_kind(kind, seed):
    """A stable structure; some of its forces may be open."""
    return _first_stable(random.Random(seed), KINDS[kind])
