"""The librarian and the Create page with several units connected."""

import contextlib

import pytest
from PySide6.QtWidgets import QApplication, QMessageBox, QPushButton

from cordwright.devices.proteus1.virtual.unit import VirtualUnit as Proteus1
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.virtual import memory, unit
from cordwright.devices.proteus2000.virtual.demo import preset_names
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
from cordwright.library.files import read_path
from cordwright_ui.librarian.transfer_dialog import TransferDialog
from cordwright_ui.rack.connection import State
from tests.ui.driver import click, wheel
from tests.ui.librarian.test_librarian import asked, choose, drop, librarian, line, picked, write

NAMES = preset_names()
FILTER_FREQUENCY = 1538


@pytest.fixture(autouse=True)
def _small_units(monkeypatch):
    for module in (memory, unit):
        monkeypatch.setattr(module, "USER_PRESETS", 12)


@contextlib.asynccontextmanager
async def two_units(model="proteus2000", name="Below", *, backed_up=True, **options):
    """The first is showing, with its user bank in the left pane. The second's is in the right."""
    async with librarian(**options) as ui:
        ui.first, ui.other = ui.connection, VirtualUnit(model)
        ui.second = await ui.add_unit(ui.other, "Second", name=name, backed_up=backed_up, **options)
        for pane, connection in ((ui.left, ui.first), (ui.right, ui.second)):
            pane.show_place(ui.librarian.model.places_of(connection).banks[0])
        await ui.pause(10)
        yield ui


def stored(unit):
    return [unit.memory.preset(Slot(number)).name for number in range(12)]


def headings(ui):
    return [row.text(0) for row in ui.librarian.sidebar.rows if row.connection]


def dialogs(ui):
    return [each for each in ui.window.findChildren(TransferDialog) if each.isVisible()]


def press(dialog, text):
    click(next(each for each in dialog.findChildren(QPushButton) if each.text() == text and each.isVisible()))


async def start_writing(ui):
    """Six of the first unit's presets, to the second."""
    await drop(ui, ui.right.table, picked(ui.left, *range(6, 12)), line(ui.right, 0))
    ui.right.write.click()
    await asked(ui, "Write ")
    await ui.answer("Write")
    await ui.until(lambda: stored(ui.other)[0] == NAMES[6])


async def test_every_units_banks_are_listed_and_two_of_one_model_are_told_apart():
    async with two_units(name="") as ui:
        await ui.add_unit(Proteus1("proteus1"), "Third")
        assert headings(ui) == ["Proteus 2000 (ID 0) on Rack", "Proteus 2000 (ID 0) on Second", "Proteus/1"]
        ui.window.rack.rename(ui.second, "Stage")
        assert headings(ui) == ["Proteus 2000 (ID 0)", "Stage", "Proteus/1"]
        assert headings(ui) == [each.title for each in ui.window.rack_bar.tabs.tiles]
        assert ui.right.chooser.currentText().startswith("Stage: ")
        titles = [place.title for place in ui.librarian.model.banks]
        assert len(set(titles)) == len(titles)


async def test_a_dragged_preset_is_written_to_the_banks_own_unit_and_put_back_there():
    async with two_units() as ui:
        told = {ui.first: [], ui.second: []}
        for connection, heard in told.items():
            connection.slots_written.connect(heard.extend)
        await drop(ui, ui.right.table, picked(ui.left, 5), line(ui.right, 1))
        await write(ui, ui.right)
        assert (stored(ui.unit), stored(ui.other)[:3]) == (NAMES[:12], [NAMES[0], NAMES[5], NAMES[2]])
        assert (told[ui.first], [slot for _, slot in told[ui.second]]) == ([], [1])
        ui.left.show_place(ui.librarian.model.history)
        await ui.pause(1)
        picked(ui.left, 0)
        await choose(ui, "Put Back in Its Slot on Below")
        await write(ui, ui.right)
        assert stored(ui.unit) == stored(ui.other) == NAMES[:12]


async def test_history_says_which_unit_though_two_held_the_same_sound():
    async with two_units() as ui:
        for pane in (ui.left, ui.right):
            await drop(ui, pane.table, picked(ui.right if pane is ui.left else ui.left, 5), line(pane, 1))
            await write(ui, pane)
        ui.left.show_place(ui.librarian.model.history)
        await ui.pause(1)
        rows = map(ui.left.table.rows.cells, range(ui.left.table.rows.rowCount()))
        units = [notes.split(", ")[0] for slot, *_, notes in rows if slot == "001"]
        assert sorted(units) == ["Below", "Proteus 2000 (ID 0) on Rack"]


