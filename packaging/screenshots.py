"""Makes the pictures in docs/images from the demo sounds: python packaging/screenshots.py"""

import argparse
import asyncio
import os
import tempfile
from pathlib import Path

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--out", type=Path, default=Path(__file__).parents[1] / "docs" / "images")
parser.add_argument("--size", default="1366x740")
parser.add_argument("--scale", default="1", help="2 for a 200 %% screen")
parser.add_argument("--theme", choices=["dark", "light"], default="dark")
parser.add_argument("--font", default="Inter", help="used if it is installed")
options = parser.parse_args()
os.environ |= {"QT_QPA_PLATFORM": "offscreen", "QT_SCALE_FACTOR": options.scale}
# By demo preset: the first is built of cords, and the second has splits and fades.
EDITOR_PICTURES = {72: ("Voice", "Cords", "Arp and controllers"), 0: ("Ranges", "FX and links")}


async def show_librarian(page) -> None:
    from cordwright.devices.proteus2000.protocol.dump import PresetDump
    from cordwright.devices.proteus2000.virtual.demo import demo_preset, preset_names
    from cordwright_ui.places.place import DropPosition

    model, path = page.model, Path(os.environ["CORDWRIGHT_HOME"]) / "demo.syx"
    path.write_bytes(b"".join(PresetDump(demo_preset(n)).encode() for n in range(len(preset_names()))))
    await model.import_paths([path])
    live = await model.new_bin("Live set")
    await model.new_bin("Encores", live.bin.id)
    await model.new_bin("Best pads", query="cat:pad rating:4")
    marked = [
        card._replace(rating=5 - n % 3, tags=("live",) * (n % 2)) for n, card in enumerate(model.library.cards[::3])
    ]
    await model.steps.take("Rating", model.collection.marking(marked))
    await model.drop(model.library, [0, 3, 6, 9, 12], live, DropPosition(0), copy=True)
    await model.drop(model.library, [6, 7, 8], model.banks[0], DropPosition(4, is_between=False), copy=True)
    page.panes[0].table.selectRow(3)
    await asyncio.sleep(2)  # for the display


async def show_create(page, save) -> None:
    from cordwright.devices.proteus2000.protocol.dump import PresetDump
    from cordwright.devices.proteus2000.protocol.reading import preset_patch
    from cordwright.devices.proteus2000.virtual.demo import demo_preset

    patches = [preset_patch(PresetDump(demo_preset(number))) for number in (0, 2, 5, 8)]
    morph = page.views.open("Morph")
    for patch in patches:
        morph.show_for(patch)
    morph.pad.place((0.64, 0.36))
    morph.result.click()
    await asyncio.sleep(4)  # for the instruments' names
    await save("Create")
    variations = page.views.open("Variations")
    variations.amount.binding.set(75)
    variations.section_locks["effects"].binding.set(1)
    variations.show_for(patches[0])
    await asyncio.sleep(3)
    for button in (variations.candidates[2].star, variations.candidates[5].star, variations.candidates[5]):
        button.click()
    await asyncio.sleep(2)  # for the display
    await save("Variations")


async def show_snapshots(window) -> None:
    """A recall, after two presets of the first unit have been overwritten and another has been chosen."""
    from cordwright.library.transfers import WriteTransfer
    from cordwright_ui.editing.origin import UnitSlot

    async def finish() -> None:
        await asyncio.sleep(0.5)
        while dialog.job and dialog.job.is_running:  # noqa: ASYNC110
            await asyncio.sleep(0.5)
        await asyncio.sleep(0.5)

    window.tools.show_snapshots()
    dialog = window.tools.opened["snapshots"]
    dialog.resize(1120, 520)
    dialog.save.click()
    await finish()
    dialog.details.name.insert("Harbour Lights")
    unit = window.rack.showing.require_banks()
    bank = unit.banks[0]
    fitted = {(bank, n): (await unit.fit(bank, await unit.read(bank, n + 40), n)).patch for n in (3, 8)}
    await WriteTransfer(fitted).run(unit)
    window.pages.first_page.open_slot(UnitSlot(5))
    await asyncio.sleep(3)
    dialog.details.recall.click()
    await finish()
    dialog.grab().save(str(options.out / "snapshots.png"))


