"""One of a template's structures: its choices are made, and only the givens are still open."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

from engine.dimension import ANGLE
from engine.errors import InvalidError, LoadcaseError, at_key
from engine.expression.compose import operations
from engine.expression.evaluation import evaluate
from engine.expression.parser import parse
from engine.expression.tree import Call, Chain, Expr, Name, Number, map_children, names_in
from engine.expression.tree import substitute as put_in
from engine.quantity import parse_quantity
from engine.rewrite import expressions_in, map_expressions, mirrored
from engine.schema import ModelSpec, check_size, read_spec
from engine.tape.player import Player
from generator.language import Localized
from generator.subjects.lookup import find_subject
from generator.subjects.result import Result
from generator.subjects.subject import Subject
from generator.template.choices import chosen, filled
from generator.template.parameters import Parameter, Value
from generator.template.schema import QuestionSpec, Setting
from generator.text.markup import names_written
from generator.text.numbers import rounded


@dataclass(frozen=True)
class Asked:
    key: str  # in the template, for messages
    spec: QuestionSpec
    subject: Subject


@dataclass(frozen=True)
class Outline:
    """A structure as the template or the family writes it."""

    model: dict[str, Any]
    questions: Sequence[tuple[str, QuestionSpec]]
    statement: Localized
    setting: Setting
    is_mirrored: bool = False


@dataclass
class Structure:
    spec: ModelSpec
    questions: list[Asked]
    statement: Localized
    setting: Setting
    load_numbers: list[int]
    written: ModelSpec  # with the hidden parameters still by name
    # Keys as formulas, which hold for every draw whose values they reproduce.
    formulas: dict[str, Expr] = field(default_factory=dict)
    player: Player = field(default_factory=Player)  # of what a draw makes of it

    @cached_property
    def symbols(self) -> set[str]:
        """What the model, the questions or the statement's formulas name."""
        factors = [asked.spec.per for asked in self.questions if asked.spec.per is not None]
        texts = [self.statement, *(asked.spec.text or {} for asked in self.questions)]
        written = {n for text in texts for wording in text.values() for n in names_written(wording)}
        return written.union(*map(names_in, expressions_in(self.spec) + factors))

    @cached_property
    def data(self) -> dict[str, Any]:
        data = self.spec.to_data()
        for load in data.get("loads", ()):
            if "q" in load and load["q"][0] == load["q"][1]:
                load["q"] = load["q"][0]
        return data

    def in_numbers(self, values: Mapping[str, float]) -> dict[str, Any]:
        @cache
        def number(text: str) -> float:
            return rounded(evaluate(parse(text), values), 14)

        numbers: dict[str, Any] = _evaluated(self.data, number)
        return numbers


_WORDS = frozenset(
    ("type", "node", "member", "case", "direction", "fix", "release_start", "release_end")
)


def _evaluated(data: Any, number: Callable[[str], float], depth: int = 0) -> Any:
    if isinstance(data, str):
        return data if data == "rigid" else number(data)
    if isinstance(data, list):
        return [_evaluated(entry, number, depth + 1) for entry in data]
    if not isinstance(data, dict):
        return data
    words = {0: {"bodies"}, 2: _WORDS | {"nodes"}}.get(depth, ())
    return {k: v if k in words else _evaluated(v, number, depth + 1) for k, v in data.items()}


@contextmanager
def in_model(load_numbers: Sequence[int]) -> Iterator[None]:
    """Word a failure with the keys of the file, where switched-off loads count too."""
    try:
        yield
    except LoadcaseError as error:
        if load_numbers and (found := re.match(r"loads\[(\d+)\]", error.key)):
            error.key = f"loads[{load_numbers[int(found[1]) - 1]}]{error.key[found.end() :]}"
        raise error.under("model") from None


