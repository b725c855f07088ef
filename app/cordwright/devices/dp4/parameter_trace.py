"""Following one parameter: send it a few gentle values, see which bytes move, and put it back.

Rules:
- One round of values is enough if just one place moved and held each of them. Anything else must repeat exactly.
- A parameter's own bytes are those that move to and fro with it. A change that went astray moves others only once.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, pairwise

from cordwright.devices.dp4.algorithms import Entry
from cordwright.devices.dp4.layout import Address, NoPlace, Place, storable
from cordwright.devices.dp4.preset import BLOCK_SIZE, BLOCKS
from cordwright.devices.dp4.probes import LONG_SHOTS, NEGATIVE, WIDE, gentle_values
from cordwright.devices.dp4.tables import UNKNOWN
from cordwright.devices.dp4.verified_buffer import VerifiedBuffer, differing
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
    if width == 1 and WIDE in sightings:  # it drops the high byte, so it cannot tell -9 from 247 either
        if is_signed and entry.scale == UNKNOWN:
            return NoPlace.RECODED
        is_signed &= entry.scale.minimum < 0
    place = Place(offset, width, is_signed, (values := storable(width, is_signed))[0], values[-1])
    stored = {value: data[start + offset : start + offset + width] for value, data in sightings.items()}
    if all(int.from_bytes(data) == value % 256**width for value, data in stored.items()):
        return place
    is_in_one = any(all(data[at] == value % 256 for value, data in stored.items()) for at in range(width))
    return NoPlace.SEVERAL if width > 1 and is_in_one else NoPlace.RECODED


def _own(before: bytes, sightings: Sightings) -> set[int]:
    seen = [before] * (len(sightings) == 1) + list(sightings.values())
    own = {offset for one, other in pairwise(seen) for offset in differing(one, other)}
    if len(own) == 1 and len(sightings) > 1 and max(sightings) > 0xFF:  # the other byte of a word need not have moved
        for start in (min(own) - 1, min(own)):
            if all(data[start : start + 2] == value.to_bytes(2, signed=True) for value, data in sightings.items()):
                return {start, start + 1}
    return own


def _is_plain(entry: Entry, start: int, before: bytes, sightings: Sightings) -> bool:
    """Just one place has moved, and has held each value."""
    own = _own(before, sightings)
    is_alone = all(differing(before, data) <= own for data in sightings.values())
    may_be_wider = list(sightings) == [WIDE] and len(own) == 1
    return is_alone and not may_be_wider and isinstance(_place(entry, start, sightings, own), Place)


async def _round(verified: VerifiedBuffer, address: Address, entry: Entry, *, is_quick: bool) -> Sightings:
    sightings: Sightings = {}
    start, scale, before = BLOCKS[address[0]], entry.scale, verified.dump.data

    async def sight(value: int) -> None:
        is_listed = None if scale == UNKNOWN else scale.minimum <= value <= scale.maximum
        if value in LONG_SHOTS and not is_listed:
            is_taken = bool(await verified.send(address, value))
        else:
            is_taken = await verified.takes(address, value, is_listed, will_look=True)
        if is_taken:
            if (dump := await verified.glance()).data[start] != before[start]:
                await verified.read(dump)
                raise DisturbedError
            sightings[value] = dump.data

    for value in () if scale.unit == "dB" else (NEGATIVE, WIDE):
        await sight(value)
    for value in gentle_values(entry):
        if len(sightings) > 1 or (is_quick and _is_plain(entry, start, before, sightings)):
            break
        await sight(value)
    if len(own := _own(before, sightings)) == 1 and max(sightings) < 0 and before[min(own) - 1] == 0xFF:
        await sight(0)  # negative values alone would leave the high byte of a word where it is
    return sightings


async def trace(verified: VerifiedBuffer, address: Address, entry: Entry, *, is_quick: bool = False) -> Trace:
    """It leaves the parameter at one of the values that it sent.

    If it ``is_quick``, one value may do. Putting the parameter back is then the second, and must be seen to work.
    """
    start, before, rounds = BLOCKS[address[0]], verified.dump.data, list[Sightings]()
    for _ in range(_MOST_ROUNDS):
        sightings = await _round(verified, address, entry, is_quick=is_quick and not rounds)
        is_enough = len(sightings) > 1 or (is_quick and not rounds)
        if (is_enough and _is_plain(entry, start, before, sightings)) or not sightings or sightings in rounds:
            own = _own(before, sightings)
            return Trace(address, sightings, sorted(own), _place(entry, start, sightings, own))
        rounds.append(sightings)
    raise CorruptDataError(verified.client.link.name)


def _guesses(trace: Trace, target: bytes) -> Iterator[int]:
    """On a line through the two values whose bytes came nearest. It sees each new sighting."""
    first, tried = trace.offsets[0], set(trace.sightings)
    width = 2 if trace.offsets == [first, first + 1] and WIDE in trace.sightings else 1
    is_signed = min(trace.sightings) < 0
    wanted = int.from_bytes(target[first : first + width], signed=is_signed)
    for _ in range(_MOST_GUESSES):
        misses = {
            int.from_bytes(data[first : first + width], signed=is_signed) - wanted: value
            for value, data in trace.sightings.items()
        }
        if len(misses) < 2:
            return
        near, far = sorted(misses, key=abs)[:2]
        guess = round(misses[near] - near * (misses[far] - misses[near]) / (far - near))
        for refused in sorted(tried - set(trace.sightings), key=lambda value: -abs(value - misses[near])):
            if min(misses[near], guess) <= refused <= max(misses[near], guess):
                guess = (misses[near] + refused) // 2
        untried = [value for value in (guess, guess + 1, guess - 1) if value not in tried and abs(value) < 0x8000]
        if not untried:
            return
        tried.add(untried[0])
        yield untried[0]


def _swapped(trace: Trace, target: bytes) -> list[int]:
    return [int.from_bytes(trace.bytes_in(target), "little", signed=True)] * (len(trace.offsets) == 2)


async def put_back(verified: VerifiedBuffer, trace: Trace, target: bytes, *, in_doubt: bool = False) -> None:
    """Give the parameter the value that it has in those bytes, if one can be found. The caller reads the result.

    ``in_doubt``, a place that does not then hold that value turns out to be ``RECODED``.
    """
    wanted = trace.bytes_in(target)
    if isinstance(trace.found, Place):
        value = trace.found.read(target[BLOCKS[trace.address[0]] :])
        if not await verified.takes(trace.address, value, True, will_look=not in_doubt) or not in_doubt:
            return
        trace.sightings[value] = (await verified.read()).data
        if trace.bytes_in(trace.sightings[value]) == wanted:
            return
        trace.found = NoPlace.RECODED
    if not trace.offsets:
        return
    for value, data in trace.sightings.items():
        if trace.bytes_in(data) == wanted:
            await verified.takes(trace.address, value, True, will_look=True)
            return
    # Last, every value of a byte in turn: going outwards from zero, that passes none beyond its own.
    for value in chain(_guesses(trace, target), _swapped(trace, target), sorted(range(-128, 256), key=abs)):
        if value not in trace.sightings and await verified.takes(trace.address, value, True):
            trace.sightings[value] = (await verified.read()).data
            if trace.bytes_in(trace.sightings[value]) == wanted:
                return
