"""A Command Station's patterns and songs in the librarian, and in the Back Up dialog."""

import pytest
from PySide6.QtWidgets import QPushButton

from cordwright.devices.proteus2000 import banks
from cordwright.devices.proteus2000.virtual.demo_sequences import demo_sequences
from cordwright.library.files import read_path
from cordwright.library.query import Filter
from cordwright_ui.librarian.dragging import paths_in
from cordwright_ui.librarian.transfer_dialog import TransferDialog
from tests.ui.driver import click
from tests.ui.librarian.test_librarian import _a_small_unit, asked, drop, finished, librarian, line, picked  # noqa: F401

FERRY, RAIN, TRAM, SONG = demo_sequences()


@pytest.fixture(autouse=True)
def _few_slots(monkeypatch):
    for name in ("ARPS", "TUNINGS", "PATTERNS", "SONGS"):
        monkeypatch.setattr(banks, name, getattr(banks, name)._replace(size=6))


async def show_patterns(ui):
    ui.right.show_place(next(each for each in ui.librarian.model.banks if each.bank.kind == "pattern"))
    await ui.pause(5)


async def answer(ui, text):
    dialog = await ui.dialog(TransferDialog)
    click(next(each for each in dialog.findChildren(QPushButton) if each.text() == text and each.isVisible()))


async def test_a_midi_file_is_dropped_on_a_slot_and_sent_and_patterns_leave_as_midi_files(tmp_path):
    (path := tmp_path / "My groove.mid").write_bytes(TRAM.file)
    async with librarian(model="xl7") as ui:
        ui.librarian.show_files([path])
        await show_patterns(ui)
        assert [card.name for card in ui.right.place.cards] == [FERRY.title, RAIN.title, TRAM.title, "", "", ""]
        assert ui.right.status.text.startswith("6 slots, 3 filled")
        assert [each.sounds for each in ui.left.filters.groups[Filter.PLAYS]] == [1]
        await drop(ui, ui.right.table, picked(ui.left, 0), line(ui.right, 4))
        writing = ui.tasks.spawn(ui.librarian.transfers.write(ui.right.place))
        assert "unconfirmed" in await asked(ui, "Write 1 pattern")
        await answer(ui, "Write")
        await asked(ui, "1 of 1 done")
        await answer(ui, "Close")
        await writing
        (dragged,) = paths_in(picked(ui.right, 4))
        assert (dragged.name, dragged.read_bytes()) == ("P.0.004-My groove.mid", TRAM.file)

        picked(ui.right, 1, 3)
        (folder := tmp_path / "out").mkdir()
        ui.tasks.spawn(ui.librarian.selection(ui.right).export())
        await ui.pick_file(folder)
        await ui.until(lambda: [*folder.glob("*.mid")])
        await finished(ui)
        assert {each.name: each.read_bytes() for each in folder.iterdir()} == {"P.0.001-Tin Roof Rain.mid": RAIN.file}


@pytest.mark.parametrize(("choice", "count"), [("Back Up", 4), ("Sounds Only", 0)])
async def test_a_backup_holds_them_unless_they_are_left_out(choice, count, tmp_path):
    async with librarian(model="xl7") as ui:
        ui.command("backup")
        await ui.pick_file(path := tmp_path / "all.syx")
        assert "Patterns, all 6 slots" in await asked(ui, "Back up")
        await answer(ui, choice)
        report = await asked(ui, f"{35 + 3 * count} of")
        assert ("Left out: patterns; songs" in report, "Songs 001    empty" in report) == (not count, bool(count))
        assert sum(patch.kind in ("pattern", "song") for patch in next(read_path(path)).patches) == count
