"""Unsaved edits, kept on disk so that a crash does not lose them.

Each running copy has a file of its own and holds a lock on it. A file whose lock is free was left by a crash.
"""

import asyncio
import contextlib
import os
import threading
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QLockFile

from cordwright import storage
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.protocol.preset import Preset
from cordwright.devices.proteus2000.protocol.reading import FAMILY, decode_preset
from cordwright.model.patch import Patch
from cordwright_ui.models.layers import Layers
from cordwright_ui.models.notices import Notices
from cordwright_ui.models.preset import Origin, PresetModel
from cordwright_ui.models.tasks import Tasks

_VERSION = 1
_INTERVAL = 0.5


def _lock_for(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only when its process has gone
    return lock


class Leftover(NamedTuple):
    path: Path
    origin: Origin
    edited: Preset
    silenced: bool
    """Layers were muted or soloed."""

    def discard(self) -> None:
        with contextlib.suppress(OSError):
            self.path.unlink()


def _leftover(path: Path, content: dict[str, Any]) -> Leftover:
    stored, edited = (decode_preset(bytes.fromhex(content[key])) for key in ("stored", "edited"))
    origin = Origin(stored, str(content["title"]), Slot(*map(int, content["slot"])) if content["slot"] else None)
    if content["path"] and (patch := content["patch"]):
        spans = tuple((int(start), int(end)) for start, end in patch["spans"])
        found = Patch(FAMILY, "preset", stored.slot.number, stored.preset.name, bytes.fromhex(patch["data"]), spans)
        origin = replace(origin, path=Path(content["path"]), patch=found)
    return Leftover(path, origin, edited.preset, bool(content["silenced"]))


class Recovery:
    def __init__(self, preset: PresetModel, layers: Layers, tasks: Tasks, notices: Notices) -> None:
        self._preset, self._layers, self._notices = preset, layers, notices
        self._path = storage.home() / "recovery" / f"{os.urandom(6).hex()}.json"
        self._lock = _lock_for(self._path)
        self._writing = threading.Lock()
        self._is_closed = False
        soon = tasks.throttled(_INTERVAL, lambda: tasks.spawn(self._save_in_background()))
        preset.changed.connect(soon)
        preset.status_changed.connect(soon)
        layers.hearing_changed.connect(soon)

    async def _save_in_background(self) -> None:
        try:
            await asyncio.to_thread(self.save)
        except storage.FileError as error:
            self._notices.post("autosave", f"Unsaved edits would not survive a crash. {error}", "warning")

    def save(self) -> None:
        """Write the edits if there are any, and otherwise remove the file."""
        with self._writing:
            origin, edited = self._preset.origin, self._preset.preset
            if self._is_closed:
                return
            silenced = self._layers.as_heard(edited) != edited  # a crash would leave the unit like that
            if edited == origin.dump.preset and not silenced:
                self._remove()
                return
            with contextlib.suppress(OSError):  # the write below reports it
                self._path.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            dumps = {"stored": origin.dump, "edited": replace(origin.dump, preset=edited)}
            content = {key: dump.encode().hex() for key, dump in dumps.items()}
            patch = origin.patch and {"data": origin.patch.data.hex(), "spans": origin.patch.spans}
            place = {
                "title": origin.title,
                "slot": origin.slot,
                "path": origin.path and str(origin.path),
                "patch": patch,
            }
            storage.write_document(self._path, _VERSION, {**content, **place, "silenced": silenced})

    def _remove(self) -> None:
        with contextlib.suppress(OSError):
            self._path.unlink()

    def close(self, *, keep: bool) -> None:
        if keep:
            with contextlib.suppress(storage.FileError):
                self.save()
        with self._writing:
            self._is_closed = True
            if not keep:
                self._remove()
            self._lock.unlock()

    def leftovers(self) -> list[Leftover]:
        found = []
        for path in sorted(self._path.parent.glob("*.json")):
            if path == self._path or not (lock := _lock_for(path)).tryLock(0):
                continue
            lock.unlock()
            try:
                found.append(_leftover(path, storage.read_document(path, _VERSION)))
            except storage.NewerFormatError as error:
                self._notices.post(str(path), str(error), "warning")
            except (storage.FileError, KeyError, TypeError, ValueError):
                text = (
                    f"Unsaved edits in {path} are damaged and cannot be recovered. Delete that file to be rid of this."
                )
                self._notices.post(str(path), text, "warning")
        return found
