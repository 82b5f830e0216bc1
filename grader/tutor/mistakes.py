"""A typical mistake is a changed model."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from math import copysign
from typing import NamedTuple, TypeVar

from engine.arithmetic import FLOATS
from engine.exact.results import load_symbols
from engine.expression.tree import names_in
from engine.hand.core import Core
from engine.hand.inputs import in_terms
from engine.hand.loading import Loading
from engine.hand.work import Work
from engine.model import (
    DIRECTIONS,
    Direction,
    DistributedLoad,
    Load,
    Member,
    Misfit,
    Model,
    NodalLoad,
    PointLoad,
    Settlement,
    Support,
    Temperature,
    scaled,
)
from engine.rewrite import expressions_in
from generator.analysis import Analysis
from generator.language import _, joined

MOST_OF_A_KIND = 16

Turned = TypeVar("Turned", Member, Support)


class Mistake(NamedTuple):
    code: str
    hint: Callable[[], str]
    model: Model


def mistakes(analysis: Analysis) -> Iterator[Mistake]:
    model = replace(analysis.model, named_cases=analysis.model.cases())
    yield from _with_loads(model, _load_groups(analysis))
    yield from _with_springs(model)
    yield from _without_hinges(model)
    yield from _with_other_end_cases(model)
    yield from _with_sines_for_cosines(model)


def _load_groups(analysis: Analysis) -> list[tuple[int, ...]]:
    """Each load, all loads of one symbol, and all of one type."""
    groups: dict[object, list[int]] = {}
    symbols = load_symbols(analysis.spec)
    for number, load in enumerate(analysis.spec.loads):
        names = {name for expr in expressions_in(load) for name in names_in(expr)} & symbols
        for key in number, *sorted(names), (load.type,):
            groups.setdefault(key, []).append(number)
    return list(dict.fromkeys(map(tuple, groups.values())))[:MOST_OF_A_KIND]


def _load_name(loads: list[Load]) -> str:
    places = joined(
        list(
            dict.fromkeys(
                x.node if isinstance(x, NodalLoad | Settlement) else x.member for x in loads
            )
        )
    )
    names = {
        NodalLoad: _("the load at {places}"),
        PointLoad: _("the single load on {places}"),
        DistributedLoad: _("the line load on {places}"),
        Temperature: _("the change of temperature of {places}"),
        Misfit: _("the misfit of {places}"),
        Settlement: _("the settlement at {places}"),
    }
    return names[type(loads[0])].format(places=places)


def _with_loads(model: Model, groups: Iterable[tuple[int, ...]]) -> Iterator[Mistake]:
    def pair(group: tuple[int, ...]) -> Iterator[Mistake]:
        own = [model.loads[number] for number in group]
        others = tuple(load for number, load in enumerate(model.loads) if number not in group)
        yield Mistake(
            "load-omitted",
            lambda: _("It looks as if you left out {load}.", load=_load_name(own)),
            replace(model, loads=others),
        )
        yield Mistake(
            "load-reversed",
            lambda: _("It looks as if you took {load} the wrong way round.", load=_load_name(own)),
            replace(model, loads=(*others, *(scaled(load, -1) for load in own))),
        )

    return (mistake for group in groups for mistake in pair(group))


def _with_springs(model: Model) -> Iterator[Mistake]:
    def changed(springs: tuple[tuple[str, Direction], ...], is_rigid: bool) -> Mistake:
        supports = dict(model.supports)
        for node, way in springs:
            own = supports[node]
            fix = tuple(d for d in DIRECTIONS if d in own.fix or (is_rigid and d == way))
            supports[node] = replace(
                own, fix=fix, springs={d: k for d, k in own.springs.items() if d != way}
            )

        def hint() -> str:
            places = joined(list(dict.fromkeys(node for node, _way in springs)))
            if is_rigid:
                return _("It looks as if you took the spring at {places} as rigid.", places=places)
            return _("It looks as if you left out the spring at {places}.", places=places)

        loads = tuple(
            replace(
                x, movement={d: size for d, size in x.movement.items() if supports[x.node].holds(d)}
            )
            if isinstance(x, Settlement)
            else x
            for x in model.loads
        )
        return Mistake("spring-ignored", hint, replace(model, supports=supports, loads=loads))

    springs = tuple((node, way) for node, s in model.supports.items() for way in s.springs)
    groups = dict.fromkeys([springs, *((spring,) for spring in springs[:MOST_OF_A_KIND])])
    return (changed(group, is_rigid) for group in groups if group for is_rigid in (True, False))


def _without_hinges(model: Model) -> Iterator[Mistake]:
    def closed(node: str) -> Mistake:
        members = {
            name: m
            if m.is_bar
            else replace(
                m,
                release_start=frozenset() if m.start == node else m.release_start,
                release_end=frozenset() if m.end == node else m.release_end,
            )
            for name, m in model.members.items()
        }
        return Mistake(
            "hinge-ignored",
            lambda: _("It looks as if you overlooked the hinge or release at {node}.", node=node),
            replace(model, members=members),
        )

    beams = (member for member in model.members.values() if not member.is_bar)
    nodes = dict.fromkeys(node for beam in beams for node, releases in beam.ends() if releases)
    return map(closed, list(nodes)[:MOST_OF_A_KIND])


def _with_other_end_cases(model: Model) -> Iterator[Mistake]:
    """A wrong fixed-end moment acts like a curvature that causes just the difference."""
    terms = in_terms(model, keep_exact=False)
    ends = Core(terms, hinges=True, slides=False, keeps_roots=False).model.members

    def changed(member: Member) -> Mistake | None:
        hinges = ["M" in releases for _node, releases in ends[member.name].ends()]
        alpha_T, depth = member.alpha_T or 1.0, member.depth or 1.0
        errors = []
        for load, term_load in zip(model.loads, terms.loads, strict=True):
            moments = Loading(
                Work(FLOATS), terms.members[member.name], [term_load]
            ).clamped_moments()
            start, end = map(float, moments)
            # With a hinge the clamped value was taken; without, the hinged one, 1.5 times it.
            moment = end / 3 if hinges[1] else -start / 3 if hinges[0] else (start - end) / 4
            if moment and member.EI:
                errors.append(
                    Temperature(load.case, member.name, 0.0, moment / member.EI * depth / alpha_T)
                )
        if not errors or all(hinges) or (member.alpha_T == 0):
            return None
        members = {**model.members, member.name: replace(member, alpha_T=alpha_T, depth=depth)}
        return Mistake(
            "fixed-end-case",
            lambda: _(
                "It looks as if you took the fixed-end moments of {member} from the wrong case. "
                "Check which of its ends can turn freely.",
                member=member.name,
            ),
            replace(model, members=members, loads=(*model.loads, *errors)),
        )

    beams = [model.members[name] for name in ends if not model.members[name].is_bar]
    return filter(None, map(changed, beams[:MOST_OF_A_KIND]))


def _with_sines_for_cosines(model: Model) -> Iterator[Mistake]:
    def is_slanted(part: Member | Support) -> bool:
        return bool(part.sin and part.cos and abs(abs(part.sin) - abs(part.cos)) > 1e-9)

    def swapped(part: Turned) -> Turned:
        return replace(part, cos=copysign(part.sin, part.cos), sin=copysign(part.cos, part.sin))

    def changed(names: tuple[str, ...], nodes: tuple[str, ...]) -> Mistake:
        return Mistake(
            "sine-cosine",
            lambda: _(
                "It looks as if you swapped sine and cosine for {places}.",
                places=joined([*names, *nodes]),
            ),
            replace(
                model,
                members={n: swapped(m) if n in names else m for n, m in model.members.items()},
                supports={n: swapped(s) if n in nodes else s for n, s in model.supports.items()},
            ),
        )

    members = tuple(name for name, member in model.members.items() if is_slanted(member))
    supports = tuple(node for node, support in model.supports.items() if is_slanted(support))
    groups = [
        (members, supports),
        *(((name,), ()) for name in members),
        *(((), (n,)) for n in supports),
    ]
    return (changed(*group) for group in list(dict.fromkeys(groups))[:MOST_OF_A_KIND] if any(group))
