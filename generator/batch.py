"""Many variants of one template. They are those of `generate`, but tapes play them together."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from engine.errors import LoadcaseError
from engine.tape.stencil import Filling, Stencil
from generator.generate import MAX_SEED, SOLVING_BUDGET, Rejections, drawn, effort_of, generate
from generator.json_pattern import JsonPattern
from generator.outcome import Draw
from generator.template.parameters import Dice
from generator.template.template import Template

FEWEST_SEEDS = 16
SEEDS_AT_ONCE = 4096
# A seed that needs more draws is left to `generate`, as is one that meets any fault.
MOST_DRAWS = 200


class _Search(NamedTuple):
    seed: int
    attempt: int = 0
    work: int = 0


def json_lines(template: Template, seeds: range) -> Iterator[str | LoadcaseError]:
    """For each seed `generate(template, seed).to_json()`, or the failure that this raises."""
    patterns: dict[Stencil, JsonPattern] = {}
    for start in range(seeds.start, seeds.stop, SEEDS_AT_ONCE):
        part = range(start, min(start + SEEDS_AT_ONCE, seeds.stop))
        found = _accepted(template, part)
        for seed in part:
            if seed not in found:
                yield _alone(template, seed)
                continue
            draw, filling = found[seed]
            if filling.stencil not in patterns:
                patterns[filling.stencil] = JsonPattern()
            yield patterns[filling.stencil].line(seed, draw, filling)


def _alone(template: Template, seed: int) -> str | LoadcaseError:
    try:
        return generate(template, seed).to_json()
    except LoadcaseError as error:
        return error


def _accepted(template: Template, seeds: range) -> dict[int, tuple[Draw, Filling]]:
    """Each round solves the next draw of every seed that has no fair one yet."""
    found: dict[int, tuple[Draw, Filling]] = {}
    if len(seeds) < FEWEST_SEEDS or not template.is_random or template.family is not None:
        return found
    searches = [_Search(seed) for seed in seeds if 0 <= seed <= MAX_SEED]
    while searches:
        groups, searches = _by_structure(template, searches), []
        for group in groups:
            for (search, draw), filling in zip(group, _fillings(group), strict=True):
                if filling is None:
                    continue
                if not filling.part(0):
                    found[search.seed] = draw, filling
                elif (work := search.work + effort_of(draw)) <= SOLVING_BUDGET:
                    searches.append(_Search(search.seed, search.attempt + 1, work))
    return found


def _by_structure(
    template: Template, searches: Sequence[_Search]
) -> list[list[tuple[_Search, Draw]]]:
    groups: dict[int, list[tuple[_Search, Draw]]] = {}
    ignored = Rejections()
    for seed, first, work in searches:
        with suppress(LoadcaseError):
            for attempt in range(first, MOST_DRAWS):
                if draw := drawn(template, Dice(seed, attempt), ignored):
                    search = _Search(seed, attempt, work)
                    groups.setdefault(id(draw.structure), []).append((search, draw))
                    break
    return [group for group in groups.values() if group[0][1].is_worth_a_tape()]


def _fillings(group: Sequence[tuple[_Search, Draw]]) -> list[Filling | None]:
    first, inputs = group[0][1], [draw.inputs() for _, draw in group]
    return first.structure.player.results(first.calculation(), inputs, first.template.budget)
