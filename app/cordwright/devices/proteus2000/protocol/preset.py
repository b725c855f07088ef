"""A preset's data, laid out by the counts in its dump's header."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from cordwright.devices.proteus2000.protocol.record import NAME_LENGTH, Map, Record, lay_out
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
        return address in _map_of(self).offsets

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
def _map_of(layout: Layout) -> Map:
    return lay_out(NAME_IDS, layout.blocks())


@dataclass(frozen=True)
class Preset(Record):
    layout: Layout

    def _map(self) -> Map:
        return _map_of(self.layout)

    def in_layout(self, layout: Layout) -> "Preset":
        """The same sound for another model: surplus words are dropped, and new ones are 0."""
        if layout == self.layout:
            return self
        return Preset(b"".join([self.data[part] + zeros for part, zeros in _recipe(self.layout, layout)]), layout)


@lru_cache(maxsize=16)
def _recipe(source: Layout, target: Layout) -> list[tuple[slice, bytes]]:
    """For each block of the target: which bytes of the source it starts with, and the zeros that fill it."""
    start, found = NAME_LENGTH, {}
    for ids, count, part in source.blocks():
        found[ids, part], start = (start, count), start + 2 * count
    recipe = [(slice(NAME_LENGTH), b"")]
    for ids, count, part in target.blocks():
        start, held = found.get((ids, part), (0, 0))
        recipe.append((slice(start, start + 2 * min(held, count)), bytes(2 * max(0, count - held))))
    return recipe
