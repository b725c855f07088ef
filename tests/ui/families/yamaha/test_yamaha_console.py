"""The Console page, worked with mouse and keys against a virtual console."""

import contextlib

import pytest
from PySide6.QtCore import QMimeData, QUrl

from cordwright.devices.yamaha import kinds
from cordwright.devices.yamaha.bulk import requested
from cordwright.devices.yamaha.record import Record
from cordwright.devices.yamaha.virtual import VirtualConsole
from cordwright.library.files import read_path
from cordwright_ui.families.yamaha import record_reader
from cordwright_ui.librarian.transfer_dialog import TransferDialog
from tests.ui.driver import Key, click, click_row, editor, type_text
from tests.ui.librarian.test_librarian import asked, drop, finished, hover, line, picked, said


@pytest.fixture(autouse=True)
def _few_libraries_are_read(monkeypatch):
    monkeypatch.setattr(
        record_reader, "_ONLY_WHEN_SHOWN", [kind for kind in kinds.KINDS if kind is not kinds.INPUT_PATCH]
    )


@contextlib.asynccontextmanager
async def console(unit=None, **options):
    async with editor(unit=unit or VirtualConsole(), **options) as ui:
        await ui.until(lambda: "Console" in ui.window.pages.titles)
        ui.console = ui.window.pages.open("Console")
        ui.left, ui.right = ui.console.panes
        await settled(ui)
        yield ui


async def settled(ui):
    await finished(ui)
    await ui.pause(0.3)


async def choose_kind(ui, kind):
    click_row(ui.console.kinds, [count.kind for count in ui.console.kinds.counts].index(kind))
    await settled(ui)


async def choose_place(ui, pane, title):
    pane.chooser.activated.emit([pane.chooser.itemText(n) for n in range(pane.chooser.count())].index(title))
    await settled(ui)


async def carry(ui, source, row, target, onto):
    picked(source, row)
    await drop(ui, target.table, source.table.carried(), line(target, onto))
    await settled(ui)


async def send(ui, pane):
    """What the dialog said before anything was sent."""
    click(pane.write)
    dialog = await ui.dialog(TransferDialog)
    await ui.pause(3)
    shown = said(dialog)
    assert only_requests(ui)
    await ui.answer("Send")
    await ui.pause(5)
    await ui.answer("Close")
    await settled(ui)
    return shown


def only_requests(ui):
    return all(requested(message) or message[1] != 0x43 for message in ui.bench.sent)


def names(pane):
    return [pane.place.cards[row].name for row in pane.table.rows.shown]


def figures(ui):
    return {count.kind.title: count.figures for count in ui.console.kinds.counts}


async def test_titles_counts_and_bands_are_read_with_requests_alone():
    async with console(VirtualConsole("01v96")) as ui:
        assert (figures(ui)["EQ"], figures(ui)["Input patch"], figures(ui)["Gate"]) == ("14 / 160", "4 / 32", "… / 124")
        assert "Automix" not in figures(ui)
        assert (names(ui.left)[:2], len(names(ui.right))) == (["Vocal presence", "Kick weight"], 32)
        picked(ui.left, 1)
        details = ui.console.details
        low = details.plot.bands[0]
        assert (details.name.text, low.frequency_text, low.gain_text) == ("Kick weight", "63 Hz", "+7.0 dB")
        assert low.filter.decibels(63) == pytest.approx(7)
        assert "Inferred" in details.basis.text()
        assert details.facts["Same settings"].text() == "CH 2, CH 16, CH 30"
        await choose_kind(ui, kinds.INPUT_PATCH)
        picked(ui.left, 1)
        assert details.cells.entries[0] == ("CH 1", "KICK ← 9")
        assert only_requests(ui)


