"""The stretches of the number line where the tutor has something to say about a lone answer.

Moodle marks each gap by itself. So the line is cut wherever a rule of the tutor begins or ends, and
the tutor is asked about each piece. Overlaps are thus settled by the tutor, and not by their order.
"""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from generator.questions.number import KEY_DIGITS, NumberQuestion
from generator.text.numbers import rounded
from generator.variant import Variant
from grader.kinds.number import NumberKind
from grader.tutor.attempt import Answer, Gauge, points_of
from grader.tutor.diagnosis import CLOSE, Diagnosis, Finding
from grader.tutor.slips import NEAR_MISS, number_slip

# Each answer is a row in Moodle's database, so the rare powers are listed only if they earn points.
_USUAL_POWERS = (-6, -3, -2, -1, 1, 2, 3, 6)
_ALL_POWERS = (*range(-12, 0), *range(1, 13))


class Stretch(NamedTuple):
    least: float
    most: float
    finding: Finding | None = None

    def holds(self, value: float) -> bool:
        return self.least <= value <= self.most

    def at(self, share: float) -> float:
        return self.least + share * (self.most - self.least)


def _around(centre: float, radius: float) -> Stretch:
    return Stretch(centre - radius, centre + radius)


def known_mistakes(variant: Variant) -> dict[str, list[Stretch]]:
    """For each number question, what to try in this order once the key has failed."""
    points = points_of(variant)
    questions = [q for q in variant.questions if isinstance(q, NumberQuestion)]
    if not questions:
        return {}
    diagnosis = Diagnosis(variant, {q.id: Gauge(q, variant, points) for q in questions})
    credited = {str(code) for code, share in variant.setting.credit.items() if share}
    return {q.id: _NumberLine(q, diagnosis, credited).stretches() for q in questions}


class _NumberLine:
    def __init__(self, question: NumberQuestion, diagnosis: Diagnosis, credited: set[str]) -> None:
        self.question, self.diagnosis, self.credited = question, diagnosis, credited
        self.gauge = diagnosis.gauges[question.id]
        found = (x[question.id] for _mistake, x in diagnosis.predictions if question.id in x)
        self.predicted = sorted({rounded(x / self.gauge.scales[0], KEY_DIGITS) for x in found if x})

    def stretches(self) -> list[Stretch]:
        """Single values come first, as they may be exceptions. Where two meet, no credit wins."""
        wide = sorted(self._joined(), key=lambda stretch: self._earns(stretch.finding))
        return [*self._exceptions(wide), *wide]

    def _earns(self, finding: Finding | None) -> bool:
        return finding is not None and finding.code in self.credited

    def _is_right(self, value: float) -> bool:
        return NumberKind(self.question).matches(value, self.question.answer)

    def _finding(self, value: float) -> Finding | None:
        answer = Answer(tuple(value * scale for scale in self.gauge.scales), is_right=False)
        of_model = self.diagnosis.findings({self.question.id: answer}).get(self.question.id)
        return of_model or number_slip(self.question, value)

    def _windows(self) -> Iterator[Stretch]:
        question = self.question
        key, tolerance = question.answer, question.tolerance
        for value in self.predicted:
            own_tolerance = max(question.rel_tol * abs(value), question.abs_tol)
            yield _around(value, min(CLOSE * abs(value), own_tolerance))
        if key and tolerance:
            yield _around(-key, tolerance)
            yield _around(key, min(NEAR_MISS * max(tolerance, 0.01 * abs(key)), 0.1 * abs(key)))
            for power in _ALL_POWERS if "power-of-ten" in self.credited else _USUAL_POWERS:
                yield self._shifted(power)

    def _shifted(self, power: int) -> Stretch:
        """However wide the tolerance, a value belongs to the nearest power."""
        key, factor = self.question.answer, 10.0**power
        window = _around(key * factor, self.question.tolerance * factor)
        least, most = sorted(key * factor * 10**half for half in (-0.5, 0.5))
        return Stretch(max(window.least, least), min(window.most, most))

    def _pieces(self) -> Iterator[Stretch]:
        """The key's own pieces are skipped: it is tried first, so a stretch may run across it."""
        windows = [_around(self.question.answer, self.question.tolerance), *self._windows()]
        edges = {rounded(edge, 13) for window in windows for edge in (window.least, window.most)}
        for piece in (Stretch(*ends) for ends in pairwise(sorted({0.0, *edges}))):
            middle = piece.at(0.5)
            if not self._is_right(middle):
                is_suspect = any(window.holds(middle) for window in windows)
                yield piece._replace(finding=self._throughout(piece)) if is_suspect else piece

    def _throughout(self, piece: Stretch) -> Finding | None:
        """Points are given only where the tutor says the same near both ends."""
        finding = self._finding(piece.at(0.5))
        shares = (0.001, 0.999) if self._earns(finding) else ()
        return finding if all(self._finding(piece.at(s)) == finding for s in shares) else None

    def _joined(self) -> Iterator[Stretch]:
        for finding, run in groupby(self._pieces(), key=lambda piece: piece.finding):
            pieces = list(run)
            if finding:
                yield Stretch(pieces[0].least, pieces[-1].most, finding)

    def _exceptions(self, wide: list[Stretch]) -> Iterator[Stretch]:
        """Values that the tutor knows by their digits, and those that must match exactly."""
        key = self.question.answer
        values = {rounded(key, 2), *self.predicted, *(rounded(x, 3) for x in self.predicted)}
        for value in sorted(x for x in values if x and not self._is_right(x)):
            usual = next((stretch.finding for stretch in wide if stretch.holds(value)), None)
            if (finding := self._finding(value)) != usual:
                yield Stretch(value, value, finding)
