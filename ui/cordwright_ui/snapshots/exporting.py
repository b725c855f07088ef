"""Saving a snapshot as a file, or as a MIDI file."""

import asyncio
from pathlib import Path

from PySide6.QtWidgets import QWidget

from cordwright.library.copies import overwrite
from cordwright.library.snapshots import ENDING
from cordwright.library.snapshots.file import encode, file_name
from cordwright.library.snapshots.midi_export import as_midi_file
from cordwright.library.snapshots.snapshot import Snapshot
from cordwright_ui.services.recent import last_folder
from cordwright_ui.services.settings import Settings
from cordwright_ui.widgets.dialogs import Role, ask, choose_new_file

FILES = f"Snapshots (*{ENDING} *.zip)"


async def _save(parent: QWidget, settings: Settings, title: str, name: str, kinds: str, data: bytes) -> Path | None:
    if path := await choose_new_file(parent, title, last_folder(settings) / name, kinds):
        await asyncio.to_thread(overwrite, path, data)
        settings.set(folder=str(path.parent))
    return path


async def export_file(parent: QWidget, settings: Settings, snapshot: Snapshot) -> Path | None:
    data = await asyncio.to_thread(encode, snapshot)
    return await _save(parent, settings, "Export the Snapshot", file_name(snapshot.name), FILES, data)


async def export_midi(parent: QWidget, settings: Settings, snapshot: Snapshot) -> Path | None:
    data, lines = await asyncio.to_thread(as_midi_file, snapshot)
    question, answers = "Export a MIDI file for the start of a song?", {"Export…": Role.AcceptRole}
    if await ask(parent, question, "\n\n".join(lines), answers | {"Cancel": Role.RejectRole}) == "Cancel":
        return None
    name = file_name(snapshot.name, ".mid")
    return await _save(parent, settings, "Export a MIDI File", name, "MIDI files (*.mid)", data)
