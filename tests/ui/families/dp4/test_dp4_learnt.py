"""The Effects page with values known: the demo's from the start, and another unit's once they are learnt."""

import contextlib
import shutil
from pathlib import Path

import pytest
from PySide6.QtCore import QPointF

from cordwright.devices.dp4 import dumps, layout_store
from cordwright.devices.dp4.firmware import Firmware
from cordwright.devices.dp4.preset import NAME, Type
from cordwright.devices.dp4.virtual import arrangement
from cordwright.devices.dp4.virtual.quirks import Quirks
from cordwright.devices.dp4.virtual.unit import VirtualUnit
from cordwright.library.copies import copies_folder
from cordwright_ui.families.dp4.learn_commands import LearningDialog
from cordwright_ui.librarian.compare_commands import CompareCommands
from cordwright_ui.librarian.compare_window import CompareWindow
from cordwright_ui.window.knob_assignments import Knob, Target
from tests.devices.dp4.rig import h
from tests.ui.driver import click, click_row, drag, editor, wheel
from tests.ui.families.dp4.test_dp4 import CONFIG, choose, config, enter
from tests.ui.librarian.test_librarian import finished, picked

TAP_TIME, TAP_LEVEL, PREDELAY = (0, 3), (0, 4), (3, 4)
MULTITAP, FLANGER = 9, 23


@contextlib.asynccontextmanager
async def effects(unit=None, **options):
    """The demo's edit buffer has MultiTap Delay, Parametric EQ, Pitch Shifter and Hall Reverb."""
    async with editor(unit=unit or VirtualUnit(), **options) as ui:
        await ui.pause(1)
        ui.commands = lambda: [each for each in ui.bench.sent if each[1] == 0x0F and each[5] not in range(0x10, 0x16)]
        yield ui, ui.window.pages.first_page


def unlearnt(*algorithms):
    unit = VirtualUnit(quirks=Quirks(shuffle=5))
    for place, number in enumerate(algorithms or [FLANGER] * 4):
        unit.store.change(place, 0, number)
    return unit


def values(store, preset=None):
    """Read with the virtual unit's own table, and not with anything learnt."""
    preset = preset or store.edit_buffer
    return [
        [number, *(cell.read(preset.block(unit)) for cell in arrangement.cells(store.seed, number).values())]
        for unit, number in enumerate(preset.algorithms)
    ]


def details(dialog):
    return " ".join(dialog.lines.item(n).text() for n in range(dialog.lines.count()))


async def result(ui):
    def find():
        shown = (each for each in ui.window.findChildren(LearningDialog) if each.isVisible())
        return next((each for each in shown if not ui.connection.transfer), None)

    return await ui.until(find, within=300)


async def test_values_are_shown_edited_undone_and_compared_with_the_stored_sound():
    async with effects() as (ui, page):
        store, before = ui.unit.store, ui.unit.store.edit_buffer
        assert (page.control(TAP_TIME).state.text, ui.commands()) == (f"{store.value(*TAP_TIME)} ms", [])
        enter(page.control(TAP_TIME), "300 ms")
        await ui.pause(2)
        assert ui.commands() == [h("01 00 01 00 00 00 03 00 01 02 0C")]
        await choose(ui, page.control((0, 0)), "flanger")
        assert page.control((0, 6)).state.value == store.value(0, 6)
        wheel(page.control((CONFIG, 0)), 1)
        await ui.pause(6)
        edited = store.edit_buffer
        assert (edited.algorithms[0], edited.sources, page.document.edited) == (FLANGER, 2, edited)
        for wanted in (before, edited):
            ui.command("compare")
            await ui.pause(10)
            assert store.edit_buffer == wanted
        for _ in range(3):
            ui.command("undo")
        await ui.pause(10)
        assert (store.edit_buffer, page.document.modified, ui.notices) == (before, False, "")


