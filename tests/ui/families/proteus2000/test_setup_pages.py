import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QListWidget

from cordwright.devices.connect import DEMO_ROUTE
from cordwright.devices.proteus2000 import patch_values
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.protocol.tuning import STEPS_IN_A_SEMITONE, Tuning
from cordwright.devices.proteus2000.tables import patterns, setup
from cordwright.library.files import read_path
from cordwright.midi.identity import ANY_DEVICE
from cordwright.model.parameter import Address
from cordwright_ui.places.staged import History
from cordwright_ui.widgets.control import Control
from tests.rig import is_request
from tests.ui.driver import Key, click, click_row, drag, editor

SHEETS = ("Mixer", "Mixer B", "Master and MIDI", "Effects and arp", "Beats", "Triggers and knobs")


async def opened(ui, title):
    page = ui.window.pages.open(title)
    await ui.settle()
    return page


def controls(page):
    return [each for each in page.findChildren(Control) if each.isVisible() and hasattr(each.binding, "address")]


def control(page, id, part=None):
    return next(each for each in controls(page) if each.binding.address == Address(id, part))


async def press(ui, page, button, answer=None):
    click(page.buttons[button])
    if answer:
        await ui.answer(answer)
    await ui.settle()


async def test_every_setup_parameter_has_a_control_that_changes_it_on_some_model():
    reached = {*setup.NAME.ids, setup.VIEW_ANGLE}  # these have tests of their own
    for model in ("proteus2000", "xl7", "pk6"):
        async with editor(model) as ui:
            page, held = await opened(ui, "Setup"), ui.unit.memory
            assert all(map(is_request, ui.bench.sent))
            for sheet in SHEETS:
                page.sheets.open(sheet)
                await ui.pause()
                for each in controls(page):
                    address, before = each.binding.address, each.state.value
                    if address.id in reached or address.part not in (None, 1):
                        continue
                    for key in (Key.Key_Up, Key.Key_Down, Key.Key_End):
                        if each.state.value == before:
                            QTest.keyClick(each, key)
                    await ui.pause(2 if address.id == setup.DEVICE_ID else 0.3)  # neighbours are counted first
                    found = held.setup[address] if address in held.setup else held.loose[address]
                    assert before != found == each.state.value, each.accessibleName()
                    reached |= set(each.binding.ids)
            assert not ui.window.services.notices.standing.get("error")
    assert sorted(set(setup.SETUP) - reached) == []


@pytest.mark.parametrize(
    ("title", "address"),
    [
        ("Arps", Address(patterns.REPEAT, 0)),
        ("Map", Address(patterns.MAP_PRESET, 0)),
        ("Tuning", Address(patterns.KEY_CENTS, 60)),
    ],
)
async def test_a_b_shows_the_stored_one_and_loses_no_edit(title, address):
    async with editor() as ui:
        page = await opened(ui, title)
        knob = control(page, *address)
        stored = knob.state.value
        assert not ui.window.commands.actions["compare"].isEnabled()
        knob.binding.set(stored + 1)
        ui.command("compare")
        assert (knob.state.value, "stored" in page.origin.text, ui.model.comparing) == (stored, True, False)
        knob.binding.set(stored + 2)  # only switches back
        assert knob.state.value == stored + 1
        ui.command("revert")
        assert (knob.state.value, page.unsaved) == (stored, False)


@pytest.mark.parametrize("ending", ["again", "another page", "store"])
async def test_a_b_of_a_live_setup_is_heard_and_the_edits_come_back(ending):
    async with editor() as ui:
        page, volume = await opened(ui, "Setup"), Address(setup.CHANNEL_VOLUME, 1)
        stored = ui.unit.memory.setup[volume]
        control(page, *volume).binding.set(33)
        await ui.pause(0.3)
        ui.command("compare")
        await ui.pause(0.3)
        assert (ui.unit.memory.setup[volume], page.unsaved) == (stored, True)
        if ending == "another page":
            ui.window.pages.open("Edit")
        else:
            ui.command("compare" if ending == "again" else "store")
        await ui.pause(0.3)
        assert (ui.unit.memory.setup[volume], page.unsaved) == (33, False)


