"""The degrees of indeterminacy, counted and then corrected by what can move."""

from engine.assembly import System
from engine.dimension import NUMBER
from engine.hand.blocks import Picture
from engine.hand.derivation import Derivation
from engine.hand.term import Term
from engine.hand.work import Work
from engine.kinematics.degrees import degrees
from engine.kinematics.motions import free_motions
from engine.kinematics.skeleton import hinged_skeleton
from engine.model import Model
from engine.phrase import Phrase


def derive_degrees(model: Model, kinds: set[str]) -> Derivation:
    """The model must be in floats."""
    work, found = Work(model.arithmetic), degrees(model)
    system = System(model)
    work.heading(Phrase("Counting"))

    def count(symbol: str, number: int, label: Phrase) -> Term:
        return work.step(symbol, Term.whole(number), NUMBER, label)

    if kinds & {"static", "mobility"}:
        inner = len(system.links) - len(system.support_links)
        reactions = count("r", len(system.support_links), Phrase("Reactions"))
        forces = count(
            "s", inner, Phrase("Inner forces: 1 for a bar, 3 for a beam, less its releases")
        )
        equations = count(
            "e", len(system.dofs), Phrase("Equations: 3 for a rigid joint, 2 for a hinge")
        )
        loose = count("m", found.mobility, Phrase("Ways to move without deforming"))
        degree = reactions + forces - equations + loose
        work.step("n", degree, NUMBER, Phrase("Degree of static indeterminacy"))
    if "kinematic" in kinds:
        moves = count("d", len(system.dofs), Phrase("Displacements and rotations of all nodes"))
        ties = count(
            "c",
            len(system.dofs) - found.kinematic,
            Phrase("Independent ties by supports and rigid parts"),
        )
        work.step("n_k", moves - ties, NUMBER, Phrase("Degree of kinematic indeterminacy"))
    if "sway" in kinds:
        skeleton = hinged_skeleton(model)
        motions = free_motions(skeleton)
        work.add(
            Phrase("With a hinge at every node, and without springs and overhangs, what can move?")
        )
        for motion in motions[:4]:
            work.add(Picture(Phrase("A sway mode of the hinged skeleton"), skeleton, motion=motion))
        count("n_s", len(motions), Phrase("Number of sway modes"))
    return Derivation("degrees", Phrase("Indeterminacy"), work)
