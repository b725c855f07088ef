import contextlib
from itertools import product

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox, QScrollArea

from cordwright.devices.dp4.algorithms import CATEGORIES, algorithm
from cordwright.devices.dp4.drawings import drawings_of
from cordwright.devices.dp4.firmware import DEMO_SEED, preset_mark
from cordwright.devices.dp4.messages import Button
from cordwright.devices.dp4.preset import Preset, Type
from cordwright.devices.dp4.virtual.unit import VirtualUnit
from cordwright.devices.dp4.wiring import wiring_of
from cordwright.library.copies import copies_folder
from cordwright_ui.editing.store_dialog import StoreDialog
from tests.devices.dp4.rig import bank, h, read
from tests.ui.driver import LEFT, Key, click, click_row, drag, editor, type_text, wheel
from tests.windows import not_on_windows

CONFIG = 4


def config(algorithms=(3, 23, 9, 10), *, sources=1, ab=0, cd=0, ab_to_cd=0):
    data = bytearray(b"\0<b>Test & Co    " + bytes(146))
    data[17], data[51], data[87], data[121] = algorithms
    data[85], data[155], data[157], data[158] = ab, cd, ab_to_cd, sources - 1
    return bytes(data)


@contextlib.asynccontextmanager
async def dp4(title="Effects", buffer=None, **options):
    async with editor(unit=VirtualUnit(read(h("25 04", buffer or config()))), **options) as driver:
        page = driver.window.pages.open(title)
        await driver.pause(1)
        driver.commands = lambda: [each for each in driver.bench.sent if each[1] == 0x0F and each[5] == 0x01]
        yield driver, page


def enter(control, text):
    control.setFocus()
    type_text(text)


async def choose(driver, control, text):
    click(control)
    type_text(text)
    await driver.pause(4)


async def test_the_page_shows_the_algorithms_and_no_value_and_sends_only_requests():
    async with dp4() as (driver, page):
        assert [box.title for box in page.diagram.boxes] == ["Hall Reverb", "Flanger", "MultiTap Delay", "Dual Delay"]
        assert "<b>Test & Co" in driver.window.windowTitle()
        assert page.sheet.controls[0, 4].label == "Predelay"
        assert {control.state.text for control in page.sheet.controls.values()} == {"?"}
        click(page.diagram.boxes[3])
        assert page.sheet.controls[3, 4].label == "04"
        await driver.pause(10)
        assert all(each[1] == 0x7E or 0x10 <= each[5] <= 0x15 for each in driver.bench.sent)


async def test_a_typed_value_goes_as_in_the_specs_example_after_a_copy_is_kept():
    async with dp4() as (driver, page):
        click(page.diagram.boxes[2])
        await driver.pause()
        enter(page.sheet.controls[2, 3], "127")
        await driver.pause(5)
        assert driver.commands() == [h("01 00 01 00 02 00 03 00 00 07 0F")]
        assert [page.sheet.controls[2, n].state.text for n in (3, 4)] == ["127", "?"]
        assert [path.read_bytes() for path in copies_folder().iterdir()] == [h("25 04", config())]


async def test_an_unknown_value_does_not_jump_and_undo_stops_at_what_was_known():
    async with dp4(wire_speed=True) as (driver, page):
        knob = page.control((0, 1))
        drag(knob, None, by=(0, -60), steps=30)
        wheel(knob, 1)
        wheel(page.control((0, 23)), 1)
        QTest.keyClick(knob, Key.Key_End)
        await driver.pause(2)
        assert (driver.commands(), knob.state.text) == ([], "?")
        assert "Mix is not known, so turning it would make the sound jump" in page.hint.text
        enter(knob, "30")
        await driver.pause(2)
        first = knob.state.value
        assert (driver.unit.store.values, len(driver.commands())) == ({(0, 1): first}, 1)
        assert first > 0
        assert not page.history.canUndo()
        before = len(driver.bench.sent)
        for _ in range(20):
            wheel(knob, 1)
            await driver.pause(0.01)
        # One look for edits made at the panel, and then no reading holds up the edits.
        assert driver.bench.sent[before:].count(h("15")) == 1
        await driver.pause(2)
        assert driver.unit.store.values[0, 1] == knob.state.value > first
        driver.command("undo")
        await driver.pause(1)
        assert driver.unit.store.values[0, 1] == first


async def test_a_refused_value_is_told_in_words_and_stays_unknown():
    async with dp4() as (driver, page):
        enter(page.sheet.controls[0, 4], "9000")
        await driver.pause(2)
        assert "Unit A, Reverb: Predelay" in page.hint.text
        assert "does not take that value" in page.hint.text
        assert page.sheet.controls[0, 4].state.text == "?"


