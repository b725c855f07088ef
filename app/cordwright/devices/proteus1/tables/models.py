"""The models: their sound sets, and which preset numbers are RAM and which ROM."""

from collections.abc import Mapping
from typing import NamedTuple

BANK_SIZE = 64
HIGHEST_PRESET = 447
CHORUS_ON = 7
"""The depth that equals On in firmware before 2.10."""
_SET_SIZE = 256


class SoundSet(NamedTuple):
    name: str
    size: int


# The InVision set has at least this many. A unit's own count is used wherever it gives one.
SOUND_SETS = {
    0: SoundSet("Pop/Rock", 125),
    1: SoundSet("Orchestral 1", 65),
    2: SoundSet("Orchestral 2", 79),
    3: SoundSet("InVision", 70),
    4: SoundSet("World", 211),
}
PRODUCTS = {
    (0,): "Proteus/1",
    (1, 2): "Proteus/2",
    (4,): "Proteus/3",
    (0, 2): "Proteus/1 + Orchestral",
    (0, 3): "Proteus/1 + InVision",
}


def set_name(sound_set: int) -> str:
    return SOUND_SETS[sound_set].name if sound_set in SOUND_SETS else f"Sound set {sound_set}"


def instrument(sound_set: int, number: int) -> int:
    return sound_set * _SET_SIZE + number


def set_and_number(instrument: int) -> tuple[int, int]:
    """Number 0 is None, in any set."""
    return divmod(instrument, _SET_SIZE)


class Model(NamedTuple):
    is_xr: bool
    preset_count: int
    sets: Mapping[int, int]
    """How many instruments each of its sound sets has."""
    has_chorus_depth: bool = True

    @classmethod
    def of(cls, *sets: int, is_xr: bool = False, has_chorus_depth: bool = True) -> "Model":
        is_expanded = 0 in sets and len(sets) > 1
        count = (384 if is_xr else 192) + BANK_SIZE * is_expanded
        return cls(is_xr, count, {each: SOUND_SETS[each].size for each in sets}, has_chorus_depth)

    @property
    def title(self) -> str:
        product, plus, expansion = PRODUCTS.get(tuple(sorted(self.sets)), "Proteus").partition(" + ")
        return product + " XR" * self.is_xr + plus + expansion

    @property
    def user(self) -> range:
        return range(256) if self.is_xr else range(64, 128)

    @property
    def rom(self) -> tuple[range, ...]:
        return (range(256, self.preset_count),) if self.is_xr else (range(64), range(128, self.preset_count))

    def not_in_ram(self, number: int) -> str:
        first, last = self.user[0], self.user[-1]
        return f"Preset {number:03} of the {self.title} is not in RAM. Choose one from {first:03} to {last:03}."


def number_on_xr(number: int) -> int:
    """Where an XR keeps a standard unit's preset."""
    if 0 <= number < 64:
        return number + 256
    return number + 192 if 128 <= number < 256 else number


def number_on_standard(number: int) -> int | None:
    """Where a standard unit keeps an XR's preset; None for the RAM that it lacks."""
    if number >= 256:
        return number - (256 if number < 320 else 192)
    return number if number < 0 or 64 <= number < 128 else None