def resolve(
    outline: Outline, parameters: Mapping[str, Parameter], values: Mapping[str, Value]
) -> Structure:
    hidden = {name: values[name] for name, p in parameters.items() if not p.is_given}
    stand_ins = _stand_ins(parameters, values)
    with at_key("model"):
        check_size(outline.model)
        data, load_numbers = chosen(outline.model, values)
    with in_model(load_numbers):
        spec = read_spec(filled(data, hidden))
        if data.get("members") != outline.model.get("members"):
            spec = _without_unused_nodes(spec)
        angles = {name for name, p in parameters.items() if p.unit.dimension == ANGLE}
        written, spec = spec, _with_angles_in_degrees(spec, angles)
        spec = map_expressions(spec, lambda expr: put_in(expr, stand_ins))
        if outline.is_mirrored and _can_mirror(spec):
            spec = mirrored(spec)
    asked = [_asked(key, q, hidden, stand_ins, outline) for key, q in outline.questions]
    _check_questions(asked)
    with at_key("statement"):
        statement = filled(outline.statement, hidden)
    redundants = filled(outline.setting.redundants, hidden)
    with at_key("redundants"):
        released = [Result(parse_quantity(name)) for name in redundants]
    redundants = [(force.mirrored() if outline.is_mirrored else force).name for force in released]
    setting = outline.setting.model_copy(update={"redundants": tuple(redundants)})
    return Structure(spec, asked, statement, setting, load_numbers, written)


def _stand_ins(parameters: Mapping[str, Parameter], values: Mapping[str, Value]) -> dict[str, Expr]:
    """What takes the place of each hidden number, since the student never sees its name."""
    stand_ins: dict[str, Expr] = {}
    for name, parameter in parameters.items():
        if parameter.is_given or parameter.is_word:
            continue
        if parameter.value is not None and parameter.is_derived and not parameter.step:
            stand_ins[name] = put_in(parameter.value, stand_ins)
        elif parameter.unit.text == "°":
            degrees = Number(f"{parameter.unit.from_base(float(values[name])):.12g}")
            stand_ins[name] = Chain((degrees, Name("pi"), Number("180")), ("*", "/"))
        else:
            stand_ins[name] = Number(f"{values[name]:.15g}")
        if operations(stand_ins[name]) > 100:
            raise InvalidError("this grows too long. Show it as a given.", f"parameters.{name}")
    return stand_ins


def _without_unused_nodes(spec: ModelSpec) -> ModelSpec:
    used = {node for member in spec.members.values() for node in member.nodes}
    used.update(node for corners in spec.bodies.values() for node in corners)
    unused = spec.nodes.keys() - used
    return spec.model_copy(
        update={
            "nodes": {name: place for name, place in spec.nodes.items() if name not in unused},
            "supports": {name: s for name, s in spec.supports.items() if name not in unused},
        }
    )


def _can_mirror(spec: ModelSpec) -> bool:
    """A model that names what is not there is left as written, for a message in its own terms."""
    nodes = {node for member in spec.members.values() for node in member.nodes}
    members = {load.member for load in spec.loads if hasattr(load, "member")}
    return nodes <= spec.nodes.keys() and members <= spec.members.keys()


def _with_angles_in_degrees(spec: ModelSpec, angles: set[str]) -> ModelSpec:
    """A support's angle is in degrees, while parameters stand for radians."""

    def in_degrees(expr: Expr) -> Expr:
        if isinstance(expr, Name) and expr.name in angles:
            return Chain((expr, Number("180"), Name("pi")), ("*", "/"))
        is_function = isinstance(expr, Call) and expr.function not in ("-", "abs")
        return expr if is_function else map_children(expr, in_degrees)

    supports = {
        name: support.model_copy(update={"angle": in_degrees(support.angle)})
        for name, support in spec.supports.items()
    }
    return spec.model_copy(update={"supports": supports})


def _asked(
    key: str,
    spec: QuestionSpec,
    hidden: Mapping[str, Value],
    stand_ins: Mapping[str, Expr],
    outline: Outline,
) -> Asked:
    with at_key(key):
        texts = filled({k: getattr(spec, k) for k in ("id", "ask", "case", "text")}, hidden)
        per = spec.per and put_in(spec.per, stand_ins)
        with at_key("ask"):
            subject = find_subject(texts["ask"])
    subject = subject.mirrored() if outline.is_mirrored else subject
    return Asked(key, spec.model_copy(update={**texts, "per": per}), subject)


def _check_questions(questions: list[Asked]) -> None:
    if not questions:
        raise InvalidError('no question is left: each has a "when" that fails.', "questions")
    seen = set()
    for question in questions:
        if question.spec.id in seen:
            cause = f'an earlier question has the id "{question.spec.id}" too.'
            raise InvalidError(cause, f"{question.key}.id")
        seen.add(question.spec.id)
