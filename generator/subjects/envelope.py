"""Pattern loading: `max:M:AB@0.5`, `min:M:AB@1`, and `pattern:min:M:AB@1` for the loaded spans."""

from engine.arithmetic import Scalar
from engine.dimension import OF_QUANTITY
from engine.errors import InvalidError
from engine.hand.envelope import Extreme, at_support, extreme_symbol
from engine.patterns import (
    DEAD,
    EndlessShares,
    by_kind,
    by_span,
    endless_extreme,
    endless_shares,
    endless_support,
)
from engine.quantity import EXTREMES, parse_quantity, standard_quantities
from generator.analysis import Analysis
from generator.language import _, joined
from generator.subjects.result import Result
from generator.subjects.subject import Subject, Wording

# Whether the span itself, its nearer neighbour and its other neighbour are loaded.
_ENDLESS_PATTERNS = {
    (True, False, False): "own",
    (False, True, True): "others",
    (True, True, False): "pair",
    (False, False, True): "gap",
}


def split(analysis: Analysis) -> Analysis:
    live = analysis.setting.live_load
    if live is None:
        raise InvalidError(
            'name the load case that may stand on any span, as in live_load = "live".'
        )
    divide = by_kind if analysis.setting.endless else by_span
    return analysis.once("spans", lambda: analysis.changed(divide(analysis.model, live)))


class Envelope(Subject):
    topic = "envelope"

    def __init__(self, extreme: str, result: Result) -> None:
        if result.quantity.extreme:
            raise InvalidError(f"{extreme}: takes one place, as in {extreme}:M:AB@0.5.")
        self.extreme, self.sign, self.result = extreme, EXTREMES[extreme], result
        self.name = f"{extreme}:{result.name}"

    def as_extreme(self, case: str | None) -> Extreme:
        return Extreme(self.name, self.result.quantity, self.sign, case)

    def shares(self, analysis: Analysis) -> dict[str, Scalar]:
        spans = split(analysis)
        return {c: self.result.value(spans, c) for c in spans.model.cases() if c != DEAD}

    def endless(self, analysis: Analysis) -> EndlessShares:
        spans, quantity, arithmetic = split(analysis), self.result.quantity, analysis.arithmetic
        if quantity.kind != "M" or quantity.at is None:
            raise InvalidError("of an endless beam, the envelope of M is given, as in max:M:AB@0.")
        here = self.result.value(spans, "live")
        if spans.solution("live").value(f"phi:{endless_support(analysis.model)}"):
            raise InvalidError("both half spans must carry the same live load.")
        support, share = at_support(analysis.model, quantity)
        distance = arithmetic.one * share.numerator / share.denominator
        root_three = arithmetic.call("sqrt", 3 * arithmetic.one)
        return endless_shares(here, spans.solution("live").of(support), distance, root_three)

    def value(self, analysis: Analysis, case: str | None) -> Scalar:
        if case not in (None, analysis.setting.live_load):
            raise InvalidError("an envelope takes the live load's case, or none for all loads.")
        if analysis.setting.endless:
            shares = [endless_extreme(self.endless(analysis), self.sign)]
        else:
            shares = [x for x in self.shares(analysis).values() if self.sign * float(x) > 0]
        dead = [] if case else [self.result.value(split(analysis), DEAD)]
        return analysis.arithmetic.total([*shares, *dead])

    def check(self, analysis: Analysis, case: str | None) -> None:
        self.result.check(analysis, None)

    def mirrored(self) -> "Envelope":
        return Envelope(self.extreme, self.result.mirrored())

    def place(self, analysis: Analysis) -> str:
        extreme = _("maximum") if self.sign > 0 else _("minimum")
        return f"{self.result.wording(analysis, None).prompt()}: {extreme}"

    def wording(self, analysis: Analysis, case: str | None) -> Wording:
        return Wording(
            lambda: _("{extreme}, with its sign", extreme=self.place(analysis)),
            extreme_symbol(self.as_extreme(case), analysis.model),
            OF_QUANTITY[self.result.quantity.kind],
            self.result.wording(analysis, case).is_movement,
        )


class Pattern(Subject):
    kinds = ("choice",)
    topic = "envelope"

    def __init__(self, envelope: Envelope) -> None:
        self.envelope, self.name = envelope, f"pattern:{envelope.name}"

    def as_extreme(self, case: str | None) -> Extreme:
        return self.envelope.as_extreme(case)

    def value(self, analysis: Analysis, case: str | None) -> str:
        sign = self.envelope.sign
        if not analysis.setting.endless:
            return (
                "+".join(c for c, x in self.envelope.shares(analysis).items() if sign * x > 0)
                or "none"
            )
        own, near, far = (sign * share > 0 for share in self.envelope.endless(analysis)[:3])
        if (own, near, far) not in _ENDLESS_PATTERNS:
            raise InvalidError(
                "none of the usual patterns governs here. Ask at a support or mid-span."
            )
        return _ENDLESS_PATTERNS[own, near, far]

    def mirrored(self) -> "Pattern":
        return Pattern(self.envelope.mirrored())

    def wording(self, analysis: Analysis, case: str | None) -> Wording:
        return Wording(
            lambda: _(
                "{extreme}. Where does the live load stand?", extreme=self.envelope.place(analysis)
            ),
            options=lambda: self._options(analysis),
        )

    def _options(self, analysis: Analysis) -> dict[str, str]:
        if analysis.setting.endless:
            return {
                "all": _("on every span"),
                "own": _("on this span, and on every second one from it"),
                "others": _("on both neighbours of this span, and on every second one from them"),
                "pair": _("on both spans beside the support, and on every second one from them"),
                "gap": _(
                    "on neither span beside the support, but on the next ones and every second"
                ),
            }
        # The patterns that govern anywhere are the plausible ones.
        places = [name for name in standard_quantities(analysis.model) if name[:2] in ("M:", "Ry")]
        others = (Pattern(Envelope(e, Result(parse_quantity(n)))) for n in places for e in EXTREMES)
        found = {pattern.value(analysis, None) for pattern in (self, *others)}
        found.add("+".join(self.envelope.shares(analysis)))
        return {
            pattern: _("nowhere") if pattern == "none" else joined(pattern.split("+"))
            for pattern in sorted(found)
        }