async def test_a_record_goes_to_a_channel_only_after_what_it_replaces_is_shown(home):
    async with console() as ui:
        before = ui.unit.holds(kinds.EQ, 258)
        await carry(ui, ui.left, 6, ui.right, 2)
        picked(ui.right, 2)
        assert 'CH 3 · not sent yet, replaces "Snare crack"' in ui.console.details.where.text
        shown = await send(ui, ui.right)
        assert 'CH 3  "Telephone" replaces "Snare crack"' in shown
        assert "the mix may change at once" in shown
        assert ui.unit.holds(kinds.EQ, 258).data == ui.unit.holds(kinds.EQ, 46).data
        kept = {before.patch().data, ui.unit.holds(kinds.SCENE, 256).patch().data}
        assert {path.read_bytes() for path in (home / "copies").iterdir()} == kept
        assert (names(ui.right)[2], ui.right.write.isEnabled()) == ("Telephone", False)
        await choose_place(ui, ui.left, "History")
        picked(ui.left, 0)
        next(each for each in ui.console.record_menu().actions() if each.text() == "Put Back in Its Slot").trigger()
        await settled(ui)
        assert (names(ui.right)[2], ui.right.place.staged_count) == ("Snare crack", 1)


async def test_a_rename_can_be_undone_and_reaches_the_console_with_its_checksum_right():
    async with console() as ui:
        await choose_kind(ui, kinds.EFFECT)
        before = ui.unit.holds(kinds.EFFECT, 53)
        picked(ui.left, 1)
        ui.press(Key.Key_F2)
        (await ui.dialog()).activateWindow()
        await ui.pause()
        type_text("<b>Plate & hall")
        await settled(ui)
        ui.command("undo")
        await settled(ui)
        assert names(ui.left)[1] == "Short plate"
        ui.command("redo")
        await settled(ui)
        await send(ui, ui.left)
        after = ui.unit.holds(kinds.EFFECT, 53)
        assert (after.name, after.is_sealed, after.settings) == ("<b>Plate & hall", True, before.settings)


async def test_a_record_that_breaks_the_inner_rule_is_not_offered_for_renaming():
    good = VirtualConsole().holds(kinds.EQ, 40)
    async with console(VirtualConsole(patches=[Record.holding(good.address, good.data[:-2] + b"no").patch()])) as ui:
        picked(ui.left, 0)
        assert not ui.console.buttons["Rename…"].isEnabled()
        ui.press(Key.Key_F2)
        await settled(ui)
        assert "Rename it on the console" in ui.notices


async def test_factory_slots_and_another_models_data_are_refused_with_the_reason(tmp_path):
    path = tmp_path / "other.syx"
    path.write_bytes(VirtualConsole("01v96").holds(kinds.EQ, 40).patch().data)
    async with console() as ui:
        await choose_place(ui, ui.right, "Console: factory")
        picked(ui.left, 0)
        hover(ui.right.table, ui.left.table.carried(), line(ui.right, 1))
        assert ui.right.table.landing is None
        assert "outside the user area" in ui.right.status.text()
        await ui.console.open_path(path)
        await settled(ui)
        picked(ui.right, 0)
        hover(ui.left.table, ui.right.table.carried(), line(ui.left, 1))
        assert ui.left.table.landing is None
        assert "is 01V96 data, which the DM1000 does not accept" in ui.left.status.text()
        assert not ui.window.librarian_model().unwritten


async def test_records_travel_through_the_library_and_files(tmp_path):
    async with console() as ui:
        await choose_place(ui, ui.right, "Library")
        await carry(ui, ui.left, 3, ui.right, 0)
        assert names(ui.right) == ["Bass cleanup"]
        await carry(ui, ui.right, 0, ui.left, 15)
        picked(ui.left, 4)
        click(ui.console.buttons["Export…"])
        await ui.pick_file(path := tmp_path / "nylon.syx")
        await settled(ui)
        assert next(read_path(path)).patches[0].data == ui.unit.holds(kinds.EQ, 44).patch().data
        files = QMimeData()
        files.setUrls([QUrl.fromLocalFile(path)])
        await drop(ui, ui.left.table, files, line(ui.left, 16))
        await settled(ui)
        await send(ui, ui.left)
        assert [ui.unit.holds(kinds.EQ, n).name for n in (54, 55, 56)] == ["", "Bass cleanup", "Nylon sparkle"]
        assert figures(ui)["EQ"] == "16 / 160"
        await choose_kind(ui, kinds.SETUP)
        assert (ui.right.place.title, names(ui.right)) == ("Library", [])


