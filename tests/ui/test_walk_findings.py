"""What the random walk has found, each in the fewest steps."""

import asyncio
import gc

from cordwright.devices.proteus2000 import objects
from cordwright.midi.cable import Faults
from cordwright_ui.models.library.librarian import Opening
from tests.ui.driver import editor


async def test_disconnecting_twice_while_edits_cannot_be_sent_raises_nothing():
    async with editor() as ui:
        ui.cable.faults = Faults(silence=True)
        ui.model.replace(ui.model.preset.with_name("Stuck"), "Rename")
        ui.command("disconnect")
        await ui.pause(0.5)
        await asyncio.wait_for(ui.session.connection.close(), 1)
        await ui.pause(5)
        gc.collect()  # asyncio tells of a future's unseen error only when that is freed
        assert ui.session.connection.unit is None


async def test_a_pattern_opened_from_the_librarian_is_not_replaced_by_the_pages_first_read():
    async with editor() as ui:
        patch = objects.patch_of(objects.blank_arp(5))
        ui.window.open_librarian().edit_wanted.emit(Opening(patch, "Library"))
        await ui.pause(5)
        assert (ui.window.pages.title, ui.window.pages.page.document.patch) == ("Arps", patch)
