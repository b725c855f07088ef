from PySide6.QtWidgets import QApplication

from cordwright.devices.proteus1.protocol.records import Preset as ClassicPreset
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.protocol.reading import preset_in
from cordwright.devices.proteus2000.virtual.demo import demo_preset
from cordwright.library.files import read_path
from cordwright.model.parameter import Address
from cordwright_ui.librarian.batch_dialog import BatchDialog
from cordwright_ui.librarian.compare_window import CompareWindow
from cordwright_ui.places.place import DropPosition
from tests.ui.driver import click, click_row, type_text
from tests.ui.librarian.test_librarian import _a_small_unit, bank, choose, finished, librarian, picked  # noqa: F401

# ruff: noqa: F811 - the fixtures are imported


async def opened(ui, path):
    ui.left.show_place(await ui.librarian.model.open_file(path))
    await ui.pause()


async def compared(ui, text):
    click(ui.librarian.buttons["Compare…"])
    menu = QApplication.activePopupWidget()
    action = next(each for each in menu.actions() if each.text().startswith(text))
    assert action.isEnabled()
    click(menu, menu.actionGeometry(action).center())
    await ui.pause()


async def batch(ui, parameter, operation, typed):
    click(ui.librarian.buttons["Batch Edit…"])
    dialog = await ui.dialog(BatchDialog)
    dialog.activateWindow()
    await ui.pause()
    type_text(parameter)
    dialog.operation.setCurrentText(operation)
    type_text(typed, then=None)
    await ui.until(dialog.go.isEnabled)
    return dialog


async def test_two_sounds_are_compared_and_each_can_be_heard(bank):
    async with librarian() as ui:
        await opened(ui, bank)
        picked(ui.left, 0, 2)
        await compared(ui, "The Two")
        window = await ui.dialog(CompareWindow)
        assert window.table.rows[1].cells[2:] == (demo_preset(40).name, demo_preset(42).name)
        for button, number in zip(window.hearing.buttons, (40, 42), strict=True):
            click(button)
            await ui.settle()
            assert ui.unit.memory.edit_buffer.name == demo_preset(number).name
        assert [button.isChecked() for button in window.hearing.buttons] == [False, True]
        window.close()
        await ui.settle()
        assert ui.unit.memory.edit_buffer == ui.model.preset


async def test_a_slot_is_compared_with_the_editor_and_with_the_other_pane(bank):
    async with librarian() as ui:
        ui.model.edit({Address(1410, 1): -20}, "Volume")
        picked(ui.right, 0)
        ui.right.table.focused.emit()
        await compared(ui, "This Sound")
        window = await ui.dialog(CompareWindow)
        assert [row.cells for row in window.table.rows] == [("Layer 2",), ("Amp", "Volume", "-5 dB", "-20 dB")]
        window.close()
        await opened(ui, bank)
        picked(ui.left, 1)
        picked(ui.right, 3)
        await compared(ui, "The Sound in Each")
        window = await ui.dialog(CompareWindow)
        assert window.table.rows[1].cells[2:] == (demo_preset(41).name, demo_preset(3).name)


async def test_a_file_is_compared_with_a_bank_whose_reading_can_be_cancelled(bank):
    async with librarian(wire_speed=True) as ui:
        await opened(ui, bank)
        ui.unit.memory.write(1, demo_preset(41))
        await compared(ui, "All of")
        titled = ui.tasks.titled
        task = await ui.until(lambda: next((task for task, title in titled.items() if ": 2 of 20" in title), None))
        task.cancel()
        await finished(ui)
        assert not ui.window.findChildren(CompareWindow)
        await compared(ui, "All of")
        window = await ui.dialog(CompareWindow)
        assert window.tally.text() == "1 same, 5 changed, 14 added."
        click_row(window.slots, 1)
        assert window.table.rows[1].cells[2:] == (demo_preset(42).name, demo_preset(2).name)


async def test_a_batch_edit_of_a_bank_is_staged_and_is_one_step():
    async with librarian() as ui:
        picked(ui.right, 0, 2)
        ui.right.table.focused.emit()
        dialog = await batch(ui, "coarse", "Add", "+40 st")
        assert dialog.summary.text() == "2 of 2 would change, 2 clipped."
        click(dialog.hearing.buttons[1])
        await ui.settle()
        assert ui.on_unit(1425, 0) == 36
        click(dialog.go)
        await finished(ui)
        place = ui.right.place
        assert (place.staged_count, preset_in(place.item(2).patch.data)[Address(1425, 0)]) == (2, 36)
        assert ui.unit.memory.preset(Slot(2))[Address(1425, 0)] == demo_preset(2)[Address(1425, 0)]
        ui.command("undo")
        await finished(ui)
        assert place.staged_count == 0


async def test_a_bin_gets_changed_copies_and_one_undo_takes_them_back(bank):
    async with librarian(route=None) as ui:
        model = ui.librarian.model
        bin = await model.new_bin("Live")
        await model.drop_paths([bank], bin, DropPosition(0))
        ui.left.show_place(bin)
        originals = list(bin.cards)
        picked(ui.left, 1, 2)
        click((await batch(ui, "coarse", "Set to", "7")).go)
        await finished(ui)
        assert [card.tags for card in bin.cards[:4]] == [(), ("batch edit",), ("batch edit",), ()]
        assert preset_in(model.collection.patch(bin.cards[1]).data)[Address(1425, 0)] == 7
        assert preset_in(model.collection.patch(originals[1]).data) == demo_preset(41)
        assert len(model.library.cards) == 8
        await model.steps.undo()
        assert (list(bin.cards), len(model.library.cards)) == (originals, 6)
        await model.steps.redo()
        assert (bin.cards[1].tags, len(model.library.cards)) == (("batch edit",), 8)


async def test_a_file_of_both_families_is_edited_for_the_greater_part(bank):
    classic = ClassicPreset.blank().with_values({Address(23): 1})
    bank.write_bytes(bank.read_bytes() + classic.to_patch(64).data + classic.to_patch(65).data)
    async with librarian(route=None) as ui:
        await opened(ui, bank)
        picked(ui.left, 5, 6, 7)
        dialog = await batch(ui, "pan", "Set to", "3L")
        click(dialog.noted)
        assert [row.cells[-1] for row in dialog.preview.rows] == ["Does not have it: another kind of sound"]
        dialog.value.setText("sideways")
        assert ("does not suit" in dialog.hint.text, dialog.go.isEnabled()) == (True, False)
        dialog.value.setText("3L")
        await ui.until(dialog.go.isEnabled)
        click(dialog.go)
        await finished(ui)
        assert [ClassicPreset.from_patch(item.patch)[Address(28)] for item in ui.left.place.items[6:]] == [-3, -3]
        assert ClassicPreset.from_patch(next(read_path(bank)).patches[6]) == classic


async def test_the_menu_asks_for_similar_sounds_and_offers_names_for_a_daw(bank):
    async with librarian(route=None) as ui:
        await opened(ui, bank)
        wanted = []
        ui.librarian_model.similar_wanted.connect(wanted.append)
        picked(ui.left, 3)
        assert "Export Names for a DAW…" in [each.text() for each in ui.librarian.sound_menu().actions()]
        await choose(ui, "Find Similar")
        assert [patch.name for patch in wanted] == [demo_preset(43).name]
