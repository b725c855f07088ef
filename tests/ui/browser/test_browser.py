"""Finding, walking, keeping and rating sounds in the window."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cordwright.library.store import Library
from cordwright.model.parameter import Address
from cordwright_ui.widgets.controls import Selector
from tests.ui.browser.chips import chip, chips
from tests.ui.driver import CTRL, Key, click, click_row, editor, type_text
from tests.ui.proteus1_driver import proteus


def names(browser):
    return [entry.text for entry in browser.list.rows.shown]


async def stocked(ui):
    """The library gets three of the unit's sounds, a blank, and a bass that needs another ROM."""
    await ui.until(lambda: ui.edit.browser.list.entries[13].text == "Rubber Duck")
    unit = ui.connection.banks
    pad, bass, lead = [await unit.read(unit.banks[0], number) for number in range(3)]
    document = ui.model
    stranger = document.patch_of(document.content_of(bass).with_values({Address(1439, 0): 18}))
    blank = document.patch_of(document.content_of(pad).with_values({Address(1410, 0): -9}))
    renamed = unit.family.renamed
    patches = [pad, bass, lead, renamed(stranger, "bs2:Alien"), renamed(blank, "   :untitled")]
    Library().add((patch, "first.syx" if n < 2 else "second.syx") for n, patch in enumerate(patches))
    ui.edit.browser.show_source("library")
    await ui.until(lambda: ui.edit.browser.list.rows.keys)
    await ui.pause()
    return ui.edit.browser


async def test_a_category_is_clicked_or_typed_and_its_count_is_true():
    async with editor(names=True) as ui:
        browser = ui.edit.browser
        await ui.until(lambda: ui.connection.names.progress() == (0, 0))
        await ui.pause(1)
        basses = [entry.text for entry in browser.list.entries if entry.category == "bas"]
        assert chip(browser, "Bass").offer.sounds == len(basses) > 1
        click(chip(browser, "Bass"))
        assert names(browser) == basses
        click(chip(browser, "Lead"), modifier=CTRL)
        assert {entry.category for entry in browser.list.rows.shown} == {"bas", "led"}
        click(chip(browser, "Lead"))
        click(chip(browser, "Bass"))
        assert len(names(browser)) == 512
        QTest.keyClicks(browser.search, "bass")
        assert sorted(names(browser)[: len(basses)]) == sorted(basses)


async def test_the_library_starts_with_what_plays_and_ends_with_blanks():
    async with editor(names=True) as ui:
        browser = await stocked(ui)
        assert names(browser) == ["Tar Pit", "Kite String", "Slow Harbour", "Alien", "untitled"]
        assert "VROM" in browser.list.rows.shown[3].warning
        click(chip(browser, "Bass"))
        assert names(browser) == ["Tar Pit", "Alien"]
        click(chip(browser, "second.syx"))
        QApplication.activePopupWidget().close()
        assert (names(browser), chips(browser)["second.syx"].isChecked()) == (["Alien"], True)
        click_row(browser.list, 0)
        await ui.settle()
        assert (ui.unit.memory.edit_buffer.name.strip(), ui.model.origin.slot) == ("bs2:Alien", None)


async def test_next_walks_the_list_that_the_sound_came_from():
    async with editor(names=True) as ui:
        browser = ui.edit.browser
        await ui.until(lambda: ui.connection.names.progress() == (0, 0))
        await ui.pause(1)
        click(chip(browser, "Bass"))
        basses = list(browser.list.rows.keys)
        click_row(browser.list, 0)
        await ui.settle()
        browser.show_source("recent")
        ui.command("search")
        type_text("nothing like it", then=None)
        for key, line in ((Key.Key_Right, 1), (Key.Key_Right, 2), (Key.Key_Left, 1)):
            ui.press(key, CTRL)
            await ui.settle()
            assert ui.model.origin.slot.number == basses[line]
        assert (QApplication.focusWidget(), browser.source.key) == (browser.search, "recent")
        ui.model.edit({Address(923): 1}, "test")
        ui.command("next")
        await ui.answer("Cancel")
        ui.command("next")
        await ui.answer("Discard")
        await ui.settle()
        assert ui.model.origin.slot.number == basses[2]


async def test_a_rating_does_not_lose_the_place_in_the_library_and_recent_sounds_outlast_the_window():
    async with editor(names=True) as ui:
        browser = await stocked(ui)
        click_row(browser.list, 0)
        QTest.keyClick(browser.list, Key.Key_4)
        await ui.until(lambda: browser.list.rows.shown[0].aside == "★★★★")
        assert browser.keep_bar.stars.stars == 4
        ui.command("next")
        await ui.settle()
        assert (ui.model.name.strip(), browser.keep_bar.stars.stars) == ("led:Kite String", 0)
        assert browser.list.currentIndex().row() == 1
        await ui.pause(3)
    async with editor(route=None) as ui:
        ui.edit.browser.show_source("recent")
        await ui.until(lambda: names(ui.edit.browser)[:2] == ["Kite String", "Tar Pit"])


