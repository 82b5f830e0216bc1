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

    def value(self, values: Mapping[str, float]) -> float:
        if not isinstance(self.formula, System):
            return float(evaluate(self.formula, values))
        solution = solved([[evaluate(x, values) for x in row] for row in self.formula.rows])
        if solution is None:
            raise InvalidError("the equations have no single solution.")
        return float(solution[self.formula.unknowns.index(self.key)])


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
    values = dict(givens)
    for node in nodes:
        values[node.key] = node.value(values)
    return values
