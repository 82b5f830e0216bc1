"""Random frames, solved here and by Pynite, an independent finite element program."""

import random

import pytest
from Pynite import FEModel3D

from tests.random_models import length
from tests.support import CLAMP, PIN, beam, line_load, nodal_load, point_load, solved


def random_frame(seed):
    """Two bays with leaning columns and sloping beams."""
    rng = random.Random(seed)
    nodes = {name: [5 * i, 0] for i, name in enumerate("ABC")}
    nodes |= {n: [5 * i + rng.uniform(-1, 1), rng.uniform(3, 5)] for i, n in enumerate("DEF")}
    members = {
        name: beam(name, EA=rng.uniform(2e5, 9e5), EI=rng.uniform(5e3, 4e4))
        for name in ("AD", "BE", "CF", "DE", "EF")
    }
    members[rng.choice(list(members))]["release_end"] = ["M"]
    springs = {"fix": ["x"], "springs": {"y": 4000, "phi": 3000}}
    model = {"nodes": nodes, "members": members, "supports": {"A": CLAMP, "B": PIN, "C": springs}}
    model["loads"] = [nodal_load("D", Fx=12, Fy=-7, M=5)]
    model["loads"].append({"type": "settlement", "node": "B", "y": -0.004})
    for name in members:
        size = length(model, name)
        part = {"from": rng.uniform(0, 0.4) * size, "to": rng.uniform(0.6, 1) * size}
        q = [rng.uniform(-20, 20), rng.uniform(-20, 20)]
        model["loads"].append(line_load(q, name, rng.choice("xy"), **part))
        model["loads"].append(point_load(rng.uniform(0.1, 0.9) * size, name, Fx=3, Fy=-25, M=9))
    return model


def pynite_solution(model):
    frame = FEModel3D()
    frame.add_material("unit", 1, 1, 0.3, 0)
    for name, (x, y) in model["nodes"].items():
        support = model["supports"].get(name, {})
        fix = support.get("fix", [])
        frame.add_node(name, x, y, 0)
        frame.def_support(name, "x" in fix, "y" in fix, True, True, True, "phi" in fix)
        for direction, stiffness in support.get("springs", {}).items():
            frame.def_support_spring(name, {"y": "DY", "phi": "RZ"}[direction], stiffness)
    for name, member in model["members"].items():
        frame.add_section(name, member["EA"], member["EI"], member["EI"], 1)
        frame.add_member(name, *member["nodes"], "unit", name)
        frame.def_releases(name, Rzj="release_end" in member)
    for load in model["loads"]:
        parts = [(way, load.get(key)) for key, way in (("Fx", "FX"), ("Fy", "FY"), ("M", "MZ"))]
        if load["type"] == "settlement":
            frame.def_node_disp(load["node"], "DY", load["y"])
        elif load["type"] == "distributed":
            way = "F" + load["direction"].upper()
            frame.add_member_dist_load(load["member"], way, *load["q"], load["from"], load["to"])
        elif load["type"] == "nodal":
            for way, size in parts:
                frame.add_node_load(load["node"], way, size)
        else:
            for way, size in parts:
                frame.add_member_pt_load(load["member"], way, size, load["at"])
    frame.analyze_linear()
    return frame


@pytest.mark.parametrize("seed", range(25))
def test_frame_agrees_with_pynite(seed):
    model = random_frame(seed)
    ours, theirs = solved(model), pynite_solution(model)
    for name, node in theirs.nodes.items():
        expected = {"u": node.DX, "v": node.DY, "phi": node.RZ}
        if name in model["supports"]:
            expected |= {"Rx": node.RxnFX, "Ry": node.RxnFY, "Rm": node.RxnMZ}
        for kind, value in expected.items():
            found = ours.value(f"{kind}:{name}")
            assert found == pytest.approx(value["Combo 1"], rel=1e-7, abs=1e-11), (kind, name)
    for name, member in theirs.members.items():
        x = 0.37 * member.L()
        # Pynite counts compression as positive, and turns a member's z to keep its y upward.
        sign = -member.T()[2, 2]
        assert ours.value(f"N:{name}@0.37") == pytest.approx(-member.axial(x), rel=1e-7)
        assert ours.value(f"M:{name}@0.37") == pytest.approx(
            sign * member.moment("Mz", x), rel=1e-7
        )
