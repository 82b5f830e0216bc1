"""The derivations that answer a variant's questions, each checked against the engine."""

from collections.abc import Iterator
from contextlib import suppress

from engine.arithmetic import FLOATS
from engine.errors import LimitError, UnsupportedError, at_key
from engine.hand.counting import derive_degrees
from engine.hand.derivation import Derivation, Wanted, check_against, derive, start
from engine.hand.envelope import derive_envelope
from engine.hand.method import Options
from engine.hand.pole_plan import PolePlan
from engine.model import Model
from engine.phrase import Phrase
from generator.analysis import Analysis
from generator.subjects.degrees import Degree
from generator.subjects.envelope import Envelope, Pattern
from generator.subjects.flexibility import Flexibility
from generator.subjects.lookup import find_subject
from generator.subjects.poles import OfPolePlan
from generator.subjects.step import Guided
from generator.subjects.subject import Subject

_AGREEMENT = 1e-7


def asked(analysis: Analysis, topic: str) -> list[tuple[Subject, str | None]]:
    subjects = ((find_subject(name), case) for name, case in analysis.asks)
    return [(subject, case) for subject, case in subjects if subject.topic == topic]


def options_of(analysis: Analysis) -> Options:
    setting = analysis.setting
    z_down = setting.axes == "z-down" if analysis.asks else None
    return Options(z_down, setting.redundants, setting.live_load, setting.endless)


def _model(analysis: Analysis, in_symbols: bool) -> tuple[Model, bool]:
    """The model to work on, and whether its values stay exact."""
    if analysis.arithmetic is not FLOATS:
        return analysis.model, True
    if in_symbols and analysis.values:
        with suppress(LimitError):
            return analysis.exact.model, analysis.setting.symbolic
    return analysis.model, False


def by_method(analysis: Analysis, method: str, in_symbols: bool = False) -> Derivation:
    """`in_symbols` writes the formulas in the givens. Without it they hold bare numbers."""

    def work() -> Derivation:
        pairs = asked(analysis, "structure")
        cases = cases_of(analysis)
        wanted = [
            Wanted(case, name) for subject, case in pairs for name in subject.results_needed()
        ]
        model, keep_exact = _model(analysis, in_symbols)
        derivation = derive(model, method, cases, wanted, options_of(analysis), keep_exact)
        if analysis.arithmetic is FLOATS:
            for case in cases:
                check_against(derivation, case, analysis.solution(case))
        return derivation

    return analysis.once((method, in_symbols), work)


def cases_of(analysis: Analysis) -> list[str | None]:
    """A step that names no case may belong to none, as the entries of K do."""
    pairs = asked(analysis, "structure")
    named = (case for subject, case in pairs if case or not isinstance(subject, Guided))
    return list(dict.fromkeys([*named, *analysis.extra_cases])) or [None]


def methods_of(analysis: Analysis) -> list[str]:
    """The template's own, or else the one that a lecturer would pick."""
    if analysis.setting.methods:
        return list(analysis.setting.methods)
    if not Degree("static").value(_in_floats(analysis), None):
        # Only the force method finds out that redundants are named where there are none.
        most = 2 if analysis.setting.redundants else 1
        return applicable(analysis, ["bars", "force"], most)[:1]
    return applicable(analysis, ["bars", "slope-deflection", "force", "stiffness"], most=1)


def _in_floats(analysis: Analysis) -> Analysis:
    if analysis.arithmetic is FLOATS:
        return analysis
    return Analysis(analysis.spec, analysis.setting, analysis.values, asks=analysis.asks)


def applicable(analysis: Analysis, methods: list[str], most: int = 9) -> list[str]:
    found: list[str] = []
    for method in methods:
        if len(found) < most:
            with suppress(UnsupportedError, LimitError):
                by_method(analysis, method)
                found.append(method)
    return found