async def test_rating_a_slot_keeps_it_in_the_library():
    async with editor() as ui:
        click_row(ui.edit.browser.list, 1)
        QTest.keyClick(ui.edit.browser.list, Key.Key_5)
        await ui.until(lambda: ui.edit.browser.keep_bar.stars.stars == 5)
        assert [(card.title, card.rating) for card in Library().cards()] == [("Tar Pit", 5)]
        assert ui.model.origin.slot.number == 1


async def test_one_key_keeps_the_edited_sound_in_the_current_bin_once():
    async with editor() as ui:
        browser = ui.edit.browser
        gig = await browser.library.open().new_bin("Gig")
        browser.chooser.setCurrentIndex(browser.chooser.findText("Bin: Gig"))
        assert ui.window.commands.actions["keep"].text() == "&Keep in Gig"
        ui.model.edit({Address(1410, 0): -7}, "test")
        for _ in range(2):
            ui.press(Key.Key_F6)
            await ui.until(lambda: not ui.model.modified)
            await ui.pause(0.5)
        (kept,) = Library().patches(gig.cards)
        assert ui.model.content_of(kept)[Address(1410, 0)] == -7
        assert len(names(browser)) == 1


@pytest.mark.parametrize("window", [editor, proteus])
async def test_the_question_about_unsaved_edits_offers_the_library(window):
    async with window() as ui:
        document = ui.edit.document
        document.rename("Mine")
        click_row(ui.edit.browser.list, 5)
        await ui.answer("Keep in the Library")
        await ui.until(lambda: document.origin.slot and "Mine" not in document.name)
        assert ["Mine" in card.name for card in Library().cards()] == [True]


async def test_letters_play_wherever_no_text_is_typed():
    async with editor() as ui:
        browser = ui.edit.browser

        async def plays(widget):
            widget.setFocus()
            await ui.pause()
            QTest.keyPress(widget, Key.Key_A)
            await ui.pause()
            notes = set(ui.unit.notes)
            QTest.keyRelease(widget, Key.Key_A)
            await ui.pause()
            assert not ui.unit.notes
            return bool(notes)

        source = browser.source
        for widget in (browser.list, browser.chooser, browser.keep_bar.keep):
            assert await plays(widget)
        browser.chooser.showPopup()
        assert await plays(browser.chooser.view())
        browser.chooser.hidePopup()
        click(ui.edit.strips.each[0].instrument)
        picker = QApplication.activePopupWidget()
        assert (await plays(picker.search), await plays(picker.list)) == (False, True)
        picker.close()
        ui.window.activateWindow()
        assert (await plays(browser.search), browser.search.text(), browser.source) == (False, "a", source)
        assert await plays(ui.window.open_librarian().sidebar)


@pytest.mark.parametrize("width", [170, 250, 720])
async def test_filters_fit_a_narrow_column_and_move_beside_a_wide_list(corpus, width):
    async with editor(route=None, files=[corpus / "banks/audity-xtrem.syx"]) as ui:
        browser = ui.edit.browser
        await ui.until(lambda: browser.files)
        ui.edit.splitter.setSizes([width, ui.edit.width() - width])
        await ui.pause()
        shown = list(chips(browser).values())
        assert browser.filtered.panel.isVisible() == (width == 720)
        assert len(shown) >= (20 if width == 720 else 3)
        assert all(each.parentWidget().rect().contains(each.geometry()) for each in shown)
        assert not any(a.geometry().intersects(b.geometry()) for a in shown for b in shown if a is not b)
        assert browser.list.height() > 300


async def test_a_classic_instrument_is_found_by_what_its_name_says():
    async with proteus() as ui:
        selector = next(each for each in ui.edit.strips.findChildren(Selector))
        click(selector)
        await ui.pause()
        picker = QApplication.activePopupWidget()
        everything = len(picker.list.rows.shown)
        click(chip(picker, "Drums"))
        kits = [entry.text for entry in picker.list.rows.shown]
        assert 0 < len(kits) < everything
        assert all("kit" in name.lower() for name in kits)
        click_row(picker.list, 0)
        assert kits[0] in selector.state.text


async def test_a_page_with_nothing_open_lists_the_library_and_has_nothing_to_rate():
    async with editor(route=None) as ui:
        ui.window.pages.use("dp4")
        browser = ui.window.pages.first_page.browser
        await browser.library.open().collection.load()
        click(browser.keep_bar.stars)
        await ui.until(lambda: "No preset is open" in ui.notices)
        assert (browser.keep_bar.stars.stars, Library().cards()) == (0, [])


async def test_names_that_arrive_behind_another_page_are_found_on_coming_back():
    async with editor(names=True) as ui:
        browser = ui.edit.browser
        await ui.until(lambda: ui.connection.names.progress() == (0, 0))
        QTest.keyClicks(browser.search, "zither")
        await ui.pause(1)
        index = browser.source.index
        ui.window.pages.open("Panel")
        ui.connection.slot_names.learn(ui.connection.banks.banks[0], 200, "plk:Zither")
        await ui.pause(1)
        assert (names(browser), browser.source.index) == ([], index)
        ui.window.pages.open("Edit")
        assert names(browser) == ["Zither"]
