"""Put in the products and brackets that people leave out, for the shared parser to read."""

from collections.abc import Iterable

from engine.errors import InvalidError
from engine.expression.compose import multiplied
from engine.expression.parser import Token, parse_tokens
from engine.expression.tree import Call, Chain, Expr, Name, Number, names_in
from generator.language import _
from grader.reading.characters import UnreadableError
from grader.reading.pieces import Piece

MAX_DEPTH = 20
_END = Piece("sign", "", False)


def tree_of(pieces: Iterable[Piece]) -> Expr:
    reader = _Reader(pieces)
    tree = reader.expression(depth=0)
    if reader.next != _END:
        raise _unmatched()
    return tree


def _unmatched() -> UnreadableError:
    return UnreadableError(_("The brackets do not match."))


def _incomplete() -> UnreadableError:
    return UnreadableError(_("A number or symbol is missing next to an operator."))


class _Reader:
    def __init__(self, pieces: Iterable[Piece]) -> None:
        self.waiting = [_END, _END, *reversed(list(pieces))]
        self.last = _END

    @property
    def next(self) -> Piece:
        return self.waiting[-1]

    def take(self) -> Piece:
        self.last = self.next if self.next == _END else self.waiting.pop()
        return self.last

    def at(self, *signs: str) -> bool:
        return self.next.kind == "sign" and self.next.text in signs

    def at_factor(self) -> bool:
        return self.next.kind != "sign" or self.at("(")

    def expression(self, depth: int) -> Expr:
        tokens: list[Token] = []
        while not self.at("", ")"):
            if self.at("-") and tokens == ["+"]:
                raise UnreadableError(_("The sign {sign} has no meaning here.", sign="±"))
            if self.at("+", "-", "*", "/"):
                tokens.append(self.take().text)
                continue
            if tokens and not isinstance(tokens[-1], str):
                self.check_product()
                tokens.append("*")
            is_below = tokens[-1:] == ["/"]
            tokens.append(self.divisor(tokens[-2:-1], depth) if is_below else self.factor(depth))
        try:
            return parse_tokens(tokens)
        except InvalidError:
            raise _incomplete() from None

    def check_product(self) -> None:
        """Two numbers in a row are a slip, unless the second is a power of ten."""
        is_power_of_ten = self.next.text == "10" and self.waiting[-2].text == "^"
        if self.next.kind == self.last.kind == "number" and not is_power_of_ten:
            raise UnreadableError(
                _("An operator is missing before {number}.", number=self.next.text)
            )

    def divisor(self, before: list[Token], depth: int) -> Expr:
        """FL^3/3EI is over 3EI, but 1/2qL is half of qL, and q/8 L is L times q/8."""
        is_loose, is_bracket = self.next.is_spaced, self.at("(")
        factors = [self.factor(depth)]
        above_is_number = any(not isinstance(t, str) and not names_in(t) for t in before)
        if is_bracket or (above_is_number and isinstance(factors[0], Number)):
            return factors[0]
        while self.at_factor() and (is_loose or not self.next.is_spaced):
            self.check_product()
            factors.append(self.factor(depth))
        return multiplied(factors)

    def factor(self, depth: int) -> Expr:
        base = self.primary(depth)
        if self.at("°"):
            self.take()
            base = Chain((base, Name("pi"), Number("180")), ("*", "/"))
        return self.raised(base, depth)

    def raised(self, base: Expr, depth: int) -> Expr:
        return Chain((base, self.exponent(depth)), ("**",)) if self.at("^") else base

    def exponent(self, depth: int) -> Expr:
        self.take()
        sign = self.take().text if self.at("+", "-") else "+"
        size = self.factor(depth + 1)
        return size if sign == "+" else Call("-", size)

    def primary(self, depth: int) -> Expr:
        if depth > MAX_DEPTH:
            raise UnreadableError(_("This is nested too deeply."))
        piece = self.take()
        if piece.kind == "function":
            return self.call(piece.text, depth + 1)
        if piece.kind != "sign":
            return Number(piece.text) if piece.kind == "number" else Name(piece.text)
        if piece.text != "(":
            raise _incomplete()
        inner = self.expression(depth + 1)
        if self.take().text != ")":
            raise _unmatched()
        return inner

    def call(self, function: str, depth: int) -> Expr:
        """sin²α, sin 2α and √2 F need no brackets."""
        power = self.exponent(depth) if self.at("^") else None
        if self.at("("):
            argument = self.primary(depth)
        else:
            is_multiple = self.next.kind == "number" and function != "sqrt"
            argument = self.factor(depth)
            if is_multiple and self.next.kind == "symbol" and not self.next.is_spaced:
                argument = multiplied([argument, self.factor(depth)])
        if power == Call("-", Number("1")) and function in ("sin", "cos", "tan"):
            return Call(f"a{function}", argument)
        call = Call(function, argument)
        return call if power is None else Chain((call, power), ("**",))
