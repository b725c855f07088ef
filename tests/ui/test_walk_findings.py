"""What the random walk has found, each in the fewest steps."""

import asyncio
import gc

import pytest

from cordwright.devices.dp4.preset import Type
from cordwright.devices.dp4.virtual.unit import VirtualUnit as DP4
from cordwright.devices.proteus2000 import patch_values
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.reading import decode_preset
from cordwright.devices.proteus2000.tables.setup import CHANNEL_VOLUME
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
from cordwright.errors import CordwrightError
from cordwright.midi.cable import Faults
from cordwright.model.parameter import Address
from cordwright_ui.librarian.transfer_dialog import TransferDialog
from cordwright_ui.places.librarian import PatchToEdit
from cordwright_ui.places.place import DropPosition
from tests.ui.driver import RACK, click, click_row, editor, type_text


async def test_disconnecting_twice_while_edits_cannot_be_sent_raises_nothing():
    async with editor() as ui:
        ui.cable.faults = Faults(silence=True)
        ui.model.replace(ui.model.preset.with_name("Stuck"), "Rename")
        ui.command("disconnect")
        await ui.pause(0.5)
        await asyncio.wait_for(ui.connection.close(), 1)
        await ui.pause(5)
        gc.collect()  # asyncio tells of a future's unseen error only when that is freed
        assert ui.connection.unit is None


async def test_a_pattern_opened_from_the_librarian_is_not_replaced_by_the_pages_first_read():
    async with editor() as ui:
        patch = patch_values.patch_of(patch_values.blank_arp(5))
        ui.window.open_librarian().edit_wanted.emit(PatchToEdit(patch, "Library"))
        await ui.pause(5)
        assert (ui.window.pages.title, ui.window.pages.page.document.patch) == ("Arps", patch)


async def test_an_edit_to_the_live_setup_that_is_lost_on_the_cable_is_sent_again():
    async with editor() as ui:
        page, volume = ui.window.pages.open("Setup"), Address(CHANNEL_VOLUME, 3)
        await ui.until(lambda: page.live.is_live)
        ui.cable.faults = Faults(lose=1)
        page.document.edit({volume: 31}, "Volume")
        await ui.pause(0.5)
        ui.cable.faults = Faults()
        assert ui.unit.memory.setup[volume] != 31
        await ui.pause(3)
        assert ui.unit.memory.setup[volume] == 31


@pytest.mark.parametrize("faults", [Faults(), Faults(silence=True)], ids=["answering", "silent"])
async def test_quitting_while_stored_setups_are_gone_through_puts_the_current_one_back_if_it_can(faults):
    unit = VirtualUnit()
    unit.memory.take_setup(setup := unit.memory.setup.with_name("Tonight"))
    async with editor(unit=unit, wire_speed=True) as ui:
        page = ui.window.pages.open("Setup")
        await ui.until(lambda: page.live.is_live)
        click(page.buttons["Read Their Names…"])
        await ui.answer("Go On")
        await ui.until(lambda: unit.memory.setup != setup)
        ui.cable.faults = faults
        ui.window.close()
        warning = await ui.until_closed(within=30 if faults.silence else 10)  # a silence may pass
        assert ("could not be given back" in warning) == faults.silence
        assert (unit.memory.setup == setup) != faults.silence


async def test_a_preset_that_is_changed_in_its_slot_is_not_said_to_leave_the_unit():
    async with editor() as ui:
        user = ui.librarian_model.banks[0]
        (item,) = await user.complete([user.item(3)])
        dump = decode_preset(item.patch.data)
        quieter = PresetDump(dump.preset.with_values({Address(1410, 0): -40}), dump.slot).encode()
        await (await user.replace({3: item._replace(patch=item.patch._replace(data=quieter))})).do()
        _, changes, cautions = await user.changes().plan()
        assert (list(changes.values()), cautions) == ([f'"{item.patch.name}" is changed'], [])


async def test_a_new_bin_can_be_made_while_the_last_ones_name_is_still_being_typed():
    async with editor(route=None) as ui:
        page = ui.window.open_librarian()
        await ui.pause(1)
        await page.new_bin()
        await ui.pause()
        type_text("Pads", then=None)
        await page.new_bin()
        await ui.pause(1)
        type_text("Leads")
        await ui.pause(1)
        await ui.until(lambda: {row.text(0) for row in page.sidebar.rows if row.bin} == {"Pads", "Leads"}, within=2)


async def test_a_backup_can_be_cancelled_while_a_silent_unit_is_asked_what_it_will_send(tmp_path):
    async with editor() as ui:
        ui.command("backup")
        await ui.pick_file(tmp_path / "backup.syx")
        await ui.until(lambda: ui.window.findChild(TransferDialog).heading.text().startswith("Back up the"))
        ui.cable.faults = Faults(silence=True)
        await ui.answer("Back Up")
        assert (await ui.dialog()).heading.text() == "Asking the unit what it will send…"
        await ui.answer("Cancel")
        assert not any(each.isVisible() for each in ui.window.findChildren(TransferDialog))
        assert not ui.connection.transfer


async def test_a_write_whose_sources_were_read_on_an_earlier_connection_is_refused_in_words():
    async with editor() as ui:
        user = ui.librarian_model.banks[0]
        await user.rearrange([0], DropPosition(1, is_between=False)).do()
        await user.complete(user.items[:2])
        await ui.connection.open(RACK, ui.unit.device)
        with pytest.raises(CordwrightError, match="Use Write again"):
            await user.changes().plan()
        assert user.staged_count == 2


async def test_the_dp4s_store_dialog_works_on_after_a_reconnection():
    async with editor(unit=DP4()) as ui:
        await ui.pause(2)
        ui.command("store")
        dialog = await ui.dialog()
        ui.bench.unplug()
        ui.bench.plugged_in = True
        await ui.pause(5)
        click_row(dialog.slots, 7)
        await ui.until(dialog.store.isEnabled, within=5)
        await ui.answer("Store")
        await ui.until(lambda: ui.unit.store.ram[Type.CONFIG][7] == ui.unit.store.ram[Type.CONFIG][0], within=10)


async def test_an_export_whose_selection_has_just_gone_is_refused_in_words():
    async with editor(route=None) as ui:
        with pytest.raises(CordwrightError, match="Nothing is selected"):
            await ui.window.open_librarian().selection().export()
