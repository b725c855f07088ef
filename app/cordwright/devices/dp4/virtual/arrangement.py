"""Where the virtual unit keeps each parameter: an order of its own for each seed, which no real unit shares.

Beside meters, every seed but the demo's has what a real unit might have to make learning hard: limits that are not
the tables', values that are stored as other numbers, and values that are stored twice.
"""

import random
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from cordwright.devices.dp4.algorithms import CATEGORIES, MODULATOR_PARAMETERS, SECOND_HALVES, Entry, algorithm
from cordwright.devices.dp4.firmware import DEMO_SEED
from cordwright.devices.dp4.layout import Layout, NoPlace, Place, storable
from cordwright.devices.dp4.preset import BLOCK_SIZE, MODULATOR_BYTES
from cordwright.devices.dp4.probes import may_try_highest, may_try_lowest
from cordwright.devices.dp4.tables import BEGINNINGS, BY_CATEGORY, LEVEL, METER, UNKNOWN

_OWN_BYTES, _LEVEL_BYTES = range(1, 24), (32, 33)
_RESTING_MODULATORS = (0, 1, 0, 127, 0, 2, 0, 127)
_UNNAMED_LIMITS = ((0, 127), (0, 127), (-128, 127), (0, 1), (1, 18), (0, 1500))
_AWKWARD_SHARE = 0.06


class Cell(NamedTuple):
    limits: range
    place: Place | None = None
    """None for a meter, which takes a value and forgets it."""
    is_inverted: bool = False
    copy: int | None = None
    """The offset of a second byte that follows the first."""

    def read(self, block: bytes) -> int:
        stored = self.place.read(block) if self.place else 0
        return self.limits[-1] - stored if self.is_inverted else stored

    def write(self, data: bytearray, start: int, value: int) -> None:
        if self.place:
            stored = ((self.limits[-1] - value if self.is_inverted else value) & 0xFFFF).to_bytes(2)[
                -self.place.width :
            ]
            data[start + self.place.offset : start + self.place.offsets.stop] = stored
            if self.copy:
                data[start + self.copy] = stored[-1]

    @property
    def as_learnt(self) -> Place | NoPlace:
        if self.place is None:
            return NoPlace.METER
        return NoPlace.SEVERAL if self.copy else NoPlace.RECODED if self.is_inverted else self.place


def _entries(number: int, chance: random.Random) -> tuple[Entry, ...]:
    if number in CATEGORIES and BY_CATEGORY[CATEGORIES[number]][number][1] is not None:
        return algorithm(number).parameters
    named = sum(len(rows) for _, rows in BEGINNINGS.get(number, []))
    own = 0 if number in SECOND_HALVES else named + chance.randint(3, 7)
    return algorithm(number, 2 + own + MODULATOR_PARAMETERS, True).parameters


def _place(entry: Entry, seed: int, chance: random.Random) -> Place:
    """With its offset still to be chosen."""
    low, high = chance.choice(_UNNAMED_LIMITS) if entry.scale == UNKNOWN else entry.scale[1:3]
    if seed != DEMO_SEED and entry.scale.unit is None and not entry.scale.options and entry.scale != UNKNOWN:
        low += chance.randrange(2) * may_try_lowest(entry)
        high -= chance.randrange(60) * may_try_highest(entry)
    return Place(0, 1 if high in storable(1, low < 0) else 2, low < 0, low, high)


@cache
def cells(seed: int, number: int) -> Mapping[int, Cell]:
    """By parameter number."""
    chance = random.Random(f"{seed} {number}")
    entries = _entries(number, chance)
    own = entries[2:-MODULATOR_PARAMETERS]
    places = {entry.number: _place(entry, seed, chance) for entry in entries if entry.name != METER[0]}
    stored = [entry.number for entry in own if entry.number in places]
    spare = len(_OWN_BYTES) - sum(places[each].width for each in stored)
    order = [*stored, *[0] * spare]
    chance.shuffle(order)
    offsets = dict(zip((1, 2), chance.sample(_LEVEL_BYTES, 2), strict=True))
    offsets |= zip((entry.number for entry in entries[-MODULATOR_PARAMETERS:]), MODULATOR_BYTES, strict=True)
    offset, unused = _OWN_BYTES.start, []
    for each in order:
        if each:
            offsets[each] = offset
        else:
            unused.append(offset)
        offset += places[each].width if each else 1
    found = {entry.number: Cell(range(-96, 1)) for entry in entries}
    for each, place in places.items():
        cell = Cell(range(place.minimum, place.maximum + 1), place._replace(offset=offsets[each]))
        is_level = entries[each - 1].scale == LEVEL
        if seed != DEMO_SEED and each in stored and is_level and chance.random() < _AWKWARD_SHARE:
            is_copied = unused and chance.random() < 0.5
            cell = cell._replace(copy=unused.pop()) if is_copied else cell._replace(is_inverted=True)
        found[each] = cell
    return found


def layout(seed: int, number: int) -> Layout:
    return Layout(number, tuple(cell.as_learnt for cell in cells(seed, number).values()))


def _usual(limits: range, chance: random.Random) -> int:
    """Nearer to zero than to the ends, as in a preset that somebody might use."""
    middle = 0 if limits.start < 0 else limits.start + len(limits) / 3
    return round(chance.triangular(max(limits[0], -limits[-1] or limits[0] / 2), limits[-1], middle))


def block(seed: int, number: int, chance: random.Random | None = None) -> bytes:
    """A unit's bytes when the algorithm has just been chosen or, with ``chance``, as in some preset."""
    listed, picks = list(cells(seed, number).values()), chance or random.Random(number)
    own = [_usual(cell.limits, picks) for cell in listed[2:-MODULATOR_PARAMETERS]]
    levels = (picks.randint(40, 127), picks.randint(96, 127)) if chance else (127, 127)
    data = bytearray([number]).ljust(BLOCK_SIZE, b"\0")
    for cell, value in zip(listed, (*levels, *own, *_RESTING_MODULATORS), strict=True):
        cell.write(data, 0, value)
    return bytes(data)
