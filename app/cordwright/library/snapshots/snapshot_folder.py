"""The library's snapshots: a folder of the same files that are kept beside a song."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from cordwright import storage
from cordwright.library.snapshots import ENDING
from cordwright.library.snapshots.file import encode, file_name, read_snapshot
from cordwright.library.snapshots.snapshot import Snapshot


class SavedSnapshot(NamedTuple):
    path: Path
    snapshot: Snapshot


def folder() -> Path:
    return storage.home() / "snapshots"


def deleted_folder() -> Path:
    return folder() / "deleted"


def listed() -> tuple[list[SavedSnapshot], list[str]]:
    """The newest first, and what is wrong with those that cannot be read. They are left as they are."""
    found, problems = [], []
    for path in sorted(folder().glob(f"*{ENDING}")):
        try:
            found.append(SavedSnapshot(path, read_snapshot(path)))
        except storage.FileError as error:
            problems.append(str(error))
    return sorted(found, key=lambda each: each.snapshot.date, reverse=True), problems


def files() -> Iterator[tuple[str, bytes]]:
    """Each as it is on the disk, with a name for a copy. One that cannot be opened may still hold sounds."""
    names = {path: f"{snapshot.name} {snapshot.date:%Y-%m-%d}" for path, snapshot in listed()[0]}
    for path in sorted(folder().glob(f"*{ENDING}")):
        try:
            data = path.read_bytes()
        except OSError as error:
            raise storage.FileError.failed("read", path, error) from error
        yield file_name(names.get(path, path.name.removesuffix(ENDING)), ""), data


def add(snapshot: Snapshot) -> SavedSnapshot:
    """One that is there already is not added again."""
    stem = storage.safe_file_name(snapshot.when.replace(":", "."))
    for path in folder().glob(f"{stem} *{ENDING}"):
        try:
            if read_snapshot(path) == snapshot:
                return SavedSnapshot(path, snapshot)
        except storage.FileError:
            continue
    return put(folder() / f"{stem} {os.urandom(4).hex()}{ENDING}", snapshot)


def add_file(path: Path) -> SavedSnapshot:
    return add(read_snapshot(path))


def put(path: Path, snapshot: Snapshot) -> SavedSnapshot:
    storage.write_atomically(path, encode(snapshot), make_folder=True)
    return SavedSnapshot(path, snapshot)


def delete(path: Path) -> None:
    """It may hold the only copy of a sound, so it is only moved aside."""
    try:
        deleted_folder().mkdir(exist_ok=True)
        storage.move(path, deleted_folder() / path.name)
    except OSError as error:
        raise storage.FileError.failed("delete", path, error) from error