async def test_a_units_banks_fold_away_and_its_heading_then_tells_of_waiting_changes():
    async with two_units() as ui:
        sidebar = ui.librarian.sidebar

        def heading():
            return next(row for row in sidebar.rows if row.connection is ui.first)

        click(sidebar.viewport(), sidebar.visualItemRect(heading()).center())
        await drop(ui, ui.left.table, picked(ui.right, 5), line(ui.left, 1))
        await ui.switch_to(ui.second)
        assert (heading().isExpanded(), heading().text(1)) == (False, "● ▸")
        await ui.second.close()
        assert (heading().isExpanded(), heading().text(1)) == (True, "")


async def test_a_drag_to_an_older_model_says_what_is_lost():
    async with two_units("audity2000") as ui:
        data = picked(ui.left, 4)
        await ui.pause(3)
        await drop(ui, ui.right.table, data, line(ui.right, 0))
        assert "will lose the effect of cords with Arp extension, Arp gate." in ui.notices
        assert "loses" in await write(ui, ui.right)
        assert stored(ui.other)[0] == NAMES[4]


async def test_which_units_can_play_the_selected_sound_is_answered_from_their_sound_sets():
    async with librarian() as ui:
        assert not ui.left.playable.isVisible()
        pop = await ui.add_unit(Proteus1("proteus1"), "Second", name="Pop")
        strings = await ui.add_unit(Proteus1("proteus2"), "Third", name="Strings")
        for pane, connection in ((ui.left, pop), (ui.right, strings)):
            pane.show_place(ui.librarian.model.places_of(connection).banks[0])
        data = picked(ui.left, 0)
        await ui.pause(5)
        assert ui.left.playable.isVisible()
        assert ui.left.playable.text.startswith("Plays on Pop · Strings lacks ")
        await drop(ui, ui.right.table, data, line(ui.right, 0))
        assert "On Strings: " in ui.notices
        brass = await ui.add_unit(Proteus1("proteus2"), "Fourth", name="Brass")
        assert ui.left.playable.text.startswith("Plays on Pop · Strings, Brass lack ")
        await brass.close()
        picked(ui.right, 0)
        await pop.close()
        assert ui.right.playable.text.startswith("None of your units can play it · Strings lacks ")


async def test_a_row_is_heard_and_opened_on_its_own_unit():
    async with two_units() as ui:
        before = ui.unit.memory.edit_buffer, ui.other.memory.edit_buffer
        picked(ui.right, 4)
        await ui.pause(5)
        assert (ui.unit.memory.edit_buffer, ui.other.memory.edit_buffer.name) == (before[0], NAMES[4])
        picked(ui.left, 5)
        await ui.pause(5)
        assert (ui.unit.memory.edit_buffer.name, ui.other.memory.edit_buffer) == (NAMES[5], before[1])
        ui.right.table.opened.emit(7)
        await ui.pause(5)
        assert (ui.connection, ui.window.pages.first_page.editor.patch().name) == (ui.second, NAMES[7])
        assert (ui.unit.memory.edit_buffer, ui.other.memory.edit_buffer.name) == (before[0], NAMES[7])


async def test_the_first_backup_is_offered_for_each_of_two_alike_and_reads_that_one(tmp_path):
    async with two_units(backed_up=False) as ui:
        await drop(ui, ui.left.table, picked(ui.right, 5), line(ui.left, 0))
        await write(ui, ui.left)
        await drop(ui, ui.right.table, picked(ui.left, 6), line(ui.right, 1))
        ui.right.write.click()
        assert "Below" in (await ui.dialog(QMessageBox)).text()
        await ui.answer("Back Up First…")
        await ui.pick_file(tmp_path / "below.syx")
        await asked(ui, "Back up the Below?")
        await ui.answer("Back Up")
        await asked(ui, tuple("123456789"))
        (contents,) = read_path(tmp_path / "below.syx")
        assert [patch.name for patch in contents.patches if patch.kind == "preset"] == NAMES[:12]