async def show_taps(preset) -> None:
    taps = ((250, 120, 80, -100), (375, 96, 64, 100), (625, 74, 70, -50), (875, 52, 0, 50))
    for number, value in enumerate((value for tap in taps for value in tap), 3):
        preset.set_value((0, number), value)
    await asyncio.sleep(2)


async def shoot() -> None:
    from cordwright.devices.connect import DEMO_ROUTE, Connector, demo_route
    from cordwright_ui.editing.origin import UnitSlot
    from cordwright_ui.families.proteus2000.editor.page import DETAILS
    from cordwright_ui.services.services import Services
    from cordwright_ui.window.main_window import MainWindow

    services = Services.new()
    services.settings.set(theme=options.theme)
    window = MainWindow(services, Connector())
    window.resize(*map(int, options.size.split("x")))
    window.show()
    rack = window.rack
    await rack.connect_to(DEMO_ROUTE)
    await asyncio.sleep(4)
    rack.showing.stop_background_work()
    options.out.mkdir(parents=True, exist_ok=True)

    async def save(title: str) -> None:
        await asyncio.sleep(0.5)
        window.grab().save(str(options.out / f"{title.split()[0].lower()}.png"))

    for slot, titles in EDITOR_PICTURES.items():
        window.pages.first_page.open_slot(UnitSlot(slot))
        await asyncio.sleep(3)
        for title in titles:
            window.pages.first_page.details.open(title)
            await save(title)
    window.pages.open("Panel")
    await save("Panel")
    for title in ("Setup", "Arps", "Map", "Tuning"):
        page = window.pages.open(title)
        await asyncio.sleep(1.5)
        if title == "Tuning":
            just = (0, 117, 39, 156, -137, -20, -98, 20, 137, -156, 176, -117)
            page.document.edit({at: just[at.part % 12] for at in page.document.values}, "Just intonation")
        await save(title)
    await show_librarian(window.open_librarian())
    await save("Librarian")
    await window.librarian_model().steps.undo()  # or the other pages would tell of the changes that wait
    services.notices.remarked.emit("")
    await show_create(window.pages.open("Create"), save)
    rack.show(await rack.connect_to(demo_route("xl7"), replacing=rack.showing))
    window.pages.open("Panel")
    await asyncio.sleep(6)
    await save("Station")
    for model, family, wait in (("proteus1", "proteus1", 5), ("dp4", "dp4", 3), ("dm1000", "yamaha", 14)):
        rack.show(await rack.connect_to(demo_route(model), replacing=rack.showing))
        window.pages.show_page("")
        await asyncio.sleep(wait)
        if family == "dp4":
            await show_taps(window.pages.first_page.document)
        await save(family)
    await rack.showing.close()
    rack.show(await rack.add_demo_rack())
    for member, name in zip(rack.members, ("Strings", "Arpeggios", "Old friend", "Reverbs", "Desk"), strict=True):
        member.stop_background_work()
        rack.rename(member, name)
    window.pages.show_page("")
    window.pages.first_page.details.open(next(iter(DETAILS)))
    await asyncio.sleep(3)
    services.notices.remarked.emit("")
    await save("Rack")
    await show_snapshots(window)
    await window.shut_down(keep_edits=False)


def main() -> None:
    import qasync
    from PySide6.QtGui import QFont
    from PySide6.QtWidgets import QApplication

    application = QApplication([])
    application.setFont(QFont([options.font, application.font().family()]))
    with tempfile.TemporaryDirectory() as home, asyncio.Runner(loop_factory=qasync.QEventLoop) as runner:
        os.environ["CORDWRIGHT_HOME"] = home
        runner.run(shoot())


main()
