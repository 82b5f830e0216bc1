"""Decide when to play a tape, when to record one, and when just to calculate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from engine.tape.lanes import Lanes
from engine.tape.stencil import Filling, Parts
from engine.tape.tape import Miss, Tape, record

PLAIN_AT_FIRST = 4  # so that whoever wants one result does not pay for a recording
ADVANCE = 100.0  # recordings that may be made before any has paid off
FAILED_RECORDING = 10.0  # counts as this many
PLAIN_RUN = 0.02  # earns this much of a recording; a replay earns a whole one
MOST_OPERATIONS = 400_000  # on all tapes of one budget, which bounds their memory
FEWEST_LANES = 10  # below this, arrays are slower than floats
MOST_LANES = 512

Calculation = Callable[..., Parts]
Inputs = Sequence[float]


@dataclass(slots=True)
class Budget:
    """Stops the recording where it does not pay. Results never depend on it, so it has no lock."""

    plain_runs: int = 0
    replays: int = 0
    recordings: float = 0
    operations: int = 0

    def allows_recording(self) -> bool:
        earned = ADVANCE + self.replays + PLAIN_RUN * self.plain_runs
        return self.recordings < earned and self.operations < MOST_OPERATIONS


class Player:
    """For one pure calculation. Threads may share it, since a tape is attached only when whole."""

    def __init__(self) -> None:
        self._tape: Tape | None = None

    def result(self, calculate: Calculation, inputs: Inputs, budget: Budget) -> Parts:
        """Always what `calculate(*inputs)` gives or raises."""
        played = None if self._tape is None else self._tape.play(inputs)
        if isinstance(played, Filling):
            budget.replays += 1
            return played.parts()
        is_due = budget.plain_runs >= PLAIN_AT_FIRST
        if is_due and (tape := self._recorded(calculate, inputs, played, budget)):
            return tape.recorded().parts()
        budget.plain_runs += 1
        return calculate(*inputs)

    def results(
        self, calculate: Calculation, inputs: Sequence[Inputs], budget: Budget
    ) -> list[Filling | None]:
        """Those that tapes can give. The caller calculates the others."""
        results: list[Filling | None] = [None] * len(inputs)
        waiting: list[tuple[Miss | None, list[int]]] = [(None, list(range(len(inputs))))]
        while waiting:
            miss, lanes = waiting.pop()
            if (tape := self._tape if miss is None else miss.branch()) is None:
                first = lanes.pop()
                if tape := self._recorded(calculate, inputs[first], miss, budget):
                    results[first] = tape.recorded()
                elif lanes:
                    waiting.append((miss, lanes))
            if tape is None:
                continue
            missed: dict[Miss | None, list[int]] = {}
            for lane, played in zip(lanes, _played(tape, [inputs[n] for n in lanes]), strict=True):
                if isinstance(played, Filling):
                    results[lane] = played
                    budget.replays += 1
                else:
                    missed.setdefault(played, []).append(lane)
            waiting += missed.items()
        return results

    def _recorded(
        self, calculate: Calculation, inputs: Inputs, miss: Miss | None, budget: Budget
    ) -> Tape | None:
        if not budget.allows_recording() or (miss is not None and miss.guard is None):
            return None
        if (tape := record(calculate, inputs)) is None:
            budget.recordings += FAILED_RECORDING
            return None
        budget.recordings += 1
        budget.operations += tape.size
        if miss is None:
            self._tape = tape
        else:
            tape.attach(miss)
        return tape


def _played(tape: Tape, inputs: Sequence[Inputs]) -> list[Filling | Miss]:
    if len(inputs) < FEWEST_LANES or not tape.size:
        return [tape.play(each) for each in inputs]
    starts = range(0, len(inputs), MOST_LANES)
    together = [x for n in starts for x in Lanes(tape, inputs[n : n + MOST_LANES]).play()]
    return [played or tape.play(each) for played, each in zip(together, inputs, strict=True)]