async def test_an_edit_at_the_panel_is_followed_and_can_be_undone():
    async with effects() as (ui, page):
        store, before = ui.unit.store, ui.unit.store.edit_buffer
        store.change(*TAP_TIME, 123)
        await ui.pause(3)
        assert (page.control(TAP_TIME).state.text, ui.commands()) == ("123 ms", [])
        ui.command("undo")
        await ui.pause(2)
        assert store.edit_buffer == before
        sent = len(ui.commands())
        store.load(store.ram[Type.CONFIG][4])
        await ui.pause(3)
        assert (page.document.edited, len(ui.commands())) == (store.ram[Type.CONFIG][4], sent)


async def test_stored_presets_are_heard_with_no_slot_written_and_the_buffer_comes_back():
    async with effects() as (ui, page):
        store, before = ui.unit.store, ui.unit.store.edit_buffer
        for row in (3, 4):
            click_row(page.browser.list, row)
            await ui.pause(0.5)
        await ui.pause(15)
        assert store.buffer[NAME.stop :] == store.ram[Type.CONFIG][4].data[NAME.stop :]
        assert (page.bar.name.text(), page.bar.heard.isVisible()) == (store.ram[Type.CONFIG][4].name, False)
        short = store.ram[Type.ONE_UNIT][2]
        await page.show_patch(dumps.preset_patch(short, 2, 0), "")
        wheel(page.config.heard_on, 2)
        await ui.pause(10)
        assert [store.edit_buffer.block(n) for n in range(4)] == [
            short.block(0) if n == 2 else before.block(n) for n in range(4)
        ]
        store.change(2, 1, 5)
        await ui.pause(3)
        assert page.control((0, 1)).state.value == 5
        click(page.edit_buffer)
        await ui.answer("Discard")
        await ui.pause(15)
        assert (store.edit_buffer, page.document.edited, ui.notices) == (before, before, "")
        assert {each[5] for each in ui.commands()} == {0x01}


async def test_the_librarian_auditions_and_compares_by_parameter_name(tmp_path):
    async with effects() as (ui, page):
        store, before = ui.unit.store, ui.unit.store.edit_buffer
        other = page.document.layouts.with_value(before, PREDELAY, 11).renamed("Other")
        (tmp_path / "two.syx").write_bytes(h("20 03 00", other.data) + h("20 03 01", config()))
        librarian = ui.window.open_librarian()
        librarian.show_files([tmp_path / "two.syx"])
        await finished(ui)
        click_row(librarian.active.table, 0)
        await ui.pause(3)
        assert (store.value(*PREDELAY), page.bar.heard.text()) == (11, "Other")
        click_row(librarian.active.table, 1)
        await ui.pause(3)
        assert store.edit_buffer == before
        assert "was not sent. A virtual DP/4" in ui.window.status.remark.text
        picked(librarian.active, 0)
        await CompareCommands(librarian, librarian.model)._with_editor(librarian.selection(), page.editor)
        rows = [" ".join(row.cells) for row in (await ui.dialog(CompareWindow)).table.rows]
        assert any("redelay" in row and "11 ms" in row for row in rows), rows


async def test_quitting_during_an_audition_waits_until_the_buffer_is_back():
    async with effects(wire_speed=True) as (ui, page):
        store, before = ui.unit.store, ui.unit.store.edit_buffer
        ui.connection.auditioned.emit(dumps.preset_patch(store.ram[Type.CONFIG][1], 1, 0))
        await page.sync.arrived()
        assert store.edit_buffer.sources != before.sources
        await ui.window.shut_down(keep_edits=False)
        assert store.edit_buffer == before


