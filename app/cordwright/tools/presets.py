"""Checks on the presets that a tool is given."""

from collections.abc import Sequence

from cordwright.devices.registry import ANATOMIES, FAMILIES
from cordwright.errors import CordwrightError
from cordwright.model.anatomy import Anatomy
from cordwright.model.patch import Patch, in_quotes


def anatomy_of(patches: Sequence[Patch]) -> Anatomy:
    """Raises unless they are presets of one Proteus family."""
    if not patches:
        raise CordwrightError("There is no preset to work on. Choose at least one.")
    first = patches[0]
    for patch in patches:
        if patch.family not in ANATOMIES or patch.kind != "preset":
            raise CordwrightError(
                f"{in_quotes(patch.name)} ({FAMILIES[patch.family].name}, {patch.kind}) is not a Proteus preset. "
                "Choose a preset of the Proteus 2000 family or of the Proteus/1, /2 or /3."
            )
        if patch.family != first.family:
            raise CordwrightError(
                f"{in_quotes(first.name)} is for the {FAMILIES[first.family].name} and {in_quotes(patch.name)} for the "
                f"{FAMILIES[patch.family].name}. Choose presets of one family."
            )
    return ANATOMIES[first.family]


def check_layer(anatomy: Anatomy, layer: int) -> None:
    if not 0 <= layer < len(anatomy.layers):
        raise CordwrightError(f"There is no layer {layer + 1}. Choose one from 1 to {len(anatomy.layers)}.")
