"""One model with its values, solved on demand and only once."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cached_property
from statistics import median
from typing import Any, TypeVar

from engine.arithmetic import FLOATS, Arithmetic
from engine.assembly import System
from engine.build import build_model, symbol_values
from engine.dimension import OF_QUANTITY, Dimension
from engine.errors import LoadcaseError
from engine.model import Load, Model
from engine.quantity import standard_quantities
from engine.schema import ModelSpec
from engine.solution import Solution, solve
from engine.tape.functions import recordable
from generator.template.parameters import Dice
from generator.template.schema import Setting

Result = TypeVar("Result")

_median = recordable(median)


class Analysis:
    def __init__(
        self,
        spec: ModelSpec,
        setting: Setting,
        values: Mapping[str, float] | None = None,
        model: Model | None = None,
        asks: Sequence[tuple[str, str | None]] = (),
    ) -> None:
        """`asks` holds each question's subject and load case: what a worked solution must find."""
        self.asks = asks
        self.extra_cases: list[str | None] = []  # to be worked although no question names them
        self._memory: dict[Hashable, Any] = {}
        self.spec = spec
        self.setting = setting
        self.values = symbol_values(spec) if values is None else values
        self.model = model or build_model(spec, FLOATS, self.values)
        self._solutions: dict[str | None, Solution] = {}
        self._solved: list[Solution] = []  # one of this or of a changed model, to lend its factors
        self._sizes: dict[tuple[Dimension, str | None], list[float]] = {}

    @property
    def arithmetic(self) -> Arithmetic:
        return self.model.arithmetic

    def solution(self, case: str | None = None) -> Solution:
        if case not in self._solutions:
            if self.arithmetic is FLOATS:
                self._solutions[case] = solve(self.model.under_case(case), *self._solved[:1])
                if not self._solved:
                    self._solved.append(self._solutions[case])
            else:
                from engine.exact.results import solve_exact

                self._solutions[case] = solve_exact(self.model.under_case(case))
        return self._solutions[case]

    def stable_system(self) -> System | None:
        """Its equations, if they have been solved: then the structure is no mechanism."""
        return next((solution.system for solution in self._solutions.values()), None)

    def once(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        if key not in self._memory:
            self._memory[key] = compute()
        result: Result = self._memory[key]
        return result

    def changed(self, model: Model) -> "Analysis":
        other = Analysis(self.spec, self.setting, self.values, model, self.asks)
        other._solved = self._solved
        return other

    def with_loads(self, loads: list[Load]) -> "Analysis":
        """Every load case keeps its name, even if none of its loads is left."""
        return self.changed(self.model.with_loads(loads, self.model.cases()))

    @cached_property
    def exact(self) -> "Analysis":
        from engine.exact.arithmetic import ExactArithmetic

        return self.changed(build_model(self.spec, ExactArithmetic(), self.values))

    @cached_property
    def nudged(self) -> "Analysis | None":
        """The same with every value a little off, to tell a law from a coincidence."""
        dice = Dice(0, 0)
        values = {
            name: value * (1.001 + dice.below(name, 1000) / 50_000)
            for name, value in self.values.items()
        }
        try:
            return Analysis(self.spec, self.setting, values, asks=self.asks)
        except LoadcaseError:
            return None

    def sizes(self, dimension: Dimension, case: str | None) -> list[float]:
        """The sizes of all results of one dimension that are not zero."""
        if (dimension, case) not in self._sizes:
            solution = self.solution(case)
            names = self.once("standard", lambda: standard_quantities(self.model))
            alike = [name for name in names if OF_QUANTITY[name.partition(":")[0]] == dimension]
            self._sizes[dimension, case] = [abs(x) for x in map(solution.value, alike) if x]
        return self._sizes[dimension, case]

    def typical(self, dimension: Dimension, case: str | None) -> float:
        return _median(self.sizes(dimension, case) or [0.0])
