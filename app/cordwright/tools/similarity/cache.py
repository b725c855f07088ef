"""Profiles on disk, by their sounds' digests, so they hold for any library. A file can be deleted at any time."""

import contextlib
import io
import zlib
from pathlib import Path

import numpy as np

from cordwright import storage
from cordwright.tools.similarity.profiles import PROFILE, Array

VERSION = 1
"""Goes up whenever a preset's profile would come out differently. It is in the file's name."""
DIGEST = np.dtype("S16")
_CHECK_SIZE = 4


def _path(family: str) -> Path:
    return storage.home() / "cache" / "similar" / f"{family}-{VERSION}.profiles"


def nothing() -> tuple[Array, Array]:
    return np.zeros(0, DIGEST), np.zeros(0, PROFILE)


def load(family: str) -> tuple[Array, Array]:
    """Digests and their profiles; none if the file is missing or damaged."""
    try:
        data = memoryview(_path(family).read_bytes())
    except OSError:
        return nothing()
    body = data[:-_CHECK_SIZE]
    count, surplus = divmod(len(body), DIGEST.itemsize + PROFILE.itemsize)
    if not count or surplus or zlib.crc32(body) != int.from_bytes(data[-_CHECK_SIZE:]):
        return nothing()
    return np.frombuffer(body, DIGEST, count), np.frombuffer(body, PROFILE, count, count * DIGEST.itemsize)


def save(family: str, digests: Array, profiles: Array) -> None:
    file = io.BytesIO()
    for array in (digests, profiles):
        file.write(np.ascontiguousarray(array).view(np.uint8).data)
    file.write(zlib.crc32(file.getbuffer()).to_bytes(_CHECK_SIZE))
    with contextlib.suppress(storage.FileError):  # they are simply worked out again next time
        storage.write_atomically(_path(family), file.getvalue(), make_folder=True)
