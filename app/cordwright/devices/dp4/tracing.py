"""Following one parameter: send it a few gentle values, see which bytes move, and put it back.

Rules:
- One round of values is enough if just one place moved and held each of them. Anything else must repeat exactly.
- A parameter's own bytes are those that move to and fro with it. A change that went astray moves others only once.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from cordwright.devices.dp4.algorithms import Entry
from cordwright.devices.dp4.asking import Asker, differing
from cordwright.devices.dp4.layout import Address, NoPlace, Place, storable
from cordwright.devices.dp4.preset import BLOCK_SIZE, BLOCKS
from cordwright.devices.dp4.probes import NEGATIVE, WIDE, gentle_values
from cordwright.devices.dp4.tables import UNKNOWN
from cordwright.midi.errors import CorruptDataError

Sightings = dict[int, bytes]
"""The edit buffer's bytes, by the value that had been sent."""
_MOST_ROUNDS, _MOST_GUESSES = 16, 24


class DisturbedError(Exception):
    """A spoilt message has given the unit another algorithm."""


@dataclass
class Trace:
    address: Address
    sightings: Sightings
    """Empty if it refuses every value."""
    offsets: list[int]
    """Its own, in the edit buffer."""
    found: Place | NoPlace
    """A place has all that it can hold as its limits."""

    def bytes_in(self, data: bytes) -> bytes:
        return bytes(data[offset] for offset in self.offsets)


def _place(entry: Entry, start: int, sightings: Sightings, moved: set[int]) -> Place | NoPlace:
    if not moved:
        return NoPlace.METER
    offset, width = min(moved) - start, max(moved) - min(moved) + 1
    if width > 2 or not 0 < offset <= BLOCK_SIZE - width:
        return NoPlace.SEVERAL
    is_signed = min(sightings) < 0
    if width == 1 and WIDE in sightings:  # it drops the high byte, so it cannot tell -2 from 254 either
        if is_signed and entry.scale == UNKNOWN:
            return NoPlace.RECODED
        is_signed &= entry.scale.minimum < 0
    place = Place(offset, width, is_signed, (values := storable(width, is_signed))[0], values[-1])
    stored = {value: data[start + offset : start + offset + width] for value, data in sightings.items()}
    if all(int.from_bytes(data) == value % 256**width for value, data in stored.items()):
        return place
    is_in_one = any(all(data[at] == value % 256 for value, data in stored.items()) for at in range(width))
    return NoPlace.SEVERAL if width > 1 and is_in_one else NoPlace.RECODED


def _varying(sightings: Sightings) -> set[int]:
    return {offset for one, other in pairwise(sightings.values()) for offset in differing(one, other)}


async def _round(asker: Asker, address: Address, entry: Entry) -> Sightings:
    sightings: Sightings = {}
    start, scale = BLOCKS[address[0]], entry.scale

    async def sight(value: int) -> None:
        is_listed = scale.minimum <= value <= scale.maximum
        if await asker.takes(address, value, None if scale == UNKNOWN else is_listed, will_look=True):
            dump, algorithm = await asker.glance(), asker.dump.data[start]
            if dump.data[start] != algorithm:
                await asker.read(dump)
                raise DisturbedError
            sightings[value] = dump.data

    for value in () if scale.unit == "dB" else (NEGATIVE, WIDE):
        await sight(value)
    for value in gentle_values(entry):
        if len(sightings) < 2 or set(sightings) == {NEGATIVE, WIDE}:
            await sight(value)
    # Negative values alone leave the high byte of a word at FF.
    if (
        len(moved := _varying(sightings)) == 1
        and max(sightings) < 0
        and sightings[max(sightings)][min(moved) - 1] == 255
    ):
        await sight(0)
    return sightings


async def trace(asker: Asker, address: Address, entry: Entry) -> Trace:
    """It leaves the parameter at one of the values that it sent."""
    start, before, rounds = BLOCKS[address[0]], asker.dump.data, list[Sightings]()
    for _ in range(_MOST_ROUNDS):
        sightings = await _round(asker, address, entry)
        own = differing(before, *sightings.values()) if len(sightings) == 1 else _varying(sightings)
        found = _place(entry, start, sightings, own)
        is_plain = isinstance(found, Place) and len(sightings) > 1
        is_plain = is_plain and all(differing(before, data) <= own for data in sightings.values())
        if is_plain or not sightings or sightings in rounds:
            return Trace(address, sightings, sorted(own), found)
        rounds.append(sightings)
    raise CorruptDataError(asker.client.link.name)


def _guesses(trace: Trace, target: bytes) -> Iterator[int]:
    """Between, or else beyond, the two values whose bytes came nearest. It sees each new sighting."""
    first = trace.offsets[0]
    is_word = trace.offsets[1:2] == [first + 1] and trace.found != NoPlace.SEVERAL
    for offset, width in [(first, 2)] * is_word + [(offset, 1) for offset in trace.offsets]:
        for is_signed in (False, True) if min(trace.sightings) >= 0 else (True, False):
            wanted = int.from_bytes(target[offset : offset + width], signed=is_signed)
            for _ in range(_MOST_GUESSES):
                misses = {
                    int.from_bytes(data[offset : offset + width], signed=is_signed) - wanted: value
                    for value, data in trace.sightings.items()
                }
                if len(misses) < 2:
                    break
                near, far = sorted(misses, key=abs)[:2]
                line = misses[near] - near * (misses[far] - misses[near]) / (far - near)
                beside = sorted(range(round(line) - 2, round(line) + 3), key=lambda value: abs(value - line))
                untried = [value for value in beside if value not in trace.sightings and value in storable(2, True)]
                if not untried:
                    break
                yield untried[0]
                if untried[0] not in trace.sightings:  # refused
                    break


async def put_back(asker: Asker, trace: Trace, target: bytes) -> None:
    """Give the parameter the value that it has in those bytes, if one can be found. The caller reads the result."""
    if isinstance(trace.found, Place):
        value = trace.found.read(target[BLOCKS[trace.address[0]] :])
        await asker.takes(trace.address, value, True, will_look=True)
        return
    if not trace.offsets:
        return
    wanted = trace.bytes_in(target)
    for value in [value for value, data in trace.sightings.items() if trace.bytes_in(data) == wanted][:1]:
        await asker.takes(trace.address, value, True, will_look=True)
        return
    for value in _guesses(trace, target):
        if await asker.takes(trace.address, value, True):
            trace.sightings[value] = (await asker.read()).data
            if trace.bytes_in(trace.sightings[value]) == wanted:
                return
