from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.virtual.demo import instrument_names
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
from cordwright.model.parameter import Address
from cordwright_ui.families.proteus2000.editor.differences import Differences
from cordwright_ui.families.proteus2000.editor.layer_menu import layer_menu
from tests.ui.browser.chips import chip
from tests.ui.driver import CTRL, LEFT, NONE, Key, click, click_row, drag, editor, type_text


def choose(ui, part, index, text):
    menu = layer_menu(ui.window, ui.edit.layers, part, index)
    action = next(action for action in menu.actions() if action.text() == text)
    assert action.isEnabled()
    action.trigger()


async def test_solo_and_mute_are_heard_but_never_stored_or_left_on_the_unit():
    async with editor() as ui:
        strips, original = ui.edit.strips.each, ui.model.preset
        click(strips[0].mute)
        await ui.settle()
        assert [ui.on_unit(1409, layer) > 0 for layer in range(4)] == [False, True, True, True]
        click(strips[2].solo)
        ui.command("store")
        dialog = await ui.dialog()
        click_row(dialog.slots, 200)
        await ui.until(dialog.store.isEnabled)
        assert [ui.on_unit(1409, layer) > 0 for layer in range(4)] == [False, False, True, False]
        click(dialog.store)
        await ui.until(lambda: ui.model.origin.slot)
    assert ui.unit.memory.preset(Slot(200)) == ui.unit.memory.edit_buffer == original


async def test_several_layers_are_edited_together():
    async with editor() as ui:
        strips = ui.edit.strips.each
        click(strips[1].badge)
        click(strips[3].together)
        drag(ui.control(1436), None, by=(0, -50))
        await ui.settle()
        assert [ui.on_unit(1436, layer) for layer in range(4)] == [0, 35, 0, 35]
        assert ui.model.history.count() == 1


async def test_layers_and_their_parts_are_copied_swapped_and_reset_also_between_presets():
    async with editor() as ui:
        first = ui.model.preset
        choose(ui, "Layer", 0, "Swap with Layer 3")
        assert (ui.model.preset.values(0), ui.model.preset.values(2)) == (first.values(2), first.values(0))
        ui.command("undo")
        ui.press(Key.Key_C, CTRL)
        click_row(ui.edit.browser.list, 1)
        await ui.settle()
        second = ui.model.preset
        choose(ui, "Filter", 1, "Paste Filter")
        assert second.differences(ui.model.preset) == [Address(id, 1) for id in (1537, 1538, 1539)]
        ui.press(Key.Key_4, CTRL)
        ui.press(Key.Key_V, CTRL)
        assert ui.model.preset.values(3) == first.values(0)
        choose(ui, "Cords", 3, "Reset Cords")
        await ui.settle()
        assert (ui.edit.cords.of[3].connected(), ui.unit.memory.edit_buffer) == ([], ui.model.preset)


async def test_instruments_are_searched_and_heard_as_they_are_stepped_through():
    async with editor(names=True) as ui:
        await ui.until(lambda: ui.connection.names.progress() == (0, 0))
        before, heard = ui.value(1409, 0), []
        ui.window.playing.played.connect(lambda _note, velocity: velocity and heard.append(ui.on_unit(1409, 0)))
        click(ui.edit.strips.each[0].instrument)
        picker = QApplication.activePopupWidget()
        assert len(picker.list.entries) == 1221
        click(chip(picker, "Bells"))
        type_text("dark", then=None)
        for _ in range(2):
            type_text("", Key.Key_Down)
            await ui.pause(1)
        assert [instrument_names()[number] for number in heard] == ["bel:Glass Dark", "bel:Chime Dark"]
        type_text("", Key.Key_Escape)
        await ui.settle()
        assert (ui.on_unit(1409, 0), ui.model.history.count(), ui.unit.notes) == (before, 0, set())
    async with editor(route=None) as ui:
        ui.model.edit({Address(1439, 0): 106, Address(1409, 0): 1}, "test")
        assert ui.control(1409).state.text == "1 wav:Sine"


async def test_name_lists_are_imported_and_exported(tmp_path):
    (tmp_path / "n_ins_9.txt").write_text("   :None\r\nwnd:<Flute>\r\n", encoding="utf-16")
    async with editor() as ui:
        ui.model.edit({Address(1439, 0): 9, Address(1409, 0): 1}, "test")
        assert "World Expedition (ROM 9)" in ui.edit.bar.origin.text
        ui.command("import names")
        await ui.pick_file(tmp_path / "n_ins_9.txt")
        await ui.answer("Import")
        await ui.until(lambda: ui.control(1409).state.text == "1 wnd:<Flute>")
        assert "World Expedition" in ui.control(1409).state.warning
        ui.command("export names")
        await ui.answer("Export")
        await ui.pick_file(tmp_path / "out.txt")
    assert (tmp_path / "out.txt").read_text().split() == [":None", "wnd:<Flute>"]


