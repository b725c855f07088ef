"""Algorithms by number, and their parameters by number."""

from functools import cache
from typing import NamedTuple

from cordwright.devices.dp4.tables import BY_CATEGORY, LEVEL, UNKNOWN, Group, Scale

ALGORITHM = 0
"""The parameter that chooses it."""
SECOND_HALVES = {44: 43, 37: 36}
"""An algorithm that takes two units has another number in the second."""
OUTPUT_GROUP, MODULATOR_GROUPS = "Output", ("Modulator 1", "Modulator 2")
_LAST_PARAMETER = 32
_LONG_DELAY = 43
_SOURCES = Scale("", 0, 8, ("Off", *(f"Controller {n}" for n in range(1, 9))))


class Entry(NamedTuple):
    number: int
    group: str
    name: str
    """Empty where only its number is known."""
    scale: Scale


class Algorithm(NamedTuple):
    number: int
    name: str
    category: str
    parameters: tuple[Entry, ...]
    """From number 1 on."""

    @property
    def title(self) -> str:
        return f"{self.name}, second unit" if self.number in SECOND_HALVES else self.name


CATEGORIES = {number: category for category, listed in BY_CATEGORY.items() for number in listed}


def _groups(number: int, own: list[Group] | None) -> list[Group]:
    output: Group = (OUTPUT_GROUP, (("Mix", LEVEL), ("Volume", LEVEL)))
    if own is None:
        known = [("Delay time", Scale("0 to 3668 ms", 0, 3668))] * (number == _LONG_DELAY)
        rows = known + [("", UNKNOWN)] * (_LAST_PARAMETER - 2 - len(known))
        return [output, ("Parameters by number", tuple(rows))]
    targets = ["Mix", "Volume", *(f"{title}: {name or 'unnamed'}" for title, rows in own for name, _ in rows)]
    target = Scale("", 1, len(targets), tuple(targets))
    modulator = (("Source", _SOURCES), ("Target", target), ("Minimum", LEVEL), ("Maximum", LEVEL))
    return [output, *own, *((title, modulator) for title in MODULATOR_GROUPS)]


@cache
def algorithm(number: int) -> Algorithm:
    """One that the table lacks, such as a DP/4+'s own, goes by its number."""
    category = CATEGORIES.get(number)
    name, own = (f"Algorithm {number}", None) if category is None else BY_CATEGORY[category][number]
    rows = [(title, *row) for title, listed in _groups(number, own) for row in listed]
    return Algorithm(number, name, category or "", tuple(Entry(n, *row) for n, row in enumerate(rows, 1)))
