"""The syntax tree of an expression."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Number:
    """Keeps its digits, so that exact arithmetic reads 0.1 as one tenth."""

    digits: str


@dataclass(frozen=True, slots=True)
class Name:
    name: str


@dataclass(frozen=True, slots=True)
class Word:
    """Quoted text, for conditions such as `heated == 'AB'`."""

    text: str


@dataclass(frozen=True, slots=True)
class Call:
    """A function, or the prefix operator `-` or `not`."""

    function: str
    argument: Expr


@dataclass(frozen=True, slots=True)
class Chain:
    """Operands joined by operators of one precedence. Flat, so a long sum is not a deep tree."""

    operands: tuple[Expr, ...]
    operators: tuple[str, ...]


Expr = Number | Name | Word | Call | Chain

FUNCTIONS = ("sqrt", "sin", "cos", "tan", "cot", "asin", "acos", "atan", "abs")
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
OR, AND, NOT, COMPARE, SUM, PRODUCT, SIGN, POWER, ATOM = range(9)
PRECEDENCE = {
    "or": OR,
    "and": AND,
    **dict.fromkeys(COMPARISONS, COMPARE),
    "+": SUM,
    "-": SUM,
    "*": PRODUCT,
    "/": PRODUCT,
    "**": POWER,
}


def precedence(expr: Expr) -> int:
    match expr:
        case Chain(_, operators):
            return PRECEDENCE[operators[0]]
        case Call("not", _):
            return NOT
        case Call("-", _):
            return SIGN
        case Number(digits) if digits.startswith("-"):
            return SIGN
    return ATOM


def walk(expr: Expr) -> Iterator[Expr]:
    yield expr
    if isinstance(expr, Call):
        yield from walk(expr.argument)
    elif isinstance(expr, Chain):
        for operand in expr.operands:
            yield from walk(operand)


def names_in(expr: Expr) -> set[str]:
    return {node.name for node in walk(expr) if isinstance(node, Name)}


def map_children(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    if isinstance(expr, Call):
        return Call(expr.function, change(expr.argument))
    if isinstance(expr, Chain):
        return Chain(tuple(map(change, expr.operands)), expr.operators)
    return expr


def substitute(expr: Expr, replacements: Mapping[str, Expr]) -> Expr:
    if isinstance(expr, Name):
        return replacements.get(expr.name, expr)
    return map_children(expr, lambda child: substitute(child, replacements))


def to_text(expr: Expr, context: int = OR) -> str:
    """Python syntax, in brackets if it binds more loosely than `context`."""
    level = precedence(expr)
    match expr:
        case Number(text) | Name(text):
            pass
        case Word(word):
            text = f"'{word}'"
        case Call("-", argument):
            text = f"-{to_text(argument, SIGN)}"
        case Call(function, argument):
            text = f"{function}({to_text(argument)})"
        case Chain(operands, operators):
            gap = " " if level <= SUM else ""
            first, *others = (to_text(operand, level + 1) for operand in operands)
            text = first + "".join(
                f"{gap}{operator}{gap}{other}"
                for operator, other in zip(operators, others, strict=True)
            )
    return f"({text})" if level < context else text