async def test_request_and_a_dump_from_the_panel_bring_changes_made_on_the_console():
    async with console() as ui:
        for number, title in ((256, "Requested"), (257, "From the panel")):
            (message,) = ui.unit.holds(kinds.EQ, number).renamed(title).messages()
            ui.unit.receive(message, 0)
        ui.unit.output.emit(message, 0)
        await settled(ui)
        assert names(ui.right)[:2] == ["Vocal presence", "From the panel"]
        click(ui.right.request)
        await settled(ui)
        assert names(ui.right)[:2] == ["Requested", "From the panel"]


async def test_a_slot_with_no_card_says_so():
    async with console() as ui:
        await choose_kind(ui, kinds.CARD)
        picked(ui.left, 1)
        assert "no plug-in card" in ui.console.details.remark.text()


async def test_changes_wait_through_a_pulled_cable():
    async with console() as ui:
        await carry(ui, ui.right, 0, ui.left, 14)
        ui.bench.unplug()
        await ui.pause(1)
        assert not ui.left.request.isEnabled()
        ui.bench.plugged_in = True
        await ui.until(lambda: ui.window.rack.showing.online_unit)
        await settled(ui)
        await send(ui, ui.left)
        assert ui.unit.holds(kinds.EQ, 54).name == "Vocal presence"


async def test_a_file_opens_by_kind_with_no_console_and_its_damage_is_named(tmp_path):
    unit, path = VirtualConsole(), tmp_path / "show.syx"
    first, second, gate = (unit.holds(*at).patch().data for at in ((kinds.SCENE, 1), (kinds.SCENE, 2), (kinds.GATE, 4)))
    path.write_bytes(first + second[:-30] + gate)
    async with console(route=None, files=[path]) as ui:
        assert "DM1000 Scene 002" in ui.notices
        assert (names(ui.left), figures(ui)["Gate"], figures(ui)["EQ"]) == (["Line check"], "1", "0")
        await choose_kind(ui, kinds.GATE)
        assert (names(ui.left), ui.console.details.name.text) == (["Kick tight"], "Kick tight")


async def test_the_current_scene_is_called_current_only_once(tmp_path):
    async with console() as ui:
        await choose_kind(ui, kinds.SCENE)
        picked(ui.right, 0)
        await settled(ui)
        assert ui.console.details.where.text == "DM1000: Current scene"
        (path := tmp_path / "now.syx").write_bytes(ui.console.details.record.renamed("Other").patch().data)
        click(ui.console.buttons["Restore…"])
        await ui.pick_file(path)
        assert 'Current scene  "' in await asked(ui, "Send 1 record to the DM1000 (ID 1)?")


async def test_a_page_keeps_to_its_own_console_while_another_is_showing():
    async with console() as ui:
        other, before = VirtualConsole("01v96"), ui.unit.holds(kinds.EQ, 256)
        page = await ui.switch_to(await ui.add_unit(other, "Second"))
        await settled(ui)
        ui.unit.output.emit(*before.renamed("Out of sight").messages(), 0)
        await settled(ui)
        assert (names(ui.right)[0], names(page.panes[1])[0]) == ("Out of sight", "Vocal presence")
        assert (ui.left.place.unit.model, page.panes[0].place.unit.model) == ("DM1000", "01V96")
        await carry(ui, page.panes[0], 6, page.panes[1], 2)
        await send(ui, page.panes[1])
        assert (other.holds(kinds.EQ, 258).name, ui.unit.holds(kinds.EQ, 258).name) == ("Telephone", "Snare crack")


async def test_a_click_on_a_filter_narrows_a_list_to_one_files_records(tmp_path):
    async with console() as ui:
        await choose_kind(ui, kinds.EQ)
        place, model = ui.left.place, ui.librarian_model
        rows = [row for row, card in enumerate(place.cards) if card.name][:3]
        one, *others = (item.patch for item in await place.complete([place.item(row) for row in rows]))
        (tmp_path / "hall.syx").write_bytes(one.data)
        (tmp_path / "club.syx").write_bytes(b"".join(each.data for each in others))
        await model.import_paths([tmp_path / "hall.syx", tmp_path / "club.syx"])
        await choose_place(ui, ui.right, "Library")
        assert len(ui.right.table.rows.shown) == 3
        click(next(chip for chip in ui.right.strip.chips if chip.isVisible() and "hall" in chip.words))
        assert [model.library.cards[at].name for at in ui.right.table.rows.shown] == [one.name]