async def test_every_parameter_of_arps_maps_and_tunings_has_a_control_offline():
    async with editor(route=None) as ui:
        for title, table in (("Arps", patterns.PATTERN), ("Map", patterns.MAP), ("Tuning", patterns.TUNING)):
            page = ui.window.pages.open(title)
            await ui.pause()
            assert {id for each in controls(page) for id in each.binding.ids} == {*table} - {
                *patterns.PATTERN_NAME_IDS,
                patterns.LOOP_POINT,
            }
            assert ui.window.focusWidget() is not page.name
            QTest.keyClick(controls(page)[0], Key.Key_End)
            assert page.document.modified and not page.buttons["Store…"].isEnabled()
            ui.command("undo")
            assert not page.document.modified


async def test_a_setup_is_mixed_renamed_stored_and_loaded_again():
    async with editor() as ui:
        page, held = await opened(ui, "Setup"), ui.unit.memory
        QTest.keyClick(control(page, 131, 5), Key.Key_Home)
        page.name.selectAll()
        QTest.keyClicks(page.name, "Friday")
        await ui.pause(1)
        page.slot.setCurrentIndex(7)
        await press(ui, page, "Store…", "Overwrite")
        assert (held.setups[7].name, held.setups[7][Address(131, 5)]) == ("Friday", 0)
        ui.command("undo")
        ui.command("undo")
        await ui.pause(1)
        assert (held.setup.name, held.setup[Address(131, 5)]) == ("Demo Setup", 127)
        await press(ui, page, "Load…", "Overwrite")
        assert (page.name.text(), control(page, 131, 5).state.value) == ("Friday", 0)
        before = held.setup
        click(page.buttons["Read Their Names…"])
        await ui.answer("Go On")
        await ui.until(lambda: not ui.tasks.titled, within=200)
        assert (page.slot.itemText(2), held.setup) == ("02  Setup 2", before)


async def test_an_arp_is_drawn_without_sending_and_stored_with_a_copy(home):
    async with editor() as ui:
        page, held = await opened(ui, "Arps"), ui.unit.memory
        old, lane = page.document.patch, page.lanes[0]
        drag(lane, lane.point_of(0, 0), to=lane.point_of(6, 12))
        click(page.kind_buttons["Rest"])
        await ui.pause(1)
        assert all(map(is_request, ui.bench.sent))
        keys = [page.document.values[Address(patterns.KEY_OFFSET, step)] for step in range(7)]
        assert keys == pytest.approx([0, 2, 4, 6, 8, 10, patterns.REST], abs=1)
        await press(ui, page, "Store…", "Replace")
        assert held.arp(Slot(0)) == patch_values.contents(page.document.patch)[0]
        assert [path.read_bytes() for path in (home / "copies").iterdir()] == [old.data]
        ui.command("undo")
        ui.command("undo")
        assert page.document.patch == old


async def test_a_map_is_edited_by_name_saved_opened_and_kept_in_the_library(tmp_path):
    async with editor() as ui:
        page = await opened(ui, "Map")
        click(control(page, patterns.MAP_PRESET, 2))
        picker = QApplication.activePopupWidget()
        click_row(picker.list, 9)
        picker.close()
        await press(ui, page, "Store…", "Replace")
        assert ui.unit.memory.program_map.presets[:4] == (0, 1, 9, 3)
        click(page.buttons["Save As…"])
        await ui.pick_file(tmp_path / "map.syx")
        await ui.until(lambda: page.document.title == "map.syx")
        click(page.buttons["Add to Library"])
        await ui.until(lambda: page.document.title == "In the library")
    async with editor(route=None, files=[tmp_path / "map.syx"]) as ui:
        await ui.until(lambda: ui.window.pages.title == "Map")
        await ui.pause()
        assert control(ui.window.pages.open("Map"), patterns.MAP_PRESET, 2).state.value == 9
        librarian = ui.window.open_librarian()
        await ui.until(lambda: [card.kind for card in librarian.model.library.cards] == ["map"])