async def test_a_b_plays_the_stored_sound_and_each_difference_can_be_reverted():
    async with editor() as ui:
        stored = ui.model.preset
        ui.model.replace(stored.with_name("Other").with_values({Address(1410, 1): -20, Address(1439, 2): 4}), "test")
        ui.press(Key.Key_B, CTRL)
        await ui.settle()
        assert (ui.unit.memory.edit_buffer, ui.edit.bar.name.text()) == (stored, "Slow Harbour")
        ui.press(Key.Key_B, CTRL)
        await ui.settle()
        assert ui.unit.memory.edit_buffer.name == "Other"
        ui.command("differences")
        tool = ui.window.findChild(Differences)
        assert [line[:3] for line in tool.lines[:2]] == [
            ("Name", stored.name, "Other"),
            ("Layer 2 Volume", "-5 dB", "-20 dB"),
        ]
        for row in (2, 0):
            click(tool.tree.viewport(), tool.tree.visualRect(tool.tree.model().index(row, 3)).center())
        assert stored.differences(ui.model.preset) == [Address(1410, 1)]


async def test_the_keyboard_wheels_and_knobs_play_on_the_basic_channel():
    unit = VirtualUnit("xl7")
    unit.memory.setup = unit.memory.setup.with_values({Address(139): 2, Address(392): 11})
    async with editor(unit=unit) as ui:
        bar = ui.window.play_bar
        key = bar.keyboard.key_rect(60)
        click(bar.keyboard, QPointF(key.left() + 2, 4))
        click(bar.keyboard, QPointF(key.left() + 2, key.bottom() - 2))
        for control in (bar.modulation, ui.edit.controllers.knobs["B"], bar.bend):
            drag(control, None, by=(0, -300))
            await ui.pause()
        played = [message for message in ui.bench.sent if message[0] < 0xF0]
        assert played[0][2] < 20
        assert [message.hex() for message in played[1:]] == ["823c40", "923c7f", "823c40", "b2017f", "b20b7f", "e20040"]
        assert ui.edit.controllers.knobs["P"].isVisible()
        assert not ui.model.modified


async def test_no_note_hangs_after_lost_focus_panic_or_exit():
    async with editor() as ui:
        QTest.keyPress(ui.control(1538), Key.Key_X)
        QTest.keyPress(ui.control(1538), Key.Key_W)
        await ui.pause()
        assert ui.unit.notes == {(0, 73)}
        ui.edit.browser.search.setFocus()
        await ui.pause()
        assert ui.unit.notes == set()
        ui.unit.notes.add((9, 36))
        ui.command("panic")
        await ui.pause(0.2)
        assert ui.unit.notes == set()
        QTest.keyPress(ui.control(1538), Key.Key_A)
        QTest.mousePress(ui.window.play_bar.keyboard, LEFT, NONE)
        ui.window.playing.player.pass_through(b"\x90\x20\x40")
        await ui.pause()
        assert len(ui.unit.notes) == 3
    QTest.mouseRelease(ui.window.play_bar.keyboard, LEFT, NONE)
    assert ui.unit.notes == set()


async def test_held_notes_end_when_the_units_port_has_had_to_start_again():
    async with editor() as ui:
        ui.window.playing.player.pass_through(b"\x90\x20\x40")
        await ui.pause()
        assert ui.unit.notes == {(0, 32)}
        ui.connection.unit.link.port.inlet_changed.emit()
        await ui.pause()
        assert ui.unit.notes == set()


async def test_layers_edited_together_keep_their_balance():
    async with editor() as ui:
        ui.command("all layers")
        drag(ui.control(1410), None, by=(0, 9))
        assert [ui.value(1410, layer) for layer in range(4)] == [-5, -10, -16, -13]


async def test_touching_a_control_while_hearing_the_stored_sound_only_switches_back():
    async with editor() as ui:
        ui.model.edit({Address(1538, 0): 9, Address(1409, 0): 9}, "test")
        edited = ui.model.preset
        ui.command("compare")
        drag(ui.control(1538), None, by=(0, 40))
        assert (ui.model.comparing, ui.model.preset) == (False, edited)
        ui.command("compare")
        click(ui.control(1409))
        type_text("", Key.Key_Escape)
        assert ui.model.preset == edited


async def test_a_crash_while_a_layer_is_muted_does_not_lose_the_layer():
    async with editor() as crashed:
        whole = crashed.model.preset
        click(crashed.edit.strips.each[1].mute)
        await crashed.pause(1)
        crashed.edit.journal._lock.unlock()
        async with editor(unit=crashed.unit) as ui:
            assert (ui.value(1409, 1), "were muted" in ui.notices) == (0, True)
            ui.answer_notice("Restore")
            await ui.settle()
            assert ui.unit.memory.edit_buffer == ui.model.preset == whole
