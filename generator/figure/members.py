"""Members, rigid bodies, hinges and the names of nodes."""

import math

import shapely

from engine.model import Member, NodalLoad, Release
from generator.figure.canvas import (
    BACK,
    BAR,
    BEAM,
    FINE,
    FRONT,
    NO_PEN,
    SHADE,
    SYMBOL,
    Pen,
    around,
)
from generator.figure.stage import Stage
from generator.text.layout import Text

HINGE = 3.8
FIBRE = 5.5
BODY_RIM = 7
THICKEST_SECTION = 18
_RIGID_BEAM = Pen(5)


def draw_members(stage: Stage, fibre: bool = True) -> None:
    for corners in stage.model.bodies.values():
        _body(stage, [stage.at[corner] for corner in corners])
    for member in stage.model.members.values():
        if stage.axis is not None:
            _section(stage, member)
        else:
            _member(stage, member, fibre)
    if stage.axis is None:
        for node in stage.model.nodes:
            _joint(stage, node)


def _body(stage: Stage, corners: list[complex]) -> None:
    pairs = [(corner.real, corner.imag) for corner in corners]
    shape = shapely.Polygon(pairs) if len(pairs) > 2 else None
    if shape is None or not shape.is_valid:
        shape = shapely.MultiPoint(pairs).convex_hull
    outline = shape.buffer(BODY_RIM, quad_segs=5).exterior.coords
    stage.canvas.polygon([complex(*point) for point in outline], SYMBOL, SHADE, BACK)


def half_thickness(stage: Stage, member: Member) -> float:
    """Of a rod's section: it grows with the area, or else with the stiffness."""
    if stage.axis is None:
        return 0.0
    members = stage.model.members.values()
    has_areas = all(other.area is not None for other in members)
    sizes = {m.name: float((m.area if has_areas else m.EA) or 0) for m in members}
    share = sizes[member.name] / max(sizes.values()) if sizes[member.name] else 1
    return THICKEST_SECTION * max(math.pow(share, 0.7), 0.3)


def _section(stage: Stage, member: Member) -> None:
    start, end = stage.at[member.start], stage.at[member.end]
    side = stage.along(member) * 1j * half_thickness(stage, member)
    corners = [start + side, end + side, end - side, start - side]
    stage.canvas.polygon(corners, Pen(1.6), "#eef0f3" if member.EA is not None else SHADE, BACK)


def _member(stage: Stage, member: Member, fibre: bool) -> None:
    start, end, along = stage.at[member.start], stage.at[member.end], stage.along(member)
    pen = BAR if member.is_bar else BEAM if member.EI is not None else _RIGID_BEAM
    stage.canvas.line([start, end], pen)
    if fibre and not member.is_bar and abs(end - start) > 30:
        side, trim = -1j * along * FIBRE, along * min(14, abs(end - start) / 5)
        stage.canvas.line([start + trim + side, end - trim + side], FINE.dashed(), BACK)


def is_full_hinge(stage: Stage, node: str) -> bool:
    """With one rigid end left at a node, and no moment on it, that end is hinged in effect."""
    model = stage.model
    ends = [r for m in stage.members_at(node) for end, r in m.ends() if end == node]
    parts = len(ends) + len(model.bodies_at(node))
    rigid = sum("M" not in releases for releases in ends)
    if node not in model.rigid_joints():
        return True
    support = model.supports.get(node)
    is_turned = (support is not None and support.holds("phi")) or any(
        isinstance(load, NodalLoad) and load.node == node and load.M != 0 for load in model.loads
    )
    if model.bodies_at(node):
        return rigid == 0 and (parts > 1 or (support is not None and not is_turned))
    is_simple_end = parts == 1 and support is not None
    return rigid == 1 and not is_turned and (parts > 1 or is_simple_end)


def _joint(stage: Stage, node: str) -> None:
    is_hinge, point = is_full_hinge(stage, node), stage.at[node]
    if is_hinge:
        stage.canvas.circle(point, HINGE)
    members = stage.members_at(node)
    for member in members:
        away = stage.along(member) * (1 if member.start == node else -1)
        releases = member.release_start if member.start == node else member.release_end
        distance = 8.0
        if "M" in releases and not is_hinge:
            stage.canvas.circle(point + away * (11 if member.is_bar else 8), HINGE)
        for release in sorted(releases - {"M"}):
            distance += 14 if "M" in releases or len(members) > 2 else 8
            _slider(stage, point + away * distance, away, release)
            distance += 6
    if not is_hinge and node not in stage.model.supports and node not in stage.unnamed:
        _mark_plain_node(stage, node, members)


def _slider(stage: Stage, centre: complex, along: complex, release: Release) -> None:
    def line(*points: complex) -> None:
        stage.canvas.line([centre + along * point for point in points], BAR, FRONT)

    gap = 2.6 if release == "V" else 4
    cover = [-gap - 4j, gap - 4j, gap + 4j, -gap + 4j]
    stage.canvas.polygon([centre + along * point for point in cover], NO_PEN, layer=FRONT)
    if release == "V":
        line(-gap - 10j, -gap + 10j)
        line(gap - 10j, gap + 10j)
    else:
        line(10 + 5j, -gap + 5j, -gap - 5j, 10 - 5j)
    stage.legend.add(release)


def _mark_plain_node(stage: Stage, node: str, members: list[Member]) -> None:
    """A node on a straight run, or at a free corner of a body, would not be seen."""
    point = stage.at[node]
    if stage.model.bodies_at(node):
        stage.canvas.circle(point, 1.6, SYMBOL, SYMBOL.colour)
    elif len(members) == 2 and abs((stage.along(members[0]) / stage.along(members[1])).imag) < 0.1:
        tick = stage.along(members[0]) * 4.5j
        stage.canvas.line([point - tick, point + tick], SYMBOL)


def name_nodes(stage: Stage) -> None:
    for node in stage.model.nodes:
        if node not in stage.unnamed:
            reach = max((half_thickness(stage, m) for m in stage.members_at(node)), default=0)
            reach = max(reach, BODY_RIM * bool(stage.model.bodies_at(node)))
            spots = around(stage.at[node], reach + 7, stage.widest_way(node))
            stage.canvas.label((Text(node),), spots, urgency=3)
