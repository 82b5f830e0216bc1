"""Apply a draw's choices to a template's model: `when` conditions and {placeholders}."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from engine.errors import InvalidError, at_key, no_such
from engine.expression.evaluation import holds
from engine.expression.tree import Expr
from generator.template.fields import to_condition
from generator.template.parameters import Value

PLACEHOLDER = re.compile(r"\{([^\W\d]\w*)\}")
_MAX_DEPTH = 8


def filled(data: Any, choices: Mapping[str, Value], depth: int = 0) -> Any:
    """
    >>> filled({"member": "{heated}", "at": "{n}*a"}, {"heated": "BE", "n": 2.0})
    {'member': 'BE', 'at': '2*a'}
    """

    def word(found: re.Match[str]) -> str:
        if found[1] not in choices:
            raise no_such("hidden parameter", found[1], choices)
        value = choices[found[1]]
        return value if isinstance(value, str) else f"{value:.12g}"

    if depth > _MAX_DEPTH:
        raise InvalidError("this is nested too deeply.")
    if isinstance(data, str):
        return PLACEHOLDER.sub(word, data) if "{" in data else data
    if isinstance(data, (list, tuple)):
        return [filled(entry, choices, depth + 1) for entry in data]
    if not isinstance(data, dict):
        return data
    table = {}
    for key, entry in data.items():
        with at_key(key):
            if (name := filled(key, choices)) in table:
                raise InvalidError(f'this gives the key "{name}" a second time.')
            table[name] = filled(entry, choices, depth + 1)
    return table


def _entries(model: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    for section in "members", "supports":
        if isinstance(table := model.get(section), dict):
            for name, entry in table.items():
                options = entry if isinstance(entry, list) else [entry]
                yield from ((f"{section}.{name}", option) for option in options)
    if isinstance(loads := model.get("loads"), list):
        yield from ((f"loads[{number}]", load) for number, load in enumerate(loads, start=1))


def switches(model: Mapping[str, Any]) -> list[tuple[str, Expr]]:
    """Every `when` of the model, with its key."""
    found = []
    for key, entry in _entries(model):
        if isinstance(entry, dict) and "when" in entry:
            with at_key(f"model.{key}.when"):
                found.append((f"model.{key}.when", to_condition(entry["when"])))
    return found


def chosen(
    model: Mapping[str, Any], values: Mapping[str, Value]
) -> tuple[dict[str, Any], list[int]]:
    """The model without what is switched off, and the number in the file of each load left."""

    def first_on(options: list[Any]) -> Any:
        for option in options:
            if not isinstance(option, dict):
                return option
            if "when" not in option or holds(to_condition(option["when"]), values):
                return {key: entry for key, entry in option.items() if key != "when"}
        return None

    result, numbers = dict(model), []
    for section in "members", "supports":
        if isinstance(table := model.get(section), dict):
            kept = {k: first_on(v if isinstance(v, list) else [v]) for k, v in table.items()}
            result[section] = {name: entry for name, entry in kept.items() if entry is not None}
    if isinstance(loads := model.get("loads"), list):
        acting = {n: on for n, load in enumerate(loads, 1) if (on := first_on([load])) is not None}
        result["loads"], numbers = list(acting.values()), list(acting)
    return result, numbers
