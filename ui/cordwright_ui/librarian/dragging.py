"""What is carried in a drag: rows of a place for us, and .syx or .mid files for other programs."""

import atexit
import contextlib
import shutil
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from PySide6.QtCore import QMimeData, QUrl

from cordwright import storage
from cordwright.errors import CordwrightError
from cordwright.library.counting import counted
from cordwright.library.exporting import as_bank, own_file, own_files
from cordwright.model.family import OwnFile
from cordwright_ui.places.place import Place

_MOST_IN_A_FILE = 2048


@cache
def _scratch() -> Path:
    folder = tempfile.mkdtemp(prefix="cordwright-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


class DraggedRows(QMimeData):
    def __init__(self, place: Place, rows: Sequence[int]) -> None:
        super().__init__()
        self.place, self.rows = place, rows
        self.setData("application/x-cordwright-sounds", b"")
        if len(rows) <= _MOST_IN_A_FILE:
            with contextlib.suppress(CordwrightError, OSError):  # the drag still works inside the window
                self._add_file()

    def _add_file(self) -> None:
        items = map(self.place.item, self.rows)
        sounds = [(patch, item.home) for item in items if (patch := self.place.known_patch(item))]
        if sounds and len(sounds) == len(self.rows):
            files = own_files(patch for patch, _ in sounds)
            if rest := [sound for sound in sounds if not own_file(sound[0])]:
                name = counted(patch for patch, _ in rest) if rest[1:] else rest[0][0].name.replace(":", " ", 1)
                files.append(OwnFile(f"{storage.safe_file_name(name)}.syx", as_bank(rest)[0]))
            folder = Path(tempfile.mkdtemp(dir=_scratch()))
            for name, data in files:
                (folder / name).write_bytes(data)
            self.setUrls([QUrl.fromLocalFile(folder / name) for name, _ in files])


def paths_in(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