def derivations(analysis: Analysis, in_symbols: bool = False) -> Iterator[tuple[str, Derivation]]:
    """Each with its topic, in the order in which they are shown."""
    topics = dict.fromkeys(find_subject(name).topic for name, _ in analysis.asks)
    with at_key("methods"):
        methods = methods_of(analysis) if "structure" in topics else []
        worked = [by_method(analysis, method, in_symbols) for method in methods]
    kinds = {getattr(subject, "kind", "") for subject, _ in asked(analysis, "degrees")}
    if {"bars", "force"}.intersection(methods):
        kinds.discard("static")
    if kinds:
        yield "degrees", derive_degrees(analysis.model, kinds)
    if "poles" in topics:
        yield "poles", _checked(analysis, "poles", _pole_plan(analysis, in_symbols))
    yield from (("structure", derivation) for derivation in worked)
    if "envelope" in topics:
        yield "envelope", _checked(analysis, "envelope", _envelope(analysis, in_symbols))
    for topic in topics:
        if topic.startswith("unit load"):
            yield from (
                (topic, derivation) for derivation in _unit_load(analysis, topic, in_symbols)
            )


def _checked(analysis: Analysis, topic: str, derivation: Derivation) -> Derivation:
    for subject, case in asked(analysis, topic):
        if (term := subject.term(derivation, case)) is not None:
            key = subject.value(analysis, case)
            if abs(float(term) - key) > _AGREEMENT * (
                abs(key) or subject.typical_size(analysis, case)
            ):
                raise UnsupportedError(f"worked by hand, {subject.name} differs from the key.")
    return derivation


def _pole_plan(analysis: Analysis, in_symbols: bool) -> Derivation:
    subjects = [pair for pair in asked(analysis, "poles") if isinstance(pair[0], OfPolePlan)]
    work, model = start(*_model(analysis, in_symbols), names_members=False)
    references = (getattr(subject, "reference", None) for subject, _ in subjects)
    plan = PolePlan(work, model, next(filter(None, references), None))
    derivation = Derivation("poles", Phrase("Kinematics"), work)
    work.heading(Phrase("Results"))
    for subject, case in subjects:
        assert isinstance(subject, OfPolePlan)
        if (formula := subject.formula(plan)) is not None:
            wording = subject.wording(analysis, case)
            earlier = work.steps.get(formula.name[1]) if formula.name else None
            if earlier is None or earlier.symbol != wording.symbol:
                formula = work.step(
                    wording.symbol, formula, wording.dimension, subject.reason, True
                )
            derivation.results[Wanted(case, subject.name)] = formula
    return derivation


def _envelope(analysis: Analysis, in_symbols: bool) -> Derivation:
    pairs = [
        (s, case) for s, case in asked(analysis, "envelope") if isinstance(s, Envelope | Pattern)
    ]
    values = [s.as_extreme(case) for s, case in pairs if isinstance(s, Envelope)]
    patterns = [s.as_extreme(case) for s, case in pairs]
    extremes = values + [e for e in patterns if all(e.name != value.name for value in values)]
    model, keep_exact = _model(analysis, in_symbols)
    methods = methods_of(analysis)
    if not methods:
        raise UnsupportedError("the structure is too large to be worked by hand.")
    return derive_envelope(model, methods[0], extremes, options_of(analysis), keep_exact)


def _unit_load(analysis: Analysis, topic: str, in_symbols: bool) -> Iterator[Derivation]:
    subjects = [s for s, _ in asked(analysis, topic) if isinstance(s, Flexibility)]
    loaded = subjects[0].loaded(analysis)
    wanted = [Wanted(None, name) for subject in subjects for name in subject.results_needed()]
    model, keep_exact = _model(analysis, in_symbols)
    own = (loaded if model is analysis.model else subjects[0].loaded(analysis.exact)).model
    for method in methods_of(analysis)[:1]:
        derivation = derive(own, method, [None], wanted, options_of(analysis), keep_exact)
        check_against(derivation, None, loaded.solution())
        derivation.method = "unit-load"
        derivation.title = Phrase("Unit load at {node}", node=subjects[0].cause.target)
        yield derivation
