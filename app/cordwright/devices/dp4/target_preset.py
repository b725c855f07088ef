"""What it takes to make the edit buffer sound as a preset by parameter changes alone. Nothing here does I/O."""

from collections import Counter
from collections.abc import Callable, Mapping
from typing import NamedTuple

from cordwright.devices.dp4 import config
from cordwright.devices.dp4.algorithms import SECOND_HALVES, algorithm
from cordwright.devices.dp4.describe import GROUP_NAMES
from cordwright.devices.dp4.layout import Address, Layouts
from cordwright.devices.dp4.messages import CONFIG_GROUP
from cordwright.devices.dp4.placed_preset import PlacedPreset
from cordwright.devices.dp4.preset import BLOCK_SIZE, Field, Preset, Type

_MOST_SENDINGS = 2
_PAIRS = {0: (config.AB_ROUTING, config.AB_AMOUNT), 2: (config.CD_ROUTING, config.CD_AMOUNT)}


class TargetPreset(NamedTuple):
    """A preset, the layouts that it is read by, and the unit that it is for if it does not fill all four."""

    preset: Preset
    layouts: Layouts
    at: int = 0

    @property
    def units(self) -> range:
        """Those of the edit buffer that it takes."""
        return PlacedPreset(self.preset, self.at).units

    def values(self, buffer: Preset) -> dict[Address, int]:
        """A 4-unit preset needs one source. A shorter one goes into the config as it is."""
        values = {(CONFIG_GROUP, number): value for number, value in self._config(buffer).items()}
        for own, unit in enumerate(self.units):
            values |= {(unit, number): value for number, value in self.layouts.unit_values(self.preset, own).items()}
        return values

    def _config(self, buffer: Preset) -> dict[int, int]:
        if self.preset.type != Type.TWO_UNIT:
            return {0: 0} | config.values(self.preset) if self.preset.type.units > 1 else {}
        pair = dict(zip(_PAIRS[self.units[0]], (Field.AB_ROUTING, Field.AB_AMOUNT), strict=True))
        listed = enumerate(config.settings(buffer.sources))
        return {number: self.preset.data[pair[setting]] for number, setting in listed if setting in pair}

    def obstacles(self, buffer: Preset) -> list[str]:
        """In words, what of its sound may be beyond parameter changes, given that edit buffer. Empty if nothing is."""
        found = []
        for own, unit in enumerate(self.units):
            number, block = self.preset.algorithms[own], self.preset.block(own)
            if (layout := self.layouts.known.get(number)) is None:
                found += [f"{algorithm(number).title} has not been learnt"] * (block != buffer.block(unit))
            elif _unplaced(block, self.layouts) not in (_unplaced(buffer.block(unit), self.layouts), (number, b"")):
                found.append(f'{layout.algorithm.title} has values that stay "?"')
            if self.preset.type == Type.CONFIG and self.preset.is_bypassed(unit) != buffer.is_bypassed(unit):
                found.append(f"{GROUP_NAMES[unit]} is {'not ' * buffer.is_bypassed(unit)}bypassed in the preset")
        return list(dict.fromkeys(found))


def _unplaced(block: bytes, layouts: Layouts) -> tuple[int, bytes]:
    """The algorithm, and the bytes that no learnt parameter has; none if they are all zero."""
    layout = layouts.known.get(block[0])
    placed = {offset for place in layout.places.values() for offset in place.offsets} if layout else set()
    return block[0], bytes(block[offset] for offset in range(1, BLOCK_SIZE) if offset not in placed).rstrip(b"\0")


class TargetValues(dict[Address, int]):
    """The values of a preset that is wanted, until they have been read back."""

    def __init__(self, values: Mapping[Address, int] | None = None) -> None:
        super().__init__(values or {})
        self.sendings: Counter[Address] = Counter()

    def will_try(self, address: Address) -> bool:
        return address in self and self.sendings[address] < _MOST_SENDINGS

    def leave_out(self, address: Address) -> None:
        """With a parameter 0 goes its whole group."""
        for each in [each for each in self if address in (each, (each[0], 0))]:
            del self[each]

    def next_step(self, held: Callable[[Address], int | None]) -> dict[Address, int]:
        """One parameter 0 if any is wrong, or else every value that is wrong in a group whose parameter 0 is right."""
        wrong = {at: value for at, value in self.items() if held(at) != value and self.will_try(at)}
        for (group, number), value in wrong.items():
            if number == 0 and (group == CONFIG_GROUP or value not in SECOND_HALVES):
                return {(group, number): value}
        return {at: value for at, value in wrong.items() if at[1] and self.get((at[0], 0)) in (None, held((at[0], 0)))}
