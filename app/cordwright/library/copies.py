"""Safety copies: whatever is about to be overwritten, as plain .syx files that any SysEx tool can send."""

import time
import zlib
from pathlib import Path

from cordwright import storage


def copies_folder() -> Path:
    return storage.home() / "copies"


def is_in_history(name: str) -> bool:
    """Whether a copy with this file name is of one sound that was replaced, rather than of a whole file."""
    return any(word in name for word in (" slot ", " edit buffer ", " unsaved "))


def keep_copy(label: str, data: bytes) -> Path:
    """Raises if the copy cannot be made, so that nothing is overwritten without one."""
    folder, ending = copies_folder(), f" {zlib.crc32(data):08x}.syx"
    path = folder / (storage.safe_file_name(f"{time.strftime('%Y-%m-%d %H.%M.%S')} {label[:80]}") + ending)
    try:
        for earlier in folder.glob(f"*{ending}"):
            if (is_in_history(earlier.name) or not is_in_history(path.name)) and earlier.read_bytes() == data:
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