async def test_a_write_holds_its_own_unit_and_carries_on_while_another_is_edited():
    async with two_units(wire_speed=True) as ui:
        await start_writing(ui)
        assert QApplication.activeModalWidget() is None
        press(dialogs(ui)[0], "Hide")
        staged = list(ui.right.place.items)
        ui.window.commands.actions["undo"].trigger()
        await ui.pause()
        assert "is being written" in ui.notices
        assert ui.right.place.refusal([ui.left.place.item(0)])
        assert (ui.right.place.items, ui.right.write.isEnabled()) == (staged, False)
        ui.tasks.spawn(ui.librarian.transfers.back_up(ui.second))
        await ui.until(lambda: "is busy with a write" in ui.notices, within=1)
        ui.window.pages.show_page("Edit")
        assert not (await ui.switch_to(ui.second)).isEnabled()
        await ui.switch_to(ui.first)
        control, before = ui.control(FILTER_FREQUENCY), ui.on_unit(FILTER_FREQUENCY, 0)
        wheel(control, -1 if before else 1)
        await ui.until(lambda: ui.on_unit(FILTER_FREQUENCY, 0) != before)
        assert ui.second.transfer
        await asked(ui, "6 of 6 done")
        assert (stored(ui.other)[:6], stored(ui.unit)) == (NAMES[6:12], NAMES[:12])
        assert ui.window.pages.first_page_of(ui.second).isEnabled()


async def test_two_units_are_written_at_once_and_a_third_places_undo_outlasts_that():
    async with two_units(wire_speed=True) as ui:
        await ui.librarian.model.new_bin("Kept")
        await drop(ui, ui.left.table, picked(ui.right, 0, 1, 2), line(ui.left, 3))
        await start_writing(ui)
        press(dialogs(ui)[0], "Hide")
        ui.left.write.click()
        await asked(ui, "Write ")
        await ui.answer("Write")
        assert ui.first.transfer == ui.second.transfer == "write"
        await ui.until(lambda: not ui.first.transfer and not ui.second.transfer)
        assert (stored(ui.unit)[:6], stored(ui.other)[:6]) == (NAMES[:3] * 2, NAMES[6:12])
        assert [step.text for step in ui.librarian.model.steps.done] == ["New Bin"]


@pytest.mark.parametrize("command", ["disconnect", "quit"])
async def test_leaving_during_a_write_asks_and_keeps_the_rest_staged(command):
    async with two_units(wire_speed=True) as ui:
        await ui.switch_to(ui.second)
        await start_writing(ui)
        bank = ui.right.place
        press(dialogs(ui)[0], "Hide")
        ui.command(command)
        assert "The write of the Below has not finished." in (await ui.dialog(QMessageBox)).text()
        await ui.answer("Let It Finish")
        assert ui.second.transfer
        ui.command(command)
        await ui.answer("Stop")
        if command == "quit":
            await ui.answer("Discard")
            assert await ui.until_closed(within=30) == ""
        await ui.until(lambda: ui.second.state is State.OFFLINE)
        assert (ui.second.transfer, bank.is_being_written, dialogs(ui)) == ("", False, [])
        unwritten = [slot for slot in range(6) if stored(ui.other)[slot] != NAMES[6 + slot]]
        assert unwritten
        assert all(map(bank.is_staged, unwritten))


async def test_what_is_staged_waits_for_its_own_unit_whichever_connection_that_gets():
    async with two_units() as ui:
        await drop(ui, ui.right.table, picked(ui.left, 5), line(ui.right, 1))
        route = ui.second.route
        await ui.second.close()
        stranger = await ui.add_unit(VirtualUnit("proteus2000"), "Third")
        model = ui.librarian.model
        assert (stranger, model.places_of(stranger).banks[0].staged_count) == (ui.second, 0)
        back = await ui.window.rack.connect_to(route)
        await ui.make_ready(back)
        ui.right.show_place(model.places_of(back).banks[0])
        await write(ui, ui.right)
        assert stored(ui.other)[1] == NAMES[5]


async def test_each_units_create_page_plays_and_edits_on_that_unit():
    async with two_units() as ui:
        before, editors = ui.unit.memory.edit_buffer, ui.librarian.model.editor_of
        first_page = ui.window.pages.open("Create")
        await ui.switch_to(ui.second)
        page = ui.window.pages.open("Create")
        assert page is not first_page
        page.sources.choose(ui.left.place)  # the other unit's bank
        await ui.pause()
        rows = page.sources.list
        click(rows.viewport(), rows.visualRect(rows.rows.index(4, 0)).center())
        await ui.pause(5)
        assert ui.other.memory.edit_buffer.name == NAMES[4]
        page.trial.hear(ui.left.place.read[4].patch, "Try")
        await ui.pause(5)
        assert (editors(ui.second).patch().name, editors(ui.first).patch().name) == (NAMES[4], before.name)
        assert ui.unit.memory.edit_buffer == before
