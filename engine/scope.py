"""The symbols of one model, in one kind of number."""

from collections.abc import Mapping

from engine.arithmetic import FLOATS, Arithmetic, Scalar
from engine.errors import InvalidError, LoadcaseError
from engine.expression.evaluation import evaluate
from engine.expression.tree import Expr, Number

# Wide enough for any units, narrow enough that no product in the solver overflows.
SMALLEST, LARGEST = 1e-30, 1e30


class Scope:
    def __init__(self, arithmetic: Arithmetic, values: Mapping[str, float]) -> None:
        self.arithmetic = arithmetic
        self.approx = arithmetic.approx
        self._values = values
        self._symbols = {name: arithmetic.symbol(name, value) for name, value in values.items()}

    def value(self, expr: Expr, key: str) -> Scalar:
        if type(expr) is Number and self.arithmetic is FLOATS:
            number = float(expr.digits)
            if not number or SMALLEST <= abs(number) <= LARGEST:
                return number
        try:
            # Floats go first: they fail at once where exact numbers would grow without end.
            value = evaluate(expr, self._values)
            if value and not SMALLEST <= abs(value) <= LARGEST:
                raise InvalidError(f"{value:g} is out of range ({SMALLEST:g} to {LARGEST:g}).")
            if self.arithmetic is FLOATS:
                return value
            return evaluate(expr, self._symbols, self.arithmetic)
        except LoadcaseError as error:
            raise error.under(key) from None

    def positive(self, expr: Expr, key: str) -> Scalar:
        value = self.value(expr, key)
        if (number := self.approx(value)) <= 0:
            sign = "negative" if number else "zero"
            raise InvalidError(f"must be positive, but is {sign} ({number:g}).", key)
        return value
