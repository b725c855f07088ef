"""Each folder in tests/released is what a released Cordwright stored, from the demo sounds. None may ever change."""

import shutil
from pathlib import Path

import pytest

from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.protocol.reading import decode_preset
from tests.ui.driver import editor


@pytest.mark.parametrize("release", sorted(Path(__file__).parents[1].glob("released/*")), ids=lambda path: path.name)
async def test_what_an_earlier_release_stored_opens_whole(release, home):
    shutil.copytree(release, home)
    async with editor(route=None) as ui:
        await ui.until(lambda: ui.session.connection.online)
        assert (ui.window.look.is_light(), ui.window.edit.details.title, ui.window.play_bar.isVisible()) == (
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
