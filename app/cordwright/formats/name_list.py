"""Lists of names: one a line, from number 0."""

import re
from pathlib import Path

from cordwright import storage
from cordwright.formats.text import read_lines

_WIDTH = 16


def rom_in_file_name(path: Path) -> int | None:
    """By custom, the digits in a list's file name are its ROM's ID."""
    digits = re.findall(r"\d+", path.stem)
    return int(digits[-1]) if digits and 0 < int(digits[-1]) < 256 else None


def read_names(path: Path) -> list[str]:
    names = [line.replace("\xa0", " ").rstrip() for line in read_lines(path)]
    while names and not names[-1]:
        names.pop()
    for number, name in enumerate(names, 1):
        if len(name) > _WIDTH or re.search(r"[\x00-\x1f\ufffd]", name):
            raise storage.FileError(
                f"{path} is not a name list: line {number} is not a name of up to {_WIDTH} characters. "
                "A list has one name a line, from number 0, and no title."
            )
    if not names:
        raise storage.FileError(f"{path} is empty. A name list has one name a line, from number 0.")
    return names


def write_names(path: Path, names: dict[int, str]) -> None:
    lines = (names.get(number, "").ljust(_WIDTH) + "\n" for number in range(max(names, default=-1) + 1))
    storage.write_atomically(path, "".join(lines).encode())
