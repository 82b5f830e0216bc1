"""Imports run one way, and nothing runs text as code."""

import ast

import pytest

from tests.support import ROOT

LAYERS = ["engine", "generator", "grader", "app"]


def nodes_of(package):
    for path in (ROOT / package).rglob("*.py"):
        yield from ast.walk(ast.parse(path.read_text(encoding="utf-8")))


@pytest.mark.parametrize("package", LAYERS)
def test_a_package_imports_only_from_those_below_it(package):
    imported = set()
    for node in nodes_of(package):
        if isinstance(node, ast.Import):
            imported.update(alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            imported.add(node.module.split(".")[0])
    assert package in imported
    assert not imported & set(LAYERS[LAYERS.index(package) + 1 :])


@pytest.mark.parametrize("package", LAYERS)
def test_no_text_is_run_as_code(package):
    used = {getattr(node, "id", getattr(node, "attr", None)) for node in nodes_of(package)}
    runners = {"eval", "exec", "sympify", "parse_expr", "from_string", "render_template_string"}
    assert not used & runners
