"""Safety copies: whatever is about to be overwritten, as plain .syx files that any SysEx tool can send."""

import re
import time
import zlib
from pathlib import Path
from typing import NamedTuple

from cordwright import storage

_NAME = re.compile(r"(\S+ \S+) (.*?) ?(slot -?\d+|slot current|edit buffer|unsaved) ")
_LONGEST_UNIT = 64  # bytes; a file's whole name may have 255


class CopyName(NamedTuple):
    """What the file name of a copy in the history tells. Up to 0.4.0, ``unit`` was only the model."""

    time: str = ""
    unit: str = ""
    place: str = ""

    @classmethod
    def of(cls, name: str) -> "CopyName":
        return cls(*found.groups()) if (found := _NAME.match(name)) else cls()


def copies_folder() -> Path:
    return storage.home() / "copies"


def is_in_history(name: str) -> bool:
    """Whether a copy with this file name is of one sound that was replaced, rather than of a whole file."""
    return any(word in name for word in (" slot ", " edit buffer ", " unsaved "))


def _shortened(unit: str) -> str:
    """The end stays, since ports' names differ there."""
    whole, half = re.sub("[:/]+", " ", unit).encode(errors="replace"), _LONGEST_UNIT // 2
    return (whole if len(whole) <= _LONGEST_UNIT else whole[:half] + b"~" + whole[-half:]).decode(errors="ignore")


def keep_copy(label: str, data: bytes, unit: str = "") -> Path:
    """Raises if the copy cannot be made, so that nothing is overwritten without one. Each unit has its own copies."""
    label = f"{_shortened(unit)} {label[:80]}".lstrip()
    folder, ending = copies_folder(), f" {zlib.crc32(data):08x}.syx"
    path = folder / (storage.safe_file_name(f"{time.strftime('%Y-%m-%d %H.%M.%S')} {label}") + ending)
    try:
        for earlier in folder.glob(f"*{ending}"):
            is_listed = is_in_history(earlier.name) or not is_in_history(path.name)
            is_its_own = not unit or CopyName.of(earlier.name).unit == CopyName.of(path.name).unit
            if is_listed and is_its_own and earlier.read_bytes() == data:
                earlier.touch()  # the history is in the order of these times
                return earlier
    except OSError as error:
        raise storage.FileError.failed("read", folder, error) from error
    storage.write_atomically(path, data, make_folder=True)
    return path


def overwrite(path: Path, data: bytes) -> None:
    """Write a file, keeping a copy of any that it replaces."""
    try:
        if path.is_file() and (old := path.read_bytes()) not in (b"", data):
            keep_copy(path.name, old)
    except OSError as error:
        raise storage.FileError.failed("keep a copy of", path, error) from error
    storage.write_atomically(path, data)
