"""An expression as nested boxes: what is beside, above and under what. HTML and SVG both set it."""

from __future__ import annotations

from dataclasses import dataclass

from engine.expression import tree
from engine.expression.compose import split_sign
from engine.expression.tree import Call, Chain, Expr, Name, Number, precedence
from generator.text.numbers import MINUS, number_parts
from generator.text.symbols import symbol_parts

HAIR = "\u200a"


@dataclass(frozen=True, slots=True)
class Text:
    text: str
    italic: bool = False


@dataclass(frozen=True, slots=True)
class Scripts:
    below: Row
    above: Row


@dataclass(frozen=True, slots=True)
class Over:
    above: Row
    below: Row


@dataclass(frozen=True, slots=True)
class Fenced:
    """`kind` is "(", "|" or "√"."""

    kind: str
    inner: Row


@dataclass(frozen=True, slots=True)
class Operator:
    """A sign between terms, where a line may break."""

    text: str


Box = Text | Scripts | Over | Fenced | Operator
Row = tuple[Box, ...]


def symbol_row(name: str) -> Row:
    prefix, base, below, above = symbol_parts(name)
    row: Row = (Text(prefix),) * bool(prefix) + (Text(base, italic=base != "π"),)
    if below or above:
        row += (Scripts((Text(below),) * bool(below), (Text(above),) * bool(above)),)
    return row


def row_of(expr: Expr, context: int = tree.OR) -> Row:
    if precedence(expr) < context:
        return (Fenced("(", row_of(expr)),)
    sign, rest = split_sign(expr)
    if sign < 0:
        return (Text(MINUS), *row_of(rest, tree.PRODUCT))
    match rest:
        case Number(digits):
            return _number(digits)
        case Name(name):
            return symbol_row(name)
        case tree.Word(text):
            return (Text(text),)
        case Call():
            return _call(rest)
        case Chain((base, exponent), ("**",)):
            return _power(base, exponent)
        case Chain() if precedence(rest) == tree.PRODUCT:
            return _product(rest)
        case Chain(operands, operators):
            row = row_of(operands[0], precedence(rest))
            for operator, operand in zip(operators, operands[1:], strict=True):
                row += (Operator(operator.replace("-", MINUS)), *_later(operand, tree.PRODUCT))
            return row
    return (Text(tree.to_text(rest)),)


def _later(expr: Expr, context: int) -> Row:
    """After an operator, a sign needs brackets."""
    return (Fenced("(", row_of(expr)),) if split_sign(expr)[0] < 0 else row_of(expr, context)


def _number(digits: str) -> Row:
    text, exponent = number_parts(digits)
    if not exponent:
        return (Text(text),)
    return Text("10" if text == "1" else f"{text}·10"), Scripts((), (Text(exponent),))


def _call(call: Call, power: Row = ()) -> Row:
    if call.function in ("sqrt", "abs"):
        return (Fenced("√" if call.function == "sqrt" else "|", row_of(call.argument)),)
    name = Text(call.function.replace("a", "arc", 1) if call.function[0] == "a" else call.function)
    if isinstance(call.argument, Name):
        return (name, *power, Text(HAIR * 2), *row_of(call.argument))
    return (name, *power, Fenced("(", row_of(call.argument)))


def _power(base: Expr, exponent: Expr) -> Row:
    above = row_of(exponent)
    if isinstance(base, Call) and base.function in ("sin", "cos", "tan", "cot"):
        if isinstance(exponent, Number):
            return _call(base, (Scripts((), above),))
        return Fenced("(", row_of(base)), Scripts((), above)
    row = row_of(base, tree.ATOM)
    if isinstance(base, Name) and base.name.startswith(("sin ", "cos ")):
        return Text(base.name[:3]), Scripts((), above), *row[1:]
    last = row[-1]
    if isinstance(last, Scripts) and not last.above:
        return (*row[:-1], Scripts(last.below, above))
    if isinstance(last, Scripts) or (isinstance(base, Call) and base.function == "sqrt"):
        row = (Fenced("(", row),)
    return (*row, Scripts((), above))


def _product(chain: Chain) -> Row:
    """a*b/c*d is the fraction ab/c, and then d."""
    groups: list[tuple[list[Expr], list[Expr]]] = [([chain.operands[0]], [])]
    for operator, operand in zip(chain.operators, chain.operands[1:], strict=True):
        if operator == "*" and groups[-1][1]:
            groups.append(([], []))
        groups[-1][operator == "/"].append(operand)
    row: Row = ()
    for above, below in groups:
        part = (Over(_whole(above), _whole(below)),) if below else _factors(above)
        row += _joint(row, part) + part
    return row


def _whole(factors: list[Expr]) -> Row:
    return row_of(factors[0]) if len(factors) == 1 else _factors(factors)


def _factors(factors: list[Expr]) -> Row:
    row: Row = ()
    # Where products were put in for symbols, dots keep them apart.
    is_nested = any(precedence(factor) == tree.PRODUCT for factor in factors)
    for factor in factors:
        part = _later(factor, tree.PRODUCT)
        row += ((Text(f"{HAIR}·{HAIR}"),) if row and is_nested else _joint(row, part)) + part
    return row


def _joint(before: Row, after: Row) -> Row:
    if not before:
        return ()
    first = after[0]
    needs_dot = isinstance(first, Over) or (isinstance(first, Text) and first.text[0].isdigit())
    if isinstance(first, Fenced) and first.inner[0] == Text(MINUS):
        needs_dot = True
    after_function = len(before) > 1 and Text(HAIR * 2) in before[-3:]
    if isinstance(first, Text) and first.text.startswith(("sin", "cos", "tan", "cot", "arc")):
        return (Text(HAIR * 3),)
    return (Text(f"{HAIR}·{HAIR}" if needs_dot or after_function else HAIR),)
