"""Importing and exporting ROMs' names."""

import asyncio
from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from cordwright.devices.proteus2000.name_cache import usual_cache
from cordwright.devices.proteus2000.name_import import (
    ROM_IDS,
    TAGS,
    NameImport,
    RomList,
    counts_in_words,
)
from cordwright.devices.proteus2000.prodatum import prodatum_folder
from cordwright.devices.proteus2000.protocol.messages import NameKind
from cordwright.devices.proteus2000.tables.models import rom_title
from cordwright.errors import CordwrightError
from cordwright.formats.name_lists.plain import write_names
from cordwright_ui.families.proteus2000.connection import Proteus2000Connection
from cordwright_ui.widgets.basics import Combo
from cordwright_ui.widgets.dialogs import Question, choose_files, choose_folder, choose_new_file, run_dialog

_TITLE, _TOPIC = "Import Names", "names"
_FILES = "Name lists (*.jar *.zip *.txt *.midnam *.ins *.reabank *.csv n_*)"
_MOST_TOLD = 4


async def import_names(window: QWidget, connection: Proteus2000Connection, folder: Path) -> None:
    await import_paths(window, connection, await choose_files(window, _TITLE, folder, _FILES))


async def import_folder(window: QWidget, connection: Proteus2000Connection, start: Path) -> None:
    if folder := await choose_folder(window, _TITLE, prodatum_folder() or start):
        await import_paths(window, connection, [folder])


def ways_to_names(window: QWidget, connection: Proteus2000Connection) -> dict[str, Callable[[], object]]:
    """Buttons for wherever a name is missing."""
    spawn, folder = connection.services.tasks.spawn, prodatum_folder()
    ways: dict[str, Callable[[], object]] = {}
    if folder:
        ways["Use prodatum's Names"] = lambda: spawn(import_paths(window, connection, [folder]))
    return ways | {"Import Names…": lambda: spawn(import_names(window, connection, Path.home()))}


def offer_prodatums_names(window: QWidget, connection: Proteus2000Connection) -> None:
    if not usual_cache().imports():
        words = "Some instruments show only as numbers. prodatum has kept names on this computer, which can be used."
        connection.services.notices.post(_TOPIC, words, "info", ways_to_names(window, connection))


async def import_paths(window: QWidget, connection: Proteus2000Connection, paths: list[Path]) -> None:
    found = NameImport()

    async def read() -> None:
        for path in paths:
            await asyncio.to_thread(found.read, path)

    if paths:
        await connection.services.tasks.spawn(read(), "Looking for names")
        await import_found(window, connection, found)


async def import_found(window: QWidget, connection: Proteus2000Connection, found: NameImport) -> None:
    if len(found.lists) == 1:
        if not await _ask_about(window, found.lists):
            return
    elif placed := {each.rom for each in found.lists if each.rom}:
        roms = rom_title(min(placed)) if len(placed) == 1 else f"{len(placed)} ROMs"
        words = f"There are names for {roms}.\nNames that were read from a unit stay as they are."
        if not await run_dialog(Question(window, _TITLE, "Import", words)):
            return
    for lists in found.unplaced().values():
        if not await _ask_about(window, lists):
            break
    lines = counts_in_words(counts := await asyncio.to_thread(found.keep, usual_cache()))
    connection.names.reload_imported()
    notices, told = connection.services.notices, found.problems + found.remarks
    notices.withdraw(_TOPIC)
    if counts:
        roms = lines[0] if len(lines) == 1 else f"{len(lines)} ROMs"
        notices.remarked.emit(f"Imported {sum(counts.values()):,} names for {roms}")
    if told:
        more = [f"There are {len(told) - _MOST_TOLD} more; `cordwright import-names` lists them all."]
        words = "\n".join(told[:_MOST_TOLD] + more * (len(told) > _MOST_TOLD))
        notices.post(_TOPIC, words, "warning" if found.problems else "info")


async def _ask_about(window: QWidget, lists: list[RomList]) -> bool:
    """One file's lists. No ROM is chosen for the owner."""
    first, kinds, roms = lists[0], Combo("Kind of names"), Combo("ROM")
    kinds.offer([(f"{kind.name.capitalize()}s", int(kind)) for kind in TAGS], int(first.likely_kind))
    kinds.setHidden(len(lists) > 1)
    ids = sorted({*ROM_IDS, first.rom or ROM_IDS[0]})
    roms.offer([("Choose a ROM", 0), *((rom_title(rom), rom) for rom in ids)], first.rom or 0)
    count, (number, name) = sum(len(each.listed.names) for each in lists), min(first.listed.names.items())
    words = f'{Path(first.listed.source).name} has {count} names. Number {number} is "{name.strip()}".'
    question = Question(window, _TITLE, "Import", words + "\nWhich ROM are they for?" * (not first.rom), kinds, roms)
    question.go.setEnabled(bool(first.rom))
    roms.currentIndexChanged.connect(lambda: question.go.setEnabled(bool(roms.currentData())))
    if not await run_dialog(question):
        return False
    for each in lists:
        each.rom, each.kind = roms.currentData(), NameKind(kinds.currentData()) if len(lists) == 1 else each.kind
    return True


async def export_names(window: QWidget, connection: Proteus2000Connection, folder: Path) -> None:
    book, choice = connection.names, Combo("Name list")
    book.save()
    lists = [(kind, rom) for kind in TAGS for rom in sorted(book.roms_with_names(kind) - {0}) if book.names(kind, rom)]
    if not lists:
        raise CordwrightError("There are no names to export yet. Connect a unit, and they are read from it.")
    choice.offer([(f"{kind.name.capitalize()}s of {rom_title(rom)}", place) for place, (kind, rom) in enumerate(lists)])
    if await run_dialog(
        Question(window, "Export Name List", "Export", "A list has one name a line, from number 0.", choice)
    ):
        kind, rom = lists[choice.currentData()]
        suggestion = folder / f"n_{TAGS[kind]}_{rom}.txt"
        if path := await choose_new_file(window, "Export Name List", suggestion, "Name lists (*.txt)"):
            write_names(path, book.names(kind, rom))
            connection.services.notices.remarked.emit(f"Exported {len(book.names(kind, rom))} names to {path}")
