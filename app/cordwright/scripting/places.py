"""From a parameter's name or ID, and a layer counted from 1, to its address."""

from functools import cache

from cordwright.errors import CordwrightError
from cordwright.model.anatomy import Anatomy
from cordwright.model.parameter import Address, key_of
from cordwright.scripting import checks


def layer_index(anatomy: Anatomy, layer: object) -> int:
    return checks.whole("The layer", layer, 1, len(anatomy.layers)) - 1


@cache
def named(anatomy: Anatomy, layer: int | None) -> dict[str, Address]:
    """A layer's parameters, or the preset's own. In a layer, a Proteus/1's go without "primary" and "secondary"."""
    if layer is None:
        common = (Address(id) for id, each in anatomy.table.items() if not each.section.per_part)
        kept = (at for at in common if anatomy.layer_of(at) is None and at not in anatomy.name_addresses)
        return {anatomy.table[at.id].key: at for at in kept}
    title, addresses = anatomy.layers[layer][:2]
    return {anatomy.table[at.id].key.removeprefix(f"{title.lower()}-"): at for at in addresses}


def address_of(anatomy: Anatomy, parameter: object, layer: object) -> Address:
    index = None if layer is None else layer_index(anatomy, layer)
    text = parameter if isinstance(parameter, str) else str(checks.whole("The parameter's ID", parameter))
    if at := named(anatomy, index).get(key_of(text)):
        return at
    row = anatomy.table.find(text)
    if row is None and key_of(text) not in named(anatomy, None) | named(anatomy, 0):
        hint = checks.nearest(key_of(text), named(anatomy, None) | named(anatomy, 0))
        raise CordwrightError(f"There is no parameter {parameter!r}. {hint}Sound.values() lists them.")
    if row is None or (row.section.per_part and index is None):
        raise CordwrightError(f"Each layer has its own {parameter!r}. Add layer=1 to {len(anatomy.layers)}.")
    at = Address(row.id, index if row.section.per_part else None)
    if index is not None and anatomy.layer_of(at) != index:
        raise CordwrightError(f"{parameter!r} is not in layer {index + 1}. Leave out layer=.")
    return at
