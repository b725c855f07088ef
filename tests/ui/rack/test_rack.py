"""Several units at once: the bar, the Connect dialog, what is remembered, and the backup of them all."""

import asyncio
import shutil
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QLineEdit

from cordwright.devices.connect import Connector, demo_route, virtual_models
from cordwright.devices.registry import DRIVERS, KEYS
from cordwright.library.files import read_path
from cordwright.library.rack import RackUnit, as_setting, remembered_units
from cordwright.midi.port import Route
from cordwright.midi.system import PortNames
from cordwright.model.parameter import Address
from cordwright_ui.rack.connection import State
from cordwright_ui.services.services import Services
from cordwright_ui.window import connect_dialog, starting
from cordwright_ui.window.main_window import MainWindow
from cordwright_ui.window.rack_backup_dialog import RackBackupDialog
from tests.ui.driver import CTRL, RACK, SHIFT, Driver, Key, click, drag, editor, start

SAMPLE = Path(__file__).parents[2] / "released" / "0.3.0" / "rack"
CUTOFF = 1538


def virtual(model="proteus2000", device=None):
    return virtual_models()[model].virtual(model, device=device)


def tiles(ui):
    bar = ui.window.rack_bar
    return [bar.tabs.accessibleTabName(index) for index in range(bar.tabs.count())] if bar.isVisible() else []


def click_tile(ui, index):
    click(tabs := ui.window.rack_bar.tabs, tabs.tabRect(index).center())


def stored():
    return [(each.name, each.route.output, each.device) for each in remembered_units()]


async def rename(ui, name):
    ui.command("rename unit")
    (await ui.dialog()).findChild(QLineEdit).setText(name)
    await ui.answer("Rename")


async def searched(ui, monkeypatch, count):
    """The Connect dialog, once it lists that many units besides the demos."""
    monkeypatch.setattr(connect_dialog, "list_ports", lambda: PortNames([], []))
    ui.command("connect")
    dialog = await ui.dialog(connect_dialog.ConnectDialog)
    await ui.until(lambda: len(dialog.found) == len(KEYS) + count)
    return dialog


def choose(dialog, *rows):
    for place, row in enumerate(rows):
        area = dialog.units.visualItemRect(dialog.units.topLevelItem(row))
        click(dialog.units.viewport(), area.center(), CTRL if place else Qt.KeyboardModifier.NoModifier)


async def test_one_unit_has_no_bar_and_no_rack_commands():
    async with editor() as ui:
        assert tiles(ui) == []
        assert not any(ui.window.commands.actions[name].isVisible() for name in ("next unit", "backup rack"))


async def test_each_unit_keeps_its_own_sound_and_history_and_the_bar_tells_of_its_edits():
    async with editor() as ui:
        first, other = ui.connection, virtual()
        second = await ui.add_unit(other, "B", name="Pads & <b>")
        before, untouched = ui.on_unit(CUTOFF, 0), other.memory.edit_buffer
        ui.control(CUTOFF).binding.set(before ^ 1)
        click_tile(ui, 1)
        await ui.settle(first)
        await ui.pause(0.5)
        assert tiles(ui) == ["Proteus 2000 (ID 0), Edited", "Pads & <b>, Ready"]
        assert (ui.connection, ui.on_unit(CUTOFF, 0), other.memory.edit_buffer) == (second, before ^ 1, untouched)
        assert not ui.window.commands.actions["undo"].isEnabled()
        ui.press(Key.Key_PageDown, CTRL)
        ui.command("undo")
        await ui.settle()
        assert (ui.connection, ui.on_unit(CUTOFF, 0)) == (first, before)


async def test_the_keys_play_the_unit_that_shows_and_leave_no_note_on_the_last():
    async with editor() as ui:
        await ui.add_unit(other := virtual(), "B")
        QTest.keyPress(ui.window, Key.Key_A)
        await ui.pause()
        assert (len(ui.unit.notes), other.notes) == (1, set())
        click_tile(ui, 1)
        QTest.keyPress(ui.window, Key.Key_S)
        await ui.pause()
        assert (ui.unit.notes, len(other.notes)) == (set(), 1)


async def test_a_further_unit_on_an_open_cable_is_found_added_named_remembered_and_removed(monkeypatch):
    async with editor() as ui:
        ui.plug_in(virtual("xl7", 3))
        dialog = await searched(ui, monkeypatch, 2)
        assert [each.device for each in dialog.found[:2]] == [0, 3]
        choose(dialog, 1)
        click(dialog.add)
        await ui.until(lambda: len(tiles(ui)) == 2 and ui.connection.online_unit and ui.connection.device == 3)
        await rename(ui, "Drums")
        assert stored() == [("", "Rack", 0), ("Drums", "Rack", 3)]
        assert ui.connection.banks.title == 'XL-7 "Drums" (ID 3)'  # as Store and other questions call it
        click_tile(ui, 0)
        await rename(ui, "drums")
        assert 'called "drums" already' in ui.notices
        ui.command("disconnect")
        await ui.until(lambda: not tiles(ui))
        assert (ui.connection.name, stored()) == ("Drums", [("Drums", "Rack", 3)])


