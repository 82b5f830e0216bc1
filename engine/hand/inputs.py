"""A model whose numbers are terms, and the steps that name its members' properties."""

from collections.abc import Callable
from dataclasses import is_dataclass, replace
from typing import Any, cast

from engine.arithmetic import FLOATS, Arithmetic, Scalar
from engine.dimension import BENDING_STIFFNESS, FORCE, LENGTH, NUMBER
from engine.hand.term import Term, TermArithmetic
from engine.hand.work import Work
from engine.model import Load, Member, Model, NodalLoad, Node, PointLoad
from engine.phrase import Phrase


def converted(model: Model, arithmetic: Arithmetic, convert: Callable[[Scalar], Scalar]) -> Model:
    def each(part: Any) -> Any:
        if part is None or isinstance(part, (str, bool, frozenset)):
            return part
        if isinstance(part, (float, Term)):
            return convert(part)
        if isinstance(part, dict):
            return {key: each(value) for key, value in part.items()}
        if isinstance(part, tuple):
            return Node(*map(each, part)) if isinstance(part, Node) else tuple(map(each, part))
        if is_dataclass(part) and not isinstance(part, type):
            return type(part)(*[each(getattr(part, name)) for name in part.__dataclass_fields__])
        return convert(part)

    parts = {key: each(getattr(model, key)) for key in ("nodes", "members", "supports", "loads")}
    return replace(model, arithmetic=arithmetic, **parts)


def in_terms(model: Model, keep_exact: bool) -> Model:
    """An exact model lends its symbols to the formulas, whether or not its values stay exact."""

    def term(value: Scalar) -> Term:
        if model.arithmetic is FLOATS:
            return Term.number(value)
        from engine.exact.formula import formula

        return Term.leaf(formula(value), value if keep_exact else float(value))

    pi = model.arithmetic.pi if keep_exact else FLOATS.pi
    result = converted(model, cast(Arithmetic, TermArithmetic(pi)), term)
    return replace(result, loads=tuple(_off_bar_ends(load, result) for load in result.loads))


def in_values(model: Model, work: Work) -> Model:
    return converted(model, work.arithmetic, work.scalar)


def _off_bar_ends(load: Load, model: Model) -> Load:
    if isinstance(load, PointLoad) and (member := model.members[load.member]).is_bar:
        for place, node in (0, member.start), (member.length, member.end):
            if load.at == place:
                return NodalLoad(load.case, node, load.Fx, load.Fy, load.M)
    return load


def with_named_members(work: Work, model: Model) -> Model:
    members = {n: _named(work, model, m) for n, m in model.members.items()}
    return replace(model, members=members)


def _named(work: Work, model: Model, member: Member) -> Member:
    name, start, end = member.name, model.nodes[member.start], model.nodes[member.end]
    label = Phrase("Length of {member}", member=name)
    length = member.length
    if length.name is None:
        length = work.step(f"l_{name}", length, LENGTH, label)
    member = replace(member, length=length)
    if member.cos and member.sin:
        label = Phrase("Direction from {start} to {end}", start=member.start, end=member.end)
        member.cos = work.step(f"cos theta_{name}", (end.x - start.x) / length, NUMBER, label)
        member.sin = work.step(f"sin theta_{name}", (end.y - start.y) / length, NUMBER, label)
    if member.EA is not None:
        label = Phrase("Axial stiffness of {member}", member=name)
        member.EA = work.named(f"EA_{name}", member.EA, FORCE, label)
    if member.EI is not None:
        label = Phrase("Bending stiffness of {member}", member=name)
        member.EI = work.named(f"EI_{name}", member.EI, BENDING_STIFFNESS, label)
    return member
