"""One plane model in Loadcase, anaStruct, Pynite and OpenSeesPy.

A model has bars or beams, fixed supports, nodal forces and uniform loads in y. Each program builds
it, solves it, and reads the nodes' displacements and the supports' forces under Loadcase's names.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import openseespy.opensees as ops
from anastruct import SystemElements
from Pynite import FEModel3D

from engine.build import build_model
from engine.schema import read_spec
from engine.solution import solve

Data = dict[str, Any]
Results = dict[str, float]


class Solver(NamedTuple):
    build: Callable[[Data], Any]
    solve: Callable[[Any], Any]
    read: Callable[[Data, Any], Results]


def loads_of(model: Data, kind: str) -> list[Data]:
    return [load for load in model["loads"] if load["type"] == kind]


def is_truss(model: Data) -> bool:
    return all(member["type"] == "bar" for member in model["members"].values())


def results(model: Data, movement: Callable[[str], Any], force: Callable[[str], Any]) -> Results:
    found = {}
    for node in model["nodes"]:
        found[f"u:{node}"], found[f"v:{node}"] = movement(node)
    for node in model["supports"]:
        found[f"Rx:{node}"], found[f"Ry:{node}"] = force(node)
    return found


def read_loadcase(model: Data, solution: Any) -> Results:
    return results(
        model,
        lambda node: (solution.value(f"u:{node}"), solution.value(f"v:{node}")),
        lambda node: (solution.value(f"Rx:{node}"), solution.value(f"Ry:{node}")),
    )


def build_anastruct(model: Data) -> Any:
    system, elements = SystemElements(invert_y_loads=False), {}
    for name, member in model["members"].items():
        places = [model["nodes"][node] for node in member["nodes"]]
        if member["type"] == "bar":
            elements[name] = system.add_truss_element(places, EA=member["EA"])
        else:
            elements[name] = system.add_element(places, EA=member["EA"], EI=member["EI"])
    nodes = {name: system.find_node_id(place) for name, place in model["nodes"].items()}
    for node, support in model["supports"].items():
        fix = system.add_support_fixed if "phi" in support["fix"] else system.add_support_hinged
        fix(nodes[node])
    for load in loads_of(model, "nodal"):
        system.point_load(nodes[load["node"]], Fx=load.get("Fx", 0), Fy=-load.get("Fy", 0))
    for load in loads_of(model, "distributed"):
        system.q_load(-load["q"], elements[load["member"]], direction="y")
    return system, nodes


def solve_anastruct(built: Any, naked: bool = False) -> Any:
    built[0].solve(naked=naked)
    return built


def read_anastruct(model: Data, built: Any) -> Results:
    system, nodes = built

    def movement(node: str) -> tuple[float, float]:
        found = system.get_node_displacements(nodes[node])
        return found["ux"], found["uy"]

    def force(node: str) -> tuple[float, float]:
        found = system.reaction_forces[nodes[node]]
        return found.Fx, -found.Fy

    return results(model, movement, force)


def build_pynite(model: Data) -> Any:
    frame, has_no_turns = FEModel3D(), is_truss(model)
    frame.add_material("unit", 1, 1, 0.3, 0)
    for name, (x, y) in model["nodes"].items():
        fix = model["supports"].get(name, {}).get("fix", [])
        frame.add_node(name, x, y, 0)
        frame.def_support(name, "x" in fix, "y" in fix, *[True] * 3, has_no_turns or "phi" in fix)
    for name, member in model["members"].items():
        frame.add_section(name, member["EA"], member.get("EI", 1), member.get("EI", 1), 1)
        frame.add_member(name, *member["nodes"], "unit", name)
        if member["type"] == "bar":
            frame.def_releases(name, Ryi=True, Rzi=True, Ryj=True, Rzj=True)
    for load in loads_of(model, "nodal"):
        for key in {"Fx", "Fy"} & load.keys():
            frame.add_node_load(load["node"], key.upper(), load[key])
    for load in loads_of(model, "distributed"):
        frame.add_member_dist_load(load["member"], "FY", load["q"], load["q"])
    return frame


def solve_pynite(frame: Any) -> Any:
    frame.analyze_linear(sparse=False)  # the faster way at this size
    return frame


def read_pynite(model: Data, frame: Any) -> Results:
    nodes, case = frame.nodes, "Combo 1"
    return results(
        model,
        lambda node: (nodes[node].DX[case], nodes[node].DY[case]),
        lambda node: (nodes[node].RxnFX[case], nodes[node].RxnFY[case]),
    )


def build_opensees(model: Data) -> dict[str, int]:
    ways = ["x", "y"] if is_truss(model) else ["x", "y", "phi"]
    nodes = {name: tag for tag, name in enumerate(model["nodes"], start=1)}
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", len(ways))
    for name, place in model["nodes"].items():
        ops.node(nodes[name], *place)
    for name, support in model["supports"].items():
        ops.fix(nodes[name], *(int(way in support["fix"]) for way in ways))
    _opensees_members(model, nodes)
    _opensees_loads(model, nodes, len(ways))
    ops.system("BandSPD")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    return nodes


def _opensees_members(model: Data, nodes: dict[str, int]) -> None:
    if is_truss(model):
        ops.uniaxialMaterial("Elastic", 1, 1.0)
    else:
        ops.geomTransf("Linear", 1)
    for tag, member in enumerate(model["members"].values(), start=1):
        ends = [nodes[node] for node in member["nodes"]]
        if member["type"] == "bar":
            ops.element("Truss", tag, *ends, member["EA"], 1)
        else:
            ops.element("elasticBeamColumn", tag, *ends, member["EA"], 1.0, member["EI"], 1)


def _opensees_loads(model: Data, nodes: dict[str, int], ways: int) -> None:
    """A loaded beam must run from left to right, so that its own y is the global one."""
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for load in loads_of(model, "nodal"):
        ops.load(nodes[load["node"]], *[load.get("Fx", 0.0), load.get("Fy", 0.0), 0.0][:ways])
    for load in loads_of(model, "distributed"):
        tag = list(model["members"]).index(load["member"]) + 1
        ops.eleLoad("-ele", tag, "-type", "-beamUniform", load["q"])


def solve_opensees(nodes: dict[str, int]) -> dict[str, int]:
    ops.analyze(1)
    ops.reactions()
    return nodes


def read_opensees(model: Data, nodes: dict[str, int]) -> Results:
    return results(
        model,
        lambda node: ops.nodeDisp(nodes[node])[:2],
        lambda node: ops.nodeReaction(nodes[node])[:2],
    )


SOLVERS = {
    "Loadcase": Solver(lambda model: build_model(read_spec(model)), solve, read_loadcase),
    "anaStruct": Solver(build_anastruct, solve_anastruct, read_anastruct),
    "Pynite": Solver(build_pynite, solve_pynite, read_pynite),
    "OpenSeesPy": Solver(build_opensees, solve_opensees, read_opensees),
}
