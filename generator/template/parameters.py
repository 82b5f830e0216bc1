"""Parameters, and drawing their values."""

import copy
import hashlib
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Annotated, Any, Self, TypeVar

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from engine.errors import InvalidError, LoadcaseError
from engine.expression.evaluation import evaluate
from engine.expression.tree import Number
from engine.validation import Expression, Table, pair
from generator.template.fields import Finite, UnitField
from generator.text.numbers import rounded
from generator.units import NO_UNIT

Value = float | str
Item = TypeVar("Item")

DERIVED_DIGITS = 4
_VALUES_KEPT = 1000


class Dice:
    """Each throw is a hash of the seed and its own name.

    So it is the same on every platform, and a new parameter leaves the others as they were.
    """

    def __init__(self, seed: int, attempt: int) -> None:
        self._prefix = f"{seed}/{attempt}/"

    def child(self, name: str) -> "Dice":
        dice = copy.copy(self)
        dice._prefix += f"{name}/"
        return dice

    def below(self, name: str, count: int) -> int:
        digest = hashlib.blake2b((self._prefix + name).encode(), digest_size=16).digest()
        return int.from_bytes(digest) % count

    def pick(self, name: str, choices: Sequence[Item]) -> Item:
        return choices[self.below(name, len(choices))]

    def shuffled(self, name: str, items: Sequence[Item]) -> list[Item]:
        order = sorted(range(len(items)), key=lambda n: self.below(f"{name}/{n}", 2**62))
        return [items[n] for n in order]


def _choice(value: Any) -> Value:
    if isinstance(value, str) and 0 < len(value) <= 40:
        return value
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= 1e30:
        return float(value)
    raise ValueError("must be a number, or a word of up to 40 letters.")


class Parameter(Table):
    unit: UnitField = NO_UNIT
    range: Annotated[tuple[Finite, Finite], BeforeValidator(pair("[least, most]"))] | None = None
    step: Annotated[Finite, Field(gt=0)] | None = None
    choices: tuple[Annotated[Value, PlainValidator(_choice)], ...] | None = None
    value: Expression | None = None
    show: bool = True

    @model_validator(mode="after")
    def _one_way_to_a_value(self) -> Self:
        if sum(way is not None for way in (self.range, self.choices, self.value)) != 1:
            raise ValueError('needs exactly one of "range", "choices" and "value".')
        if self.range and self.step is None:
            raise ValueError(InvalidError("this key is missing. A range needs a step.", "step"))
        if self.range and self.range[0] > self.range[1]:
            raise ValueError(InvalidError("the least value must come first.", "range"))
        if self.choices is not None and len({type(choice) for choice in self.choices}) != 1:
            raise ValueError(InvalidError("needs one or more numbers, or words.", "choices"))
        if self.choices and self.step:
            raise ValueError(InvalidError("choices take no step.", "step"))
        return self

    @property
    def is_word(self) -> bool:
        return self.choices is not None and isinstance(self.choices[0], str)

    @property
    def is_given(self) -> bool:
        return self.show and not self.is_word

    @property
    def is_derived(self) -> bool:
        return self.value is not None and not isinstance(self.value, Number)

    @cached_property
    def _grid(self) -> tuple[Decimal, Decimal, int]:
        least, most = (Decimal(repr(end)) for end in self.range or (0, 0))
        step = Decimal(repr(self.step or 1))
        return least, step, Fraction(most - least) // Fraction(step) + 1

    @cached_property
    def _faces(self) -> int:
        """How many values it can take; 0 if it is derived."""
        return 0 if self.is_derived else len(self.choices) if self.choices else self._grid[2]

    @cached_property
    def _drawn(self) -> dict[int, tuple[Value, Value]]:
        return {}

    def draw(self, name: str, dice: Dice, earlier: Mapping[str, Value]) -> tuple[Value, Value]:
        """The value as it is printed, in the parameter's own unit, and the same in base units."""
        if not self._faces:
            return self._both(self._derived(earlier))
        throw = dice.below(name, self._faces) if self._faces > 1 else 0
        if (values := self._drawn.get(throw)) is None:
            values = self._both(self._face(throw))
            if len(self._drawn) < _VALUES_KEPT:
                self._drawn[throw] = values
        return values

    def _both(self, value: Value) -> tuple[Value, Value]:
        return value, value if isinstance(value, str) else self.unit.to_base(value)

    def _face(self, throw: int) -> Value:
        if self.choices:
            return self.choices[throw]
        if self.value is not None:
            return rounded(evaluate(self.value, {}), 12)
        least, step, _ = self._grid
        return rounded(float(least + step * throw), 12)

    def _derived(self, earlier: Mapping[str, Value]) -> float:
        assert self.value is not None
        step = self._grid[1]
        value = self.unit.from_base(evaluate(self.value, earlier))
        if self.step:
            return rounded(float(step * round(rounded(value / self.step, 12) + 1e-9)), 12)
        return rounded(value, DERIVED_DIGITS if self.show else 15)


def draw_values(
    parameters: Mapping[str, Parameter], dice: Dice
) -> tuple[dict[str, Value], dict[str, Value]]:
    """The values as printed, and the same in kN, m, K and rad."""
    printed: dict[str, Value] = {}
    base: dict[str, Value] = {}
    for name, parameter in parameters.items():
        try:
            printed[name], base[name] = parameter.draw(name, dice, base)
        except LoadcaseError as error:
            raise error.under(f"parameters.{name}.value") from None
    return printed, base
