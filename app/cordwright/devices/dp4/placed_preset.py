"""A preset's place in the edit buffer, which a 1-unit or 2-unit one fills only in part. Nothing here does I/O."""

from typing import NamedTuple

from cordwright.devices.dp4 import config
from cordwright.devices.dp4.algorithms import SECOND_HALVES
from cordwright.devices.dp4.layout import Address, Layouts
from cordwright.devices.dp4.messages import CONFIG_GROUP
from cordwright.devices.dp4.preset import BLOCK_SIZE, BLOCKS, NAME, Field, Preset, Type

_NO_EFFECT = bytes.fromhex("00 01 00 7F 00 02 00 7F 7F 7F").rjust(BLOCK_SIZE, b"\0")
"""With its modulators at rest, and at full volume."""


class PlacedPreset(NamedTuple):
    preset: Preset
    at: int = 0
    """Any of the edit buffer's units that it is to take."""

    @property
    def units(self) -> range:
        first = self.at - self.at % self.preset.type.units
        return range(first, first + self.preset.type.units)

    def _offsets(self, buffer: Preset) -> dict[int, int]:
        """Where each of its bytes goes. Two units with a source each have no routing between them."""
        shift, end = BLOCKS[self.units[0]] - BLOCKS[0], self.preset.type.size
        if self.preset.type == Type.TWO_UNIT and buffer.sources > 2 + self.units[0] // 2:
            end = Field.AB_ROUTING
        return {offset: offset + shift for offset in range(NAME.stop, end)}

    def over(self, buffer: Preset) -> Preset:
        """That edit buffer, under its own name, with this preset in it."""
        data = bytearray(buffer.data)
        for own, there in self._offsets(buffer).items():
            data[there] = self.preset.data[own]
        if self.preset.type == Type.FOUR_UNIT:
            data[Field.SOURCES] = 0
        elif self.preset.type == Type.ONE_UNIT and buffer.algorithms[self.at | 1] in SECOND_HALVES:
            data[BLOCKS[self.at ^ 1] : BLOCKS[self.at ^ 1] + BLOCK_SIZE] = _NO_EFFECT  # it loses its other half
        return Preset(buffer.type, bytes(data))

    def with_changes(self, before: Preset, after: Preset) -> Preset:
        """The preset, with just those changes that the edit buffer has had. A new algorithm brings all its bytes."""
        data = bytearray(self.preset.data)
        for own, there in self._offsets(after).items():
            if before.data[there] != after.data[there]:
                data[own] = after.data[there]
        for start, unit in zip(BLOCKS, self.units, strict=False):
            if before.algorithms[unit] != after.algorithms[unit]:
                data[start : start + BLOCK_SIZE] = after.block(unit)
        return Preset(self.preset.type, bytes(data))

    def replaced(self, buffer: Preset) -> list[tuple[int, int]]:
        """The buffer's algorithm and the preset's, for each unit that would not stay byte for byte as it is."""
        return [
            (buffer.algorithms[unit], self.preset.algorithms[own])
            for own, unit in enumerate(self.units)
            if buffer.block(unit) != self.preset.block(own)
        ]


def unequal(found: Preset, wanted: Preset, layouts: Layouts) -> dict[Address, int]:
    """The known values of ``wanted`` that differ. Where parameter 0 does, it stands for all its group."""
    groups = {CONFIG_GROUP: (config.values(found), config.values(wanted))} | {
        unit: (layouts.unit_values(found, unit), layouts.unit_values(wanted, unit))
        for unit in range(wanted.type.units)
        if found.block(unit) != wanted.block(unit)
    }
    return {
        (group, number): value
        for group, (old, new) in groups.items()
        for number, value in new.items()
        if old.get(number) != value and (number == 0 or old.get(0) == new.get(0))
    }
