"""A recording, ready to be played."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

from engine.tape.recorder import RECORDER, REGISTERS, Recorder
from engine.tape.stencil import Filling, Parts, Stencil

# Guards are looked at after this many operations at the latest.
STAGE = 150


class Stage(NamedTuple):
    # The functions, and the three registers of each. A tuple for each operation would burden the
    # garbage collector.
    operations: tuple[tuple[Any, ...], ...]
    guards: list[int]  # registers, in the order of the decisions
    true: list[int]
    false: list[int]


class Miss(NamedTuple):
    """No tape holds for these inputs. One that is recorded for them belongs at this place."""

    tape: Tape
    stage: int
    guard: int | None  # None where an operation failed, which no tape can follow

    def branch(self) -> Tape | None:
        return self.tape.branches[self.guard][0] if self.guard in self.tape.branches else None


class Tape:
    """Where a guard fails, another tape may branch off. Each is checked by its own guards."""

    def __init__(self, recorder: Recorder, result: Parts) -> None:
        self.size = len(recorder.operations)
        self.stencil = Stencil(result)
        self.gathered = recorder.gathered
        self.values = recorder.values
        self.constants = list(recorder.constants.values())
        self.stages = _stages(recorder)
        self.branches: dict[int, tuple[Tape, int]] = {}

    def recorded(self) -> Filling:
        return self._filling(self.values)

    def _filling(self, registers: list[Any]) -> Filling:
        return Filling(self.stencil, [registers[number] for number in self.stencil.registers])

    def play(self, inputs: Sequence[float]) -> Filling | Miss:
        """
        >>> tape = record(lambda a, b: (a / b if b > 0 else 0.0,), [1.0, 2.0])
        >>> tape.play([3.0, 4.0]).parts(), isinstance(tape.play([3.0, -4.0]), Miss)
        ((0.75,), True)
        """
        tape, stage, known = self, 0, [None, *inputs]
        while True:
            registers = known + tape.values[len(known) :]
            if (miss := tape._run(registers, stage)) is None:
                return tape._filling(registers)
            if miss.guard not in tape.branches:
                return miss
            tape, stage = tape.branches[miss.guard]
            known = registers[: tape._first_register(stage) if stage else 1 + len(inputs)]

    def _run(self, registers: list[Any], start: int) -> Miss | None:
        registers[REGISTERS], read = registers, registers.__getitem__
        number = start
        try:
            for operations, _, true, false in self.stages[start:]:
                for function, first, second, result in zip(*operations, strict=False):
                    registers[result] = function(registers[first], registers[second])
                if not all(map(read, true)) or any(map(read, false)):
                    return self._miss(registers, number)
                number += 1
        except Exception:  # such as a division by a zero that a guard of this stage excludes
            return self._miss(registers, number)
        finally:
            registers[REGISTERS] = None
        return None

    def _miss(self, registers: list[Any], stage: int) -> Miss:
        """A register that was not reached still holds its recorded value, and so passes."""
        guards = self.stages[stage].guards
        failed = (n for n in guards if bool(registers[n]) != bool(self.values[n]))
        return Miss(self, stage, next(failed, None))

    def _first_register(self, stage: int) -> int:
        first: int = self.stages[stage].operations[3][0]
        return first

    def attach(self, miss: Miss) -> None:
        """Branch off where `miss` happened. What both tapes do alike is not played twice."""
        if miss.guard is not None:
            stage = miss.stage if self._begins_like(miss.tape, miss.stage) else 0
            miss.tape.branches.setdefault(miss.guard, (self, stage))

    def _begins_like(self, other: Tape, stage: int) -> bool:
        if not 0 < stage < len(self.stages) or self.stages[:stage] != other.stages[:stage]:
            return False
        end = self._first_register(stage)
        return end == other._first_register(stage) and self._fixed(end) == other._fixed(end)

    def _fixed(self, end: int) -> list[tuple[int, type, Any]]:
        return [(n, type(self.values[n]), self.values[n]) for n in self.constants if n < end]


def _stages(recorder: Recorder) -> list[Stage]:
    operations, values = recorder.operations, recorder.values
    starts = {0, *recorder.checkpoints, *range(0, len(operations), STAGE)}
    edges = [*sorted(n for n in starts if n < len(operations) or not n), len(operations)]
    stages = [
        Stage(tuple(zip(*operations[start:end], strict=True)), [], [], [])
        for start, end in pairwise(edges)
    ]
    for done, register in recorder.guards:
        stage = stages[bisect_right(edges, max(done - 1, 0), hi=len(stages)) - 1]
        stage.guards.append(register)
        (stage.true if values[register] else stage.false).append(register)
    return stages


def record(calculate: Callable[..., Parts], inputs: Sequence[float]) -> Tape | None:
    """None if it fails in any way. Calculating without a tape gives the result or the error."""
    recorder = Recorder()
    token = RECORDER.set(recorder)
    try:
        with suppress(Exception):
            result = calculate(*map(recorder.input, inputs))
            return None if recorder.is_spoilt else Tape(recorder, result)
        return None
    finally:
        RECORDER.reset(token)
        recorder.close()
