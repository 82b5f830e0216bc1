"""The contract of a hand method."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from engine.hand.state import State
from engine.hand.work import Work
from engine.model import Load, Model


class Options(NamedTuple):
    z_down: bool | None = None  # None leaves it to the method's custom
    redundants: Sequence[str] = ()
    live_load: str | None = None
    is_endless: bool = False


class Method(ABC):
    """Making one writes the steps that no load enters, or raises UnsupportedError."""

    def __init__(self, work: Work, model: Model, options: Options) -> None:
        self.work, self.model, self.options = work, model, options
        self.prepare()

    @abstractmethod
    def prepare(self) -> None: ...

    @abstractmethod
    def solve(self, loads: Sequence[Load]) -> State:
        """Every force, and those movements that the method finds on its way."""
