"""A setup's data, laid out by the counts in its dump. Bytes past the counts are kept."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from cordwright.devices.proteus2000.protocol.messages import SetupDump
from cordwright.devices.proteus2000.protocol.record import NAME_LENGTH, Map, Record, lay_out
from cordwright.devices.proteus2000.protocol.words import encode_words

NAME_IDS = range(142, 158)
# The reserved IDs 261-263, 387, 389 and 390 take no room. The MIDI block is named only as far as 409:
# on a Command Station it is not known whether the next word is 410 or 411.
_MASTER_IDS = (
    (*range(257, 261), *range(264, 384)),
    (385, 386, 388, *range(391, 410)),
    range(513, 640),
    range(641, 768),
    range(139, 142),
)
_CHANNEL_IDS = range(130, 139)
_BEATS_BLOCKS = ((24, (160, 161)), (16, (164, 165, 166)))


def setup_size(counts: tuple[int, ...]) -> int:
    return NAME_LENGTH + 2 * (sum(counts[:5]) + counts[5] * counts[6])


@lru_cache(maxsize=8)
def _map_of(counts: tuple[int, ...], has_beats: bool) -> Map:
    masters = [(ids, count, None) for ids, count in zip(_MASTER_IDS, counts, strict=False)]
    channels = [(_CHANNEL_IDS, counts[6], channel) for channel in range(counts[5])]
    beats: list[tuple[Iterable[int], int, int | None]] = []
    for count, ids in _BEATS_BLOCKS if has_beats else ():
        beats += [((), 2, None), *((ids, len(ids), part) for part in range(count))]
    return lay_out(NAME_IDS, [*masters, *channels, *beats])


@dataclass(frozen=True)
class Setup(Record):
    counts: tuple[int, ...]

    @classmethod
    def from_dump(cls, dump: SetupDump) -> "Setup | None":
        """None if the dump holds less than its counts announce."""
        whole = min(dump.counts) >= 0 and len(dump.data) >= setup_size(dump.counts)
        return cls(dump.data, dump.counts) if whole else None

    def to_dump(self) -> SetupDump:
        return SetupDump(self.counts, self.data)

    @property
    def channels(self) -> int:
        return self.counts[5]

    def _map(self) -> Map:
        # The header does not announce the beats, and other bytes may stand in their place.
        tail = self.data[setup_size(self.counts) :]
        return _map_of(self.counts, len(tail) >= 200 and tail[:4] + tail[100:104] == encode_words((24, 2, 16, 3)))
