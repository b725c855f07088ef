"""The Snapshots window."""

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QListWidget, QMessageBox

from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.library.snapshots import snapshot_folder
from cordwright.library.snapshots.file import read_snapshot
from cordwright.model.parameter import Address
from cordwright_ui.snapshots.listing import _SECOND_LINE
from cordwright_ui.widgets.dialogs import Question
from tests.library.snapshots import racks
from tests.library.snapshots.racks import edit, set_up, song_unit
from tests.library.snapshots.test_file import RELEASED
from tests.library.snapshots.test_recalling import classic
from tests.ui.driver import LEFT, NONE, click, editor, type_text
from tests.ui.snapshots.driving import finished, opened, pressed, recalled, saved

CUTOFF = Address(1538, 0)


async def answer(ui, text):
    box = await ui.dialog(QMessageBox)
    click(next(each for each in box.buttons() if each.text() == text))
    await ui.pause(0.2)


async def test_a_snapshot_is_named_exported_deleted_and_opened_again(tmp_path):
    async with editor(unit=song_unit()) as ui:
        ui.window.rack.rename(ui.connection, "Strings")
        dialog = await saved(ui)
        assert dialog.list.item(0).data(_SECOND_LINE).endswith(" · Strings")
        dialog.activateWindow()
        await ui.pause()
        type_text("<b>Harbour", then=None)
        dialog.details.note.setPlainText("Take 3")
        await ui.pause(1)
        assert [each.snapshot[:2] for each in snapshot_folder.listed()[0]] == [("<b>Harbour", "Take 3")]
        click(dialog.details.export)
        await ui.pick_file(path := tmp_path / "song.any")
        click(dialog.details.export_midi)
        assert "overwrites User 000" in (await ui.dialog(QMessageBox)).text()
        await answer(ui, "Export…")
        await ui.pick_file(tmp_path / "song.mid")
        await ui.until((tmp_path / "song.mid").exists)
        click(dialog.details.delete)
        await answer(ui, "Delete")
        assert (dialog.list.count(), dialog.details.isVisible()) == (0, False)
        dialog.close()

        (cut := tmp_path / "cut.snapshot.zip").write_bytes(path.read_bytes()[:900])
        ui.window.open_paths([cut, path])
        await ui.until(lambda: dialog.list.selected)
        assert (dialog.isVisible(), dialog.list.selected.snapshot) == (True, read_snapshot(path))
        assert "cut.snapshot.zip is a damaged zip" in dialog.problem.text()


async def test_a_file_comes_in_by_the_import_button_and_by_a_drop_on_either_window():
    async with editor(route=None) as ui:
        dialog, data = await opened(ui), QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(RELEASED))])
        for target in (None, dialog, ui.window):
            if target:
                for kind in (QDragEnterEvent, QDropEvent):
                    QApplication.sendEvent(target, kind(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, NONE))
            else:
                click(dialog.import_)
                await ui.pick_file(RELEASED)
            await ui.until(lambda: dialog.list.selected)
            assert (dialog.details.name.text(), dialog.save.isEnabled()) == ("Harbour Lights", False)
            click(dialog.details.delete)
            await answer(ui, "Delete")
            await ui.until(lambda: not dialog.list.selected)


async def test_a_sound_goes_to_another_slot_and_the_open_pages_keep_up():
    async with editor(unit=song_unit()) as ui:
        dialog, held = await saved(ui), ui.unit.memory
        old = held.preset(Slot(1))
        edit(ui.unit, 1, name="bas:Newer")
        set_up(ui.unit, {Address(racks.VOLUME, 1): 20})
        held.reload_edit_buffer()
        ui.command("read")
        setup = ui.window.pages.open("Setup")
        await ui.settle()
        job = await pressed(ui, dialog, dialog.details.recall)
        click(job.cards[0].movers["User 001"])
        question = await ui.dialog(Question)
        slots = question.findChild(QListWidget)
        question.findChild(QLineEdit).setText("300")
        assert not question.go.isEnabled()
        slots.setCurrentRow(next(row for row in range(slots.count()) if not slots.isRowHidden(row)))
        await pressed(ui, dialog, question.go)
        await pressed(ui, dialog, job.go)
        await ui.settle()
        assert (held.preset(Slot(1)).name, held.preset(Slot(300))) == ("bas:Newer", old)
        assert (ui.model.preset.name, ui.model.modified) == ("pad:Not Stored", False)
        assert setup.document.values[Address(racks.PRESET, 1)] == 300
        assert ui.connection.slot_names.of(ui.connection.banks.banks[0])[300] == old.name


async def test_unsaved_edits_stay_in_their_editors_and_are_not_sent_over_the_recall():
    async with editor(unit=song_unit()) as ui:
        old = classic(mode=1)
        first, connection = ui.connection, await ui.add_unit(old, "Second")
        page = await ui.switch_to(connection)
        await ui.until(lambda: page.sync.is_settled)
        dialog, then = await saved(ui), (ui.unit.memory.edit_buffer, old.sounding)
        ui.model.edit({CUTOFF: 17}, "Cutoff")
        page.document.edit({Address(27): 17}, "Volume")
        await ui.pause(3)
        await recalled(ui, dialog)
        await ui.pause(6)
        assert (ui.unit.memory.edit_buffer, old.sounding) == then
        assert (ui.model.preset[CUTOFF], ui.model.modified, page.document.modified) == (17, True, True)
        assert (ui.notices.count("Your next edit sends it"), first.transfer) == (2, "")


async def test_twins_can_be_swapped_and_a_stopped_recall_is_finished_and_undone_as_one():
    async with editor(unit=song_unit()) as ui:
        edit(twin := song_unit(), 0, name="pad:Twin")
        edit(twin, 20, name="pad:Its Link")
        dialog = await saved(ui)
        await ui.add_unit(twin, "Second")
        job = await pressed(ui, dialog, dialog.details.recall)
        assert (job.heading.text(), job.go.isEnabled()) == ("Nothing differs", False)
        job.cards[0].choice.activated.emit(1)
        await finished(ui, dialog)
        click(job.go)
        await ui.until(lambda: twin.memory.preset(Slot(0)).name != "pad:Twin")
        await pressed(ui, dialog, job.way_out)
        assert (job.heading.text(), twin.memory.preset(Slot(20)).name) == ("The recall is not finished", "pad:Its Link")
        for button in (job.again, job.go):
            await pressed(ui, dialog, button)
        assert twin.memory.preset(Slot(20)) == ui.unit.memory.preset(Slot(20))
        undoing = await pressed(ui, dialog, job.undo_button)
        await pressed(ui, dialog, undoing.go)
        assert [twin.memory.preset(Slot(number)).name for number in (0, 20)] == ["pad:Twin", "pad:Its Link"]
