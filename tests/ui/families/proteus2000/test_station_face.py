from itertools import combinations

from PySide6.QtTest import QTest

from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.panel import Button, StationButton
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
from cordwright_ui.widgets.rack_parts import RackKnob
from tests.rig import h
from tests.ui.driver import RACK, Key, click, editor, wheel


async def open_panel(ui):
    ui.command("Panel")
    await ui.pause(2)
    ui.bench.sent.clear()
    return ui.window.pages.open("Panel")


def presses(ui):
    return [message for message in ui.bench.sent if message[5:7] == b"\x40\x20"]


async def test_every_button_and_knob_is_there_and_sends_in_its_own_form():
    async with editor("xl7") as ui:
        page = await open_panel(ui)
        face = page.face
        assert set(face.buttons) == {*Button, *StationButton}
        parts = [*face.buttons.values(), *face.findChildren(RackKnob), *face.lamps.values(), face.lcd, face.encoder]
        assert not any(one.geometry().intersects(other.geometry()) for one, other in combinations(parts, 2))
        assert "one source" in page.help.text()
        click(face.buttons[Button.AUDITION])
        click(face.buttons[StationButton.TRACK13])
        QTest.keyClick(face, Key.Key_P)
        wheel(face.dials["P"], 1)
        await ui.pause(0.3)
        sent = ["04 00 01", "04 00 00", "10 00 7F", "10 02 7F", "42 00 7F", "42 02 7F"]
        assert presses(ui) == [h("40 20 " + each) for each in sent]
        assert sum(message[0] & 0xF0 == 0xB0 for message in ui.bench.sent) == 1
        ui.unit.panel.touch(m.StationEvent(StationButton.TRACK13, True))
        await ui.pause()
        assert [each for each, widget in face.buttons.items() if widget.is_pressed_there] == [StationButton.TRACK13]


async def test_record_asks_first_and_no_pattern_is_chosen_until_stop():
    async with editor("xl7") as ui:
        page, sequencer = await open_panel(ui), ui.unit.panel.sequencer
        buttons, chooser = page.face.buttons, page.chooser
        click(buttons[StationButton.RECORD])
        await ui.answer("Cancel")
        assert presses(ui) == []
        click(buttons[StationButton.RECORD])
        await ui.answer("Use Record")
        click(buttons[StationButton.PLAY])
        chooser.lists["pattern"].setCurrentIndex(130)
        click(chooser.buttons["pattern"])
        await ui.pause(0.3)
        assert (sequencer.is_recording, "Press Stop" in chooser.said.text) == (True, True)
        click(buttons[StationButton.STOP])
        click(chooser.buttons["pattern"])
        await ui.answer("Choose")
        await ui.until(lambda: sequencer.pattern == 130)
        await ui.until(lambda: "Asked for pattern 130 (bank 1, 002)" in chooser.said.text)
        ui.unit.panel.touch(m.StationEvent(StationButton.PATTERN_EDIT, True))
        await ui.pause()
        click(chooser.buttons["song"])
        await ui.answer("Cancel")  # there may be new work to lose


async def test_opening_the_list_reads_the_titles_and_the_editor_follows_the_chosen_patterns_preset():
    async with editor("xl7") as ui:
        chooser = (await open_panel(ui)).chooser
        patterns = chooser.lists["pattern"]
        patterns.showPopup()
        await ui.until(lambda: patterns.itemText(1) == "001 Tin Roof Rain")
        patterns.hidePopup()
        patterns.setCurrentIndex(1)
        before = ui.model.preset
        click(chooser.buttons["pattern"])
        await ui.answer("Choose")
        await ui.until(lambda: before != ui.model.preset == ui.unit.memory.edit_buffer)


async def test_another_os_is_told_why_it_cannot_choose():
    unit = VirtualUnit("xl7")
    unit.memory.model = unit.memory.model._replace(member=14, firmware=b"1.31")
    async with editor(unit=unit) as ui:
        chooser = (await open_panel(ui)).chooser
        assert not chooser.buttons["pattern"].isEnabled()
        assert "needs OS 2.00, and the MP-7" in chooser.said.text


async def test_the_face_follows_the_model_that_connects():
    async with editor(route=None, unit=VirtualUnit("xl7")) as ui:
        page = await open_panel(ui)
        assert (set(page.face.buttons), page.chooser) == (set(Button), None)
        await ui.window.rack.connect_to(RACK)
        await ui.pause(2)
        page = ui.window.pages.open("Panel")
        await ui.pause()
        assert page.face.buttons[StationButton.PLAY].isEnabled()
        assert (page.face.isVisible(), page.chooser.isVisible(), ui.unit.panel.is_remote) == (True, True, True)
