"""Where cords lead, through other cords' amounts and the processors, wherever the knobs stand."""

from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NamedTuple, Protocol

from cordwright.devices.proteus2000.protocol.preset import Preset
from cordwright.devices.proteus2000.tables import cords
from cordwright.devices.proteus2000.tables import preset as table
from cordwright.devices.proteus2000.tables.cords import FIRST_CORD_AMOUNT, OFF
from cordwright.model import anatomy
from cordwright.model.cord import Cord
from cordwright.model.parameter import Address

CORDS = {
    layer: tuple(
        anatomy.Cord(*(Address(id, layer) for id in cord.ids))
        for cord in (table.PRESET_CORDS if layer is None else table.LAYER_CORDS)
    )
    for layer in (None, 0, 1, 2, 3)
}
_ADDRESSES = {layer: tuple(at for cord in each for at in cord.addresses) for layer, each in CORDS.items()}


class PresetValues(Protocol):
    """A ``Preset``, or its values by address."""

    def get(self, address: Address, default: int, /) -> int: ...


class Step(NamedTuple):
    """One cord on a source's way."""

    layer: int | None
    cord: Cord
    carried: int | None
    """The source of the last cord whose amount was moved on the way here, if any was."""
    strength: float
    """The amounts on the way, multiplied."""
    is_end: bool


def cord_values(values: PresetValues, layer: int | None) -> tuple[int, ...]:
    addresses, get = _ADDRESSES[layer], values.get
    if isinstance(values, Preset) and addresses[-1] in values:
        return values.words(addresses[0], addresses[-1])
    return tuple([get(at, OFF) for at in addresses])


@lru_cache(maxsize=256)
def acting(flat: tuple[int, ...]) -> tuple[Cord, ...]:
    """The cords that are joined at both ends and have an amount, or are given one."""
    every = map(Cord, range(len(flat)), flat[::3], flat[1::3], flat[2::3])
    joined = [cord for cord in every if cord.source != OFF and cord.destination != OFF]
    found = {cord for cord in joined if cord.amount}
    while True:
        opened = {cord.destination - FIRST_CORD_AMOUNT for cord in found}
        if not (more := {cord for cord in joined if cord.number in opened} - found):
            return tuple(sorted(found))
        found |= more


def steps_from(values: PresetValues, layer: int | None, sources: Collection[int]) -> Iterator[Step]:
    """Among a layer's cords and the preset's own, which can reach the layer through the preset lag."""
    sets = {part: acting(cord_values(values, part)) for part in dict.fromkeys((layer, None))}
    return steps_among(sets, sources)


def steps_among(sets: dict[int | None, tuple[Cord, ...]], sources: Collection[int]) -> Iterator[Step]:
    waiting: list[tuple[int | None, Cord, int | None, float]] = [
        (layer, cord, None, abs(cord.amount) / 100 or 0.5)
        for layer, each in sets.items()
        for cord in each
        if cord.source in sources
    ]
    seen = {(layer, cord.number) for layer, cord, _, _ in waiting}
    for layer, cord, carried, strength in waiting:
        onward: list[tuple[int | None, Cord, int | None, float]] = []
        is_end = False
        if layer is None and cord.destination == cords.PRESET_LAG:
            onward = [
                (part, each, carried, strength * abs(each.amount) / 100)
                for part in sets.keys() - {None}
                for each in sets[part]
                if each.source == cords.PRESET_LAG
            ]
        elif layer is not None and 0 <= (number := cord.destination - FIRST_CORD_AMOUNT) < cords.LAYER_CORDS:
            onward = [(layer, each, each.source, strength) for each in sets[layer] if each.number == number]
        elif layer is not None and cord.destination in cords.PROCESSOR_INPUTS.values():
            onward = [
                (layer, each, carried, strength * (abs(each.amount) / 100 or 0.5))
                for each in sets[layer]
                if cords.PROCESSOR_INPUTS.get(each.source) == cord.destination
            ]
        else:
            is_end = True
        yield Step(layer, cord, carried, strength, is_end)
        for each in onward:
            if (each[0], each[1].number) not in seen:
                seen.add((each[0], each[1].number))
                waiting.append(each)


def targets(layer: int | None) -> dict[int, tuple[int, ...]]:
    """For each destination, the IDs of the parameters that it moves."""
    return cords.PRESET_TARGETS if layer is None else cords.LAYER_TARGETS


def moved_by(values: PresetValues, layer: int | None, sources: Collection[int]) -> frozenset[Address]:
    """All the parameters of the layer and of the preset that these sources move, the amounts on the way included."""
    return frozenset(
        Address(id, step.layer)
        for step in steps_from(values, layer, sources)
        for id in targets(step.layer).get(step.cord.destination, ())
    )


# A stage's own destination comes after the one for all of its envelope's rates, and so wins.
_DESTINATIONS = {id: end for layer in (None, 0) for end, ids in targets(layer).items() for id in ids}


def destination_of(id: int) -> int | None:
    """The destination that moves this parameter: a layer's if the parameter is a layer's, and else the preset's."""
    return _DESTINATIONS.get(id)
