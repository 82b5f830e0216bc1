"""Exact arithmetic: symbols, roots and angles."""

import hashlib
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import flint

from engine.errors import InvalidError
from engine.exact.atoms import ONE, Atom, Atoms, Polynomial
from engine.exact.budget import too_large
from engine.exact.formula import formula, polynomial_tree
from engine.exact.number import Exact
from engine.expression.tree import Call, Chain, Name, Number

# Each symbol's value is moved by a share this small, so that no two are equal by accident.
_NUDGE = flint.arb(2) ** -200
_BELOW_NUDGE = 1e-55


class ExactArithmetic:
    """
    >>> from engine.expression.tree import to_text
    >>> exact = ExactArithmetic()
    >>> a = exact.symbol("a", 1.5)
    >>> to_text(formula(exact.hypot(a, a / 2)))
    'sqrt(5)*a/2'
    """

    def __init__(self) -> None:
        self.atoms = Atoms()
        self.zero, self.one = self._fraction(Fraction(0)), self._fraction(Fraction(1))
        self.pi = self._atom(self.atoms.get(Name("pi"), flint.arb.pi()))
        self._turns: dict[Exact, tuple[Exact, Exact]] = {}

    def _fraction(self, value: Fraction) -> Exact:
        return Exact.rational(self.atoms, value.numerator, value.denominator)

    def _atom(self, atom: Atom) -> Exact:
        return Exact(self.atoms, atom.variable, ONE, atom.ball)

    def _polynomial(self, polynomial: Polynomial) -> Exact:
        return Exact(self.atoms, polynomial, ONE, self.atoms.ball(polynomial))

    def number(self, digits: str) -> Exact:
        if abs(Decimal(digits).adjusted()) > 400:
            raise too_large()
        return self._fraction(Fraction(digits))

    def symbol(self, name: str, value: float) -> Exact:
        if name == "pi":
            raise InvalidError("pi is the constant π in exact results. Rename it.", "symbols.pi")
        digest = hashlib.sha512(name.encode()).digest()
        share = flint.arb(int.from_bytes(digest)) / flint.arb(2) ** 512 * _NUDGE
        ball = flint.arb(value) * (1 + share) if value else share
        return self._atom(self.atoms.get(Name(name), ball))

    def total(self, terms: Sequence[Exact | int]) -> Exact:
        return sum(terms, self.zero) + self.zero

    def approx(self, value: Exact | int) -> float:
        number = float(value)
        return number if abs(number) > _BELOW_NUDGE else 0.0

    def hypot(self, dx: Exact, dy: Exact) -> Exact:
        return self.root(dx * dx + dy * dy) if dx and dy else abs(dx + dy)

    def power(self, base: Exact, exponent: Exact) -> Exact:
        halves = _as_fraction(exponent * 2)
        if halves is None or halves.denominator != 1:
            tree = Chain((formula(base), formula(exponent)), ("**",))
            return self._atom(self.atoms.get(tree, base.ball**exponent.ball)) if base else base
        whole, half = divmod(halves.numerator, 2)
        return base**whole * (self.root(base) if half else self.one)

    def call(self, function: str, argument: Exact) -> Exact:
        if function == "abs":
            return abs(argument)
        if function == "sqrt":
            return self.root(argument)
        if function in ("asin", "acos", "atan"):
            return self._angle(function, argument)
        cos, sin = self._cos_and_sin(argument)
        if function in ("cos", "sin"):
            return cos if function == "cos" else sin
        return sin / cos if function == "tan" else cos / sin

    def root(self, value: Exact) -> Exact:
        if not value:
            return value
        if value.ball < 0:
            raise ValueError
        return self._root_of_size(value.top) / self._root_of_size(value.bottom)

    def _root_of_size(self, polynomial: Polynomial) -> Exact:
        forms = [self.atoms.reduced(polynomial), self.atoms.reduced_to_sines(polynomial)]
        content, factors = min(
            (form.factor() for form in forms),
            key=lambda found: sum(len(factor) for factor, power in found[1] if power % 2),
        )
        result = self._surd(abs(int(content.p) * int(content.q))) / int(content.q)
        for factor, power in factors:
            size = abs(self._polynomial(factor))
            result *= size ** int(power // 2)
            if power % 2:
                tree = Call("sqrt", polynomial_tree(self.atoms, size.top))
                result *= self._atom(self.atoms.get(tree, size.ball.sqrt(), size.top))
        return result

    def _surd(self, whole: int) -> Exact:
        result = self.one
        for prime, power in flint.fmpz(whole).factor(trial_limit=2000):
            if prime.is_square():
                prime, power = prime.isqrt(), 2 * power
            result *= int(prime) ** (power // 2)
            if power % 2:
                tree = Call("sqrt", Number(str(prime)))
                result *= self._atom(self.atoms.get(tree, flint.arb(prime).sqrt(), ONE * prime))
        return result

    def _angle(self, function: str, ratio: Exact) -> Exact:
        if function == "atan":
            cos = 1 / self.root(1 + ratio * ratio)
            sin = ratio * cos
        else:
            other = self.root(1 - ratio * ratio)
            cos, sin = (ratio, other) if function == "acos" else (other, ratio)
        ball = flint.arb.atan2(sin.ball, cos.ball)
        twelfths = round(float(ball / self.pi.ball) * 12)
        if ball.overlaps(self.pi.ball * twelfths / 12):
            return self.pi * twelfths / 12
        angle = self._atom(self.atoms.get(Call(function, formula(ratio)), ball))
        self._turns[angle] = cos, sin
        self._turns[-angle] = cos, -sin
        return angle

    def _cos_and_sin(self, angle: Exact) -> tuple[Exact, Exact]:
        if angle in self._turns:
            return self._turns[angle]
        half_turns = _as_fraction(angle / self.pi)
        if half_turns is not None:
            return self._of_half_turns(half_turns)
        if len(angle.top) in (2, 3) and angle.bottom.is_one():
            powers, factor = next(iter(angle.top.terms()))
            first = self._polynomial(angle.top.context().term(factor, powers))
            (c1, s1), (c2, s2) = self._cos_and_sin(first), self._cos_and_sin(angle - first)
            return c1 * c2 - s1 * s2, s1 * c2 + c1 * s2
        if angle.top.leading_coefficient() < 0:
            cos, sin = self._circle(-angle)
            return cos, -sin
        return self._circle(angle)

    def _of_half_turns(self, share: Fraction) -> tuple[Exact, Exact]:
        """Angles that differ by symmetry share their atoms."""
        quarters, share = divmod(share, Fraction(1, 2))
        if share > Fraction(1, 4):
            sin, cos = self._of_half_turns(Fraction(1, 2) - share)
        elif share == 0:
            cos, sin = self.one, self.zero
        elif 12 % share.denominator == 0:
            import sympy

            angle = sympy.pi * sympy.Rational(share.numerator, share.denominator)
            cos, sin = self._of_surds(sympy.cos(angle)), self._of_surds(sympy.sin(angle))
        else:
            cos, sin = self._circle(self.pi * self._fraction(share))
        for _ in range(quarters % 4):
            cos, sin = -sin, cos
        return cos, sin

    def _of_surds(self, value: Any) -> Exact:
        parts = value.as_coefficients_dict().items()
        return self.total([self._surd(int(root**2)) * int(c.p) / int(c.q) for root, c in parts])

    def _circle(self, angle: Exact) -> tuple[Exact, Exact]:
        tree = formula(angle)
        cos = self.atoms.get(Call("cos", tree), angle.ball.cos())
        sin = self.atoms.get(Call("sin", tree), angle.ball.sin(), 1 - cos.variable**2)
        if all(known is not cos for known, _ in self.atoms.circles):
            self.atoms.circles.append((cos, sin))
        return self._atom(cos), self._atom(sin)


def _as_fraction(value: Exact) -> Fraction | None:
    if not (value.top.is_constant() and value.bottom.is_constant()):
        return None
    ratio = value.top.leading_coefficient() / value.bottom.leading_coefficient() if value else 0
    return Fraction(str(ratio))