async def test_several_are_chosen_at_once_and_take_the_place_of_the_one_that_shows(monkeypatch):
    async with editor() as ui:
        dialog = await searched(ui, monkeypatch, 1)
        choose(dialog, 2, 3)
        click(dialog.go)
        await ui.until(lambda: len(stored()) == 2)
        assert [each.family for each in ui.window.rack.members] == list(KEYS[1:3])
        assert [each.family for each in remembered_units()] == list(KEYS[1:3])


async def test_the_rack_of_0_3_0_is_connected_again_and_a_unit_that_is_off_waits_quietly(home):
    shutil.copytree(SAMPLE, home)
    ui = Driver(virtual(), wire_speed=False)
    try:
        ui.plug_in(virtual("proteus1"), "B")
        ui.bench.unplugged.add("B")
        ui.window.show()
        start(ui.window, None, None, [])
        await ui.make_ready(ui.connection)
        await ui.pause(3)
        assert (tiles(ui), ui.notices) == (["Strings, Ready", "Old friend, Off"], "")
        ui.bench.unplugged.clear()
        await ui.until(lambda: tiles(ui)[1] == "Old friend, Ready")
    finally:
        await ui.window.shut_down(keep_edits=False)


async def test_the_one_unit_of_0_2_0_is_connected_again(home):
    home.mkdir(parents=True, exist_ok=True)
    unit = '{"input": "Rack", "output": "Rack", "device": 0, "family": "proteus1"}'
    (home / "settings.json").write_text(f'{{"version": 1, "unit": {unit}}}')
    async with editor(route=None, unit=virtual("proteus1")) as ui:
        await ui.until(lambda: ui.connection.online_unit)
        assert (ui.connection.family, tiles(ui)) == ("proteus1", [])


async def test_a_start_on_one_port_or_with_the_demo_rack_forgets_no_unit(home):
    shutil.copytree(SAMPLE, home)
    before = stored()
    async with editor() as ui:
        assert (ui.connection.name, tiles(ui)) == ("Strings", [])
        await ui.window.rack.add_demo_rack()
        click_tile(ui, 2)
        await rename(ui, "Toy")
        ui.command("disconnect")
        await ui.pause(1)
        assert stored() == before


@pytest.mark.parametrize("family", KEYS)
async def test_the_window_starts_whichever_family_is_first_in_the_rack(family):
    services = Services.new()
    services.settings.set(rack=as_setting([RackUnit(demo_route(next(iter(DRIVERS[family].models))), family)]))
    wanted = starting.wanted_units(services.settings, None, None)
    window = MainWindow(services, Connector(), wanted.family)
    try:
        starting.start(window, wanted, [])
        await asyncio.sleep(5)
        assert (window.pages.family, window.rack.showing.state) == (family, State.ONLINE)
    finally:
        await window.shut_down(keep_edits=False)


async def test_units_are_put_in_order_by_dragging_and_with_keys_and_an_absent_one_keeps_its_place(home):
    shutil.copytree(SAMPLE, home)
    async with editor(size=(2400, 700)) as ui:  # with room to spare in any font
        await ui.add_unit(virtual("dp4"), "C")
        await ui.add_unit(virtual("proteus3"), "D", name="A name that makes a wide tile")
        click_tile(ui, 1)
        await rename(ui, "FX")

        def order():
            shown = [each.connection for each in tabs.tiles]
            assert [each.connection for each in ui.librarian_model.connected] == shown
            assert [port for _, port, _ in stored() if port != "B"] == [each.route.output for each in shown]
            return [port for _, port, _ in stored()]

        tabs = ui.window.rack_bar.tabs
        assert order() == ["Rack", "B", "C", "D"]
        drag(tabs, tabs.tabRect(1).center(), to=tabs.tabRect(2).topLeft() + QPoint(9, 9), steps=30)
        drag(tabs, tabs.rect().bottomRight() - QPoint(3, 3), to=QPoint(3, 3))  # beside the units
        assert order() == ["Rack", "B", "C", "D"]
        drag(tabs, tabs.tabRect(0).center(), to=tabs.tabRect(2).bottomRight())
        assert (order(), ui.connection.name) == (["C", "B", "D", "Rack"], "Strings")
        ui.press(Key.Key_PageUp, CTRL | SHIFT)
        assert order() == ["C", "B", "Rack", "D"]
        ui.press(Key.Key_PageDown, CTRL | SHIFT)
        assert (order(), ui.connection.name) == (["C", "B", "D", "Rack"], "Strings")


async def test_a_crowded_bar_shows_short_names_whole_and_the_ends_of_long_ones():
    async with editor(unit=virtual("proteus1")) as ui:
        await ui.add_unit(virtual("proteus1"), "Interface port 2")
        for name in ("Strings", "Drums", "Pianos", "Basses"):
            await ui.add_unit(virtual("proteus2"), name, name=name)
        tabs = ui.window.rack_bar.tabs
        tabs.show_tiles([each._replace(work="Backup", is_edited=True) for each in tabs.tiles], 0)
        assert tabs.sizeHint().width() > tabs.width()
        first, second, *rest = (tabs.texts(index)[0] for index in range(6))
        assert (first[-3:], second[-3:], rest) == ("ack", "t 2", ["Strings", "Drums", "Pianos", "Basses"])


