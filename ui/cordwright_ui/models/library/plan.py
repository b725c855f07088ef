"""What writing a bank's staged changes would do."""

from typing import NamedTuple

from cordwright.library.arranging import Home, follow_links
from cordwright.library.transfers import Reading, Writing, missing_roms
from cordwright.model.patch import Patch
from cordwright_ui.models.library.staged import UnitBank, is_blank

_MOST_NAMED = 8


class Plan(NamedTuple):
    writing: Writing
    lines: list[str]
    cautions: list[str]


def staged_slots(place: UnitBank) -> list[int]:
    return [slot for slot in range(place.bank.size) if place.is_staged(slot)]


def moves_its_own(place: UnitBank) -> bool:
    return any(place.slot_of(place.item(slot)) is not None for slot in staged_slots(place))


def _known(place: UnitBank) -> dict[int, Patch]:
    return {slot: patch for slot, item in enumerate(place.items) if (patch := place.known_patch(item))}


def _homes(place: UnitBank) -> dict[int, Home]:
    return {slot: item.home for slot, item in enumerate(place.items)}


def reading_for_links(place: UnitBank) -> Reading:
    """Any preset may link to one that moves, and only reading it can tell."""
    slots = range(place.bank.size if place.bank.kind == "preset" else 0)
    return Reading((place.bank, slot) for slot in slots if slot not in place.read)


def reading_of_sources(place: UnitBank) -> Reading:
    """The slots whose bytes will be written somewhere. They are read afresh, however recently they were seen."""
    relinked = follow_links(_homes(place), _known(place), place.home).patches
    sources = (place.slot_of(place.item(slot)) for slot in sorted({*staged_slots(place), *relinked}))
    return Reading((place.bank, slot) for slot in sources if slot is not None)


async def plan(place: UnitBank) -> Plan:
    known, staged = _known(place), staged_slots(place)
    relinked, broken = follow_links(_homes(place), known, place.home)
    kept = {place.slot_of(item) for item in place.items}
    fitted, lines, cautions = {}, [], broken
    for slot in sorted({*staged, *relinked}):
        patch, losses = await place.unit.fit(place.bank, relinked.get(slot) or known[slot], slot)
        fitted[place.bank, slot] = patch
        old = f'"{place.stored_card(slot).name}"' + (", which moves" if slot in kept else "")
        change = f'"{patch.name}" replaces {old}' if slot in staged else f'"{patch.name}" stays'
        lines.append(f"{slot:03}  {change}" + "; its link follows" * (slot in relinked))
        cautions += [f'{slot:03} "{patch.name}" loses {"; ".join(losses)}.'] * bool(losses)
    leaving = [
        f'"{card.name}"' for slot in staged if slot not in kept and not is_blank(card := place.stored_card(slot))
    ]
    if leaving:
        more = f" and {len(leaving) - _MOST_NAMED} more" * (len(leaving) > _MOST_NAMED)
        cautions.append(f"Leaving the unit, and kept in History: {', '.join(leaving[:_MOST_NAMED])}{more}.")
    return Plan(Writing(fitted), lines, cautions + missing_roms(place.unit, fitted.values()))
