"""An exact number as a textbook writes it: split by load, factored, in its shortest form."""

from collections.abc import Collection, Iterator
from fractions import Fraction

from engine.exact.atoms import Atom, Atoms, Polynomial, cancelled
from engine.exact.budget import spend
from engine.exact.number import Exact
from engine.expression.compose import added, operations, raised, ratio
from engine.expression.tree import Call, Expr, Name, Number, names_in

Powers = list[tuple[Atom, int]]

# Clearing roots from a longer denominator never gives the shorter formula.
_WORTH_RATIONALISING = 12


def formula(value: Exact, loads: Collection[str] = ()) -> Expr:
    """Each product of the symbols in `loads` gets a term of its own, and leads that term."""
    writer = _Writer(value.atoms, loads)
    parts = [writer.shortest(part, value.bottom) for part in writer.by_load(value.top)]
    return added(parts)


def polynomial_tree(atoms: Atoms, polynomial: Polynomial) -> Expr:
    return _Writer(atoms, ()).expanded(polynomial)


class _Writer:
    def __init__(self, atoms: Atoms, loads: Collection[str]) -> None:
        self.atoms = atoms
        self.loads = loads

    def _is_load(self, atom: Atom) -> bool:
        return isinstance(atom.tree, Name) and atom.tree.name in self.loads

    def by_load(self, top: Polynomial) -> list[Polynomial]:
        parts: dict[tuple[tuple[Expr, int], ...], Polynomial] = {}
        pairs = list(zip(top.terms(), self.atoms.terms(top), strict=True))
        for (exponents, factor), (_, powers) in reversed(pairs):
            load = tuple((atom.tree, power) for atom, power in powers if self._is_load(atom))
            parts[load] = parts.get(load, 0) + top.context().term(factor, exponents)
        return [part for part in parts.values() if not self.atoms.ball(part).contains(0)]

    def shortest(self, top: Polynomial, bottom: Polynomial) -> Expr:
        return min((self._factored(*form) for form in self._forms(top, bottom)), key=operations)

    def _forms(self, top: Polynomial, bottom: Polynomial) -> Iterator[tuple[Polynomial, ...]]:
        atoms = self.atoms
        top, bottom = cancelled(top, bottom)
        forms = [cancelled(atoms.reduced(top), atoms.reduced(bottom)), (top, bottom)]
        if len(forms[0][1]) <= _WORTH_RATIONALISING:
            forms.append(atoms.rationalised(*forms[0]))
        if atoms.circles:
            for above, below in list(forms):
                sines = atoms.reduced_to_sines(above), atoms.reduced_to_sines(below)
                forms += [cancelled(*sines), cancelled(above, sines[1]), cancelled(sines[0], below)]
        for number, form in enumerate(forms):
            if form not in forms[:number]:
                yield form

    def _factored(self, top: Polynomial, bottom: Polynomial) -> Expr:
        coefficient = Fraction(1)
        powers: Powers = []
        brackets: list[tuple[Expr, int]] = []
        for polynomial, side in (top, 1), (bottom, -1):
            spend(len(polynomial) * 4)
            content, factors = polynomial.factor()
            coefficient *= Fraction(str(content)) ** side
            for factor, power in self._whole_where_shorter(factors):
                if len(factor) == 1:
                    powers.append((self.atoms.used_in(factor)[0], int(power) * side))
                    continue
                if self.atoms.ball(factor) < 0:
                    factor, coefficient = -factor, coefficient * (-1) ** int(power)
                brackets.append((self.expanded(factor), int(power) * side))
        return self._product(coefficient, powers, brackets)

    def _whole_where_shorter(
        self, factors: list[tuple[Polynomial, int]]
    ) -> list[tuple[Polynomial, int]]:
        """1 + cos³α is shorter than its factors."""
        sums = [factor**power for factor, power in factors if len(factor) > 1]
        if len(sums) != 2 or len(sums[0] * sums[1]) > 2:
            return factors
        return [(sums[0] * sums[1], 1), *(pair for pair in factors if len(pair[0]) == 1)]

    def expanded(self, polynomial: Polynomial) -> Expr:
        terms = reversed(self.atoms.terms(polynomial))
        return added([self._product(Fraction(str(c)), powers, []) for c, powers in terms])

    def _product(
        self, coefficient: Fraction, powers: Powers, brackets: list[tuple[Expr, int]]
    ) -> Expr:
        radicand = 1
        others: list[tuple[Expr, int]] = []
        for atom, power in sorted(powers, key=lambda p: (self._rank(p[0]), p[0].number)):
            if atom.is_surd:
                whole = int(str(atom.square))
                coefficient *= Fraction(whole) ** (power // 2)
                radicand *= whole ** (power % 2)
            else:
                others.append((atom.tree, power))
        surd = [(Call("sqrt", Number(str(radicand))), 1)] if radicand > 1 else []
        numeric = [pair for pair in brackets if not names_in(pair[0])]
        symbolic = [pair for pair in brackets if pair not in numeric]
        factors = [*surd, *numeric, *_with_tangents(others), *symbolic]
        return ratio(
            coefficient,
            [raised(tree, power) for tree, power in factors if power > 0],
            [raised(tree, -power) for tree, power in factors if power < 0],
        )

    def _rank(self, atom: Atom) -> int:
        return 0 if self._is_load(atom) else 1 if isinstance(atom.tree, Name) else 2


def _with_tangents(factors: list[tuple[Expr, int]]) -> list[tuple[Expr, int]]:
    powers = dict(factors)
    for tree, power in factors:
        if isinstance(tree, Call) and tree.function == "sin":
            cos = Call("cos", tree.argument)
            if powers.get(cos) == -power:
                del powers[cos], powers[tree]
                powers[Call("tan", tree.argument)] = power
    return list(powers.items())
