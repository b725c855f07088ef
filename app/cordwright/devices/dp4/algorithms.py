"""Algorithms by number, and their parameters by number."""

from functools import cache
from typing import NamedTuple

from cordwright.devices.dp4.scale import Scale
from cordwright.devices.dp4.tables import BEGINNINGS, BY_CATEGORY, LEVEL, UNKNOWN, Group

ALGORITHM = 0
"""The parameter that chooses it."""
SECOND_HALVES = {44: 43, 37: 36}
"""An algorithm that takes two units has another number in the second."""
OUTPUT_GROUP, MODULATOR_GROUPS = "Output", ("Modulator 1", "Modulator 2")
MODULATOR_PARAMETERS = 8
_LAST_PARAMETER = 32
_OUTPUT: Group = (OUTPUT_GROUP, (("Mix", LEVEL), ("Volume", LEVEL)))
_SOURCES = Scale("", 0, 8, ("Off", *(f"Controller {n}" for n in range(1, 9))))


class Entry(NamedTuple):
    number: int
    group: str
    name: str
    """Empty where only its number is known."""
    scale: Scale

    @property
    def title(self) -> str:
        """No other parameter of its algorithm has the same."""
        if not self.name:
            return f"Parameter {self.number}"
        is_whole = self.group == OUTPUT_GROUP or self.name.startswith(self.group)
        return self.name if is_whole else f"{self.group}: {self.name}"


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


def _modulators(groups: list[Group]) -> list[Group]:
    rows = [(title, name) for title, listed in groups for name, _ in listed]
    targets = [
        (name if title == OUTPUT_GROUP else f"{title}: {name}") if name else f"Parameter {number}"
        for number, (title, name) in enumerate(rows, 1)
    ]
    target = Scale("", 1, len(targets), tuple(targets))
    modulator = (("Source", _SOURCES), ("Target", target), ("Minimum", LEVEL), ("Maximum", LEVEL))
    return [(title, modulator) for title in MODULATOR_GROUPS]


def _count(groups: list[Group]) -> int:
    return sum(len(rows) for _, rows in groups)


def _groups(number: int, own: list[Group] | None, count: int | None, ends_in_modulators: bool) -> list[Group]:
    if own is not None and count in (None, _count([_OUTPUT, *own]) + MODULATOR_PARAMETERS):
        return [_OUTPUT, *own, *_modulators([_OUTPUT, *own])]
    # Nothing tells where a unit with more or fewer parameters than the table departs from it.
    groups = [_OUTPUT, *BEGINNINGS.get(number, [])]
    unnamed = (_LAST_PARAMETER if count is None else count) - _count(groups) - MODULATOR_PARAMETERS * ends_in_modulators
    if unnamed < 0:
        groups, unnamed = [_OUTPUT], unnamed + _count(groups[1:])
    groups += [("Parameters by number", (("", UNKNOWN),) * unnamed)] * (unnamed > 0)
    return groups + _modulators(groups) * ends_in_modulators


@cache
def algorithm(number: int, count: int | None = None, ends_in_modulators: bool = False) -> Algorithm:
    """One that the table lacks, such as a DP/4+'s own, goes by its number.

    The other arguments are what has been learnt of it; ``Layouts.algorithm`` fills them in.
    """
    category = CATEGORIES.get(number)
    name, own = (f"Algorithm {number}", None) if category is None else BY_CATEGORY[category][number]
    rows = [(title, *row) for title, listed in _groups(number, own, count, ends_in_modulators) for row in listed]
    return Algorithm(number, name, category or "", tuple(Entry(n, *row) for n, row in enumerate(rows[:count], 1)))
