import pytest

from engine.errors import LoadcaseError
from tests.support import quantities
from tests.templates import variant_of

FAMILIES = ["random-truss", "random-beam", "random-frame"]


def shape_of(model):
    """The same for structures that differ only in names, sizes, loads or by a mirror image."""
    supports = {
        n: (s.get("fix", []), list(s.get("springs", ()))) for n, s in model["supports"].items()
    }
    colours = {node: hash(repr(supports.get(node))) for node in model["nodes"]}
    for _ in range(4):
        seen = {node: [] for node in colours}
        for member in model["members"].values():
            ends = list(zip(member["nodes"], ("release_start", "release_end"), strict=True))
            for (node, own), (other, far) in ends, ends[::-1]:
                seen[node].append(
                    (member["type"], member.get(own, []), member.get(far, []), colours[other])
                )
        colours = {node: hash(repr((colours[node], sorted(seen[node])))) for node in colours}
    return tuple(sorted(colours.values()))


def counted_degree(model):
    """By the lecture's counting formula, which holds since the structure is stable."""
    members, supports = model["members"].values(), model["supports"]
    forces = sum(len(s.get("fix", ())) + len(s.get("springs", ())) for s in supports.values())
    rigid = {n for n, s in supports.items() if "phi" in [*s.get("fix", ()), *s.get("springs", ())]}
    for member in members:
        ends = zip(member["nodes"], ("release_start", "release_end"), strict=True)
        held = [node for node, end in ends if member["type"] == "beam" and end not in member]
        forces += 1 + len(held)
        rigid.update(held)
    return forces - 2 * len(model["nodes"]) - len(rigid)


@pytest.mark.parametrize(("family", "degree"), list(zip(FAMILIES, (1, 1, 2), strict=True)))
def test_200_seeds_give_40_stable_structures_of_one_difficulty(family, degree):
    variants = [variant_of(family, seed) for seed in range(200)]
    assert len({shape_of(variant.model) for variant in variants}) >= 40
    assert len({tuple(q.points for q in variant.questions) for variant in variants}) == 1
    assert {counted_degree(variant.model) for variant in variants} == {degree}
    assert all(None not in quantities(variant.model).values() for variant in variants)


@pytest.mark.parametrize(
    ("family", "settings"),
    [
        ("random-truss", {"indeterminacy": 0, "joints": 5}),
        ("random-truss", {"indeterminacy": 2, "joints": 7}),
        ("random-truss", {"indeterminacy": 3, "joints": 12}),
        ("random-beam", {"indeterminacy": 0, "members": 3}),
        ("random-beam", {"indeterminacy": 3, "members": 5}),
        ("random-frame", {"indeterminacy": 1, "unknowns": 1}),
        ("random-frame", {"indeterminacy": 4, "unknowns": 4}),
    ],
)
def test_the_instructor_fixes_the_difficulty(family, settings):
    for seed in range(5):
        model = variant_of(family, seed, **settings).model
        assert counted_degree(model) == settings["indeterminacy"]
        assert len(model["nodes"]) == settings.get("joints", len(model["nodes"]))
        assert len(model["members"]) == settings.get("members", len(model["members"]))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"members": 2, "indeterminacy": 4}, "no structure of this family"),
        ({"members": 9}, "family.members: must be less"),
    ],
)
def test_an_impossible_difficulty_gets_a_message(settings, message):
    with pytest.raises(LoadcaseError, match=message):
        variant_of("random-beam", **settings)
