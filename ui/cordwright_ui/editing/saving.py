"""Saving one patch in a file. What it replaces is kept, and what was written is read back."""

import asyncio
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from cordwright import storage
from cordwright.library.copies import keep_copy, overwrite
from cordwright.library.files import Contents, count_patches, read_path, replace_patch
from cordwright.midi.framing import find_sysex
from cordwright.model.patch import Patch, in_quotes
from cordwright_ui.editing.origin import Origin
from cordwright_ui.services.recent import last_folder, remember_file
from cordwright_ui.services.services import Services
from cordwright_ui.widgets.dialogs import Role, ask, choose_new_file, may_replace

SAVE_AS, REPLACE = "Save As…", "Replace"


class Saved(NamedTuple):
    origin: Origin
    contents: Contents
    """All of that file, as it now is."""


async def ask_before_replacing(parent: QWidget, path: Path, old: Patch, new: Patch) -> str:
    """It asks only if both the name and the sound have changed."""
    from cordwright.tools.compare import Verdict, differences, verdict

    if old.name == new.name or verdict(differences(old, new)) != Verdict.CHANGED:
        return REPLACE
    question = f"Replace {in_quotes(old.name)} in {path.name} with {in_quotes(new.name)}?"
    detail = f"Save As keeps both. A {old.kind} that is replaced is kept under File > Show Safety Copies."
    answers = {SAVE_AS: Role.AcceptRole, REPLACE: Role.DestructiveRole, "Cancel": Role.RejectRole}
    return await ask(parent, question, detail, answers)


async def save_in_place(services: Services, origin: Origin, patch: Patch) -> Saved:
    """Into the origin's file, where all else stays as it is."""
    path, old = origin.path, origin.patch
    assert path is not None
    await asyncio.to_thread(keep_copy, f"{path.name} {old.name}", old.data)
    await asyncio.to_thread(replace_patch, path, old, [frame.message for frame in find_sysex(patch.data)])
    contents, found = await _read_back(path, old.spans[0][0], patch)
    if found is None:
        raise _not_as_written(path)
    services.notices.remarked.emit(f"Saved {in_quotes(patch.name)} in {path}")
    return Saved(origin._replace(patch=found), contents)


async def save_as(parent: QWidget, services: Services, patch: Patch) -> Saved | None:
    """None if the user chose no file."""
    suggestion = last_folder(services.settings) / f"{storage.safe_file_name(patch.name.replace(':', ' ', 1))}.syx"
    path = await choose_new_file(parent, "Save As", suggestion, "SysEx (*.syx)")
    if not path or not await may_replace(parent, path, await asyncio.to_thread(count_patches, path)):
        return None
    await asyncio.to_thread(overwrite, path, patch.data)
    contents, found = await _read_back(path, 0, patch)
    # Some documents are several patches to a reader, and so cannot be saved in place later.
    if found is None and b"".join(each.data for each in contents.patches) != patch.data:
        raise _not_as_written(path)
    remember_file(services.settings, path)
    services.notices.remarked.emit(f"Saved {in_quotes(patch.name)} in {path}")
    return Saved(Origin(found, path.name, path=path) if found else Origin(patch, path.name), contents)


async def _read_back(path: Path, position: int, patch: Patch) -> tuple[Contents, Patch | None]:
    contents = await asyncio.to_thread(lambda: next(read_path(path)))
    there = (each for each in contents.patches if each.spans[0][0] == position and each.data == patch.data)
    return contents, next(there, None)


def _not_as_written(path: Path) -> storage.FileError:
    return storage.FileError(f"{path} does not read back as it was written. Save to another place.")
