"""Follow-through: a wrong value that is then used correctly loses points only once."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from engine.errors import LoadcaseError
from engine.hand.derivation import Derivation
from engine.hand.term import ZERO, Term, total
from generator.questions.diagram import DiagramQuestion
from generator.subjects.lookup import find_subject
from generator.variant import Variant
from generator.working.plan import by_method, derivations
from grader.sampling import Point
from grader.tutor.attempt import Answer, Gauge
from grader.tutor.routes import Expectation, Route, Slot

# A student may have taken any of these, whatever the template's own method is.
_OTHER_METHODS = ("bars", "force", "slope-deflection", "stiffness")


class FollowThrough:
    def __init__(
        self, variant: Variant, gauges: Mapping[str, Gauge], points: Sequence[Point]
    ) -> None:
        self.variant, self.gauges = variant, gauges
        self.routes = []
        for topic, derivation in self._derivations():
            with suppress(LoadcaseError):
                route = Route(derivation, dict(self._terms(topic, derivation)), points)
                known = (slot for slot in route.steps if slot[1] is None)
                if all(
                    gauges[slot[0]].agrees(route.key(slot), gauges[slot[0]].key)
                    or not any(gauges[slot[0]].key)
                    for slot in known
                ):
                    self.routes.append(route)

    def _derivations(self) -> Iterator[tuple[str, Derivation]]:
        analysis, in_symbols = self.variant.analysis, self.variant.setting.symbolic
        own: list[tuple[str, Derivation]] = []
        with suppress(LoadcaseError):
            own = list(derivations(analysis, in_symbols))
        yield from own
        methods = {derivation.method for topic, derivation in own if topic == "structure"}
        for method in _OTHER_METHODS if methods else ():
            with suppress(LoadcaseError):
                if method not in methods:
                    yield "other", by_method(analysis, method, in_symbols)

    def _terms(self, topic: str, derivation: Derivation) -> Iterator[tuple[Slot, Term]]:
        for question in self.variant.questions:
            subject = find_subject(question.asks)
            is_guided = question.asks.startswith("step:")
            if subject.is_count or subject.topic != topic.replace("other", "structure"):
                continue
            if isinstance(question, DiagramQuestion):
                yield from _ordinates(question, derivation)
            elif question.id in self.gauges and not (is_guided and topic == "other"):
                term = subject.term(derivation, question.case)
                if term is not None and not (
                    is_guided and self._means_another_step(question.id, term)
                ):
                    yield (question.id, None), term

    def _means_another_step(self, question_id: str, term: Term) -> bool:
        """Two methods may each have a K_11."""
        gauge = self.gauges[question_id]
        return not gauge.agrees([float(term)], gauge.key)

    def expectations(self, answers: Mapping[str, Answer]) -> Iterator[list[Expectation]]:
        """One list for each way in which the student may have gone on."""
        sizes = [abs(x.values[0] / self.gauges[name].scales[0]) for name, x in answers.items()]
        is_filled_in_blindly = len(sizes) > 2 and max(sizes) - min(sizes) <= 1e-9 * max(sizes)
        for route in () if is_filled_in_blindly else self.routes:
            yield list(route.forward(answers))
            # One more wrong answer must not cost what the later ones earn among themselves.
            names = list(answers)
            for first in (
                n for n, name in enumerate(names) if not n or not answers[names[n - 1]].is_right
            ):
                yield list(route.through_unknowns({name: answers[name] for name in names[first:]}))

    def credited(
        self, ways: Sequence[list[Expectation]], answers: Mapping[str, Answer]
    ) -> dict[str, frozenset[str]]:
        """The wrong answers that follow from other wrong ones, with those. None excuses itself."""

        def follows(expected: Expectation) -> bool:
            name, answer = expected.slot[0], answers.get(expected.slot[0])
            if answer is None or answer.is_right or not all(answer.values):
                return False
            return self.gauges[name].agrees(answer.values, expected.values)

        order = list(answers)

        def is_backward(expected: Expectation) -> bool:
            return max(map(order.index, expected.sources)) > order.index(expected.slot[0])

        found: dict[str, frozenset[str]] = {}
        for expected in sorted((e for way in ways for e in way if follows(e)), key=is_backward):
            name = expected.slot[0]
            if name not in found and name not in _all_causes(expected.sources, found):
                found[name] = expected.sources
        return found


def _all_causes(sources: frozenset[str], found: Mapping[str, frozenset[str]]) -> frozenset[str]:
    while more := frozenset().union(*(found.get(name, ()) for name in sources)) - sources:
        sources |= more
    return sources


def _ordinates(question: DiagramQuestion, derivation: Derivation) -> Iterator[tuple[Slot, Term]]:
    states = derivation.states.get(question.case, [])
    for number, segment in enumerate(question.segments if states else ()):
        member = states[0].model.members[segment.member]
        loadings = [state.loadings[member.name] for state in states]
        edges = [ZERO, member.length, *(point.at for each in loadings for point in each.points)]
        edges += [
            edge for each in loadings for line in each.lines for edge in (line.start, line.end)
        ]
        for end, station in enumerate((segment.start, segment.end)):
            x = min(edges, key=lambda edge: abs(float(edge) / float(member.length) - station.at))
            parts = (state.section(question.symbol, member, x, after=not end) for state in states)
            yield (question.id, 2 * number + end), total(parts)
