"""A derivation's steps as formulas alone, to be evaluated again with other values."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from engine.errors import InvalidError
from engine.expression.evaluation import evaluate
from engine.expression.tree import Expr, names_in
from engine.hand.blocks import Equations, Step
from engine.hand.work import solved


class System(NamedTuple):
    rows: list[list[Expr]]  # each ends with its right side
    unknowns: list[str]


class Node(NamedTuple):
    key: str
    formula: Expr | System
    needs: frozenset[str]

    def values(self, values: Mapping[str, float]) -> dict[str, float]:
        """Its own value; of a system of equations, those of all its unknowns."""
        if not isinstance(self.formula, System):
            return {self.key: float(evaluate(self.formula, values))}
        solution = solved([[evaluate(x, values) for x in row] for row in self.formula.rows])
        if solution is None:
            raise InvalidError("the equations have no single solution.")
        return dict(zip(self.formula.unknowns, map(float, solution), strict=True))


def node_of(step: Step) -> Node:
    if isinstance(step.formula, Equations):
        matrix, right = step.formula.matrix, step.formula.right
        rows = [[x.tree for x in (*row, side)] for row, side in zip(matrix, right, strict=True)]
        needs = frozenset(name for row in rows for tree in row for name in names_in(tree))
        return Node(step.key, System(rows, list(step.formula.unknowns)), needs)
    tree = step.formula.tree
    return Node(step.key, tree, frozenset(names_in(tree)))


def graph_of(steps: Mapping[str, Step], targets: Iterable[str]) -> list[Node]:
    """The steps that the targets rest on, in their order."""
    needed, nodes = set(targets), []
    for key, step in reversed(list(steps.items())):
        if key in needed:
            nodes.append(node_of(step))
            needed |= nodes[-1].needs
    return nodes[::-1]


def replayed(nodes: Iterable[Node], givens: Mapping[str, float]) -> dict[str, float]:
    """A step that is among the givens keeps that value."""
    values = dict(givens)
    for node in nodes:
        if node.key not in values:
            values |= {key: x for key, x in node.values(values).items() if key not in givens}
    return values
