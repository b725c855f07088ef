"""Each folder in tests/released is what a released Cordwright stored, from the demo sounds. None may ever change."""

import shutil
from pathlib import Path

from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.protocol.reading import decode_preset
from cordwright.model.parameter import Address
from cordwright_ui.window.knob_assignments import Knob, Target
from tests.ui.driver import editor
from tests.ui.editing.test_crashes import restore_all

RELEASED = Path(__file__).parents[2] / "released"


async def test_the_settings_library_and_unsaved_preset_of_0_1_0_open_whole(home):
    shutil.copytree(RELEASED / "0.1.0", home)
    async with editor(route=None) as ui:
        await ui.until(lambda: ui.connection.online)
        assert (ui.window.appearance.is_light(), ui.edit.details.title, ui.window.play_bar.isVisible()) == (
            True, "Cords", False,
        )  # fmt: skip
        ui.answer_notice("Restore")
        await ui.until(lambda: ui.model.modified)
        assert (ui.model.preset.name, ui.value(1538, 0), ui.model.origin.slot) == ("bas:Tar Pit", 77, Slot(1))
        librarian = ui.window.open_librarian().model
        await ui.until(lambda: librarian.bins)
        (pad,) = (card for card in librarian.library.cards if card.rating)
        assert (pad.name, pad.rating, pad.tags, pad.other_names) == ("pad:Slow Harbour", 4, ("live",), ("pad:Twin",))
        assert (len(librarian.library.cards), len(librarian.trash.cards)) == (2, 1)
        bin, search = librarian.bins.values()
        items = await bin.complete([bin.item(0), bin.item(1)])
        assert [decode_preset(item.patch.data).preset.name for item in items] == ["bas:Tar Pit", "pad:Twin"]
        assert (search.bin.parent, list(search.cards)) == (bin.bin.id, [pad])


async def test_the_bindings_and_unsaved_work_of_0_2_0_open_whole(home):
    shutil.copytree(RELEASED / "0.2.0", home)
    async with editor() as ui:
        assert ui.window.learn.assignments.knobs == {Target("proteus2000", "Filter frequency", id=1538): Knob(2, 74)}
        await restore_all(ui)
        user = ui.librarian_model.banks[0]
        assert [user.slot_of(item) for item in user.items[:3]] == [1, 0, 2]
        pages = {(unit.family, title): page for unit, title, page in ui.window.pages.all_pages() if page.unsaved}
        assert pages["proteus2000", "Tuning"].document.values[Address(10003, 60)] == 125
        assert pages["proteus1", "Edit"].document.values[Address(27)] == 55


async def test_the_unsaved_edits_of_0_3_0_open_whole(home):
    shutil.copytree(RELEASED / "0.3.0" / "recovery", home / "recovery")
    async with editor(route=None) as ui:
        assert "were muted" in ui.notices
        await restore_all(ui)
        pages = {(unit.family, title): page.document for unit, title, page in ui.window.pages.all_pages()}
        assert (ui.model.name, ui.value(1538, 0), ui.model.origin.slot) == ("bas:Tar Pit", 77, Slot(1))
        assert pages["proteus2000", "Tuning"].values[Address(10003, 60)] == 125
        assert pages["proteus1", "Edit"].values[Address(27)] == 55
        assert all(pages[key].modified for key in [("proteus2000", "Tuning"), ("proteus1", "Edit")])
