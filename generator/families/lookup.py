"""A template's [family] table -> its family."""

from engine.errors import InvalidError, listing, no_such
from engine.validation import validated
from generator.families.beam import BeamFamily
from generator.families.family import Family
from generator.families.frame import FrameFamily
from generator.families.truss import TrussFamily
from generator.template.schema import TemplateSpec

_FAMILIES: dict[str, type[Family]] = {
    "truss": TrussFamily,
    "beam": BeamFamily,
    "frame": FrameFamily,
}


def family_of(spec: TemplateSpec) -> Family:
    kind = str((spec.family or {}).get("kind", ""))
    if kind not in _FAMILIES:
        raise no_such("kind", kind, _FAMILIES, "kind")
    family = validated(_FAMILIES[kind], spec.family)
    givens = [name for name, parameter in spec.parameters.items() if parameter.is_given]
    if missing := [name for name in family.parameters if name not in givens]:
        raise InvalidError(f"this family also needs the parameters {listing(missing)}.")
    return family
