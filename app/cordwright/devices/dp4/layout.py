"""Where each algorithm keeps its parameters, as far as that has been learnt. Nothing here does I/O.

``layout_store`` gives the ``Layouts`` for a unit or a preset, and all reading and changing of values goes through that:

    layouts = layout_store.for_preset(preset)
    layouts.text(preset, (0, 4))  # unit A, parameter 4: "120 ms", or "?"
    preset = layouts.with_value(preset, (0, 4), 200)

The edit buffer is a config preset. All values are raw, as Parameter Change takes them.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from cordwright.devices.dp4 import config
from cordwright.devices.dp4.algorithms import ALGORITHM, MODULATOR_PARAMETERS, Algorithm, Entry, algorithm
from cordwright.devices.dp4.messages import CONFIG_GROUP
from cordwright.devices.dp4.preset import BLOCKS, MODULATOR_BYTES, Preset

Address = tuple[int, int]
"""A group, which is a unit from 0 or ``CONFIG_GROUP``, and a parameter's number in it."""
UNKNOWN_TEXT = "?"


def storable(width: int, is_signed: bool) -> range:
    """No more than a Parameter Change can carry, which is a signed word."""
    half = 1 << 8 * width - 1
    return range(-half, half) if is_signed else range(min(2 * half, 0x8000))


class Place(NamedTuple):
    offset: int
    """Within its unit's block, whose byte 0 is the algorithm's number."""
    width: int
    """One byte, or two with the high one first."""
    is_signed: bool
    minimum: int
    maximum: int
    """The limits are the unit's own where they were safe to try, and otherwise the tables'."""

    @property
    def offsets(self) -> range:
        return range(self.offset, self.offset + self.width)

    def read(self, block: bytes) -> int:
        return int.from_bytes(block[self.offset : self.offset + self.width], signed=self.is_signed)

    def encode(self, value: int) -> bytes:
        return value.to_bytes(self.width, signed=self.is_signed)


class NoPlace(StrEnum):
    """Why a parameter of a learnt algorithm stays "?"."""

    METER = "meter"
    SEVERAL = "several"
    RECODED = "recoded"

    @property
    def reason(self) -> str:
        """It follows "It" or the parameter's name."""
        return {
            NoPlace.METER: "is stored nowhere in the preset, like a meter",
            NoPlace.SEVERAL: "changes several places in the preset",
            NoPlace.RECODED: "is stored as another number than the one that is sent",
        }[self]


@dataclass(frozen=True)
class Layout:
    """One algorithm, as a unit has shown it to be."""

    number: int
    parameters: tuple[Place | NoPlace, ...]
    """All that it has, from number 1 on."""

    @cached_property
    def places(self) -> dict[int, Place]:
        return {number: each for number, each in enumerate(self.parameters, 1) if isinstance(each, Place)}

    @cached_property
    def unplaced(self) -> dict[int, NoPlace]:
        return {number: each for number, each in enumerate(self.parameters, 1) if isinstance(each, NoPlace)}

    @cached_property
    def listed(self) -> Algorithm:
        """The tables' names and limits, for as many parameters as it has."""
        last = [each.offset for each in self.parameters[2:][-MODULATOR_PARAMETERS:] if isinstance(each, Place)]
        return algorithm(self.number, len(self.parameters), last == list(MODULATOR_BYTES))

    @cached_property
    def algorithm(self) -> Algorithm:
        entries = (
            entry._replace(scale=entry.scale.within(place.minimum, place.maximum))
            if (place := self.places.get(entry.number))
            else entry
            for entry in self.listed.parameters
        )
        return self.listed._replace(parameters=tuple(entries))


class Layouts:
    """The learnt algorithms of one firmware. With none, it still knows a preset's algorithms and config."""

    def __init__(self, layouts: Iterable[Layout] = ()) -> None:
        self.known: Mapping[int, Layout] = {layout.number: layout for layout in layouts}
        """By the algorithm's number."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Layouts) and self.known == other.known

    def __hash__(self) -> int:
        return hash(frozenset(self.known.values()))

    def unknown_in(self, preset: Preset) -> list[int]:
        """The numbers of its algorithms that have not been learnt, each once."""
        return [number for number in dict.fromkeys(preset.algorithms) if number not in self.known]

    def algorithm(self, number: int) -> Algorithm:
        """The table's, or once learnt, with just the parameters that the unit has and with their limits."""
        return self.known[number].algorithm if number in self.known else algorithm(number)

    def entry(self, preset: Preset, address: Address) -> Entry | None:
        """A unit's parameter from number 1 on: its name, and the ``Scale`` that shows and parses its values."""
        unit, number = address
        entries = self.algorithm(preset.algorithms[unit]).parameters if unit < preset.type.units else ()
        return entries[number - 1] if 0 < number <= len(entries) else None

    def _layout(self, preset: Preset, group: int) -> Layout | None:
        return self.known.get(preset.algorithms[group]) if group < preset.type.units else None

    def place(self, preset: Preset, address: Address) -> Place | None:
        return layout.places.get(address[1]) if (layout := self._layout(preset, address[0])) else None

    def why_no_place(self, preset: Preset, address: Address) -> NoPlace | None:
        """None if it has one, or if its algorithm has yet to be learnt."""
        return layout.unplaced.get(address[1]) if (layout := self._layout(preset, address[0])) else None

    def value(self, preset: Preset, address: Address) -> int | None:
        """Of a config parameter, an algorithm or a learnt parameter; None for what is not known."""
        group, number = address
        if group == CONFIG_GROUP:
            return config.values(preset).get(number)
        if number == ALGORITHM:
            return preset.algorithms[group] if group < preset.type.units else None
        return place.read(preset.block(group)) if (place := self.place(preset, address)) else None

    def unit_values(self, preset: Preset, unit: int) -> dict[int, int]:
        """Those that are known, by parameter number, the algorithm first."""
        layout, block = self._layout(preset, unit), preset.block(unit)
        places = layout.places if layout else {}
        return {ALGORITHM: block[0]} | {number: place.read(block) for number, place in places.items()}

    def text(self, preset: Preset, address: Address) -> str:
        """In the unit's terms where the facts allow, and "?" for what is not known."""
        if (value := self.value(preset, address)) is None:
            return UNKNOWN_TEXT
        if address[0] == CONFIG_GROUP:
            return config.settings(preset.sources)[address[1]].scale.text(value)
        return entry.scale.text(value) if (entry := self.entry(preset, address)) else algorithm(value).title

    def can_change(self, preset: Preset, address: Address) -> bool:
        """Without a unit. Only a unit knows what else a new algorithm or number of sources changes."""
        return address[1] != 0 and self.value(preset, address) is not None

    def with_value(self, preset: Preset, address: Address, value: int) -> Preset:
        """Every other byte is kept. It raises ``ValueError`` unless ``can_change``, and the value fits its bytes."""
        if not self.can_change(preset, address):
            raise ValueError(f"{address} has no known place in this preset")
        if place := self.place(preset, address):
            if value not in storable(place.width, place.is_signed):
                raise ValueError(f"{value} does not fit {place}")
            return preset.with_bytes(BLOCKS[address[0]] + place.offset, place.encode(value))
        return config.settings(preset.sources)[address[1]].set_in(preset, value)


NOTHING_LEARNT = Layouts()
