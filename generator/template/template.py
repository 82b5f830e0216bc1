"""A template, read and checked, and the structures that it has given so far."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import permutations
from typing import TYPE_CHECKING, Any

from engine.errors import InvalidError, LoadcaseError, at_key, in_source, no_such
from engine.expression.evaluation import holds
from engine.expression.tree import Chain, Expr, Name, Word, names_in, walk
from engine.tape.player import Budget
from engine.validation import validated
from generator.template.choices import switches
from generator.template.parameters import Dice, Value
from generator.template.schema import TemplateSpec
from generator.template.structure import Outline, Structure, resolve

if TYPE_CHECKING:
    from generator.families.family import Family

_STRUCTURES_KEPT = 512


@dataclass(eq=False)
class Template:
    id: str
    source: str  # how messages name it
    data: dict[str, Any]
    spec: TemplateSpec
    shelf: str = ""  # its folder in the library
    budget: Budget = field(default_factory=Budget)  # for the tapes of all its structures
    _structures: dict[Hashable, Structure] = field(default_factory=dict)

    @cached_property
    def words(self) -> dict[str, list[str]]:
        return {
            n: list(map(str, p.choices or ())) for n, p in self.spec.parameters.items() if p.is_word
        }

    @cached_property
    def switches(self) -> list[tuple[str, Expr]]:
        """Every condition that turns a part on or off, with its key."""
        questions = enumerate(self.spec.questions, start=1)
        return switches(self.spec.model or {}) + [
            (f"questions[{n}].when", q.when) for n, q in questions if q.when is not None
        ]

    @cached_property
    def conditions(self) -> list[tuple[str, Expr]]:
        return [(f"conditions[{n}]", c) for n, c in enumerate(self.spec.conditions, start=1)]

    @cached_property
    def family(self) -> "Family | None":
        if self.spec.family is None:
            return None
        from generator.families.lookup import family_of

        with at_key("family"):
            return family_of(self.spec)

    @cached_property
    def is_random(self) -> bool:
        spec = self.spec
        drawn = (p.range or len(p.choices or ()) > 1 for p in spec.parameters.values())
        return spec.mirror is True or spec.family is not None or any(drawn)

    def failed_condition(self, values: Mapping[str, Value]) -> tuple[str, Expr] | None:
        return next((pair for pair in self.conditions if not _holds(*pair, values)), None)

    def structure(self, dice: Dice, values: Mapping[str, Value]) -> Structure:
        is_mirrored = self.spec.mirror == "always" or bool(
            self.spec.mirror and dice.below("mirror image", 2)
        )
        if self.family is not None:
            outline = self.family.outline(dice, values, self.spec, is_mirrored)
            return resolve(outline, self.spec.parameters, values)
        hidden = tuple([values[name] for name in self._shaping])
        key = (is_mirrored, hidden, tuple(_holds(*switch, values) for switch in self.switches))
        if (structure := self._structures.get(key)) is None:
            if len(self._structures) >= _STRUCTURES_KEPT:
                self._structures.clear()
                self.budget.operations = 0
            structure = resolve(self._outline(values, is_mirrored), self.spec.parameters, values)
            self._structures[key] = structure
        return structure

    @cached_property
    def _shaping(self) -> list[str]:
        """The hidden parameters whose values enter a structure."""
        text = repr(self.data)
        return [
            name
            for name, p in self.spec.parameters.items()
            if not p.is_given and (not p.is_derived or p.step or f"{{{name}}}" in text)
        ]

    @cached_property
    def given_units(self) -> dict[str, str]:
        return {name: p.unit.typed for name, p in self.spec.parameters.items() if p.is_given}

    @cached_property
    def varying(self) -> set[str]:
        """The parameters that may differ from draw to draw."""
        parameters = self.spec.parameters.items()
        return {n for n, p in parameters if p.range or p.is_derived or len(p.choices or ()) > 1}

    def _outline(self, values: Mapping[str, Value], is_mirrored: bool) -> Outline:
        questions = [
            (f"questions[{number}]", question)
            for number, question in enumerate(self.spec.questions, start=1)
            if question.when is None or holds(question.when, values)
        ]
        spec = self.spec
        return Outline(spec.model or {}, questions, spec.statement, spec.setting(), is_mirrored)

    def with_fixed(self, settings: Mapping[str, Value]) -> "Template":
        """A copy in which some parameters, `mirror` or a family's difficulty are set."""
        data = {**self.data, "parameters": dict(self.data.get("parameters", {}))}
        with in_source(self.source):
            for name, value in settings.items():
                if name in self.words and value not in self.words[name]:
                    raise no_such("choice", str(value), self.words[name], name)
                if name in self.spec.parameters.keys() - self.words and isinstance(value, str):
                    raise InvalidError(f'"{value[:40]}" is no number. Leave out its unit.', name)
                if name in data["parameters"]:
                    kept = {k: v for k, v in data["parameters"][name].items() if k in _KEPT}
                    data["parameters"][name] = {**kept, "choices": [value]}
                elif name == "mirror":
                    data["mirror"] = "always" if value is True else value
                elif name in data.get("family", ()):
                    data["family"] = {**data["family"], name: value}
                else:
                    raise no_such("parameter", name, [*data.get("family", ()), *data["parameters"]])
            # Conditions may name the words that are no longer drawn, so they are not checked again.
            fixed = Template(self.id, self.source, data, validated(TemplateSpec, data), self.shelf)
            _ = fixed.family
        return fixed


_KEPT = ("unit", "show")


def _holds(key: str, condition: Expr, values: Mapping[str, Value]) -> bool:
    try:
        return holds(condition, values)
    except LoadcaseError as error:
        raise error.under(key) from None


def make_template(data: Any, template_id: str, source: str) -> Template:
    with in_source(source):
        if isinstance(data, dict) and "nodes" in data and "title" not in data:
            raise InvalidError('this is a model, not a template. Use "loadcase solve" for it.')
        template = Template(template_id, source, data, validated(TemplateSpec, data))
        _check_names(template)
        _ = template.family
    return template


def _check_names(template: Template) -> None:
    known: list[str] = []
    for name, parameter in template.spec.parameters.items():
        if parameter.value is not None:
            _check_known(f"parameters.{name}.value", parameter.value, known, "earlier parameter")
        known.append(name)
    for key, condition in template.conditions + template.switches:
        _check_known(key, condition, known, "parameter")
        _check_words(key, condition, template)


def _check_words(key: str, condition: Expr, template: Template) -> None:
    """A misspelt word would never match, and switch a part off unnoticed."""
    for node in walk(condition):
        for first, second in permutations(node.operands, 2) if isinstance(node, Chain) else ():
            if isinstance(first, Name) and isinstance(second, Word):
                words = template.words.get(first.name, ())
                if words and second.text not in words:
                    raise no_such("choice", second.text, words, key)


def _check_known(key: str, expr: Expr, known: list[str], noun: str) -> None:
    for name in sorted(names_in(expr) - {*known, "pi"}):
        raise no_such(noun, name, known, key)
