"""A result of the solved structure: a movement, a reaction, an inner force or a stress."""

from dataclasses import replace
from fractions import Fraction
from functools import cache

from engine.arithmetic import Scalar
from engine.dimension import FORCE, LENGTH, OF_QUANTITY
from engine.errors import InvalidError
from engine.extremes import extreme_places
from engine.floats import spread
from engine.model import SAME_PLACE, Model
from engine.quantity import EXTREMES, MOVEMENTS, REACTIONS, Quantity, bars_loaded_along
from engine.symbols import quantity_symbol
from engine.tape.functions import as_float
from generator.analysis import Analysis
from generator.language import _, current_language
from generator.subjects.subject import Subject, Wording


class Result(Subject):
    def __init__(self, quantity: Quantity) -> None:
        self.quantity = quantity
        self.name = str(quantity)
        self.is_linear = not quantity.extreme

    def value(self, analysis: Analysis, case: str | None) -> Scalar:
        value = analysis.solution(case).of(self.quantity)
        if value is None:
            raise InvalidError(
                f"the model leaves {self.name} open: rigid parts could carry any amount of it. "
                "Give them a finite stiffness, or ask for something else."
            )
        return value

    def check(self, analysis: Analysis, case: str | None) -> None:
        quantity = self.quantity
        if not quantity.is_on_member or quantity.kind == "dL":
            return
        curve = analysis.solution(case).curve(quantity.kind, quantity.target)
        if quantity.wants_place:
            places = [found.x for found in extreme_places(curve, EXTREMES[quantity.extreme])]
            if spread(places) > 1e3 * SAME_PLACE * curve.length:
                raise InvalidError(f"{self.name} is not one place: the extreme is reached twice.")
        elif quantity.at is None and not quantity.extreme:
            if quantity.target in bars_loaded_along(analysis.model):
                raise InvalidError(f"{self.name} changes along the bar. Say where, as in @0.")
        elif quantity.at is not None and 0 < quantity.at < 1 and not quantity.side:
            x = curve.length * float(quantity.at)
            if curve.arithmetic.total((curve.at(x), -curve.at(x, after=False))):
                raise InvalidError(
                    f"{self.name} jumps at that place. Ask for {self.name}- or {self.name}+."
                )

    def results_needed(self) -> list[str]:
        is_deflection_peak = self.quantity.extreme and self.quantity.kind in MOVEMENTS
        return [] if is_deflection_peak else [self.name]

    def mirrored(self) -> "Result":
        at, side = self.quantity.at, {"+": "-", "-": "+", "": ""}[self.quantity.side]
        return self if at is None else Result(replace(self.quantity, at=1 - at, side=side))

    def table_quantity(self, analysis: Analysis) -> str | None:
        quantity = self.quantity
        if quantity.kind in ("u", "v", "phi", "Rx", "Ry", "Rm"):
            return None if quantity.is_on_member else self.name
        if quantity.kind not in ("N", "V", "M") or quantity.extreme or quantity.side:
            return None
        if analysis.model.members[quantity.target].is_bar:
            return self.name if quantity.kind == "N" and quantity.at is None else None
        name = self.name if quantity.at is not None else f"{self.name}@0.5"
        return None if "/" in name.partition("@")[2] else name

    def typical_size(self, analysis: Analysis, case: str | None) -> float:
        """Where all like results are zero too, the nearest other kind gives the size."""
        kind, extent = self.quantity.kind, analysis.model.extent()
        if self.quantity.wants_place:
            return as_float(analysis.model.members[self.quantity.target].length)
        if kind == "sigma":
            area = analysis.model.members[self.quantity.target].area
            return analysis.typical(FORCE, case) / as_float(area or 1)
        dimension = OF_QUANTITY[kind]
        kin = {"phi": ("u", 1 / extent), "M": ("N", extent), "Rm": ("N", extent)}
        other, factor = kin.get(kind, ("phi", extent) if dimension == LENGTH else ("M", 1 / extent))
        if analysis.sizes(dimension, case):
            return analysis.typical(dimension, case)
        return analysis.typical(OF_QUANTITY[other], case) * factor

    def wording(self, analysis: Analysis, case: str | None) -> Wording:
        quantity, model = self.quantity, analysis.model
        return Wording(
            prompt=lambda: describe(quantity, model) + _against_axes(quantity.kind, analysis),
            symbol=quantity_symbol(quantity, model),
            dimension=LENGTH if quantity.wants_place else OF_QUANTITY[quantity.kind],
            is_movement=quantity.kind in (*MOVEMENTS, "dL") and not quantity.wants_place,
        )


def _against_axes(kind: str, analysis: Analysis) -> str:
    """A quantity whose positive direction is not the one that the figure draws must say so."""
    if analysis.setting.axes == "z-down":
        return ", " + _("positive upwards") if kind in ("v", "Ry") else ""
    return ", " + _("positive downwards") if kind in ("w", "Rz") else ""


@cache
def _nouns(language: str) -> dict[str, str]:
    return {
        "u": _("Horizontal displacement"),
        "v": _("Vertical displacement"),
        "w": _("Vertical displacement"),
        "phi": _("Rotation"),
        "Rx": _("Horizontal reaction"),
        "Ry": _("Vertical reaction"),
        "Rz": _("Vertical reaction"),
        "Rm": _("Reaction moment"),
        "N": _("Normal force"),
        "V": _("Shear force"),
        "M": _("Bending moment"),
        "sigma": _("Normal stress"),
        "dL": _("Change of length"),
    }


def describe(quantity: Quantity, model: Model) -> str:
    noun, target = _nouns(current_language())[quantity.kind], quantity.target
    if quantity.kind in REACTIONS:
        return _("{noun} at {node}", noun=noun, node=target)
    if not quantity.is_on_member:
        if quantity.kind == "phi" and model.bodies_at(target):
            return _("Rotation of the rigid body at {node}", node=target)
        return _("{noun} of {node}", noun=noun, node=target)
    member = model.members[target]
    if quantity.kind == "dL":
        return _("{noun} of {node}", noun=noun, node=target)
    whole = _("{noun} in {member}", noun=noun, member=target)
    if quantity.extreme:
        extreme = _("maximum") if quantity.extreme == "max" else _("minimum")
        if quantity.wants_place:
            place = _("distance of its {extreme} from {node}", extreme=extreme, node=member.start)
            return f"{whole}: {place}"
        return f"{whole}: " + _("{extreme}, with its sign", extreme=extreme)
    if quantity.at is None:
        return whole
    if quantity.at in (0, 1):
        return _("{noun} at {node}", noun=whole, node=member.end if quantity.at else member.start)
    place = (
        _("at its middle")
        if quantity.at == Fraction(1, 2)
        else _("at {share} of its length from {node}", share=quantity.at, node=member.start)
    )
    if quantity.side:
        node = member.end if quantity.side == "+" else member.start
        place += ", " + _("just on the side of {node}", node=node)
    return f"{whole}, {place}"
