"""The value of an expression, or the truth of a condition."""

import math
from collections.abc import Mapping

from engine.arithmetic import FLOATS, Arithmetic, Scalar
from engine.errors import InvalidError, no_such
from engine.expression import tree
from engine.expression.tree import Call, Chain, Expr, Name, Number, Word, to_text
from engine.tape.functions import decisive

_is_finite = decisive(math.isfinite)


def evaluate(expr: Expr, values: Mapping[str, Scalar], arithmetic: Arithmetic = FLOATS) -> Scalar:
    try:
        value = _value(expr, values, arithmetic)
    except ZeroDivisionError:
        problem = "divides by zero"
    except OverflowError:
        problem = "is too large"
    except ValueError:
        problem = "has no real value"
    else:
        if not isinstance(value, float) or _is_finite(value):
            return value
        problem = "is too large"
    raise InvalidError(f"{to_text(expr)[:80]} {problem}.")


def _value(expr: Expr, values: Mapping[str, Scalar], arithmetic: Arithmetic) -> Scalar:
    if isinstance(expr, Number):
        return arithmetic.number(expr.digits)
    if isinstance(expr, Name):
        if expr.name not in values:
            if expr.name == "pi":
                return arithmetic.pi
            raise no_such("symbol", expr.name, values)
        if isinstance(values[expr.name], str):
            raise InvalidError(f"{expr.name} is a word, but a number is needed here.")
        return values[expr.name]
    if isinstance(expr, Word) or tree.precedence(expr) < tree.SUM:
        raise InvalidError(f"{to_text(expr)[:80]} is not a number.")
    if isinstance(expr, Call):
        argument = _value(expr.argument, values, arithmetic)
        return -argument if expr.function == "-" else arithmetic.call(expr.function, argument)
    result, *others = [_value(operand, values, arithmetic) for operand in expr.operands]
    for operator, other in zip(expr.operators, others, strict=True):
        if operator == "*":
            result = result * other
        elif operator == "/":
            result = result / other
        elif operator == "**":
            result = arithmetic.power(result, other)
        else:
            result = arithmetic.total((result, other if operator == "+" else -other))
    return result


def holds(condition: Expr, values: Mapping[str, float | str]) -> bool:
    """Numbers that differ only by rounding count as equal.

    >>> from engine.expression.parser import parse
    >>> holds(parse("0.1 < 3*a <= 0.3 and bar != 'AB'"), {"a": 0.1, "bar": "BC"})
    True
    """
    level = tree.precedence(condition)
    if isinstance(condition, Call) and level == tree.NOT:
        return not holds(condition.argument, values)
    if not isinstance(condition, Chain) or level > tree.COMPARE:
        raise InvalidError(f'{to_text(condition)[:80]} is no condition, such as "a < 2*b".')
    if level != tree.COMPARE:
        parts = (holds(operand, values) for operand in condition.operands)
        return all(parts) if level == tree.AND else any(parts)
    sides = [_side(operand, values) for operand in condition.operands]
    return all(map(_compare, sides, condition.operators, sides[1:]))


def _side(expr: Expr, values: Mapping[str, float | str]) -> float | str:
    if isinstance(expr, Word):
        return expr.text
    if isinstance(expr, Name) and expr.name in values:
        return values[expr.name]
    return float(evaluate(expr, values))


def _compare(left: float | str, operator: str, right: float | str) -> bool:
    if isinstance(left, str) and isinstance(right, str) and operator in ("==", "!="):
        return (left == right) == (operator == "==")
    if isinstance(left, str) or isinstance(right, str):
        raise InvalidError("a word can only be compared with a word, by == or !=.")
    if math.isclose(left, right, rel_tol=1e-12):
        return operator in ("==", "<=", ">=")
    return operator in (("<", "<=", "!=") if left < right else (">", ">=", "!="))
