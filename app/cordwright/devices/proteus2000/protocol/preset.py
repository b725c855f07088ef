"""A preset's data, laid out by the counts in its dump's header."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from cordwright.devices.proteus2000.protocol.record import NAME_LENGTH, Record, lay_out
from cordwright.model.parameter import Address

NAME_IDS = range(899, 915)
# Each section owns the IDs up to the next multiple of 128; firmware adds parameters at the end of one.
_COMMON_IDS = (range(915, 1024), range(1025, 1152), range(1153, 1280), range(1281, 1408))
_LAYER_IDS = (range(1409, 1536), range(1537, 1664), range(1665, 1792), range(1793, 1920), range(1921, 2048))


class Layout(NamedTuple):
    general: int
    arp: int
    effects: int = 16
    links: int = 20
    layers: int = 4
    layer_general: int = 31
    filter: int = 3
    lfos: int = 10
    envelopes: int = 42
    cords: int = 72

    @property
    def size(self) -> int:
        return NAME_LENGTH + 2 * (sum(self[:4]) + self.layers * sum(self[5:]))

    def has(self, address: Address) -> bool:
        return address in _offsets_of(self)

    def blocks(self) -> Iterator[tuple[range, int, int | None]]:
        for ids, count in zip(_COMMON_IDS, self[:4], strict=True):
            yield ids, count, None
        for layer in range(self.layers):
            for ids, count in zip(_LAYER_IDS, self[5:], strict=True):
                yield ids, count, layer


AUDITY = Layout(general=52, arp=18)
PROTEUS_2000 = Layout(general=52, arp=19)
COMMAND_STATION = Layout(general=56, arp=19)


@lru_cache(maxsize=16)
def _offsets_of(layout: Layout) -> dict[Address, int]:
    return lay_out(NAME_IDS, layout.blocks())


@dataclass(frozen=True)
class Preset(Record):
    layout: Layout

    @property
    def _offsets(self) -> Mapping[Address, int]:
        return _offsets_of(self.layout)

    def in_layout(self, layout: Layout) -> "Preset":
        """The same sound for another model: surplus words are dropped, and new ones are 0."""
        if layout == self.layout:
            return self
        blank = Preset(bytes(layout.size), layout)
        return blank.with_values({address: self[address] for address in self if address in blank})
