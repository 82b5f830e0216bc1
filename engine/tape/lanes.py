"""Play a tape for many sets of inputs at once. Each set is a lane, and a register is an array."""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from typing import Any

import numpy as np

from engine.stacked_solver import FactorStack
from engine.tape.kernels import twin_of
from engine.tape.recorder import Operation, apply
from engine.tape.stencil import Filling
from engine.tape.tape import Miss, Stage, Tape


class Gathered(tuple[int, ...]):
    """The registers whose values make up a tuple."""


class Lanes:
    def __init__(self, tape: Tape, inputs: Sequence[Sequence[float]]) -> None:
        self.tape = tape
        # Without a guard, the lane needs to be played alone to tell what became of it.
        self.results: list[Filling | Miss | None] = [None] * len(inputs)
        self._alive = np.arange(len(inputs))
        self._registers = list(tape.values)
        self._registers[1 : 1 + len(inputs[0])] = map(np.array, zip(*inputs, strict=True))
        # A register sheds its dead lanes only when it is read. Its length tells which it still has.
        self._kept: dict[int, Any] = {}
        self._broken: set[int] = set()
        self._is_opaque = [False] * len(self._registers)  # twins take finite floats alone
        for number in tape.constants:
            value = self._registers[number]
            self._is_opaque[number] = type(value) is float and not math.isfinite(value)

    def play(self) -> list[Filling | Miss | None]:
        with np.errstate(all="raise", under="ignore"):
            for number, stage in enumerate(self.tape.stages):
                for operation in zip(*stage.operations, strict=True):
                    self._run(operation)
                self._check(number, stage)
                if not len(self._alive):
                    return self.results
        stencil = self.tape.stencil
        rows = self._each(self._column(Gathered(stencil.registers)))
        for lane, values in zip(self._alive.tolist(), rows, strict=False):
            self.results[lane] = Filling(stencil, values)
        return self.results

    def _read(self, number: int) -> Any:
        value = self._registers[number]
        kind = type(value)
        if kind is Gathered:
            return self._column(value)
        if self._kept and kind in (np.ndarray, FactorStack) and len(value) in self._kept:
            value = self._registers[number] = value[self._kept[len(value)]]
        return value

    def _column(self, registers: Gathered) -> tuple[Any, ...]:
        return tuple([self._read(number) for number in registers])

    def _run(self, operation: Operation) -> None:
        function, first, second, result = operation
        is_opaque = self._is_opaque
        if not second:
            parts = self._registers[result] = Gathered(self.tape.gathered[result])
            is_opaque[result] = any(map(is_opaque.__getitem__, parts))
            return
        if function is apply:
            function, arguments = self._registers[first], self._read(second)
        elif function is operator.call:
            function, arguments = self._registers[first], (self._read(second),)
        else:
            arguments = self._read(first), self._read(second)
        if not (is_opaque[first] or is_opaque[second]) and (twin := twin_of(function)):
            try:
                self._registers[result] = twin(*arguments)
                return
            except ArithmeticError:
                pass
        self._store(result, self._one_by_one(function, arguments, self.tape.values[result]))

    def _each(self, column: Any) -> Iterable[Any]:
        """Its value in each lane."""
        if type(column) is np.ndarray:
            values: list[Any] = column.tolist()
            return values
        if type(column) is tuple and column:
            return zip(*map(self._each, column), strict=True)
        return repeat(column, len(self._alive))

    def _one_by_one(
        self, function: Callable[..., Any], arguments: tuple[Any, ...], stand_in: Any
    ) -> list[Any]:
        if FactorStack in map(type, arguments):
            self._broken.update(range(len(self._alive)))
            return [stand_in] * len(self._alive)
        try:
            return list(map(function, *map(self._each, arguments)))
        except Exception:  # in some lanes, most likely ones that fail a guard
            return [self._tried(function, *x, stand_in) for x in enumerate(self._each(arguments))]

    def _tried(self, function: Callable[..., Any], lane: int, values: Any, stand_in: Any) -> Any:
        try:
            return function(*values)
        except Exception:
            self._broken.add(lane)
            return stand_in

    def _store(self, number: int, values: list[Any]) -> None:
        kinds = set(map(type, values))
        is_finite = kinds == {float} and math.isfinite(sum(values))
        self._is_opaque[number] = not is_finite
        kind = float if is_finite else bool if kinds == {bool} else object
        self._registers[number] = np.fromiter(values, kind, len(values))

    def _check(self, number: int, stage: Stage) -> None:
        if not stage.guards and not self._broken:
            return
        fails = np.zeros((len(stage.guards) + 1, len(self._alive)), bool)
        if stage.guards:
            expected = [[bool(self.tape.values[guard])] for guard in stage.guards]
            fails[1:] = np.array([self._read(guard) for guard in stage.guards], bool) != expected
        fails[0, list(self._broken)] = True
        self._broken.clear()
        if (is_dead := fails.any(axis=0)).any():
            firsts = fails.argmax(axis=0)[is_dead].tolist()
            for lane, first in zip(self._alive[is_dead].tolist(), firsts, strict=True):
                if first:
                    self.results[lane] = Miss(self.tape, number, stage.guards[first - 1])
            self._keep(np.flatnonzero(~is_dead))

    def _keep(self, lanes: Any) -> None:
        self._kept = {width: kept[lanes] for width, kept in self._kept.items()}
        self._kept[len(self._alive)] = lanes
        self._alive = self._alive[lanes]
