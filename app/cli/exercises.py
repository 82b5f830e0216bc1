"""Commands on templates."""

import atexit
import gc
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, Any

import click

from app.cli import options
from app.cli.output import columns, reporting
from engine.errors import LoadcaseError
from generator.language import _, localized, speaking

if TYPE_CHECKING:
    from generator.variant import Variant


@click.command()
@options.lang
@options.as_json
def templates(lang: str, as_json: bool) -> None:
    """List the library of templates."""
    from generator.library import library

    with reporting(as_json) as output, speaking(lang):
        entries = [(t.id, localized(t.spec.title), t.spec.topics) for t in library()]
        if as_json:
            for template_id, title, topics in entries:
                output.data({"id": template_id, "title": title, "topics": topics})
        else:
            rows = [
                (template_id, title, ", ".join(topics)) for template_id, title, topics in entries
            ]
            click.echo("\n".join(columns(rows, indent="")))


@click.command()
@options.template_names
@options.seed
@options.count
@options.settings
@options.lang
@options.as_json
def generate(
    names: tuple[str, ...],
    seed: int,
    count: int,
    settings: dict[str, Any],
    lang: str,
    as_json: bool,
) -> None:
    """Draw variants, with their keys. TEMPLATE is a library id or a file."""
    _collect_garbage_rarely()
    from generator.batch import json_lines
    from generator.generate import generate
    from generator.library import find_template

    @cache
    def template(name: str) -> Any:
        return find_template(name, settings)

    with reporting(as_json) as output, speaking(lang):
        for name in names:
            seeds = range(seed, seed + count)
            lines: Iterator[str | LoadcaseError] | None = None
            for number in seeds:
                with output.item(name):
                    if not as_json:
                        click.echo("\n".join(_lines(generate(template(name), number))))
                        continue
                    lines = lines or json_lines(template(name), seeds)
                    if isinstance(line := next(lines), LoadcaseError):
                        raise line
                    click.echo(line)


def _collect_garbage_rarely() -> None:
    """Tapes keep many small objects alive. Searching them often, and on exit, finds little."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def _lines(variant: "Variant") -> Iterator[str]:
    from generator.text.markup import plain_text
    from generator.text.numbers import number_text, with_unit
    from generator.units import unit_text
    from grader.kinds.lookup import kind_of

    number = _("Variant {seed}", seed=variant.seed)
    yield f"{localized(variant.title)} ({variant.template}, {number})"
    yield plain_text(localized(variant.statement))
    givens = [
        name
        if variant.setting.symbolic
        else f"{name} = {with_unit(number_text(given.value), unit_text(given.unit))}"
        for name, given in variant.givens.items()
    ]
    yield _("Given") + ": " + "; ".join(givens)
    yield from columns(
        [(q.id, plain_text(localized(q.text)), kind_of(q).key_text()) for q in variant.questions]
    )
    yield ""


@click.command()
@options.template_names
@click.option("--count", type=click.IntRange(min=1), default=200, show_default=True, help="Seeds.")
@options.settings
@options.as_json
def check(names: tuple[str, ...], count: int, settings: dict[str, Any], as_json: bool) -> None:
    """Try templates over many seeds, and report what their author should mend."""
    from generator.check import check
    from generator.library import find_template

    with reporting(as_json) as output:
        for name in names:
            with output.item(name):
                data = check(find_template(name, settings), count).to_data()
                output.has_failed |= not data["ok"]
                output.show(data, _findings(data))


def _findings(data: dict[str, Any]) -> Iterator[str]:
    yield f"{data['template']}: {'ok' if data['ok'] else 'has problems'}"
    yield (
        f"  {data['seeds']} seeds, {data['duplicates']} duplicate variants, "
        f"{data['rejection_rate']:.0%} of the draws rejected"
    )
    yield from (f"    {count} times: {reason}" for reason, count in data["rejected"].items())
    ranges = data["answers"].items()
    yield from columns([(key, f"{x['min']:.4g} to {x['max']:.4g}", x["unit"]) for key, x in ranges])
    yield from (f"  PROBLEM {problem}" for problem in data["problems"])


COMMANDS = [templates, generate, check]
