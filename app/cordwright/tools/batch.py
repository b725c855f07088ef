"""One parameter changed in many presets. Nothing else in them changes."""

import difflib
import re
from collections.abc import Collection
from enum import StrEnum
from functools import cache, lru_cache
from typing import NamedTuple

from cordwright.errors import CordwrightError
from cordwright.model.anatomy import Anatomy, Values
from cordwright.model.parameter import Address, Parameter
from cordwright.model.patch import Patch
from cordwright.tools.batch_scales import quantity, scale_of


class BatchError(CordwrightError):
    pass


class Operation(StrEnum):
    SET = "set"
    ADD = "add"
    SCALE = "scale"


class Target(NamedTuple):
    """A parameter, in all the layers that have it."""

    name: str
    section: str
    parameter: Parameter
    addresses: tuple[Address, ...]
    """One for each layer, or one for the preset."""

    @property
    def is_in_layers(self) -> bool:
        return len(self.addresses) > 1

    @property
    def is_amount(self) -> bool:
        return not (self.parameter.options or self.parameter.catalogue)


class Outcome(NamedTuple):
    """What happens to one value, or why a preset has none to change."""

    layer: int | None
    before: str
    after: str
    address: Address | None = None
    value: int | None = None
    """None if it stays as it is."""
    is_clipped: bool = False
    obstacle: str = ""

    @property
    def remark(self) -> str:
        if self.is_clipped:
            return "Clipped" if self.value is not None else "Clipped: already at the limit"
        return self.obstacle or ("" if self.value is not None else "No change")


@cache
def targets(anatomy: Anatomy) -> tuple[Target, ...]:
    """All but the name, the instruments and the ROMs, whose numbers mean something else in each preset."""
    left_out = {*anatomy.name_addresses, *(at for whole in anatomy.wholes for at in whole[1:])}
    left_out |= {at for layer in anatomy.layers for at in layer.instrument}
    in_layers = list(zip(*(layer.addresses for layer in anatomy.layers), strict=True))
    layer_ids = {at.id for addresses in in_layers for at in addresses}
    found = []
    for addresses in (*in_layers, *((Address(id),) for id in anatomy.table if id not in layer_ids)):
        if addresses[0] not in left_out:
            parameter = anatomy.table[addresses[0].id]
            name = parameter.full_name.removeprefix(f"{anatomy.layers[0].title} ")
            found.append(Target(name[0].upper() + name[1:], anatomy.section_of(addresses[0]), parameter, addresses))
    # A Proteus/1 has a key range for the preset and one for each layer.
    of_layers = {each.name for each in found if each.is_in_layers}
    return tuple(
        each._replace(name=f"Preset {each.name.lower()}") if each.name in of_layers and not each.is_in_layers else each
        for each in found
    )


def find_target(anatomy: Anatomy, name: str) -> Target:
    """By its name, in any case and with spaces or hyphens."""

    def plain(words: str) -> str:
        return re.sub(r"[^a-z0-9]", "", words.casefold())

    for target in targets(anatomy):
        if plain(target.name) == plain(name):
            return target
    names = {plain(target.name): target.name for target in targets(anatomy)}
    close = " or ".join(f'"{names[each]}"' for each in difflib.get_close_matches(plain(name), names) or ["volume"])
    raise BatchError(f'"{name}" is not a parameter that a batch edit can change. Use a name such as {close}.')


def example(target: Target, operation: Operation) -> str:
    """What can be typed."""
    parameter = target.parameter
    if operation == Operation.SCALE:
        return "a percentage or a factor, such as 80% or 1.5"
    if parameter.options:
        labels = [option.label for option in parameter.options]
        return (
            f"{', '.join(labels[: min(3, len(labels) - 1)])} or {'another of its list' if labels[4:] else labels[-1]}"
        )
    if operation == Operation.ADD:
        return "an amount in the unit's terms, such as +3 or -12"
    return f"{parameter.text(parameter.minimum)} to {parameter.text(parameter.maximum)}"


@lru_cache(maxsize=256)
def _named(parameter: Parameter, typed: str, governing: int) -> int | None:
    return parameter.parse(typed, governing)


