"""Line loads, as bands of arrows."""

from dataclasses import dataclass, replace

import shapely

from engine.arithmetic import Scalar
from engine.dimension import LINE_LOAD
from engine.model import DistributedLoad
from generator.figure.canvas import ACCENT, GUIDE, LIGHT_LOAD, RIGHT, UP, around, dot, unit
from generator.figure.forces import load_row
from generator.figure.members import half_thickness
from generator.figure.placement import Spot
from generator.figure.stage import Stage

TALLEST, LOWEST, GAP, SPACING = 28, 17, 5, 19


@dataclass(frozen=True)
class Band:
    load: DistributedLoad
    start: complex
    end: complex
    way: complex  # of a positive intensity
    q_start: Scalar
    q_end: Scalar


def draw_line_loads(stage: Stage) -> None:
    loads = [load for load in stage.model.loads if isinstance(load, DistributedLoad)]
    bands = _merged([_band(stage, load) for load in loads if load.q_start != 0 or load.q_end != 0])
    largest = max((_peak(band) for band in bands), default=0.0)
    for band in sorted(bands, key=lambda band: -round(abs(band.end - band.start))):
        if abs(dot(band.way, unit(band.end - band.start))) > 0.97:
            _along(stage, band)
        else:
            _across(
                stage, band, (LOWEST + (TALLEST - LOWEST) * _peak(band) / largest) / _peak(band)
            )


def _peak(band: Band) -> float:
    return max(abs(float(band.q_start)), abs(float(band.q_end)))


def _band(stage: Stage, load: DistributedLoad) -> Band:
    member = stage.model.members[load.member]
    along = stage.along(member)
    if member.cos != 0 and member.sin != 0 and load.direction in ("x", "y"):
        stage.legend.add("projected" if load.projected else "slanted")
    way = {"x": RIGHT, "y": UP, "local_x": along, "local_y": along * 1j}[load.direction]
    start, end = stage.on(member, load.start), stage.on(member, load.end)
    return Band(load, start, end, way, load.q_start, load.q_end)


def _merged(bands: list[Band]) -> list[Band]:
    """One uniform load over several members in a line is one band."""
    merged: list[Band] = []
    for band in sorted(
        bands, key=lambda b: (round((b.start + b.end).real), (b.start + b.end).imag)
    ):
        for number, other in enumerate(merged):
            if ends := _joined(other, band):
                merged[number] = replace(other, start=ends[0], end=ends[1])
                break
        else:
            merged.append(band)
    return merged


def _joined(first: Band, second: Band) -> tuple[complex, complex] | None:
    is_same_load = (
        first.q_start == first.q_end == second.q_start == second.q_end
        and (first.load.case, first.load.projected) == (second.load.case, second.load.projected)
        and abs(first.way - second.way) < 1e-9
    )
    for near, far in (first.end, first.start), (first.start, first.end):
        for meeting, beyond in (second.start, second.end), (second.end, second.start):
            is_straight = abs(unit(near - far) - unit(beyond - meeting)) < 1e-9
            if is_same_load and abs(near - meeting) < 1e-6 and is_straight:
                return far, beyond
    return None


def _across(stage: Stage, band: Band, pixels_per_q: float) -> None:
    heights = [float(q) * pixels_per_q for q in (band.q_start, band.q_end)]
    out = -band.way if max(heights, key=abs) > 0 else band.way
    start, end = band.start, band.end
    if band.load.projected:
        level = max(dot(start, out), dot(end, out))
        start, end = (point + out * (level - dot(point, out)) for point in (start, end))
    lift = GAP + (3 if dot(out, _fibre_side(stage, band)) > 0 else 0)
    while True:
        base = [start + out * lift, end + out * lift]
        tops = [point - band.way * height for point, height in zip(base, heights, strict=True)]
        area = shapely.MultiPoint([(p.real, p.imag) for p in base + tops]).convex_hull
        if not any(_lies_on(area, other) for other in stage.bands):
            break
        lift += 5
    stage.bands.append(area)
    stage.canvas.polygon([*base, *reversed(tops)], LIGHT_LOAD, "none")
    count = max(2, round(abs(end - start) / SPACING))
    for share in (n / count for n in range(count + 1)):
        tip, tail = (pair[0] + share * (pair[1] - pair[0]) for pair in (base, tops))
        if abs(tip - tail) > 7:
            stage.canvas.arrow([tail, tip], LIGHT_LOAD, head=6.5)
    for point, foot in zip(base, (band.start, band.end), strict=True):
        if band.load.projected and abs(point - foot) > lift + 8:
            stage.canvas.line([point, foot + out * GAP], GUIDE.dashed("2 3"))
    _name_band(stage, band, tops, out)
    _take_ways(stage, band, out)


