"""Numbers that note what is done with them."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Hashable
from contextvars import ContextVar
from fractions import Fraction
from functools import lru_cache
from typing import Any, NoReturn

Binary = Callable[[Any, Any], Any]
# registers[result] = function(registers[first], registers[second])
Operation = tuple[Binary, int, int, int]

REGISTERS = 0  # this register holds the list of all registers
_NUMBERS = (float, int, Fraction)

RECORDER: ContextVar[Recorder | None] = ContextVar("recorder", default=None)


class UnrecordableError(Exception):
    """The calculation used a number in a way that a tape cannot follow."""


class Recorder:
    def __init__(self) -> None:
        self.values: list[Any] = [None]  # of the registers
        self.constants: dict[tuple[type, Hashable], int] = {}
        self.operations: list[Operation] = []
        self.guards: list[tuple[int, int]] = []  # the operations so far, and a register
        self.checkpoints: list[int] = []  # operations that run only if all earlier guards hold
        self.gathered: dict[int, tuple[int, ...]] = {}  # the registers that make up each tuple
        self.is_spoilt = False
        self._results: dict[tuple[Binary, int, int], Traced] = {}

    def give_up(self) -> NoReturn:
        self.is_spoilt = True
        raise UnrecordableError

    def close(self) -> None:
        """Undo the cycles of references, so that the memory is free at once."""
        for result in self._results.values():
            result.negative = None
        self._results.clear()

    def input(self, value: float) -> Traced:
        self.values.append(value)
        return Traced(self, len(self.values) - 1, value)

    def register(self, value: Any) -> int:
        kind = type(value)
        if kind is Traced:
            number: int = value.register
            return number
        if kind is list or kind is tuple:
            return self._gathered(tuple(map(self.register, value)))
        if (known := self.constants.get((kind, value))) is None:
            known = self.constants[kind, value] = len(self.values)
            self.values.append(value)
        return known

    def _gathered(self, registers: tuple[int, ...]) -> int:
        result = self.note(operator.call, self.register(_getter(registers)), REGISTERS).register
        self.gathered[result] = registers
        return result

    def note(self, function: Binary, first: int, second: int) -> Traced:
        """An operation that was noted before is not noted again."""
        key = function, first, second
        if (result := self._results.get(key)) is None:
            values = self.values
            try:
                value = function(values[first], values[second] if second else values)
            except Exception:  # the calculation might go on from a failure, and a tape cannot
                self.give_up()
            result = self._results[key] = Traced(self, len(values), value)
            self.operations.append((function, first, second, len(values)))
            values.append(value)
        return result

    def call(self, function: Callable[..., Any], *arguments: Any) -> Traced:
        if len(arguments) == 2:
            return self.note(function, self.register(arguments[0]), self.register(arguments[1]))
        if len(arguments) == 1:
            return self.note(operator.call, self.register(function), self.register(arguments[0]))
        return self.note(apply, self.register(function), self.register(arguments))


@lru_cache(maxsize=4096)
def _getter(registers: tuple[int, ...]) -> Callable[[list[Any]], tuple[Any, ...]]:
    if len(registers) > 1:
        return operator.itemgetter(*registers)
    return lambda values: tuple(values[number] for number in registers)


def apply(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    return function(*arguments)


def _operator(function: Binary, is_reflected: bool = False) -> Binary:
    def operate(self: Traced, other: Any) -> Any:
        if type(other) is Traced:
            return self.recorder.note(function, self.register, other.register)
        if type(other) not in _NUMBERS:
            return NotImplemented
        first, second = self.register, self.recorder.register(other)
        if is_reflected:
            first, second = second, first
        return self.recorder.note(function, first, second)

    return operate


def _comparison(function: Binary) -> Binary:
    compare = _operator(function)

    def decide(self: Traced, other: Any) -> Any:
        outcome = compare(self, other)
        return outcome if outcome is NotImplemented else bool(outcome)

    return decide


_add, _subtract, _multiply = map(_operator, (operator.add, operator.sub, operator.mul))
_divide, _power, _equals = _operator(operator.truediv), _operator(pow), _comparison(operator.eq)


class Traced:
    """Stands in for a value that depends on the inputs.

    It is no subclass of float, so nothing can read its value unnoticed: whatever tries ends the
    recording. Adding 0 and multiplying by 0 or 1 are left out, which changes only a zero's sign.
    """

    __slots__ = ("is_guarded", "negative", "recorder", "register", "value")

    def __init__(self, recorder: Recorder, register: int, value: Any) -> None:
        self.recorder, self.register, self.value = recorder, register, value
        self.is_guarded = False
        self.negative: Traced | None = None

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """So that `isinstance(x, float)` takes the same branch as without a recording."""
        return type(self.value)

    def __bool__(self) -> bool:
        if not self.is_guarded:
            self.is_guarded = True
            self.recorder.guards.append((len(self.recorder.operations), self.register))
        return bool(self.value)

    def decided(self) -> Any:
        """The value itself. The tape then holds only where it is the same again."""
        if type(self.value) is bool:
            return bool(self)
        if not self.recorder.call(operator.eq, self, self.value):
            self.recorder.give_up()
        return self.value

    def __neg__(self) -> Traced:
        if self.negative is None:
            self.negative = _multiply(self, -1.0)
            self.negative.negative = self
        return self.negative

    def __abs__(self) -> Traced:
        return self.recorder.call(abs, self)

    def __add__(self, other: Any) -> Any:
        return self if type(other) in _NUMBERS and not other else _add(self, other)

    def __sub__(self, other: Any) -> Any:
        return self if type(other) in _NUMBERS and not other else _subtract(self, other)

    def __mul__(self, other: Any) -> Any:
        if type(other) in _NUMBERS:
            if other == 1:
                return self
            if other == -1:
                return -self
            if not other and self.recorder.call(math.isfinite, self):
                return 0.0
        return _multiply(self, other)

    def __truediv__(self, other: Any) -> Any:
        return self if type(other) in _NUMBERS and other == 1 else _divide(self, other)

    def __pow__(self, other: Any) -> Any:
        return self if type(other) is int and other == 1 else _power(self, other)

    def __eq__(self, other: Any) -> Any:
        return not self if type(other) in _NUMBERS and not other else _equals(self, other)

    def __round__(self, digits: int | None = None) -> Any:
        result = self.recorder.call(round, self, digits)
        return result.decided() if digits is None else result

    def _unnoticed(self, *_: object) -> NoReturn:
        self.recorder.give_up()

    __radd__, __rmul__ = __add__, __mul__
    __rsub__ = _operator(operator.sub, is_reflected=True)
    __rtruediv__ = _operator(operator.truediv, is_reflected=True)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)
    __float__ = __int__ = __hash__ = __format__ = __repr__ = _unnoticed
