"""A derivation's blocks as items of a page, in the current language."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import degrees
from typing import Any, NamedTuple

from engine.dimension import ANGLE, LENGTH, STRESS
from engine.expression.compose import operations
from engine.expression.tree import Call, Expr, Name, Number, Word, names_in, substitute, walk
from engine.hand.blocks import Block, Equations, Heading, Matrix, Picture, Relation, Step
from engine.hand.derivation import Derivation
from engine.hand.term import Term, total
from engine.hand.work import placeholder
from engine.phrase import Phrase
from engine.rewrite import expressions_in
from generator.analysis import Analysis
from generator.language import _, said
from generator.text.cases import case_name
from generator.text.layout import Operator, Row, Text, row_of, symbol_row
from generator.text.numbers import number_text, with_unit
from generator.units import base_unit
from generator.working.display import DIGITS, has_unwieldy_roots, value_tree, with_short_numbers
from generator.working.pictures import Painter

_LONGEST_PUT_IN = 70  # operations, where formulas are put into a formula
_LARGEST_BESIDE = 6  # unknowns whose matrix, names and right side fit on one line
_SMALL_UNITS = {LENGTH: "mm", ANGLE: "mrad"}
_MOVEMENTS = ("u", "v", "w", "phi", "psi", "dL", "delta")


class Line(NamedTuple):
    label: str
    sides: list[Row]  # equal to each other
    is_repeat: bool = False  # its label is that of the line above


class Table(NamedTuple):
    name: Row
    entries: list[list[Row]]
    columns: list[Row]
    right: list[Row]


@dataclass
class Item:
    """`kind` is text, line, values, matrix, equations or figures."""

    kind: str
    content: Any


@dataclass
class Section:
    title: str
    is_inner: bool = False
    items: list[Item] = field(default_factory=list)

    def _last_label(self) -> str | None:
        is_line = self.items and self.items[-1].kind == "line"
        return str(self.items[-1].content.label) if is_line else None

    def add(self, kind: str, content: Any) -> None:
        if kind == "line" and content.label == self._last_label():
            self.items.append(Item(kind, content._replace(is_repeat=True)))
        elif kind not in ("values", "figures"):
            self.items.append(Item(kind, content))
        elif self.items and self.items[-1].kind == kind:
            self.items[-1].content.append(content)
        else:
            self.items.append(Item(kind, [content]))


class Writer:
    def __init__(self, derivation: Derivation, painter: Painter) -> None:
        self.work, self.painter = derivation.work, painter
        self.is_symbolic = painter.valued is not painter.analysis
        # Once some values need decimals, roots in the others would only make them hard to add.
        results = (step.result.value for step in self.work.steps.values())
        self.keeps_roots = not any(map(has_unwieldy_roots, results))
        self.values: dict[str, Expr] = {}
        if not self.is_symbolic:
            self.values = {name: value_tree(x) for name, x in painter.analysis.values.items()}
            for name in _angles(painter.analysis):
                self.values[name] = Word(
                    f"{number_text(degrees(painter.analysis.values[name]), DIGITS)}°"
                )
        self.values |= {key: self.value(step.result) for key, step in self.work.steps.items()}

    def value(self, term: Term) -> Expr:
        return value_tree(
            self.work.scalar(term), self.painter.notation.loads, keeps_roots=self.keeps_roots
        )

    def sections(self) -> list[Section]:
        sections = [Section("")]
        for block in self.work.blocks:
            if isinstance(block, Heading):
                case = "" if block.case is None else f" ({case_name(block.case)})"
                sections.append(Section(said(block.text) + case, block.is_inner))
            else:
                for kind, content in self._items(block):
                    sections[-1].add(kind, content)
        return [section for section in sections if section.items]

    def _items(self, block: Block) -> Iterator[tuple[str, Any]]:
        match block:
            case Phrase():
                yield "text", said(block)
            case Picture():
                yield from (("figures", shown) for shown in self.painter.pictures(block, self.work))
            case Relation(label, left, right):
                yield "line", Line(said(label), [self._formula(left), self._formula(right)])
            case Matrix(symbol, entries, columns, by_formula):
                cell = self._formula if by_formula else self._cell
                grid = [list(map(cell, row)) for row in entries]
                yield "matrix", Table(symbol_row(symbol), grid, list(map(symbol_row, columns)), [])
            case Equations():
                yield from self._equations(block)
            case Step(is_minor=True):
                if block.result:
                    yield "values", [symbol_row(block.symbol), self._result(block)]
            case Step():
                yield "line", Line(said(block.label), self.sides(block))

    def _formula(self, term: Term) -> Row:
        return row_of(with_short_numbers(term.tree))

    def _cell(self, term: Term) -> Row:
        return row_of(self.value(term))

    def _equations(self, block: Equations) -> Iterator[tuple[str, Any]]:
        names = list(map(symbol_row, block.unknowns))
        if len(names) <= _LARGEST_BESIDE:
            grid = [list(map(self._cell, row)) for row in block.matrix]
            yield "equations", Table((), grid, names, list(map(self._cell, block.right)))
            return
        unknowns = [placeholder(self.work.steps[key].symbol) for key in block.unknowns]
        for number, (row, right) in enumerate(zip(block.matrix, block.right, strict=True), start=1):
            shares = (
                Term.leaf(self.value(x), 1) * y for x, y in zip(row, unknowns, strict=True) if x
            )
            yield (
                "line",
                Line(
                    _("Equation {number}", number=number),
                    [self._formula(total(shares)), self._cell(right)],
                ),
            )

    def put_in(self, tree: Expr) -> Expr:
        return substitute(tree, self.values)

    def _with_cases(self, formula: Expr, step: Step) -> Expr:
        """In a sum over load cases, each symbol says which case it is from."""
        others = (self.work.steps[key] for key in names_in(formula) if key in self.work.steps)
        marked: dict[str, Expr] = {
            other.key: Name(
                f"{other.symbol}{',' if '^' in other.symbol else '^'}{case_name(other.case)}"
            )
            for other in others
            if other.case is not None and other.case != step.case
        }
        return substitute(formula, marked)

    def sides(self, step: Step) -> list[Row]:
        """The symbol, the formula, the numbers put in, and the result; none of them twice."""
        trees: list[Expr] = []
        if isinstance(step.formula, Term):
            formula = with_short_numbers(step.formula.tree)
            trees = [self._with_cases(formula, step), self.put_in(formula)]
            if self.is_symbolic and operations(trees[1]) > _LONGEST_PUT_IN:
                trees.pop()
        result = row_of(self.values[step.key])
        rows = [row_of(tree) for tree in trees if not isinstance(tree, Number)]
        middle = [
            row for row in dict.fromkeys(rows) if row not in (result, symbol_row(step.symbol))
        ]
        return [symbol_row(step.symbol), *middle, self._result(step), *self._in_small_unit(step)]

    def _result(self, step: Step) -> Row:
        value = self.values[step.key]
        unit = "" if self.is_symbolic or not step.result else base_unit(step.dimension).text
        return (*row_of(value), *(Text(with_unit("", unit)),) * bool(unit))

    def _in_small_unit(self, step: Step) -> list[Row]:
        if step.dimension == STRESS and step.result and not self.is_symbolic:
            return [(Text(with_unit(number_text(float(step.result) / 1000, DIGITS), "N/mm²")),)]
        is_movement = step.symbol.partition("_")[0].rstrip("′") in _MOVEMENTS
        size = float(step.result)
        if (
            self.is_symbolic
            or not is_movement
            or step.dimension not in _SMALL_UNITS
            or not 0 < abs(size) < 0.2
        ):
            return []
        return [(Text(with_unit(number_text(1000 * size, DIGITS), _SMALL_UNITS[step.dimension])),)]


def chain(sides: Sequence[Row]) -> Row:
    return tuple(box for n, side in enumerate(sides) for box in (Operator("="),) * bool(n) + side)


def _angles(analysis: Analysis) -> set[str]:
    """The givens that are angles, which a reader expects in degrees."""
    calls = (n for expr in expressions_in(analysis.spec) for n in walk(expr) if isinstance(n, Call))
    arguments = (call.argument for call in calls if call.function in ("sin", "cos", "tan", "cot"))
    turns = (names_in(support.angle) for support in analysis.spec.supports.values())
    names = {argument.name for argument in arguments if isinstance(argument, Name)}
    return names.union(*(turn for turn in turns if "pi" in turn and len(turn) == 2)) - {"pi"}