async def test_of_several_units_that_go_off_only_the_one_that_shows_has_a_notice_and_it_can_be_dismissed():
    async with editor(unit=virtual("proteus1")) as ui:
        await ui.add_unit(virtual("proteus2"), "B", name="Other")
        for port in ("Rack", "B"):
            ui.bench.unplug(port)
        await ui.pause(5)
        assert "no Rack" in ui.notices and "no B" not in ui.notices
        assert "There is no B." in ui.window.rack_bar.tabs.tabToolTip(1)
        click_tile(ui, 1)
        assert "no Rack" not in ui.notices and "Other: There is no B." in ui.notices
        click(ui.window.notices.rows[0].findChild(QAbstractButton))
        await ui.pause(5)
        assert ui.notices == ""


async def test_the_demo_rack_has_every_family():
    ui = Driver(virtual(), wire_speed=False)
    try:
        starting.start(ui.window, starting.UnitsToConnect(is_demo_rack=True), [])
        await ui.until(lambda: {each.family for each in ui.window.rack.members if each.online_unit} == set(KEYS))
        assert stored() == []
    finally:
        await ui.window.shut_down(keep_edits=False)


async def test_one_unit_is_never_two_members_though_it_is_reached_by_two_routes():
    async with editor() as ui:
        for route in (RACK, Route("Rack", "Another output"), Route("Another input", "Rack")):
            assert await ui.window.rack.connect_to(route) is ui.connection
        assert ui.window.rack.members == [ui.connection]


async def test_a_lost_unit_does_not_take_a_later_neighbour_for_itself():
    async with editor() as ui:
        first = ui.connection
        second = await ui.add_unit(virtual(device=1))
        ui.cable.devices.remove(ui.unit)
        await ui.until(lambda: first.state is State.LOST)
        await ui.pause(45)
        assert (first.state, first.device, second.state) == (State.LOST, 0, State.ONLINE)


async def test_a_removed_unit_with_unsaved_edits_stays_within_reach():
    async with editor() as ui:
        await ui.add_unit(virtual(), "B", name="Other")
        ui.control(CUTOFF).binding.set(ui.value(CUTOFF, 0) ^ 1)
        ui.command("disconnect")
        await ui.until(lambda: tiles(ui) == ["Proteus 2000, Off · edited", "Other, Ready"])


async def test_the_rack_is_backed_up_though_one_unit_is_off_and_another_fails_midway(tmp_path):
    async with editor(unit=virtual("proteus1")) as ui:
        await ui.add_unit(virtual("proteus2"), "B", name="Off")
        failing = await ui.add_unit(virtual("proteus3"), "C", name="Fails", wire_speed=True)
        ui.bench.unplug("B")
        await ui.pause(2)
        ui.command("backup rack")
        (folder := tmp_path / "backups").mkdir()
        await ui.pick_file(folder)
        dialog = await ui.dialog(RackBackupDialog)
        await ui.until(lambda: "Fails, Busy" in tiles(ui))
        click(dialog.put_away)
        click_tile(ui, 2)
        assert (ui.connection, dialog.isModal(), dialog.isVisible()) == (failing, False, False)
        ui.bench.unplug("C")
        await ui.until(lambda: dialog.button.text() == "Close")
        assert (dialog.heading.text(), dialog.isVisible()) == ("1 of 3 units backed up", True)
        assert [bool(each.problem.text()) for each in dialog.rows] == [False, True, True]
        (whole,) = (path for path in folder.iterdir() if "partial" not in path.name)
        assert sum(patch.kind == "preset" for each in read_path(whole) for patch in each.patches) >= 64


async def test_the_monitor_says_which_port():
    async with editor() as ui:
        await ui.add_unit(virtual("dp4"), "B")
        assert {each.port for each in ui.window.traffic.passages} == {"Rack", "B"}


@pytest.mark.parametrize("name", ["", "Strings"])
async def test_edits_that_a_crash_left_go_back_to_their_own_unit(name):
    async with editor() as crashed:
        page = await crashed.switch_to(await crashed.add_unit(virtual(), "B", name=name))
        page.document.edit({Address(CUTOFF, 0): 7}, "test")
        await crashed.pause(1)
        page.journal._lock.unlock()  # all that a killed process leaves
        async with editor() as ui:
            first, before = ui.connection, ui.on_unit(CUTOFF, 0)
            second = await ui.add_unit(virtual(), "B", name=name)
            await ui.switch_to(first)
            ui.answer_notice("Restore")
            await ui.settle()
            assert ui.window.rack.showing is second
            assert ui.window.pages.first_page.document.preset[Address(CUTOFF, 0)] == 7
            assert (ui.window.pages.is_edited(first), ui.on_unit(CUTOFF, 0)) == (False, before)
