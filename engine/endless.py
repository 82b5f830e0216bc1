"""An endless beam, given by the piece between two planes of symmetry."""

from dataclasses import replace

from engine.arithmetic import Scalar
from engine.errors import InvalidError
from engine.model import DistributedLoad, Load, Model, NodalLoad, Node, PointLoad
from engine.straight import has_axial_action, is_straight
from engine.tape.functions import as_float


def cell_ends(cell: Model) -> tuple[str, str]:
    left, *_, right = sorted(cell.nodes, key=lambda node: as_float(cell.nodes[node].x))
    guided = [cell.supports.get(node) for node in (left, right)]
    is_cell = is_straight(cell) and all(s and "phi" in s.fix and not s.holds("y") for s in guided)
    if not is_cell or any(as_float(member.cos) < 0 for member in cell.members.values()):
        raise InvalidError(
            "the model must be a level beam whose members run from left to right, and whose two "
            'ends have "phi" fixed and "y" free.',
            "endless",
        )
    forces = NodalLoad | PointLoad | DistributedLoad
    if has_axial_action(cell) or not all(isinstance(load, forces) for load in cell.loads):
        raise InvalidError("an endless beam takes only forces across it, and moments.", "endless")
    return left, right


def copy_name(name: str, number: int) -> str:
    return f"{name}~{number}" if number else name


def unfolded(cell: Model, copies: range) -> Model:
    """Copy 0 is the cell itself; each next one is the mirror image of its neighbour."""
    left, right = cell_ends(cell)
    origin, width = cell.nodes[left].x, cell.nodes[right].x - cell.nodes[left].x
    beam = replace(cell, nodes={}, members={}, supports={}, loads=())
    for number in copies:
        is_image = number % 2 == 1
        # Two copies share the node between them, which belongs to the one nearer to the cell.
        inner = (right if is_image == (number > 0) else left) if number else None
        names = {
            n: copy_name(n, number - (n == inner) * (1 if number > 0 else -1)) for n in cell.nodes
        }
        for node, (x, y) in cell.nodes.items():
            offset = width - (x - origin) if is_image else x - origin
            beam.nodes[names[node]] = Node(origin + width * number + offset, y)
            if node in cell.supports and node not in (left, right):
                beam.supports[names[node]] = cell.supports[node]
        for name, member in cell.members.items():
            (start, before), (end, after) = member.ends()[:: -1 if is_image else 1]
            beam.members[copy_name(name, number)] = replace(
                member,
                name=copy_name(name, number),
                start=names[start],
                end=names[end],
                release_start=before,
                release_end=after,
            )
        for load in cell.loads:
            if not isinstance(load, NodalLoad):
                beam.loads += (_copied(load, cell, number),)
            elif load.node != inner:
                # The cell carries half of a force on a plane of symmetry.
                Fy = 2 * load.Fy if load.node in (left, right) else load.Fy
                beam.loads += (
                    replace(load, node=names[load.node], Fy=Fy, M=-load.M if is_image else load.M),
                )
    return beam


def _copied(load: Load, cell: Model, number: int) -> Load:
    assert isinstance(load, PointLoad | DistributedLoad)
    length: Scalar = cell.members[load.member].length
    load = replace(load, member=copy_name(load.member, number))
    if number % 2 == 0:
        return load
    if isinstance(load, PointLoad):
        return replace(load, at=length - load.at, M=-load.M)
    start, end = length - load.end, length - load.start
    return replace(load, start=start, end=end, q_start=load.q_end, q_end=load.q_start)
