"""Decoding text files, however they were saved."""

import codecs
import re
from pathlib import Path

from cordwright.storage import FileError

_LONGEST_LIST = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode_text(data: bytes) -> str:
    """What matters in our formats is ASCII, so for an old code page any will do."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace").lstrip("\ufeff")
    sample = data[:4096]
    for zeros, encoding in ((sample[1::2], "utf-16-le"), (sample[::2], "utf-16-be")):
        if zeros.count(0) > len(sample) // 3:
            return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def read_lines(path: Path) -> list[str]:
    """Of a short file, with any system's line ends and without DOS's end mark."""
    try:
        with path.open("rb") as file:
            text = decode_text(file.read(_LONGEST_LIST))
    except OSError as error:
        raise FileError.failed("read", path, error) from error
    return re.split(r"\r*\n|\r", text.rstrip("\x1a"))