def _lies_on(area: shapely.Geometry, other: shapely.Geometry) -> bool:
    """Bands on one member are stacked; those that only meet at a corner are left alone."""
    return bool(
        area.buffer(1).intersection(other).length > 110 or area.intersection(other).area > 250
    )


def _fibre_side(stage: Stage, band: Band) -> complex:
    return -1j * stage.along(stage.model.members[band.load.member])


def _take_ways(stage: Stage, band: Band, out: complex) -> None:
    for node, point in stage.at.items():
        for end, other in (band.start, band.end), (band.end, band.start):
            if abs(point - end) < 1:
                stage.take(node, unit(out + unit(other - end)))


def _name_band(stage: Stage, band: Band, tops: list[complex], out: complex) -> None:
    run = unit(tops[1] - tops[0])
    if band.q_start == band.q_end:
        normal = run * 1j if dot(run * 1j, out) > 0 else run * -1j
        spots = [
            Spot(tops[0] + share * (tops[1] - tops[0]), normal, 3, 20 * abs(share - 0.5))
            for share in (0.5, 0.35, 0.65, 0.2, 0.8, 0.08, 0.92)
        ]
        spots += [
            Spot(top - out * 10, way, 4, 10) for top, way in zip(tops, (-run, run), strict=True)
        ]
        row = load_row(stage, band.load, abs(band.q_start), LINE_LOAD)
        stage.canvas.label(row, spots, ACCENT, urgency=1)
        return
    for top, q, end in zip(tops, (band.q_start, band.q_end), (band.start, band.end), strict=True):
        if q != 0 and not _goes_on_level(stage, band, q, end):
            way = -band.way if float(q) > 0 else band.way
            row = load_row(stage, band.load, abs(q), LINE_LOAD)
            stage.canvas.label(row, around(top, 4, way), ACCENT, urgency=1)


def _goes_on_level(stage: Stage, band: Band, q: Scalar, end: complex) -> bool:
    """A uniform load of the same size joins here, and has the label already."""
    loads = (load for load in stage.model.loads if isinstance(load, DistributedLoad))
    level = (
        _band(stage, x) for x in loads if x.q_start == x.q_end == q and x.case == band.load.case
    )
    run = unit(band.end - band.start)
    return any(
        other.way == band.way
        and abs(dot(unit(other.end - other.start), run)) > 0.999
        and abs((other.start if dot(end - band.start, run) > 1 else other.end) - end) < 1e-6
        for other in level
    )


def _along(stage: Stage, band: Band) -> None:
    """A load along its member is a chain of small arrows beside it."""
    member = stage.model.members[band.load.member]
    side = stage.outward(member)
    offset = side * (half_thickness(stage, member) + 11)
    span, count = band.end - band.start, max(2, round(abs(band.end - band.start) / 24))
    for share in ((n + 0.5) / count for n in range(count)):
        q = float(band.q_start) + share * float(band.q_end - band.q_start)
        half = unit(span) * (1 if q * dot(band.way, span) > 0 else -1) * 0.4 * abs(span) / count
        centre = band.start + offset + share * span
        stage.canvas.arrow([centre - half, centre + half], LIGHT_LOAD, head=6.5)
    uniform = band.q_start == band.q_end
    for share, q in (
        [(0.5, band.q_start)] if uniform else [(0.05, band.q_start), (0.95, band.q_end)]
    ):
        spots = around(band.start + offset + share * span, 5, side)
        stage.canvas.label(load_row(stage, band.load, abs(q), LINE_LOAD), spots, ACCENT, urgency=1)
