"""The symbols of results. After _ comes the subscript, and after ^ the superscript."""

from fractions import Fraction

from engine.model import Model
from engine.quantity import REACTIONS, Quantity


def quantity_symbol(quantity: Quantity, model: Model) -> str:
    kind, target = quantity.kind, quantity.target
    if kind in REACTIONS:
        return f"M_{target}" if kind == "Rm" else reaction_symbol(target, kind[1])
    if quantity.extreme:
        return f"{'x' if quantity.wants_place else kind}_{quantity.extreme}^{target}"
    if quantity.at is None:
        return f"{kind}_{target}"
    member = model.members[target]
    places = {Fraction(0): member.start, Fraction(1): member.end, Fraction(1, 2): "m"}
    side = quantity.side.replace("-", "−")
    return f"{kind}_{places.get(quantity.at, quantity.at)}{side}^{target}"


def reaction_symbol(node: str, axis: str) -> str:
    return f"R_{node}{',' * (len(node) > 1)}{axis}"
