"""Moving things about in a bank, and what that does to links. Nothing here touches a unit or a file."""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple, TypeVar

from cordwright.devices.registry import FAMILIES
from cordwright.model.patch import Patch, in_quotes

_Thing = TypeVar("_Thing")
Home = tuple[Hashable, int | None]
"""The bank or file that a patch was made for, and its slot there. Its links mean slots of that bank."""


def moved(things: Sequence[_Thing], rows: Sequence[int], before: int) -> list[_Thing]:
    chosen = set(rows)
    rest = [(row, thing) for row, thing in enumerate(things) if row not in chosen]
    return [
        *(thing for row, thing in rest if row < before),
        *(things[row] for row in rows),
        *(thing for row, thing in rest if row >= before),
    ]


def swapped(things: Sequence[_Thing], rows: Sequence[int], onto: int) -> list[_Thing]:
    """The chosen land from ``onto`` on, and what they displace takes the slots that they leave."""
    result, landing = list(things), range(onto, onto + len(rows))
    vacated, displaced = sorted(set(rows) - set(landing)), sorted(set(landing) - set(rows))
    for target, source in (*zip(landing, rows, strict=True), *zip(vacated, displaced, strict=True)):
        result[target] = things[source]
    return result


def inserted(
    things: Sequence[_Thing], new: Sequence[_Thing], before: int, is_blank: Callable[[_Thing], bool]
) -> list[_Thing]:
    """Into a bank of fixed size: later ones move down into the next blank slots, or off the end."""
    blanks = [row for row in range(before, len(things)) if is_blank(things[row])][: len(new)]
    rest = [thing for row, thing in enumerate(things[before:], before) if row not in blanks]
    return [*things[:before], *new, *rest][: len(things)]


class Relinked(NamedTuple):
    patches: dict[int, Patch]
    """By slot, those whose links have been made to follow."""
    broken: list[str]


def follow_links(homes: dict[int, Home], patches: dict[int, Patch], bank: Hashable) -> Relinked:
    """``homes`` says what each slot of ``bank`` will hold, and ``patches`` has those that have been read."""
    places: dict[Home, int] = {}
    for slot, home in homes.items():
        if home not in places or home == (bank, slot):  # a copy does not draw links away from its original
            places[home] = slot
    result = Relinked({}, [])
    for slot, patch in sorted(patches.items()):
        family, origin = FAMILIES[patch.family], homes[slot][0]
        moves = {link: places.get((origin, link)) for link in family.links(patch)}
        for link, place in moves.items():
            was_there = origin != bank or link in homes
            if place is None and was_there:
                result.broken.append(
                    f"{slot:03} {in_quotes(patch.name)} links to slot {link:03}, which will hold another sound."
                )
        if followed := {link: place for link, place in moves.items() if place is not None and place != link}:
            result.patches[slot] = family.relinked(patch, followed)
    return result
