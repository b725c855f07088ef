"""What has been learnt, by firmware version, and which of it applies to a unit or a preset.

Rules:
- A unit's edit buffer has the layouts of that unit's firmware.
- A preset from a file, the library or a slot has a virtual unit's layouts only if that virtual unit made it.
- A real preset does not say which firmware wrote it, so an algorithm counts as known if all real versions agree on it.
- The demo's layouts are known from the start.

The ``for_`` functions never raise, and cost one look at a small file's date, so ask again rather than keep an answer.
"""

import contextlib
from collections.abc import Callable
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from cordwright import storage
from cordwright.devices.dp4 import layout_file
from cordwright.devices.dp4.algorithms import CATEGORIES
from cordwright.devices.dp4.firmware import DEMO_SEED, Firmware
from cordwright.devices.dp4.layout import Layout, Layouts
from cordwright.devices.dp4.layout_file import Collection
from cordwright.devices.dp4.preset import Preset
from cordwright.errors import CordwrightError
from cordwright.storage import DamagedFileError, FileError

SUFFIX = ".txt"
"""For exported files."""
_DEMO = Firmware(seed=DEMO_SEED)
_LARGEST_FILE = 4_000_000


class Imported(NamedTuple):
    firmware: Firmware
    added: int
    same: int
    different: int
    """These were not taken: what is known already stays."""

    @property
    def words(self) -> str:
        words = f"Imported {_algorithms(self.added)} for {self.firmware.title}."
        if self.same:
            words += f" Known already: {self.same}."
        if self.different:
            words += f" Left out, as what is known already differs: {self.different}. Learn again to ask the unit."
        return words + " No real unit or real file uses these." * self.firmware.is_virtual


def _algorithms(count: int) -> str:
    return f"{count} algorithm{'s' * (count != 1)}"


def store_path() -> Path:
    return storage.home() / f"dp4-layouts{SUFFIX}"


def _read(path: Path) -> dict[Firmware, dict[int, Layout]]:
    try:
        with path.open("rb") as file:
            return layout_file.decode(file.read(_LARGEST_FILE), path)
    except OSError as error:
        raise FileError.failed("read", path, error) from error


@lru_cache(maxsize=1)
def _read_once(path: Path, *_state: int) -> Collection:
    with contextlib.suppress(FileError):
        return _read(path)
    return {}


def _stored() -> Collection:
    try:
        state = (path := store_path()).stat()
    except OSError:
        return {}
    return _read_once(path, state.st_mtime_ns, state.st_size, state.st_ino)


@cache
def _demo() -> Layouts:
    from cordwright.devices.dp4.virtual.arrangement import layout

    return Layouts(layout(DEMO_SEED, number) for number in CATEGORIES)


def for_firmware(firmware: Firmware) -> Layouts:
    """For a unit's edit buffer: ``for_firmware(client.system_version)``."""
    stored = _stored().get(firmware, {})
    return Layouts((dict(stored) | dict(_demo().known) if firmware == _DEMO else stored).values())


def for_preset(preset: Preset, connected: Firmware | None = None) -> Layouts:
    """For a preset from a file, the library or a slot. Where real versions disagree, ``connected`` decides."""
    if virtual := Firmware.of_virtual_preset(preset):
        return for_firmware(virtual)
    real = {firmware: layouts for firmware, layouts in _stored().items() if not firmware.is_virtual}
    versions: dict[int, set[Layout]] = {}
    for layouts in real.values():
        for number, layout in layouts.items():
            versions.setdefault(number, set()).add(layout)
    agreed = [layout for each in versions.values() if len(each) == 1 for layout in each]
    return Layouts([*agreed, *(real.get(connected, {}) if connected else {}).values()])


def _to_change() -> dict[Firmware, dict[int, Layout]]:
    """A damaged store is set aside. One from a newer Cordwright raises, and is left as it is."""
    path = store_path()
    try:
        return _read(path) if path.exists() else {}
    except DamagedFileError:
        try:
            storage.move(path, path.with_suffix(".damaged"))
        except OSError as error:
            raise FileError.failed("set aside the damaged file", path, error) from error
        return {}


def _write(collection: Collection) -> None:
    storage.write_atomically(store_path(), layout_file.encode(collection), make_folder=True)
    _read_once.cache_clear()


def keep(firmware: Firmware, *layouts: Layout) -> None:
    """In the place of what was known of those algorithms. With none, it shows whether the store can be written."""
    collection = _to_change()
    collection.setdefault(firmware, {}).update((layout.number, layout) for layout in layouts)
    _write(collection)


def export_file(
    path: Path, firmware: Firmware | None = None, write: Callable[[Path, bytes], None] = storage.write_atomically
) -> str:
    """One firmware's layouts, or all that are stored. Returns a sentence for the user, or raises."""
    if firmware:
        chosen: Collection = {firmware: for_firmware(firmware).known}
    else:
        chosen = _read(store_path()) if store_path().exists() else {}
    if not (chosen := {each: layouts for each, layouts in chosen.items() if layouts}):
        whose = f" for {firmware.title}" if firmware else ""
        raise CordwrightError(f"Nothing has been learnt{whose} yet, so {path} was not written. Learn a DP/4 first.")
    write(path, layout_file.encode(chosen))
    counts = " and ".join(f"{_algorithms(len(layouts))} for {each.title}" for each, layouts in chosen.items())
    return f"Exported {counts} to {path}."


def import_file(path: Path) -> list[Imported]:
    """Each layout goes to the firmware that the file names for it. A bad file raises, and changes nothing."""
    if not (offered := _read(path)):
        raise DamagedFileError(f"{path} holds no algorithms. Choose a file that Cordwright has exported.")
    collection, results = _to_change(), []
    for firmware, layouts in offered.items():
        known = for_firmware(firmware).known
        new = {number: layout for number, layout in layouts.items() if number not in known}
        same = sum(known.get(number) == layout for number, layout in layouts.items())
        collection.setdefault(firmware, {}).update(new)
        results.append(Imported(firmware, len(new), same, len(layouts) - len(new) - same))
    _write(collection)
    return results
