"""The extremes under pattern loading, added up from what each loaded span causes."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from engine.dimension import MOMENT, NUMBER, OF_QUANTITY
from engine.expression.tree import Call, Number
from engine.hand.blocks import Heading
from engine.hand.derivation import Derivation, Wanted, derive
from engine.hand.method import Options
from engine.hand.term import ONE, ZERO, Term, total
from engine.model import Model
from engine.patterns import DEAD, by_kind, by_span, endless_extreme, endless_shares, endless_support
from engine.phrase import Phrase, Symbol
from engine.quantity import Quantity
from engine.symbols import quantity_symbol


class Extreme(NamedTuple):
    name: str
    quantity: Quantity
    sign: int
    case: str | None  # the live load's, to leave out the dead load


def extreme_symbol(extreme: Extreme, model: Model) -> str:
    return f"{'max' if extreme.sign > 0 else 'min'} {quantity_symbol(extreme.quantity, model)}"


def at_support(cell: Model, quantity: Quantity) -> tuple[Quantity, Fraction]:
    """The same member's moment at the support, and the share of a span that lies between."""
    end = Fraction(cell.members[quantity.target].end == endless_support(cell))
    return Quantity("M", quantity.target, end), abs((quantity.at or 0) - end) / 2


def derive_envelope(
    model: Model, method: str, extremes: Sequence[Extreme], options: Options, keep_exact: bool
) -> Derivation:
    split = (by_kind if options.is_endless else by_span)(model, options.live_load or "")
    cases = [case for case in split.cases() if any(load.case == case for load in split.loads)]
    quantities = [extreme.quantity for extreme in extremes]
    if options.is_endless:
        quantities += [at_support(model, quantity)[0] for quantity in quantities]
    wanted = [Wanted(case, str(quantity)) for case in cases for quantity in quantities]
    derivation = derive(split, method, cases, wanted, options, keep_exact)
    derivation.method, derivation.title = "envelope", Phrase("Envelope under pattern loading")
    work = derivation.work
    work.case = None
    work.add(Heading(Phrase("Governing patterns")))
    work.add(Phrase("For an extreme, a span carries the live load exactly if that makes it worse."))
    live = _Endless(derivation, model).extreme if options.is_endless else None
    for extreme in extremes:
        name = str(extreme.quantity)
        if live is None:
            shares = {
                case: derivation.results[Wanted(case, name)] for case in cases if case != DEAD
            }
            worst = {case: x for case, x in shares.items() if extreme.sign * float(x) > 0}
            formula, label = (
                total(worst.values()),
                Phrase("Live load on {spans}", spans=list(worst) or "–"),
            )
        else:
            formula, label = live(extreme), Phrase("Every second span, as a geometric series")
        dead = ZERO if extreme.case else derivation.results.get(Wanted(DEAD, name), ZERO)
        symbol, size = extreme_symbol(extreme, model), OF_QUANTITY[extreme.quantity.kind]
        if dead:
            label = Phrase("{first}; {second}", first=label, second=Phrase("with the dead load"))
        derivation.results[Wanted(extreme.case, extreme.name)] = work.step(
            symbol, formula + dead, size, label, True
        )
    return derivation


class _Endless:
    def __init__(self, derivation: Derivation, cell: Model) -> None:
        self.derivation, self.cell, self.work = derivation, cell, derivation.work
        self.noted: dict[tuple[str, str], Term] = {}
        root = self.work.arithmetic.call("sqrt", self.work.arithmetic.one * 3)
        self.root_three = Term.leaf(Call("sqrt", Number("3")), root)
        self.work.add(
            Phrase(
                "With every span loaded, no support turns: the moments above are those of a "
                "clamped span. With one span loaded, the three-moment equation "
                "$M_l + 4*M + M_r = 0$ holds at all other supports, so the moment decays by a "
                "factor $lambda$ from each to the next."
            )
        )

    def extreme(self, extreme: Extreme) -> Term:
        support, share = at_support(self.cell, extreme.quantity)
        place = quantity_symbol(extreme.quantity, self.cell)
        steps = {
            "decay": ("lambda", Phrase("Factor of decay")),
            "support": ("M_s", Phrase("Support moment of the one loaded span")),
            "own": (f"{place},0", Phrase("{symbol} from its own span", symbol=Symbol(place))),
            "near": (
                f"{place},1",
                Phrase("{symbol} from the nearer neighbour", symbol=Symbol(place)),
            ),
            "far": (
                f"{place},2",
                Phrase("{symbol} from the other neighbour", symbol=Symbol(place)),
            ),
        }

        def note(role: str, formula: Term) -> Term:
            symbol, label = steps[role]
            if (role, symbol) not in self.noted:
                size = NUMBER if role == "decay" else MOMENT
                self.noted[role, symbol] = self.work.step(symbol, formula, size, label)
            return self.noted[role, symbol]

        here, there = (
            self.derivation.results[Wanted("live", str(q))] for q in (extreme.quantity, support)
        )
        distance = ONE * share.numerator / share.denominator
        result: Term = endless_extreme(
            endless_shares(here, there, distance, self.root_three, note), extreme.sign
        )
        return result
