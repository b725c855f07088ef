"""Backing up many units into one folder, a .syx file for each."""

import itertools
import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from cordwright import storage
from cordwright.errors import CordwrightError
from cordwright.library.plans import backup_name, plan_backup
from cordwright.library.rack import RackUnit
from cordwright.library.slots import kinds_held, slots_held
from cordwright.library.transfers import Show
from cordwright.model.banks import Banks

_LONGEST_TITLE = 100  # bytes; a file's whole name may have 255


class Saved(NamedTuple):
    path: Path | None
    """None if the unit has none of what was asked for."""
    summary: str
    remarks: Sequence[str] = ()


class RackBackup:
    """Give ``back_up`` to ``rack.with_each_unit``, or to ``rack.side_by_side`` for units that are connected."""

    def __init__(self, folder: Path, only: Sequence[str] = (), slots: Sequence[int] = ()) -> None:
        """``only`` and ``slots`` narrow it, for those units that have such things."""
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise storage.FileError.failed("make the folder", folder, error) from error
        if not os.access(folder, os.W_OK):
            raise storage.FileError(f"{folder} is not a folder that can be written to. Choose another place.")
        self.folder, self._only, self._slots = folder, only, slots
        self.partial_files: list[Path] = []
        self.unknown_kinds = list(only)
        """Those of ``only`` that no unit so far has had."""

    async def back_up(self, entry: RackUnit, unit: Banks, show: Show = lambda _progress: None) -> Saved:
        """It raises unless the backup is complete. What was read until then is kept in a .partial.syx."""
        held = kinds_held(unit, self._only)
        self.unknown_kinds = [word for word in self.unknown_kinds if word not in held]
        is_narrowed, chosen = bool(self._only or self._slots), slots_held(unit, self._only, self._slots)
        if not chosen:
            return Saved(None, "It has none of that, so it was passed over.")
        reading, left_out = await plan_backup(unit, chosen, insisting=is_narrowed)
        try:
            await reading.run(unit, show)
            cause = []
        except CordwrightError as error:
            cause = [str(error)]
        finally:
            kept = self._save(entry, reading.data(), whole=reading.is_complete) if reading.data() else None
        summary, *problems = reading.report()
        if not reading.is_complete:
            where = [f"What was read is in {kept}."] if kept else []
            raise CordwrightError("\n".join([f"The backup is not complete: {summary}", *cause, *problems, *where]))
        return Saved(kept, summary, cause + ([] if is_narrowed else left_out))

    def _save(self, entry: RackUnit, data: bytes, *, whole: bool) -> Path:
        """It replaces no file. Nothing is awaited here, so two units cannot take one name."""
        title = entry.title.encode(errors="replace")[:_LONGEST_TITLE].decode(errors="ignore")
        stem, ending = backup_name(title).removesuffix(".syx"), ".syx" if whole else ".partial.syx"
        paths = (self.folder / (stem + f" ({n})" * (n > 1) + ending) for n in itertools.count(1))
        path = next(each for each in paths if not os.path.lexists(each))
        storage.write_atomically(path, data)
        self.partial_files += [path] * (not whole)
        return path
