"""A typed formula in the given symbols."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from engine.errors import InvalidError
from engine.expression.evaluation import evaluate
from engine.expression.tree import Chain, Expr, Name, Number, names_in, substitute
from generator.language import _
from generator.text.inline import plain_formula
from generator.text.layout import Row, row_of
from grader.reading.characters import UnreadableError, normalised
from grader.reading.number import no_value
from grader.reading.pieces import UnknownWordError, pieces
from grader.reading.syntax import tree_of
from grader.reading.words import split_word, stiffness_factors
from grader.sampling import like_points


class TypedFormula(NamedTuple):
    typed: Expr
    tree: Expr  # in the given symbols alone

    def row(self) -> Row:
        return row_of(self.typed)


def read_formula(text: str, symbols: Sequence[str]) -> TypedFormula:
    """
    >>> from engine.expression.tree import to_text
    >>> to_text(read_formula("FL³/3EI", ["F", "L", "EI"]).tree)
    'F*L**3/(3*EI)'
    """
    try:
        typed = tree_of(pieces(normalised(text), tuple(symbols)))
    except UnknownWordError as error:
        raise _unknown(error.word, symbols) from None
    tree = _in_given_symbols(typed, symbols, modulus="1")
    values = _values(tree, symbols)
    if not values:
        raise no_value()
    if factors := sorted(names_in(typed) - {*symbols, "pi"}):
        # E and A are fine while they occur as the given product EA.
        others = _values(_in_given_symbols(typed, symbols, modulus="1.7"), symbols)
        if not all(math.isclose(a, b, abs_tol=1e-12) for a, b in zip(values, others, strict=False)):
            raise _unknown(factors[0], symbols)
    return TypedFormula(typed, tree)


def _in_given_symbols(tree: Expr, symbols: Sequence[str], modulus: str) -> Expr:
    stand_ins: dict[str, Expr] = {}
    for product, (first, second) in stiffness_factors(symbols).items():
        stand_ins[first] = Number(modulus)
        stand_ins[second] = Chain((Name(product), Number(modulus)), ("/",))
    return substitute(tree, stand_ins)


def _values(tree: Expr, symbols: Sequence[str]) -> list[float]:
    values = []
    for point in like_points(tuple(symbols)):
        try:
            values.append(evaluate(tree, point))
        except InvalidError:
            continue
    return values


def _unknown(word: str, symbols: Sequence[str]) -> UnreadableError:
    allowed = ", ".join(plain_formula(Name(symbol)) for symbol in symbols) or "π"
    text = _(
        "“{word}” has a symbol that is not given. You can use: {symbols}.",
        word=word[:30],
        symbols=allowed,
    )
    if word != word.upper() and split_word(word.upper(), tuple(map(str.upper, symbols))):
        text += " " + _("Capital and small letters differ.")
    return UnreadableError(text)