async def test_a_file_is_edited_offline_recovered_and_saved_in_place(tmp_path):
    store, path = VirtualUnit().store, tmp_path / "two.syx"
    first, second = (h(f"20 03 0{n}", store.ram[Type.CONFIG][n].data) for n in (0, 1))
    path.write_bytes(first + second)
    async with editor(route=None, files=[path]) as ui:
        page = await ui.until(lambda: ui.window.pages.page)
        enter(await ui.until(lambda: page.control(TAP_TIME)), "300")
        assert page.control((0, 0)).state.limits.read_only
        await ui.window.shut_down(keep_edits=True)
    async with editor(route=None) as ui:
        ui.answer_notice("Restore")
        await ui.pause(1)
        assert ui.window.pages.page.control(TAP_TIME).state.text == "300 ms"
        ui.command("save")
        await ui.until(lambda: not ui.window.pages.page.unsaved)
    store.change(*TAP_TIME, 300)
    assert path.read_bytes() == h("20 03 00", store.buffer) + second


async def test_a_real_preset_is_never_read_by_the_demos_layout():
    async with effects() as (ui, page):
        await page.show_patch(dumps.patch_of(dumps.codec.decode(h("25 00", config())), 0), "real.syx")
        await ui.pause(3)
        assert {control.state.text for control in page.sheet.controls.values()} == {"?"}
        assert "Connect a real DP/4" in page.hint.text
        assert ui.commands() == []


async def test_what_0_3_0_left_after_a_crash_is_restored(home):
    shutil.copytree(Path(__file__).parents[3] / "released" / "0.3.0" / "dp4" / "recovery", home / "recovery")
    async with effects() as (ui, page):
        ui.answer_notice("Restore")
        await ui.pause(3)
        assert page.document.patch.data == h("25 04", b"\0Mine" + b" " * 12 + config()[17:])
        assert (page.document.modified, ui.commands()) == (True, [])


async def test_the_taps_and_the_eq_are_dragged_to_where_the_mouse_is():
    async with effects() as (ui, page):
        store = ui.unit.store
        enter(page.control(TAP_TIME), "200")
        (taps,) = page.sheet.graphs
        start, area = taps.handles()[0], taps.area
        drag(taps, start, to=QPointF(start.x() + (start.x() - area.left()) / 2, area.top()))
        await ui.pause(2)
        assert store.value(*TAP_TIME) == pytest.approx(300, abs=3)
        assert page.control(TAP_LEVEL).state.text == "99"
        ui.command("undo")
        assert page.control(TAP_TIME).state.text == "200 ms"
        click(page.diagram.boxes[1])
        await ui.pause()
        (eq,) = page.sheet.graphs
        drag(eq, eq.handles()[0], to=eq.axes.point(100, 12))
        await ui.pause(2)
        assert (store.value(1, 3), store.value(1, 4)) == (pytest.approx(100, abs=2), 12)
        assert eq.filters()[0].decibels(20) == pytest.approx(12, abs=0.2)


async def test_a_bound_knob_moves_a_unit_that_is_not_showing():
    async with effects() as (ui, page):
        click(page.diagram.boxes[3])
        await ui.pause()
        ui.window.learn.learn(page.control((3, 1)))
        hear = ui.window.inputs.takes_control
        hear(0, 20, 0)
        assert ui.window.learn.assignments.knobs == {Target("dp4", "Unit D, Output: Mix", ("Effects",)): Knob(0, 20)}
        click(page.diagram.boxes[0])
        await ui.pause()
        for position in range(128):
            hear(0, 20, position)
        await ui.pause(2)
        assert ui.unit.store.value(3, 1) == 127


async def test_edits_made_while_the_cable_is_out_arrive_and_a_refusal_is_told():
    async with effects() as (ui, page):
        store = ui.unit.store
        ui.bench.unplug()
        await ui.pause(1)
        enter(page.control(TAP_TIME), "300")
        ui.bench.plugged_in = True
        await ui.until(lambda: store.value(*TAP_TIME) == 300)
        await ui.pause(3)
        assert ui.notices == ""
        limits = store.limits
        store.limits = lambda *address: range(400) if address == TAP_TIME else limits(*address)
        enter(page.control(TAP_TIME), "500")
        await ui.until(lambda: "Tap 1: Time at 300 ms, not 500 ms" in ui.notices)
        ui.answer_notice("Use Its Values")
        assert page.control(TAP_TIME).state.text == "300 ms"


