"""Programs in the lists, and exporting names from the window."""

import pytest

from cordwright.devices.proteus1.protocol.records import ProgramMap
from cordwright.errors import CordwrightError
from cordwright.tools.programs import names_on
from cordwright_ui.librarian.daw_names import can_export, export_place
from cordwright_ui.widgets.basics import Combo
from tests.tools.test_daw_names import classic, midnam_sets, preset, reabank
from tests.ui.driver import click_row, editor
from tests.ui.proteus1_driver import REQUESTS, commands, proteus


async def export(ui, format, path):
    formats = (await ui.dialog()).findChildren(Combo)[1]
    formats.setCurrentIndex(formats.findData(format))
    await ui.answer("Export…")
    await ui.pick_file(path)
    await ui.until(lambda: path.exists() and not ui.tasks.titled, within=600)
    return path.read_bytes()


def shown_in_librarian(ui, place):
    pane = ui.window.open_librarian().active
    pane.show_place(place)
    return pane.table.rows


async def test_a_proteus_2000s_slots_show_bank_and_program():
    async with editor() as ui:
        browser = ui.edit.browser
        click_row(browser.list, 130)
        await ui.settle()
        assert browser.program.text() == "MSB 0, LSB 1, program 2"
        rom = next(place for place in ui.librarian_model.banks if not place.bank.writable)
        rows = shown_in_librarian(ui, rom)
        assert (rows.titles()[3], rows.cells(5)[3]) == ("MSB·LSB·PC", f"{rom.bank.key}·0·5")
        assert shown_in_librarian(ui, ui.librarian_model.library).titles()[3] == "Rating"


async def test_a_file_shows_its_own_programs_and_is_exported(tmp_path):
    path = tmp_path / "rom.syx"
    path.write_bytes(preset("", 300, rom=14).data + preset("", -1).data)
    async with editor(route=None, files=[path]) as ui:
        browser = ui.edit.browser
        await ui.until(lambda: browser.program.text() == "MSB 14, LSB 2, program 44")
        assert "edit buffer" in browser.list.rows.reach(1).words
        ui.command("daw names")
        assert list(reabank(await export(ui, "reabank", tmp_path / "out.reabank"))) == [(14, 2, 44)]
        assert "No program selects 1 preset" in ui.notices


async def test_a_classic_proteus_shows_and_exports_by_its_map(tmp_path):
    async with proteus() as ui:
        browser, unit = ui.edit.browser, ui.connection.banks

        def reach(number):
            for key in browser.sources:
                browser.show_source(key)
                if found := browser.list.rows.reach(number):
                    return found
            return None

        await ui.until(lambda: reach(64))
        assert (reach(64).brief, reach(130).brief) == ("PC 64", "no PC")
        assert commands(ui) <= REQUESTS
        bank, changed = next(each for each in unit.banks if each.kind == "map"), ProgramMap((130, *range(1, 128)))
        await unit.write(bank, changed.to_patch())
        ui.connection.slots_written.emit({(bank, 0): changed.to_patch()})
        assert (reach(0).brief, reach(130).brief) == ("no PC", "PC 0")
        place = next(each for each in ui.librarian_model.banks if each.bank.first == 128)
        rows = shown_in_librarian(ui, place)
        assert (rows.titles()[3], rows.cells(2)[3]) == ("Program", "PC 0")
        assert (can_export(place), can_export(ui.librarian_model.library)) == (True, False)
        ui.tasks.spawn(export_place(ui.window, ui.window.services, place))
        (found,) = midnam_sets(await export(ui, "midnam", tmp_path / "out.midnam"))
        assert (len(found), found[None, None, 0]) == (128, ui.sound.info.presets[130])


async def test_a_classic_file_goes_by_the_map_in_it(tmp_path):
    path = tmp_path / "bank.syx"
    path.write_bytes(classic("Reed", 70).data + ProgramMap((70,) * 2 + (0,) * 126).to_patch().data)
    async with proteus(route=None, files=[path]) as ui:
        assert ui.edit.browser.program.text() == "Programs 0, 1"


async def test_a_file_of_two_families_says_which_each_sound_is_of(tmp_path):
    path = tmp_path / "both.syx"
    path.write_bytes(preset("", 129).data + classic("Reed", 70).data)
    async with editor(route=None) as ui:
        ui.window.open_librarian().show_files([path])
        rows = shown_in_librarian(ui, (await ui.until(lambda: ui.librarian_model.files))[0])
        assert [rows.cells(line)[3::2] for line in (0, 1)] == [("0·1·1", "Proteus 2000"), ("PC 70", "Proteus/1-3")]


async def test_a_unit_of_another_family_is_refused():
    class Effects:
        model, family = "DP/4", type("Family", (), {"key": "dp4"})

    with pytest.raises(CordwrightError, match="this unit is a DP/4"):
        await names_on(Effects())
