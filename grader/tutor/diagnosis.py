"""Which changed model explains the wrong answers, on the evidence of all of them together."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from math import pi
from typing import NamedTuple

from engine.dimension import ANGLE
from engine.errors import LoadcaseError
from generator.analysis import Analysis
from generator.language import _
from generator.subjects.lookup import find_subject
from generator.text.numbers import rounded
from generator.units import NO_UNIT, find_unit
from generator.variant import Variant
from grader.tutor.attempt import Answer, Gauge
from grader.tutor.mistakes import Mistake, mistakes

# One number alone is evidence only if it matches this closely: wider, and chance would often do.
CLOSE = 0.0012


class Finding(NamedTuple):
    code: str
    hint: str


class _Case(NamedTuple):
    """How well one mistake fits."""

    explained: list[str]
    weight: int
    mistake: Mistake


class Diagnosis:
    def __init__(self, variant: Variant, gauges: Mapping[str, Gauge]) -> None:
        self.gauges = gauges
        analysis = variant.analysis
        changed = [(m, analysis.changed(m.model)) for m in mistakes(analysis)]
        changed += _with_complements(variant)
        self.predictions = [(m, found) for m, model in changed if (found := self._predict(model))]

    def _predict(self, changed: Analysis) -> dict[str, float]:
        """Only the answers that the mistake would make wrong."""
        predicted = {}
        for name, gauge in self.gauges.items():
            subject = find_subject(gauge.question.asks)
            if subject.needs_loads and not subject.is_count:
                with suppress(LoadcaseError):
                    value = float(subject.value(changed, gauge.question.case))
                    if not gauge.agrees([value], gauge.key):
                        predicted[name] = value
        return predicted

    def findings(self, answers: Mapping[str, Answer]) -> dict[str, Finding]:
        cases = [
            case for mistake, x in self.predictions if (case := self._weigh(mistake, x, answers))
        ]
        found = {}
        for name in {name for case in cases for name in case.explained}:
            own = [case for case in cases if name in case.explained]
            heaviest = max(case.weight for case in own)
            best = [case.mistake for case in own if case.weight == heaviest]
            if len({mistake.code for mistake in best}) == 1:
                found[name] = Finding(
                    best[0].code, best[0].hint() if len(best) == 1 else _vague(best[0].code)
                )
        return found

    def _weigh(
        self, mistake: Mistake, predicted: dict[str, float], answers: Mapping[str, Answer]
    ) -> _Case | None:
        typed = {name: answers[name].values[0] for name in predicted if name in answers}
        fitting = [
            n
            for n, x in typed.items()
            if not answers[n].is_right and self.gauges[n].agrees([x], [predicted[n]])
        ]
        # Zeros fit too much, and a reversed key may just be a slip of sign.
        telling = [name for name in fitting if typed[name]]
        flipped = [n for n in telling if self.gauges[n].agrees([-typed[n]], self.gauges[n].key)]
        fits_all, weight = len(fitting) == len(typed), 2 * len(fitting) - len(typed)
        is_supported = len({rounded(abs(predicted[n]), 6) for n in telling}) > 1
        if is_supported and (fits_all or (weight >= 0 and flipped != telling)):
            return _Case(fitting, 100 + weight, mistake)
        close = [
            n for n in telling if n not in flipped and self._is_close(n, typed[n], predicted[n])
        ]
        knows_the_rest = any(answer.is_right and any(answer.values) for answer in answers.values())
        if fits_all and (close or knows_the_rest):
            close += [name for name in fitting if name not in telling]
        return _Case(close, weight, mistake) if close else None

    def _is_close(self, name: str, typed: float, predicted: float) -> bool:
        unit = self.gauges[name].scales[0]
        is_three_digits = rounded(predicted / unit, 3) == rounded(typed / unit, 10)
        return is_three_digits or abs(typed - predicted) <= CLOSE * abs(predicted)


def _vague(code: str) -> str:
    return {
        "load-omitted": _("It looks as if you left out one of the actions."),
        "load-reversed": _("It looks as if you took one of the actions the wrong way round."),
        "spring-ignored": _("Check how you treated the springs."),
        "hinge-ignored": _("Check how you treated the hinges."),
        "fixed-end-case": _("Check the cases from which you took the fixed-end moments."),
        "sine-cosine": _("Check where you used sine and where cosine."),
    }[code]


def _with_complements(variant: Variant) -> Iterator[tuple[Mistake, Analysis]]:
    """Sine for cosine of a given angle, such as that of a slanted force."""
    analysis = variant.analysis
    for name, given in variant.givens.items():
        if (find_unit(given.unit) or NO_UNIT).dimension == ANGLE:
            values = {**analysis.values, name: pi / 2 - analysis.values[name]}
            with suppress(LoadcaseError):
                changed = Analysis(analysis.spec, analysis.setting, values, asks=analysis.asks)
                yield Mistake("sine-cosine", lambda: _vague("sine-cosine"), changed.model), changed
