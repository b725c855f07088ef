"""Which of an algorithm's parameters make an EQ's bands or a delay's taps, by their numbers."""

from typing import NamedTuple

from cordwright.devices.dp4.algorithms import Algorithm
from cordwright.model.eq_response import Shape


class Band(NamedTuple):
    name: str
    shape: Shape
    frequency: int
    gain: int
    q: int | None = None


class Tap(NamedTuple):
    name: str
    time: int
    level: int | None = None
    regen: int | None = None
    pan: int | None = None


class Drawing(NamedTuple):
    groups: tuple[str, ...]
    """The titles of those whose knobs belong with it."""
    bands: tuple[Band, ...] = ()
    taps: tuple[Tap, ...] = ()


_Numbers = dict[tuple[str, str], int]
_SHELVES = {"Bass": Shape.LOW_SHELF, "Treble": Shape.HIGH_SHELF}


def _equaliser(numbers: _Numbers) -> Drawing:
    if ("EQ", "Bass Fc") in numbers:
        shelves = (
            Band(name, shape, numbers["EQ", f"{name} Fc"], numbers["EQ", f"{name} gain"])
            for name, shape in _SHELVES.items()
        )
        return Drawing(("EQ",), tuple(shelves))
    bands = tuple(
        Band(group, _SHELVES.get(group, Shape.BELL), number, numbers[group, "Gain"], numbers.get((group, "Q")))
        for (group, name), number in numbers.items()
        if name == "Fc" and (group in _SHELVES or group.startswith("Mid "))
    )
    return Drawing((*(band.name for band in bands), "Input", "Gain"), bands)


def _delay(numbers: _Numbers) -> Drawing:
    regen = numbers.get(("Delay", "Regen")) or numbers.get(("Delay", "Feedback")) or numbers.get(("Regen", "Amount"))
    taps: dict[Tap, str] = {}
    for (group, name), number in numbers.items():
        if group.startswith("Tap ") and name == "Time":
            taps[Tap(group, number, *(numbers[group, each] for each in ("Level", "Regen", "Pan")))] = group
        elif group == "Delay" and name in ("Left", "Right"):
            taps[Tap(name, number, None, regen)] = group
        elif group == "Echo" and name in ("Left", "Right"):
            taps[Tap(f"{name} echo", number, numbers[group, "Level"])] = group
        elif name == "Delay time":
            taps[Tap("Delay", number)] = group
    return Drawing((*dict.fromkeys(taps.values()), "Regen"), taps=tuple(taps))


def drawings_of(algorithm: Algorithm) -> tuple[Drawing, ...]:
    numbers = {(entry.group, entry.name): entry.number for entry in algorithm.parameters}
    return tuple(each for each in (_delay(numbers), _equaliser(numbers)) if each.bands or each.taps)
