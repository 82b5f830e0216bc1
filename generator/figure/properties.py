"""The members' stiffnesses and the like: a note if all agree, or else a label on each."""

import re
from collections.abc import Iterator

from engine.dimension import AREA, BENDING_STIFFNESS, EXPANSION, FORCE, LENGTH
from engine.expression.tree import Name, names_in, walk
from engine.model import Load, Member, Misfit, Temperature
from generator.figure.canvas import beside
from generator.figure.members import half_thickness
from generator.figure.stage import Stage
from generator.language import _
from generator.text.markup import markup_row, plain_text

_LONGEST_LABEL = 14
_PROPERTIES = {
    "EI": ("EI", BENDING_STIFFNESS),
    "EA": ("EA", FORCE),
    "area": ("A", AREA),
    "alpha_T": ("alpha_T", EXPANSION),
    "depth": ("h", LENGTH),
}


def _matters(stage: Stage, member: Member, key: str) -> bool:
    if key in ("EA", "EI"):
        return key == "EA" or not member.is_bar
    if key == "area":
        if member.area is None:
            return False
        names = names_in(stage.notation.tree(member.area))
        return (
            not names or member.EA is None or not names < names_in(stage.notation.tree(member.EA))
        )
    return any(
        isinstance(load, Temperature)
        and load.member == member.name
        and (key == "alpha_T" or load.dT_diff != 0)
        for load in stage.model.loads
    )


def _statement(stage: Stage, member: Member, key: str) -> str:
    """Such as $2*EI$, or $EA$ = 5000 kN where the value does not say what it is."""
    (symbol, dimension), value = _PROPERTIES[key], getattr(member, key)
    if value is None:
        return f"${symbol}$ = ∞"
    names = [node.name for node in walk(stage.notation.tree(value)) if isinstance(node, Name)]
    stems = "".join(re.sub(r"_.*|\d+", "", name) for name in names)
    text = stage.notation.markup(value, dimension)
    return text if sorted(stems) == sorted(symbol.partition("_")[0]) else f"${symbol}$ = {text}"


def member_facts(stage: Stage) -> tuple[dict[str, str], dict[str, list[str]]]:
    """What holds for every member that it concerns, and what each has of its own."""
    common: dict[str, str] = {}
    own: dict[str, list[str]] = {name: [] for name in stage.model.members}
    for key in _PROPERTIES:
        members = [m for m in stage.model.members.values() if _matters(stage, m, key)]
        statements = {member.name: _statement(stage, member, key) for member in members}
        rigid = _beams_if_all_rigid(members) if key == "EA" else set()
        if rigid:
            common["rigid"] = ""
            statements = {name: text for name, text in statements.items() if name not in rigid}
        if not rigid and len(set(statements.values())) == 1:
            common[key] = next(iter(statements.values()))
        else:
            for name, text in statements.items():
                own[name].append(text)
    return common, own


def _beams_if_all_rigid(members: list[Member]) -> set[str]:
    beams = [member for member in members if not member.is_bar]
    return {beam.name for beam in beams} if all(beam.EA is None for beam in beams) else set()


def _fit_in_figure(own: dict[str, list[str]]) -> bool:
    return all(len(plain_text(", ".join(facts))) <= _LONGEST_LABEL for facts in own.values())


def member_notes(own: dict[str, list[str]]) -> Iterator[str]:
    """What is too long to stand beside its member."""
    alike: dict[str, list[str]] = {}
    for name, statements in own.items() if not _fit_in_figure(own) else ():
        alike.setdefault(", ".join(statements), []).append(name)
    yield from (f"{', '.join(names)}: {facts}." for facts, names in alike.items() if facts)


def label_members(stage: Stage, own: dict[str, list[str]]) -> None:
    for name, statements in own.items() if _fit_in_figure(own) else ():
        member = stage.model.members[name]
        if statements and not {member.start, member.end} & stage.unnamed:
            row = markup_row(", ".join(statements))
            side, reach = -stage.outward(member), half_thickness(stage, member) + 5
            spots = beside(stage.at[member.start], stage.at[member.end], side, reach)
            stage.canvas.label(row, spots, size=15)


def _stretches_though_rigid(stage: Stage, load: Load) -> bool:
    if (
        not isinstance(load, Temperature | Misfit)
        or stage.model.members[load.member].EA is not None
    ):
        return False
    return isinstance(load, Misfit) or load.dT != 0


def property_notes(stage: Stage, common: dict[str, str]) -> Iterator[str]:
    members = stage.model.members.values()
    shared = [common[key] for key in ("EI", "EA", "area") if key in common]
    if shared and len(members) > 1:
        is_truss = all(member.is_bar for member in members)
        if "EI" in common and any(member.is_bar for member in members):
            yield _("All beams: {values}.", values=shared.pop(0))
        if shared:
            sentence = _("All bars: {values}.") if is_truss else _("All members: {values}.")
            yield sentence.format(values=", ".join(shared))
    elif shared:
        yield _("Stiffness: {values}.", values=", ".join(shared))
    if "rigid" in common:
        yield _("Beams and columns are axially rigid.")
    if any(_stretches_though_rigid(stage, load) for load in stage.model.loads):
        yield _("Heat and misfit still change a rigid member's length.")
    if "alpha_T" in common:
        yield _("Coefficient of thermal expansion: {values}.", values=common["alpha_T"])
    if "depth" in common:
        yield _("Depth of the symmetric section: {values}.", values=common["depth"])
    if stage.model.bodies:
        yield _("Shaded bodies are rigid.")