async def test_a_scala_scale_is_imported_stored_and_one_key_sent(tmp_path):
    (scale := tmp_path / "quarters.scl").write_text("Quarter tones\n1\n50.0\n")
    async with editor() as ui:
        page = await opened(ui, "Tuning")
        click(page.buttons["Import Scala…"])
        await ui.pick_file(scale)
        page.slot.setCurrentIndex(11)
        await press(ui, page, "Store…", "Replace")
        assert [pitch / STEPS_IN_A_SEMITONE for pitch in ui.unit.memory.tunings[11].pitches[59:62]] == [59.5, 60, 60.5]
        click(page.lane, QPointF(page.lane.point_of(64, 0)))
        page.cells[64].binding.set(page.cells[64].binding.parse("25 cents"))
        await press(ui, page, "Send This Key")
        assert ui.unit.memory.tunings[11].pitches[64] / STEPS_IN_A_SEMITONE == 64.25
        click(page.buttons["Export Scala…"])
        await ui.pick_file(tmp_path / "out.scl")
        await ui.until((tmp_path / "out.kbm").exists)


async def test_the_units_commands_ask_before_overwriting():
    async with editor() as ui:
        page, held = (await opened(ui, "Setup")).sheets.open("Unit commands"), ui.unit.memory
        page.source.set(3)
        page.destination.set(5)
        await press(ui, page, "Copy…", "Cancel")
        assert held.flash_writes == 0
        await press(ui, page, "Copy…", "Overwrite")
        assert held.preset(Slot(5)) == held.preset(Slot(3))
        before = held.edit_buffer
        await press(ui, page, "Randomize")
        assert before != held.edit_buffer == ui.model.preset
        page.angle.set(-4)
        page.volume.set(33)
        page.kind.setCurrentText("Arp names")
        await press(ui, page, "Read Names")
        assert (held.loose[Address(setup.VIEW_ANGLE)], page.listed.count()) == (-4, 100)
        assert b"\xf0\x7f\x00\x04\x01\x21\x00\xf7" in ui.bench.sent


async def test_the_check_saves_a_report_that_opens_again(tmp_path):
    async with editor() as ui:
        ui.command("check")
        findings = (await ui.dialog()).findChild(QListWidget)
        await ui.until(lambda: findings.count() and findings.item(findings.count() - 1).text() == "Finished.", 200)
        await ui.answer("Save Report…")
        await ui.pick_file(report := tmp_path / "report.txt")
        await ui.until(report.exists)
        assert "# Cable from the unit: good" in report.read_text()
        assert ui.model.preset.name in [patch.name for patch in next(read_path(report)).patches]


async def test_unsaved_edits_are_asked_about_on_closing_and_kept_if_there_is_no_time():
    async with editor(route=None) as ui:
        page = ui.window.pages.open("Arps")
        QTest.keyClicks(page.name, "!")
        ui.command("Edit")
        ui.window.close()
        await ui.answer("Cancel")
        assert ui.window.pages.title == "Arps"
        await ui.window.shut_down(keep_edits=True)
    assert [item.card.name for item in History.read()] == ["untitled!"]


async def test_the_slot_goes_with_what_is_shown_and_the_keys_stay_off_the_name():
    async with editor() as ui:
        page = await opened(ui, "Arps")
        QTest.keyClick(page.slot, Key.Key_Down)
        await ui.settle()
        assert page.name.text() == "Figure 2"
        page.name.setFocus()
        ui.command("Edit")
        arp = patch_values.patch_of(patch_values.blank_arp(6))
        await ui.window.pages.page_for(arp).show_patch(arp, "A file")
        assert (page.number, ui.window.focusWidget()) == (6, page)
        ui.command("store")
        await ui.answer("Replace")
        await ui.until(lambda: ui.unit.memory.arp(Slot(6)).name.strip() == "untitled")


