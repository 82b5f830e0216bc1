"""The fields with which an instructor sets a problem's ranges, points and tolerances."""

from typing import Any, NamedTuple

from app.course.problems import Asks, questions_of
from app.course.rules import WORKING, Rule
from app.course.sources import template_of
from app.storage.tables.assessments import Problem
from app.web import forms
from engine.errors import InvalidError
from engine.expression.evaluation import evaluate
from generator.language import _
from generator.template.parameters import Parameter
from generator.template.template import Template

_MOST_POINTS = 1000
_WIDEST_PERCENT = 50


class Drawn(NamedTuple):
    """How a given is drawn: from a range, or from a list of values."""

    unit: str
    how: dict[str, Any]


def _how(parameter: Parameter) -> dict[str, Any]:
    if parameter.range:
        return {"range": list(parameter.range), "step": parameter.step}
    if parameter.value is not None:
        return {"choices": [evaluate(parameter.value, {})]}
    return {"choices": list(parameter.choices or ())}


def drawn_givens(template: Template) -> dict[str, Drawn]:
    """A symbolic template prints no values, so there are none to set."""
    return {
        name: Drawn(parameter.unit.text, _how(parameter))
        for name, parameter in template.spec.parameters.items()
        if parameter.is_given and not parameter.is_derived and not template.spec.symbolic
    }


def family_sizes(template: Template) -> dict[str, int]:
    return {name: x for name, x in (template.spec.family or {}).items() if type(x) is int}


def read_ranges(problem: Problem) -> dict[str, Any]:
    """Only what differs from the template."""
    original = template_of(problem, {})
    givens = {name: _read_how(name, usual.how) for name, usual in drawn_givens(original).items()}
    sizes = {name: forms.whole(f"family/{name}", name, 100) for name in family_sizes(original)}
    ranges = {
        "parameters": {n: how for n, how in givens.items() if how != drawn_givens(original)[n].how},
        "family": {n: size for n, size in sizes.items() if size != family_sizes(original)[n]},
    }
    return {section: entries for section, entries in ranges.items() if entries}


def _read_how(name: str, usual: dict[str, Any]) -> dict[str, Any]:
    if "range" in usual:
        least, most, step = (
            float(forms.read_number(forms.typed(f"{part}/{name}"), name))
            for part in ("least", "most", "step")
        )
        return {"range": [least, most], "step": step}
    values = [value for value in forms.typed(f"values/{name}").split(";") if value.strip()]
    if not values:
        raise InvalidError(_("Please fill this in."), name)
    return {"choices": [float(forms.read_number(value, name)) for value in values]}


def read_rules_form(problem: Problem) -> dict[str, Rule]:
    working = forms.number("working", _("Points for the written working"), _MOST_POINTS, 3)
    rules = {asks.id: _read_rule(asks) for asks in questions_of(problem)}
    return rules | {WORKING: Rule(points=working.normalize() if working else None)}


def _read_rule(asks: Asks) -> Rule:
    name = asks.id
    points = forms.number(f"points/{name}", f"{name}, {_('Points')}", _MOST_POINTS, 3)
    percent = forms.number(f"rel_tol/{name}", f"{name}, {_('Tolerance')}", _WIDEST_PERCENT)
    abs_tol = forms.number(f"abs_tol/{name}", f"{name}, {_('Absolute tolerance')}", 1e12)
    rel_tol = None if percent is None else float(percent / 100)
    return Rule(
        points=None if points is None or points == asks.points else points.normalize(),
        rel_tol=None if rel_tol == asks.rel_tol else rel_tol,
        abs_tol=None if abs_tol is None else float(abs_tol),
        is_dropped=forms.is_ticked(f"dropped/{name}"),
    )
