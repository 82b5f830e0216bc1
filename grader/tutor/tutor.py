"""Go over the wrong answers of one exercise, and give credit and hints where they are due."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from generator.language import _, joined
from generator.questions.diagram import DiagramQuestion
from generator.questions.formula import FormulaQuestion
from generator.questions.number import NumberQuestion
from generator.units import NO_UNIT, find_unit
from generator.variant import Variant
from grader.kinds.diagram import DiagramKind
from grader.marks import Mark, letter
from grader.tutor.attempt import Answer, Gauge, points_of, scales
from grader.tutor.diagnosis import Diagnosis, Finding
from grader.tutor.follow_through import FollowThrough
from grader.tutor.routes import Expectation
from grader.tutor.slips import formula_slip, number_slip

FOLLOW_THROUGH = "follow-through"
USUAL_CREDIT = {FOLLOW_THROUGH: 1.0}


class Tutor:
    """Making one solves all that it will need, so keep it for as long as its variant."""

    def __init__(self, variant: Variant) -> None:
        self.variant, points = variant, points_of(variant)
        self.gauges = {
            question.id: Gauge(question, variant, points)
            for question in variant.questions
            if isinstance(question, NumberQuestion | FormulaQuestion)
        }
        self.follow_through = FollowThrough(variant, self.gauges, points)
        self.diagnosis = Diagnosis(variant, self.gauges)
        self.units = {
            n: (find_unit(given.unit) or NO_UNIT).dimension for n, given in variant.givens.items()
        }
        self.credit = USUAL_CREDIT | {
            str(code): share for code, share in variant.setting.credit.items()
        }
        self.letters = {
            question.id: f"{letter(n)})" for n, question in enumerate(variant.questions)
        }
        self.diagram_scales = {
            q.id: scales(q, variant, points[:1])[0]
            for q in variant.questions
            if isinstance(q, DiagramQuestion)
        }

    def reviewed(self, marks: Sequence[Mark], readings: Mapping[str, Any]) -> list[Mark]:
        answers = {}
        for mark in marks:
            name = mark.question.id
            if (
                name in self.gauges
                and name in readings
                and (values := self.gauges[name].measure(readings[name]))
            ):
                answers[name] = Answer(values, mark.verdict == "correct")
        ways = list(self.follow_through.expectations(answers))
        carried = self.follow_through.credited(ways, answers)
        findings = self.diagnosis.findings(answers)
        reviewed = []
        shaky = _resting_on_errors(ways, answers, self.gauges)
        for mark in marks:
            question, name = mark.question, mark.question.id
            if mark.verdict in ("wrong", "partial") and isinstance(question, DiagramQuestion):
                mark = self._diagram(mark, question, readings[name], ways)
            elif name in carried:
                mark = self._with(mark, Finding(FOLLOW_THROUGH, self._carried(carried[name])))
            elif mark.verdict == "wrong" and (
                finding := self._finding(question, readings[name], findings.get(name))
            ):
                is_zero = name in answers and not any(answers[name].values)
                if finding.code != "rounding" or name not in shaky:
                    mark = self._with(mark, finding, earns=not is_zero)
            reviewed.append(mark)
        return reviewed

    def _finding(self, question: Any, reading: Any, of_model: Finding | None) -> Finding | None:
        if isinstance(question, NumberQuestion):
            return of_model or number_slip(question, reading.value)
        if isinstance(question, FormulaQuestion):
            slip = formula_slip(question, reading.tree, self.units)
            return slip if slip and slip.code != "sign" else of_model or slip
        return None

    def _share(self, code: str) -> Fraction:
        return Fraction(str(self.credit.get(code, 0)))

    def _with(self, mark: Mark, finding: Finding, earns: bool = True) -> Mark:
        share = max(mark.share, self._share(finding.code) if earns else 0)
        feedback = (
            finding.hint if finding.code == FOLLOW_THROUGH else f"{mark.feedback} {finding.hint}"
        )
        return _credited(mark, Fraction(share), finding.code, feedback)

    def _carried(self, sources: frozenset[str]) -> str:
        return _(
            "This is not the right value, but it follows correctly from your answer to "
            "{questions}.",
            questions=joined([text for name, text in self.letters.items() if name in sources]),
        )

    def _diagram(
        self, mark: Mark, question: DiagramQuestion, drawn: Any, ways: Sequence[list[Expectation]]
    ) -> Mark:
        kind, scale = DiagramKind(question), self.diagram_scales[question.id]
        right = kind.segment_marks(drawn)
        best: tuple[list[bool], frozenset[str]] = right, frozenset()
        for way in ways if any(each.start or each.end for each in drawn) else ():
            own = {e.slot[1]: e for e in way if e.slot[0] == question.id}
            values = {
                number: e.values[0] / scale for number, e in own.items() if number is not None
            }
            follows = [
                r or kind.is_right_for(d, n, values)
                for n, (r, d) in enumerate(zip(right, drawn, strict=True))
            ]
            if sum(follows) > sum(best[0]):
                best = follows, frozenset().union(*(e.sources for e in own.values()))
        if not best[1]:
            return self._with(mark, Finding("sign", "")) if mark.diagnosis == "sign" else mark
        share = mark.share + self._share(FOLLOW_THROUGH) * Fraction(
            sum(best[0]) - sum(right), len(right)
        )
        feedback = f"{self._carried(best[1])} {kind.rules(drawn, best[0])}".strip()
        return _credited(mark, share, FOLLOW_THROUGH, feedback)


def _credited(mark: Mark, share: Fraction, code: str, feedback: str) -> Mark:
    """Only the key itself is "correct", even where another value earns all the points."""
    mark = replace(mark, share=share, diagnosis=code, feedback=feedback.strip())
    return replace(mark, verdict="partial") if share else mark


def _resting_on_errors(
    ways: Sequence[list[Expectation]], answers: Mapping[str, Answer], gauges: Mapping[str, Gauge]
) -> set[str]:
    """The questions after an answer that is far off. If they are close, that is not rounding."""
    keys = {name: gauges[name].key[0] for name in answers}
    far = {n for n, x in answers.items() if abs(x.values[0] - keys[n]) > 0.1 * abs(keys[n])}
    return {expected.slot[0] for way in ways for expected in way if expected.sources & far}
