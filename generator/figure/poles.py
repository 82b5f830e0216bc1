"""A pole plan: the poles, their rays, and the displaced shape."""

from collections.abc import Iterator
from itertools import combinations

from engine.kinematics.motions import Motion, Pole
from engine.model import Model
from generator.figure.canvas import ACCENT, BACK, GUIDE, LIGHT_LOAD, UP, Pen, around, dot, unit
from generator.figure.diagrams import SWING
from generator.figure.stage import Stage
from generator.text.layout import Text

# A pole further away than this many extents is shown by an arrow.
_FARTHEST = 1.6


def _nodes_of(model: Model, parts: list[str]) -> list[str]:
    ends = (model.bodies.get(p) or (model.members[p].start, model.members[p].end) for p in parts)
    return list(dict.fromkeys(node for nodes in ends for node in nodes))


def _poles(motion: Motion) -> Iterator[tuple[str, Pole, list[str], bool]]:
    """Each pole's name, the nodes that its rays go to, and whether it is a main pole."""
    moving = [(group, pole) for group in motion.rigid_parts() if (pole := motion.pole(group[0]))]
    for group, pole in moving:
        yield group[0], pole, _nodes_of(motion.model, group), True
    for (first, _), (second, _) in combinations(moving, 2):
        shared = [n for n in _nodes_of(motion.model, first) if n in _nodes_of(motion.model, second)]
        if shared and (relative := motion.pole(first[0], second[0])):
            yield f"{first[0]}, {second[0]}", relative, shared, False


def _place(pole: Pole) -> complex:
    return complex(float(pole.x), float(pole.y))


def near_poles(motion: Motion) -> list[complex]:
    places = [complex(float(x), float(y)) for x, y in motion.model.nodes.values()]
    centre, reach = sum(places) / len(places), _FARTHEST * motion.model.extent()
    finite = (_place(pole) for _, pole, _, _ in _poles(motion) if not pole.is_at_infinity)
    return [place for place in finite if abs(place - centre) < reach]


def draw_motion(stage: Stage, motion: Motion) -> None:
    canvas, near = stage.canvas, near_poles(motion)
    _draw_displaced(stage, motion)
    for name, pole, nodes, is_main in _poles(motion):
        points = [stage.at[node] for node in nodes]
        middle = sum(points) / len(points)
        if not pole.is_at_infinity and _place(pole) in near:
            centre = stage.point(_place(pole))
            is_at_node = any(abs(centre - point) < 1 for point in points)
            for point in () if is_at_node else (points[0], points[-1]):
                canvas.line([point, centre], GUIDE.dashed("6 3"), BACK)
            canvas.circle(centre, 2.2, LIGHT_LOAD, ACCENT if is_main or not is_at_node else "#fff")
            canvas.label(
                (Text(f"({name})"),),
                around(centre, 8, unit(centre - stage.centre + 1j)),
                ACCENT,
                14,
            )
            continue
        way = unit(_place(pole) if pole.is_at_infinity else stage.point(_place(pole)) - middle)
        if pole.is_at_infinity and dot(way, middle - stage.centre + 30 * UP + 1) < 0:
            way = -way
        canvas.arrow([middle + 8 * way, middle + 58 * way], LIGHT_LOAD.dashed("6 3"), head=7)
        text = f"({name}) → ∞" if pole.is_at_infinity else f"({name})"
        canvas.label((Text(text),), around(middle + 58 * way, 4, way), ACCENT, 14)


def _draw_displaced(stage: Stage, motion: Motion) -> None:
    lines = []
    for part, (u, v, psi) in motion.parts.items():
        nodes = _nodes_of(motion.model, [part])
        places = {n: complex(*map(float, motion.model.nodes[n])) for n in nodes}
        shift = complex(float(u), float(v))
        ring = nodes + nodes[:1] * (len(nodes) > 2)
        lines.append([(stage.at[n], shift + 1j * float(psi) * places[n]) for n in ring])
    scale = SWING / (max(abs(move) for line in lines for _, move in line) or 1)
    for line in lines:
        if any(abs(move) * scale > 1e-6 for _, move in line):
            stage.canvas.line(
                [point + move * scale for point, move in line], Pen(1.3, ACCENT, "5 3"), BACK
            )
