"""The step before anything is changed on a unit: declaring the footprint, and keeping copies of what lies in it."""

import asyncio
from functools import partial
from pathlib import Path

from cordwright.library.copies import keep_copy
from cordwright.midi.retries import patiently
from cordwright.model.banks import Banks
from cordwright.model.footprint import Area, Footprint
from cordwright.model.patch import Patch

_PLACES = {Area.EDIT_BUFFER: "edit buffer", Area.SETTINGS: "slot current"}


async def prepare(unit: Banks, footprint: Footprint) -> None:
    """The edit buffer and settings are read afresh. If no copy can be kept it raises, and nothing may be sent.

    Stored slots are kept by ``WriteTransfer``, or through ``keep_slot``.
    """
    await keep_copies(unit, footprint.needs_copies)
    unit.declare(footprint)


async def keep_copies(unit: Banks, areas: Area) -> None:
    for area in (each for each in _PLACES if each in areas):
        for patch in await patiently(partial(unit.read_live, area), unit.ping):
            await keep_live(unit, area, patch)


async def keep_live(unit: Banks, area: Area, patch: Patch) -> Path:
    """For an editor that has read the edit buffer or the settings itself. Returns where the copy is."""
    return await asyncio.to_thread(keep_copy, f"{_PLACES[area]} {patch.name}", patch.data, unit.known_as)


async def keep_slot(unit: Banks, number: int, patch: Patch) -> None:
    if not unit.family.is_empty(patch):
        await asyncio.to_thread(keep_copy, f"slot {number:03} {patch.name}", patch.data, unit.known_as)
