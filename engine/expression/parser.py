"""Text or tokens -> syntax tree. Models, templates and typed answers share this grammar."""

import re
from collections.abc import Sequence
from functools import lru_cache

from engine.errors import InvalidError, listing
from engine.expression import tree
from engine.expression.tree import Call, Chain, Expr, Name, Number, Word

MAX_LENGTH = 1000
MAX_DEPTH = 30

# An operator, a bracket or a function's name is text; an operand is already a tree.
Token = str | Expr

NAME = r"[^\W\d]\w*"
KEYWORDS = ("and", "or", "not")
_TOKEN = re.compile(
    rf"""\s*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    |(?P<name>{NAME})(?P<call>(?=\s*\())?
    |(?P<word>'[^']*'|"[^"]*")
    |(?P<operator>\*\*|[<>=!]=|[-+*/^()<>])
    |(?P<stray>\S))""",
    re.VERBOSE,
)


@lru_cache(maxsize=4096)
def parse(text: str, max_length: int = MAX_LENGTH) -> Expr:
    """Read an expression as models and templates write it.

    >>> tree.to_text(parse("-q*L^2 / (8)"))
    '-q*L**2/8'
    """
    if len(text) > max_length:
        raise InvalidError(f"the expression is longer than {max_length} characters.")
    try:
        return parse_tokens([_token(found) for found in _TOKEN.finditer(text.replace("−", "-"))])
    except InvalidError as error:
        raise InvalidError(f'cannot read "{text[:80]}": {error.cause}') from None


def _token(found: re.Match[str]) -> Token:
    if name := found["name"]:
        if name in KEYWORDS or (found["call"] is not None and name in tree.FUNCTIONS):
            return name
        if found["call"] is not None:
            raise InvalidError(
                f'"{name}" is no function. Write * for a product; '
                f"the functions are {listing(tree.FUNCTIONS)}."
            )
        return Name(name)
    if found["number"]:
        return Number(found["number"])
    if found["word"]:
        return Word(found["word"][1:-1])
    if found["stray"]:
        hint = " Write decimals with a point." if found["stray"] == "," else ""
        raise InvalidError(f'"{found["stray"]}" has no meaning here.{hint}')
    return "**" if found["operator"] == "^" else found["operator"]


def parse_tokens(tokens: Sequence[Token]) -> Expr:
    reader = _Reader(tokens)
    expr = reader.expression(tree.OR, depth=0)
    reader.expect(None)
    return expr


class _Reader:
    """Precedence climbing."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self.waiting = list(reversed(tokens))

    def take(self) -> Token | None:
        return self.waiting.pop() if self.waiting else None

    def next_level(self) -> int:
        token = self.waiting[-1] if self.waiting else None
        return tree.PRECEDENCE.get(token, -1) if isinstance(token, str) else -1

    def expect(self, closing: str | None) -> None:
        token = self.take()
        if token == closing:
            return
        if token in (None, ")"):
            raise InvalidError("the brackets do not match.")
        raise InvalidError("an operator is missing. Write 2*a, not 2a, and no units.")

    def expression(self, lowest: int, depth: int) -> Expr:
        if depth > MAX_DEPTH:
            raise InvalidError("it is nested too deeply.")
        expr = self.operand(depth)
        while (level := self.next_level()) >= lowest:
            operands, operators = [expr], []
            while self.next_level() == level:
                operators.append(str(self.take()))
                # A power groups to the right, and its exponent may have a sign.
                tighter = tree.SIGN if level == tree.POWER else level + 1
                operands.append(self.expression(tighter, depth + 1))
            expr = Chain(tuple(operands), tuple(operators))
        return expr

    def operand(self, depth: int) -> Expr:
        token = self.take()
        if token is None:
            raise InvalidError("a number or symbol is missing at the end.")
        if not isinstance(token, str):
            return token
        if token == "(":
            inner = self.expression(tree.OR, depth + 1)
            self.expect(")")
            return inner
        if token == "+":
            return self.expression(tree.SIGN, depth + 1)
        if token in ("-", "not"):
            return Call(token, self.expression(tree.SIGN if token == "-" else tree.NOT, depth + 1))
        if token in tree.FUNCTIONS:
            return Call(token, self.expression(tree.ATOM, depth + 1))
        raise InvalidError(f'a number or symbol is missing before "{token}".')