async def test_a_value_is_forgotten_when_the_unit_is_edited_at_its_own_panel():
    async with dp4() as (driver, page):
        for unit in (1, 0):
            click(page.diagram.boxes[unit])
            await driver.pause()
            enter(page.control((unit, 1)), "40")
        await driver.pause(3)
        driver.unit.panel.turn(3)
        await driver.pause(3)
        assert (page.document.value((0, 1)), page.document.value((1, 1))) == (None, 40)


async def test_another_algorithm_brings_its_own_parameters_and_the_edits_are_kept():
    async with dp4() as (driver, page):
        enter(page.sheet.controls[0, 3], "5")
        await driver.pause(2)
        edited = h("25 00", driver.unit.store.buffer)
        await choose(driver, page.heading.controls[0, 0], "rotating")
        assert driver.commands()[-1] == h("01 00 01 00 00 00 00 00 00 01 00")
        assert (page.sheet.controls[0, 3].label, page.sheet.controls[0, 3].state.text) == ("Slow speed", "?")
        assert edited in [path.read_bytes() for path in copies_folder().iterdir()]


async def test_the_page_shows_what_the_unit_made_of_an_algorithms_number():
    async with dp4() as (driver, page):
        change = driver.unit.store.change
        driver.unit.store.change = lambda group, number, value: change(group, number, value + 1)
        await choose(driver, page.heading.controls[0, 0], "rotating")
        assert page.diagram.boxes[0].title == page.heading.controls[0, 0].state.text == "EQ-Compressor"
        assert "another setting" in page.hint.text


async def test_config_numbers_follow_the_sources_and_wait_for_them():
    async with dp4() as (driver, page):
        wheel(page.config.controls[CONFIG, 0], 1)
        await driver.pause(0.5)
        wheel(page.config.controls[CONFIG, 1], 1)
        await driver.pause(4)
        assert len(driver.commands()) == 1
        assert page.config.controls[CONFIG, 1].label == "AB routing"
        wheel(page.config.controls[CONFIG, 1], 1)
        await driver.pause(2)
        assert (driver.unit.store.buffer[158], driver.unit.store.buffer[85]) == (1, 1)
        assert page.diagram.boxes[0].x() == page.diagram.boxes[1].x()


def paths(wiring):
    """Which unit or jack feeds which, from where the wires begin and end."""
    ends = dict(wiring.jacks)
    ends |= {side(unit): "ABCD"[unit] for unit in wiring.boxes for side in (wiring.left_of, wiring.right_of)}
    return {f"{ends[wire.points[0]]}>{ends[wire.points[-1]]}" for wire in wiring.wires if not wire.note}


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, "In>A,A>B,B>C,C>D,D>Out"),
        ({"ab": 1, "cd": 1}, "In>A,In>B,A>C,A>D,B>C,B>D,C>Out,D>Out"),
        ({"ab_to_cd": 1, "cd": 2}, "In>A,A>B,B>Out,In>C,C>D,D>Out"),
        ({"sources": 2, "cd": 1}, "AB in>A,A>B,B>AB out,CD in>C,CD in>D,C>CD out,D>CD out"),
        ({"sources": 3}, "A in>A,B in>B,A>A out,B>B out,CD in>C,C>D,D>CD out"),
        ({"sources": 4, "ab": 1}, "A in>A,B in>B,A>AB out,B>AB out,C in>C,D in>D,C>C out,D>D out"),
        ({"sources": 9}, ""),
    ],
)
def test_the_wires_follow_the_routing(settings, expected):
    assert paths(wiring_of(Preset(Type.CONFIG, config(**settings)))) == set(filter(None, expected.split(",")))


@not_on_windows("fonts")
async def test_every_algorithm_fits_the_smallest_window():
    async with dp4() as (driver, page):
        for mark, number in product((0, preset_mark(DEMO_SEED)), CATEGORIES):
            if mark and not drawings_of(algorithm(number)):
                continue  # once learnt, it has the same knobs or fewer
            await page.show_patch(read(h("25 00", bytes([mark]) + config((number, 0, 0, 0))[1:]))[0], "")
            await driver.pause()
            await driver.pause()
            area = page.sheet.findChild(QScrollArea)
            assert (area.horizontalScrollBar().maximum(), area.verticalScrollBar().maximum()) == (0, 0), number
        assert (driver.window.width(), driver.window.height()) == (1366, 700)


async def test_the_edit_buffer_is_stored_and_saved_under_a_new_name(tmp_path):
    async with dp4() as (driver, page):
        driver.command("rename")
        await driver.pause()
        type_text("Mine")
        renamed = b"\0Mine" + b" " * 12 + config()[17:]
        driver.command("save")
        await driver.pick_file(tmp_path / "mine.syx")
        assert (tmp_path / "mine.syx").read_bytes() == h("25 04", renamed)
        old = driver.unit.store.ram[Type.CONFIG][7]
        click(page.bar.buttons["store"])
        dialog = await driver.dialog(StoreDialog)
        click_row(dialog.slots, 7)
        await driver.until(dialog.store.isEnabled)
        assert f'replaces 07 "{old.name}"' in dialog.outcome.text()
        await driver.answer("Store")
        await driver.pause(2)
        assert driver.unit.store.ram[Type.CONFIG][7].data == renamed
        assert h("20 03 07", old.data) in [path.read_bytes() for path in copies_folder().iterdir()]
        assert page.browser.list.entries[7].text == "Mine"


