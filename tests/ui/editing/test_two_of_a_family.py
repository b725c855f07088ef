"""Two units of one family each have their own document, undo, journal and sync."""

import pytest

from cordwright.devices.proteus1.virtual.unit import VirtualUnit as ClassicUnit
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
from cordwright.model.parameter import Address
from tests.ui.driver import editor
from tests.ui.editing.test_crashes import crash

FAMILIES = {
    "proteus2000": (lambda: VirtualUnit("proteus2000"), Address(1538, 0), lambda unit: unit.memory.edit_buffer),
    "proteus1": (lambda: ClassicUnit("proteus1"), Address(27), lambda unit: unit.sounding),
}


async def two_pages(ui, second):
    connections = [ui.connection, await ui.add_unit(second, "Second", name="Lower")]
    pages = [ui.window.pages.first_page_of(each) for each in connections]
    await ui.until(lambda: not any(page.document.is_placeholder for page in pages))
    return pages


@pytest.mark.parametrize("family", FAMILIES)
async def test_an_edit_and_its_undo_reach_only_their_own_unit(family):
    new_unit, address, playing = FAMILIES[family]
    units = [new_unit(), new_unit()]
    before = playing(units[0])[address]
    async with editor(unit=units[0]) as ui:
        pages = await two_pages(ui, units[1])
        for page, value in zip(pages, (11, 22), strict=True):
            page.document.edit({address: value}, "An Edit")
        await ui.until(lambda: [playing(unit)[address] for unit in units] == [11, 22])
        await ui.switch_to(pages[1].connection)
        ui.command("undo")
        await ui.pause(3)
        assert [playing(unit)[address] for unit in units] == [11, before]
        assert [page.unsaved for page in pages] == [True, False]


@pytest.mark.parametrize("family", FAMILIES)
async def test_each_units_edits_are_offered_once_after_a_crash(home, monkeypatch, family):
    new_unit, address, _ = FAMILIES[family]
    async with editor(unit=new_unit()) as ui:
        pages = await two_pages(ui, new_unit())
        for page, value in zip(pages, (11, 22), strict=True):
            page.document.edit({address: value}, "An Edit")
        wanted = [page.document.patch.data for page in pages]
        await ui.pause(1)
        restart = crash(home, monkeypatch)
    restart()
    async with editor(unit=new_unit()) as ui:
        pages = await two_pages(ui, new_unit())
        offers = [each for each in ui.window.services.notices.standing.values() if "Restore" in each.actions]
        offers.sort(key=lambda each: "on Lower" in each.text)
        assert ["on Lower" in each.text for each in offers] == [False, True]
        for page, offer in reversed([*zip(pages, offers, strict=True)]):
            offer.actions["Restore"]()
            await ui.pause()
            assert ui.connection is page.connection
        assert [page.document.patch.data for page in pages] == wanted


async def test_edits_made_before_a_twin_joined_go_back_to_their_own_unit(home, monkeypatch):
    new_unit, address, playing = FAMILIES["proteus2000"]
    async with editor(unit=new_unit()) as ui:
        ui.model.edit({address: 11}, "An Edit")
        await ui.pause(1)
        await ui.add_unit(new_unit(), "Second")
        await ui.pause(1)
        restart = crash(home, monkeypatch)
    restart()
    units = [new_unit(), new_unit()]
    before = playing(units[1])[address]
    async with editor(unit=units[0]) as ui:
        await ui.switch_to(await ui.add_unit(units[1], "Second"))
        ui.answer_notice("Restore")
        await ui.pause(3)
        assert [playing(unit)[address] for unit in units] == [11, before]
