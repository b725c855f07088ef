"""Getting at the SysEx in files, folders, zips and gzip files. The content decides, never the extension."""

import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from cordwright.formats.midi_file import read_midi_file
from cordwright.formats.other_files import other_kind_of_file
from cordwright.formats.text import decode_text
from cordwright.formats.text_dumps.checked import Check, Checked
from cordwright.storage import FileError

LARGEST = 256 << 20
DEEPEST = 3
_TOO_LARGE = f"is larger than {LARGEST >> 20} MB, which no collection of sounds needs. Split it up."
_TOO_DEEP = f"lies more than {DEEPEST} zips deep. Unpack the outer ones first."
_BINARY_SYSEX = re.compile(rb"\xf0[\x00-\x7f\xf8-\xff]{3,}\xf7")
_BINARY_START = re.compile(rb"\xf0[^\x90-\xbf]")  # an emoji begins with F0 too
_CONTROL = re.compile(r"[\0-\x08\x0e-\x19]")
_MIDI_FILE = re.compile(rb"MThd\0\0\0\x06")
_CLUTTER = re.compile(
    r"(?i)(^|/)(__MACOSX/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$|\$RECYCLE\.BIN/|System Volume Information/)"
)


class Stream(NamedTuple):
    source: str
    data: bytes
    container: str
    """One of "binary", "MIDI file" and "text"."""
    path: Path | None = None
    """Set when ``data`` is that file's own bytes, so that a patch in it can be replaced."""
    has_unread_numbers: bool = False
    """It is text with rows of numbers that belong to no message."""
    midi_file: bytes = b""
    """The MIDI file that ``data`` was taken from, if that is whole."""


def streams(path: Path, check: Check = lambda _data: Checked()) -> Iterator[Stream | FileError]:
    """A file that cannot be read is reported in its turn, and the rest follow. ``check`` judges readings of text."""
    try:
        if path.is_dir():
            for child in filter(_is_worth_reading, sorted(path.iterdir())):
                yield from streams(child, check)
            return
        with path.open("rb") as file:
            # A read with a limit takes that much memory at once on Windows, so only a pipe or a device gets one.
            data = None if path.stat().st_size > LARGEST else file.read(-1 if path.is_file() else LARGEST + 1)
    except OSError as error:
        yield FileError.failed("read", path, error)
        return
    if data is None or len(data) > LARGEST:
        yield FileError(f"{path} {_TOO_LARGE}")
    else:
        yield from _Unpacker(check).unpack(str(path), data, path, depth=0)


def _is_worth_reading(child: Path) -> bool:
    """A link to a folder could lead in a circle, and reading a pipe or a device might never end."""
    if child.is_dir():
        is_link = child.resolve() != child.parent.resolve() / child.name  # is_symlink overlooks Windows' junctions
        return not is_link and not _CLUTTER.search(f"{child.name}/")
    return child.is_file() and not _CLUTTER.search(child.name)


def _as_text(data: bytes) -> str | None:
    """A stray NUL, or NULs that pad its end, do not make a file binary."""
    if other_kind_of_file(data):
        return None
    text = decode_text(data.rstrip(b"\0") + b"\0" if data.endswith(bytes(8)) else data)
    sample = text[:4096]
    return text if len(_CONTROL.findall(sample)) <= len(sample) // 20 else None


def _sysex_in(data: bytes) -> bytes:
    """A hex dump may be that of a MIDI file."""
    return read_midi_file(data)[0] if _MIDI_FILE.match(data) else data


class _Unpacker:
    def __init__(self, check: Check) -> None:
        self._room, self._check = LARGEST, check

    def unpack(self, source: str, data: bytes, path: Path | None, depth: int) -> Iterator[Stream | FileError]:
        if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            yield from self._unzip(source, data, depth + 1)
        elif data.startswith(b"\x1f\x8b\x08"):
            yield from self._gunzip(source, data, depth + 1)
        elif start := _MIDI_FILE.search(data, 0, 1024):  # a MacBinary or RIFF header may come first
            sysex, whole = read_midi_file(file := data[start.start() :])
            yield Stream(source, sysex, "MIDI file", midi_file=file if whole else b"")
            if not whole:
                yield FileError(f"{source} is a MIDI file that is cut off or damaged. Look for a better copy.")
        elif _BINARY_START.match(data) or _BINARY_SYSEX.search(data) or (text := _as_text(data)) is None:
            yield Stream(source, data, "binary", path)
        else:
            yield self._read_text(source, text)

    def _read_text(self, source: str, text: str) -> Stream | FileError:
        from cordwright.formats.text_dumps.reading import UnreadableError, read_text  # its patterns are slow to load

        try:
            data, has_unread_numbers = read_text(text, lambda data: self._check(_sysex_in(data)))
        except UnreadableError as error:
            return FileError(f"{source} {error}, so it was left out. Ask for the dump as a .syx file.")
        self._room -= max(0, len(data) - len(text))
        if self._room < 0:
            return FileError(f"{source}, unpacked, {_TOO_LARGE}")
        return Stream(source, _sysex_in(data), "text", None, has_unread_numbers and not _MIDI_FILE.match(data))

    def _gunzip(self, source: str, data: bytes, depth: int) -> Iterator[Stream | FileError]:
        import gzip
        import zlib

        if depth > DEEPEST:
            yield FileError(f"{source} {_TOO_DEEP}")
            return
        content = io.BytesIO()
        try:
            with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
                # The size that it states cannot be trusted, so it is counted as it comes.
                while content.tell() <= self._room and (piece := file.read(1 << 16)):
                    content.write(piece)
        except (OSError, EOFError, zlib.error) as error:
            yield FileError(f"{source} is a damaged gzip file ({error}). Look for a better copy.")
            return
        self._room -= content.tell()
        if self._room < 0:
            yield FileError(f"{source}, unpacked, {_TOO_LARGE}")
        else:
            yield from self.unpack(source, content.getvalue(), None, depth)

    def _unzip(self, source: str, data: bytes, depth: int) -> Iterator[Stream | FileError]:
        from cordwright.formats.zips import open_zip, unpack_member  # zipfile is slow to load

        if depth > DEEPEST:
            yield FileError(f"{source} {_TOO_DEEP}")
            return
        try:
            archive = open_zip(source, data)
        except FileError as error:
            yield error
            return
        files = (each for each in archive.infolist() if not each.filename.endswith("/"))  # is_dir fails on no name
        members = [each for each in files if not _CLUTTER.search(each.filename)]
        if (size := sum(member.file_size for member in members)) > self._room:
            yield FileError(f"{source}, unpacked, {_TOO_LARGE}")
            return
        self._room -= size
        for member in members:
            name = f"{source}/{member.filename}"
            if isinstance(content := unpack_member(archive, member, name), FileError):
                yield content
            else:
                yield from self.unpack(name, content, None, depth)