async def test_a_stored_preset_that_cannot_be_loaded_is_edited_without_touching_the_unit():
    async with dp4() as (driver, page):
        click_row(page.browser.list, 5)
        await driver.pause(1)
        assert page.bar.name.text() == driver.unit.store.ram[Type.CONFIG][5].name
        drag(page.control((0, 1)), None, by=(0, -40))
        click(page.edit_buffer)
        await driver.answer("Discard")
        await driver.pause(1)
        assert (page.bar.name.text(), driver.commands()) == ("<b>Test & Co", [])


async def test_the_header_names_what_is_heard_while_a_stored_preset_is_looked_at():
    async with dp4() as (driver, page):
        bar, stored = page.bar, driver.unit.store.ram[Type.CONFIG][5].name
        click_row(page.browser.list, 5)
        await driver.pause(1)
        assert (bar.heard.text(), bar.heard.isVisible(), bar.name.isVisible()) == ("<b>Test & Co", True, False)
        assert f'the editor has "{stored}"' in bar.origin.text
        assert page.hint.text.startswith("Not loaded.")
        assert stored in bar.buttons["store"].text()
        click(page.edit_buffer)
        await driver.pause(1)
        assert (bar.name.text(), bar.name.isVisible(), bar.heard.isVisible()) == ("<b>Test & Co", True, False)


async def test_a_bank_file_opens_with_no_unit(tmp_path):
    (tmp_path / "bank.syx").write_bytes(b"".join(h(f"21 0{type}", bank(type)) for type in range(4)))
    async with editor(route=None, files=[tmp_path / "bank.syx"]) as driver:
        page = await driver.until(lambda: driver.window.pages.page)
        await driver.until(lambda: len(page.browser.list.entries) == 200)
        for row, units in ((0, 1), (57, 2), (120, 4), (199, 4)):
            click_row(page.browser.list, row)
            await driver.pause()
            assert page.bar.name.text() == f"Type {row // 50} no. {row % 50}"
            assert sum(box.isVisible() for box in page.diagram.boxes) == units
            assert not page.grab().isNull()
        assert not page.bar.buttons["store"].isEnabled()


async def test_each_of_the_fourteen_buttons_goes_down_and_up():
    async with dp4("Panel") as (driver, page):
        for number in range(14):
            click(page.face.buttons[number])
        await driver.answer("Use Write")
        await driver.pause(5)
        assert driver.commands() == [h(f"01 00 02 {up} {number:02X}") for number in range(14) for up in ("00", "08")]
        assert page.answers.text().startswith("Foot switch 2 up: done")


def copies():
    return [path.read_bytes() for path in copies_folder().iterdir()]


async def test_write_needs_a_yes_once_for_each_connection():
    async with dp4("Panel") as (driver, page):
        click(page.face.buttons[Button.WRITE])
        assert "DP/4 (ID 1)" in (await driver.dialog(QMessageBox)).text()
        await driver.answer("Cancel")
        await driver.pause(1)
        assert (driver.commands(), driver.window.rack.showing.unit.footprint.any_slot) == ([], False)
        click(page.face.buttons[Button.WRITE])
        await driver.answer("Use Write")
        await driver.pause(1)
        click(page.face.buttons[Button.WRITE])
        await driver.pause(1)
        assert driver.commands() == [h("01 00 02 00 0B"), h("01 00 02 08 0B")] * 2


@pytest.mark.parametrize("title", ["Panel", "Effects"])
async def test_an_edit_just_made_at_the_units_panel_is_kept_before_it_is_replaced(title):
    async with dp4(title) as (driver, page):
        for value in (11, 12):
            driver.unit.store.change(0, 1, value)
            edited = bytes(driver.unit.store.buffer)
            wheel(page.face.knob if title == "Panel" else page.heading.controls[0, 0], 1)
            await driver.pause(4)
            assert driver.unit.store.buffer != edited
            assert any(copy.endswith(h("", edited)[5:]) for copy in copies())


@pytest.mark.parametrize("title", ["Panel", "Effects"])
async def test_with_no_copy_nothing_is_sent_unless_the_user_says_yes(title, home):
    async with dp4(title) as (driver, page):
        home.mkdir(exist_ok=True)
        copies_folder().write_text("A file is in the way, so no copy can be kept.")
        control = page.face.knob if title == "Panel" else page.heading.controls[0, 0]
        wheel(control, 1)
        await driver.answer("Cancel")
        await driver.pause(1)
        assert driver.commands() == []
        wheel(control, 1)
        for _ in range(2 if title == "Panel" else 1):
            await driver.answer("Go On Without a Copy")
        await driver.pause(1)
        assert len(driver.commands()) == 1