async def test_a_setup_is_called_live_only_while_it_is_the_units():
    async with editor() as ui:
        page = await opened(ui, "Setup")
        commands = page.sheets.open("Unit commands")
        commands.what.setCurrentText("Setup")
        commands.source.set(5)
        commands.destination.set(-1)
        await press(ui, commands, "Copy…", "Overwrite")
        assert page.name.text() == "Setup 5"
        await page.show_patch(page.document.patch, "a.syx")
        assert page.origin.text == "a.syx"


async def test_a_backup_is_offered_before_the_first_key_is_retuned():
    async with editor(backed_up=False) as ui:
        page = await opened(ui, "Tuning")
        page.cells[60].binding.set(250)
        await press(ui, page, "Send This Key", "Cancel")
        assert all(map(is_request, ui.bench.sent))


async def test_a_files_tunings_are_offered_by_the_numbers_that_the_page_gives_them(tmp_path):
    (path := tmp_path / "two.syx").write_bytes(b"".join(patch_values.patch_of(Tuning.equal(n)).data for n in (0, 11)))
    async with editor(route=None) as ui:
        ui.tasks.spawn(ui.window.pages.open("Tuning").open_path(path))
        choice = (await ui.dialog()).findChild(QComboBox)
        assert [choice.itemText(n).split()[0] for n in range(2)] == ["1", "12"]


async def test_the_names_of_stored_setups_are_not_shown_for_another_unit():
    async with editor() as ui:
        page = await opened(ui, "Setup")
        await press(ui, page, "Store…", "Overwrite")
        assert page.slot.itemText(0).strip() != "00"
        await ui.connection.open(DEMO_ROUTE, ANY_DEVICE)
        await ui.settle()
        assert page.slot.itemText(0).strip() == "00"


async def test_the_editor_and_the_librarian_learn_of_a_slot_that_the_unit_copied_into():
    async with editor() as ui:
        user = await ui.hold_in_editor_and_librarian(5)
        page = (await opened(ui, "Setup")).sheets.open("Unit commands")
        page.source.set(3)
        page.destination.set(5)
        await press(ui, page, "Copy…", "Overwrite")
        assert ui.model.origin.title == "No longer in a slot"
        assert user.known_patch(user.item(5)).name == ui.unit.memory.preset(Slot(3)).name


async def test_edits_that_are_stored_in_answer_to_read_are_what_is_then_shown():
    async with editor() as ui:
        page = await opened(ui, "Map")
        control(page, patterns.MAP_PRESET, 2).binding.set(9)
        click(page.buttons["Read"])
        await ui.answer("Store on the Unit")
        await ui.answer("Replace")
        await ui.until(lambda: not ui.tasks.titled)
        assert ui.unit.memory.program_map.presets[2] == control(page, patterns.MAP_PRESET, 2).state.value == 9
        assert (page.origin.text, page.unsaved) == ("From the unit's program map", False)


async def test_save_goes_back_to_the_file_that_save_as_made(tmp_path):
    async with editor() as ui:
        page = await opened(ui, "Map")
        click(page.buttons["Save As…"])
        await ui.pick_file(path := tmp_path / "map.syx")
        await ui.until(lambda: page.document.title == path.name)
        control(page, patterns.MAP_PRESET, 2).binding.set(9)
        ui.command("save")
        await ui.until(lambda: not page.unsaved)
        assert path.read_bytes() == page.document.patch.data


async def test_the_triggers_sheet_has_a_tab_only_for_a_setup_that_holds_some():
    for model, has_them in (("proteus2000", False), ("xl7", True)):
        async with editor(model) as ui:
            sheets = ui.window.pages.open("Setup").sheets
            await ui.pause(10)
            assert sheets.tabs.isTabVisible(sheets.titles.index("Triggers and knobs")) == has_them
