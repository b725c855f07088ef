import re

import pytest
from PySide6.QtCore import QUrl

from cordwright.devices.connect import virtual_models
from cordwright.library.files import count_patches
from cordwright_ui.librarian.transfer_dialog import TransferDialog
from cordwright_ui.places.place import DropPosition
from cordwright_ui.window.manual import manual_folder
from tests.ui.driver import Key, editor, type_text


async def stage_a_swap(ui):
    page = ui.window.open_librarian()
    bank = page.model.banks[0]
    await page.model.drop(bank, [0], bank, DropPosition(1, is_between=False), copy=False)
    ui.tasks.spawn(page.transfers.write_bank(bank))


def demo(model):
    return virtual_models()[model].virtual(model)


async def test_a_backup_is_offered_before_the_first_write_and_then_no_more(tmp_path):
    async with editor(unit=demo("proteus1"), backed_up=False) as ui:
        await stage_a_swap(ui)
        assert "Back up the Proteus/1" in (await ui.dialog()).text()
        await ui.answer("Back Up First…")
        await ui.pick_file(tmp_path / "first.syx")
        await ui.answer("Back Up")
        await ui.until((tmp_path / "first.syx").exists)
        assert count_patches(tmp_path / "first.syx") == 67
        await ui.pause(1)
        await ui.answer("Close")
        assert (await ui.dialog(TransferDialog)).windowTitle() == "Write to the Unit"
    async with editor(unit=demo("proteus1"), backed_up=False) as ui:
        await stage_a_swap(ui)
        assert (await ui.dialog()).windowTitle() == "Write to the Unit"


@pytest.mark.parametrize("model", ["proteus2000", "proteus1", "dp4"])
async def test_store_offers_it_too_and_cancelling_writes_nothing_and_asks_again(model):
    async with editor(unit=demo(model), backed_up=False) as ui:
        await ui.pause(5)
        for answer in ("Cancel", "Go On Without"):
            ui.command("store")
            assert "before writing" in (await ui.dialog()).text()
            await ui.answer(answer)
        assert (await ui.dialog()).windowTitle() == "Store on the Unit"


async def test_f1_opens_the_manual_which_is_searched_and_follows_its_links():
    async with editor(route=None) as ui:
        ui.press(Key.Key_F1)
        manual = ui.window.tools.opened["manual"]
        assert manual.isVisible() and "First steps" in manual.reader.toPlainText()
        manual.reader.anchorClicked.emit(QUrl("librarian.md#backup-and-restore"))
        assert manual.contents.currentItem().text(0) == "The librarian"
        assert manual.reader.verticalScrollBar().value() > 0
        manual.activateWindow()
        manual.search.setFocus()
        await ui.pause()
        type_text("midi loop", then=None)
        assert (manual.page, manual.reader.textCursor().selectedText()) == ("connecting.md", "MIDI loop")


async def test_no_page_of_the_manual_scrolls_sideways():
    async with editor(route=None) as ui:
        ui.press(Key.Key_F1)
        manual, too_wide = ui.window.tools.opened["manual"], []
        for name in manual.rows:
            manual.open(name)
            manual.reader.document().size()  # lays the whole page out
            await ui.pause()
            too_wide += [name] * bool(manual.reader.horizontalScrollBar().maximum())
        assert too_wide == []


def test_every_page_is_listed_and_every_link_leads_somewhere():
    folder = manual_folder()
    pages = {path: path.read_text(encoding="utf-8") for path in [*folder.glob("*.md"), folder.parent / "README.md"]}
    for path, text in pages.items():
        assert path.name == "README.md" or f"({path.name})" in pages[folder / "README.md"]
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
            linked = (path.parent / target).resolve() if target else path
            assert linked.is_file(), f"{path.name} links to {target}"
            headings = re.findall(r"^#+ (.*)", pages.get(linked, ""), re.MULTILINE)
            slugs = [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings]
            assert not anchor or anchor in slugs, f"{path.name} links to {target}#{anchor}"