async def test_learning_is_offered_needs_a_yes_and_brings_the_values(tmp_path):
    async with effects(unlearnt()) as (ui, page):
        store, before = ui.unit.store, ui.unit.store.edit_buffer
        assert "Flanger are not known" in page.hint.text
        click(page.offers["Learn…"])
        assert "monitors down" in details(await ui.dialog(LearningDialog))
        await ui.answer("Cancel")
        assert ui.commands() == []
        click(page.offers["Learn…"])
        await ui.answer("Learn")
        assert (await result(ui)).heading.text().startswith("Learnt 1 algorithm")
        await ui.answer("Close")
        assert (store.edit_buffer, page.offers["Learn…"].isVisible()) == (before, False)
        assert page.control((0, 6)).state.value == store.value(0, 6)
        sent = len(ui.commands())
        click_row(page.browser.list, 5)
        await ui.pause(5)
        assert (len(ui.commands()), page.offers["Learn All…"].isVisible()) == (sent, True)
        ui.command("export layouts")
        await ui.pick_file(tmp_path / "mine.txt")
        await ui.until((tmp_path / "mine.txt").exists)
    layout_store.store_path().unlink()
    async with effects(unlearnt()) as (ui, page):
        (tmp_path / "bad.txt").write_text("<b>hello")
        for name, words in (("bad.txt", "is not a file of DP/4 layouts"), ("mine.txt", "Imported 1 algorithm")):
            click(page.offers["Import…"])
            await ui.pick_file(tmp_path / name)
            await ui.until(lambda words=words: words in ui.notices)
        assert page.control((0, 6)).state.value == ui.unit.store.value(0, 6)


async def test_a_preset_does_not_replace_a_buffer_that_could_not_be_put_back():
    unit = unlearnt()
    wanted = unit.store.ram[Type.CONFIG][0]
    layout_store.keep(Firmware(seed=5), *(arrangement.layout(5, number) for number in wanted.algorithms))
    async with effects(unit) as (ui, page):
        click_row(page.browser.list, 0)
        await ui.pause(5)
        assert (ui.commands(), "would replace Flanger" in page.hint.text) == ([], True)
        click(page.offers["Learn…"])
        await ui.answer("Learn")
        await result(ui)
        await ui.answer("Close")
        ui.answer_notice("Send It Now")
        await ui.pause(15)
        assert unit.store.edit_buffer.algorithms == wanted.algorithms


async def start_learning(ui, command):
    before = ui.unit.store.edit_buffer
    ui.command(command)
    dialog = await ui.dialog(LearningDialog)
    await ui.answer("Learn")
    while ui.unit.store.edit_buffer == before or "Learning" not in dialog.pace.text():
        await ui.pause(0.01)
    return before


async def test_learning_all_is_cancelled_with_the_buffer_as_it_was():
    async with effects(unlearnt(), wire_speed=True) as (ui, page):
        before = await start_learning(ui, "learn all")
        assert not page.isEnabled()
        await ui.answer("Cancel")
        assert "cancelled. The edit buffer is as it was" in (await result(ui)).heading.text()
        assert (ui.unit.store.edit_buffer, page.isEnabled()) == (before, True)


async def test_after_a_pulled_cable_the_buffer_is_put_back_on_request():
    async with effects(unlearnt(), wire_speed=True) as (ui, page):
        before = await start_learning(ui, "learn algorithms")
        ui.bench.unplug()
        await ui.until(lambda: "could not be put back" in ui.notices, within=300)
        assert str(copies_folder()) in ui.notices
        assert ui.unit.store.edit_buffer != before
        ui.bench.plugged_in = True
        await ui.until(lambda: page.document.live and page.document.live.preset)
        ui.answer_notice("Put It Back")
        await ui.pause(1)
        await ui.until(lambda: not ui.tasks.titled)
        await ui.pause(3)
        assert (ui.unit.store.edit_buffer, page.document.edited, ui.notices) == (before, before, "")