class BatchEdit:
    """``typed`` is in the unit's terms. Layers count from 0; those with no instrument need ``silent_too``."""

    def __init__(
        self,
        anatomy: Anatomy,
        target: Target,
        operation: Operation,
        typed: str,
        layers: Collection[int] | None = None,
        *,
        silent_too: bool = False,
    ) -> None:
        self.anatomy, self.target, self.operation, self.typed = anatomy, target, operation, typed.strip()
        self._layers = range(len(anatomy.layers)) if layers is None else sorted(set(layers))
        self._silent_too = silent_too
        self._quantity = None if target.parameter.options else quantity(typed.strip().lstrip("x×*"))
        self._check()

    def _check(self) -> None:
        target, parameter, typed = self.target, self.target.parameter, self._quantity
        count = len(self.anatomy.layers)
        if target.is_in_layers and not (self._layers and set(self._layers) <= set(range(count))):
            raise BatchError(f"Choose at least one of the {count} layers.")
        if self.operation != Operation.SET and not target.is_amount:
            raise BatchError(f"{target.name} is a choice, not an amount, so it can only be set.")
        governor = self.anatomy.table.get(parameter.governor or -1)
        governings = [option.value for option in governor.options] if governor and governor.options else [0]
        if self.operation == Operation.SCALE:
            if scale_of(parameter, governings[0]).unit == "db":
                raise BatchError("Decibels cannot be scaled. Add to them instead: -6 dB is half the level.")
            is_valid = typed is not None and typed.unit in ("", "%", "x")
        elif typed:
            is_valid = any(scale_of(parameter, each).amount_of(typed) is not None for each in governings)
        else:
            named = (_named(parameter, self.typed, each) for each in governings)
            is_valid = self.operation == Operation.SET and any(value is not None for value in named)
        if not is_valid:
            raise BatchError(f'"{self.typed}" does not suit {target.name}. Type {example(target, self.operation)}.')

    def preview(self, patch: Patch) -> list[Outcome]:
        """At least one line."""
        if not self.anatomy.holds(patch):
            return [Outcome(None, "", "", obstacle="Does not have it: another kind of sound")]
        values = self.anatomy.values(patch)
        if not self.target.is_in_layers:
            return [self._outcome(values, self.target.addresses[0], None)]
        sounding = self.anatomy.sounding_layers(values)
        layers = [layer for layer in self._layers if self._silent_too or layer in sounding]
        outcomes = [self._outcome(values, self.target.addresses[layer], layer) for layer in layers]
        return outcomes or [Outcome(None, "", "", obstacle="None of these layers has an instrument")]

    def applied(self, patch: Patch, outcomes: list[Outcome] | None = None) -> Patch:
        """The very same patch if nothing changes. ``outcomes`` is its preview, if that is at hand."""
        found = outcomes or self.preview(patch)
        changes = {each.address: each.value for each in found if each.address and each.value is not None}
        return self.anatomy.with_values(patch, changes) if changes else patch

    def _outcome(self, values: Values, address: Address, layer: int | None) -> Outcome:
        anatomy, parameter = self.anatomy, self.anatomy.table[address.id]
        if address not in values:
            return Outcome(layer, "", "", obstacle="Does not have it: from another model")
        before, governing = anatomy.text(values, address), anatomy.governing(values, address)
        governor = Address(parameter.governor or 0, address.part)
        cause = (
            f"{anatomy.table[governor.id].full_name} is {anatomy.text(values, governor)}" if governor in values else ""
        )
        if not anatomy.applies(values, address):
            return Outcome(layer, before, before, obstacle=f"Not in use: {cause}")
        if self.operation != Operation.SET and values[address] not in scale_of(parameter, governing).amounts:
            return Outcome(layer, before, before, obstacle=f"{before} is not on the scale")
        if (result := self._result(parameter, governing, values[address])) is None:
            return Outcome(layer, before, before, obstacle=f"Cannot take {self.typed}: {cause}")
        wanted, is_clipped = result
        value = self._within_range(values, address, wanted)
        new = None if value == values[address] else value
        return Outcome(layer, before, parameter.text(value, governing), address, new, is_clipped or value != wanted)

    def _result(self, parameter: Parameter, governing: int, old: int) -> tuple[int, bool] | None:
        """The new value, and whether it was clipped."""
        if (typed := self._quantity) is None:
            return None if (value := _named(parameter, self.typed, governing)) is None else (value, False)
        scale = scale_of(parameter, governing)
        if self.operation == Operation.SCALE:
            return scale.nearest(scale.amounts[old] * typed.amount / (100 if typed.unit == "%" else 1), old)
        if (amount := scale.amount_of(typed)) is None:
            return None
        return scale.nearest(amount + (scale.amounts[old] if self.operation == Operation.ADD else 0), old)

    def _within_range(self, values: Values, address: Address, value: int) -> int:
        """A low end is not taken past its high end, unless it lay there already."""
        for low, high in self.anatomy.ranges:
            if address in (low, high) and values.get(low, 1) <= values.get(high, 0):
                return min(value, values[high]) if address == low else max(value, values[low])
        return value