async def test_the_knob_chooses_a_preset_and_the_panel_shows_it():
    async with dp4("Panel") as (driver, page):
        wheel(page.face.knob, 3)
        await driver.pause(0.5)
        assert driver.commands() == [h("01 00 03 08 03")]
        assert driver.unit.store.ram[Type.CONFIG][3].name in page.face.lcd.text


async def test_a_held_button_is_let_go_on_leaving_on_reconnecting_and_on_closing():
    async with dp4("Panel") as (driver, page):
        panel = driver.unit.panel

        async def hold():
            driver.window.pages.open("Panel")
            await driver.pause()
            QTest.keyPress(page.face, Key.Key_E)
            await driver.until(lambda: panel.held == {Button.EDIT})

        await hold()
        driver.window.pages.open("Effects")
        await driver.until(lambda: not panel.held)
        await hold()
        driver.bench.unplug()
        await driver.until(lambda: "No DP/4" in page.problem.text())
        driver.bench.plugged_in = True
        await driver.until(lambda: not panel.held)
        await hold()
        await driver.window.shut_down(keep_edits=False)
        assert not panel.held


async def test_system_with_b_is_not_sent():
    async with dp4("Panel") as (driver, page):
        QTest.keyPress(page.face, Key.Key_Y)
        QTest.mouseClick(page.face.buttons[Button.B], LEFT)
        await driver.pause(1)
        assert driver.commands() == [h("01 00 02 00 07")]
        assert "erase" in page.problem.text()


async def test_the_panel_tells_a_refusal_in_words():
    async with dp4("Panel") as (driver, page):
        receive, refuse = driver.unit.receive, lambda: driver.unit.output.emit(h("02 09"), 0.0)
        driver.unit.receive = lambda message, now: refuse() if message[:6] == h("01")[:6] else receive(message, now)
        wheel(page.face.knob, -1)
        await driver.pause(0.3)
        assert "Knob -1: The DP/4 (ID 1) answered: the knob cannot be turned that far" in page.problem.text()


async def test_a_store_that_fails_before_it_writes_does_not_cast_doubt_on_the_slot(home):
    async with dp4() as (driver, page):
        click(page.bar.buttons["store"])
        dialog = await driver.dialog(StoreDialog)
        click_row(dialog.slots, 7)
        await driver.until(dialog.store.isEnabled)
        home.mkdir(exist_ok=True)
        copies_folder().write_text("A file is in the way, so no copy can be kept.")
        await driver.answer("Store")
        await driver.until(dialog.problem.isVisible)
        await driver.answer("Cancel")
        assert "check that slot" not in driver.notices


async def test_two_units_each_have_their_own_buffer_and_undo():
    async with dp4() as (driver, first):
        other, own = VirtualUnit(read(h("25 04", config((9, 9, 9, 9))))), driver.connection
        second = await driver.switch_to(await driver.add_unit(other, "Second"))
        await driver.pause(1)
        for value in ("10", "20"):
            enter(second.control((0, 1)), value)
            await driver.pause(2)
        assert (other.store.values, driver.commands()) == ({(0, 1): 20}, [])
        assert await driver.switch_to(own) is first
        assert (first.diagram.boxes[0].title, first.control((0, 1)).state.text) == ("Hall Reverb", "?")
        assert (first.history.canUndo(), second.history.canUndo()) == (False, True)


async def test_a_new_name_is_asked_about_and_outlives_edits_at_the_panel():
    async with dp4() as (driver, page):
        driver.command("rename")
        type_text("Mine")
        driver.unit.store.change(0, 1, 11)
        await driver.pause(4)
        click_row(page.browser.list, 5)
        await driver.answer("Cancel")
        assert (page.bar.name.text(), page.edit_buffer.isChecked()) == ("Mine", True)
        assert page.document.preset == driver.unit.store.edit_buffer.renamed("Mine")


async def test_a_renamed_buffer_is_recovered_without_touching_the_unit():
    async with dp4() as (driver, page):
        driver.command("rename")
        type_text("Mine")
        await driver.window.shut_down(keep_edits=True)
    async with dp4(buffer=config((9, 9, 9, 9))) as (driver, page):
        driver.answer_notice("Restore")
        await driver.pause(4)
        assert page.document.patch.data == h("25 04", b"\0Mine" + b" " * 12 + config()[17:])
        wheel(page.control((0, 1)), 1)
        await driver.pause(2)
        assert (page.edit_buffer.isChecked(), driver.commands()) == (False, [])
