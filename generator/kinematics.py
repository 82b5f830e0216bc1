"""The kinematics of a model file, as data, text and drawings."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

from engine.build import build_model
from engine.errors import LimitError
from engine.flexibility import under_unit_load
from engine.hand.blocks import Picture
from engine.hand.work import Work
from engine.kinematics.degrees import degrees, sway_count
from engine.kinematics.motions import Motion, Pole, motions_of_interest
from engine.phrase import Phrase
from engine.quantity import parse_quantity
from engine.schema import ModelSpec
from engine.solution import solve
from generator.analysis import Analysis
from generator.template.schema import Setting
from generator.working.pictures import Painter

MAX_MEMBERS = 60


def as_data(spec: ModelSpec, movements: Sequence[str] = ()) -> dict[str, Any]:
    if len(spec.members) > MAX_MEMBERS:
        raise LimitError(f"kinematics are reported for up to {MAX_MEMBERS} members.", "members")
    model = build_model(spec)
    found = degrees(model)
    columns = [solve(under_unit_load(model, parse_quantity(name))) for name in movements]
    return {
        "static": found.static,
        "mobility": found.mobility,
        "kinematic": found.kinematic,
        "sway": sway_count(model),
        "modes": [_mode(motion) for motion in motions_of_interest(model)],
        "flexibility": [[column.value(name) for column in columns] for name in movements],
    }


def _mode(motion: Motion) -> dict[str, Any]:
    parts = [group[0] for group in motion.rigid_parts()]
    poles = {name: motion.pole(name) for name in motion.parts}
    poles |= {f"{a}/{b}": motion.pole(a, b) for a, b in combinations(parts, 2)}
    return {
        "psi": {name: part.psi + 0.0 for name, part in motion.parts.items()},
        "poles": {name: pole and _pole(pole) for name, pole in poles.items()},
    }


def _pole(pole: Pole) -> dict[str, list[float]]:
    size = abs(complex(pole.x, pole.y)) if pole.is_at_infinity else 1
    return {"towards" if pole.is_at_infinity else "at": [pole.x / size + 0.0, pole.y / size + 0.0]}


def as_text(data: dict[str, Any]) -> Iterator[str]:
    yield f"  degree of static indeterminacy     {data['static']}"
    yield f"  degree of kinematic indeterminacy  {data['kinematic']}"
    yield f"  ways to move without deforming     {data['mobility']}"
    yield f"  sway modes of the hinged skeleton  {data['sway']}"
    for number, mode in enumerate(data["modes"], start=1):
        yield f"  mode {number}"
        for name, pole in mode["poles"].items():
            turn = f"turns by {mode['psi'][name]:.6g}, " if name in mode["psi"] else ""
            for where, (x, y) in (pole or {}).items():
                place = "at" if where == "at" else "at infinity, towards"
                yield f"    {name}: {turn}pole {place} ({x:.6g}, {y:.6g})"
    for row in data["flexibility"]:
        yield "  " + "".join(f"{entry:14.6g}" for entry in row)


def pole_plans(spec: ModelSpec) -> Iterator[str]:
    analysis = Analysis(spec, Setting())
    painter, work = Painter(analysis), Work(analysis.arithmetic)
    for motion in motions_of_interest(analysis.model):
        picture = Picture(Phrase("Poles and the displaced shape"), motion.model, motion=motion)
        yield next(painter.pictures(picture, work)).svg
