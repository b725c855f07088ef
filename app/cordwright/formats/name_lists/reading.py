"""Finding name lists in files, folders, zips and jars, and choosing each one's reader by its content."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from cordwright.formats.name_lists import daw, plain
from cordwright.formats.name_lists.listing import WIDTH, NameList
from cordwright.formats.name_lists.midnam import read_midnam
from cordwright.formats.text import decode_text
from cordwright.formats.zips import open_zip, unpack_member
from cordwright.storage import FileError

LARGEST_LIST = 4 << 20
LARGEST_ARCHIVE = 256 << 20
MOST_LINES = 100_000
DEEPEST = 3
_BYTES_TO_A_STRAY_LINE_END = 1024
TAGGED = re.compile(r"(?i)(?<![a-z])n_(ins|prs|arp|rff)_([0-9]{1,3})(?![0-9])([a-z](?![a-z]))?[^/\\]*$")
"""How Edisyn, prodatum and our export name a list: its kind, its ROM's ID, and a letter for another edition."""
_LIST = re.compile(r"(?i)\.(txt|csv|tsv|midnam|ins|reabank)$")
_ARCHIVE = re.compile(r"(?i)\.(zip|jar)$")
_CLUTTER = re.compile(r"(?i)(^|[/\\])(__MACOSX[/\\]|(\._|read\W?me|licen[cs]e)[^/\\]*$)")
_Found = Iterator[NameList | FileError]


class NoListError(FileError):
    pass


def read_lists(source: str, data: bytes, is_title: plain.IsTitle = lambda _line: False) -> list[NameList]:
    """Those of one file. ``is_title`` knows a heading that looks like a name, such as a ROM's."""
    text = _decode(data).rstrip("\x1a\0")
    lines = re.split(r"\r{0,3}\n|[\r\x85\u2028]", text.replace("\ufeff", "").replace("\xa0", " "))
    if len(data) > LARGEST_LIST or len(lines) > MOST_LINES:
        raise _too_large(source)
    while lines and not lines[-1].strip():
        lines.pop()
    has_no_lines = len(lines) <= 1 + len(data) // _BYTES_TO_A_STRAY_LINE_END and "<MIDINameDocument" not in text
    is_in_records = len(data) > WIDTH and (len(data) % WIDTH == 0 or TAGGED.search(source))
    if has_no_lines and is_in_records and re.match(rb"[ -~]{4}", data):
        lists = [plain.read_records(source, data.rstrip(b"\r\n"))]
    elif "<MIDINameDocument" in text:
        lists = read_midnam(source, lines)
    elif text.lstrip().startswith(("<?xml", "<!", "<html", "{\\rtf", "%PDF")):
        lists = []
    else:
        lists = (
            daw.read_cakewalk(source, lines)
            or daw.read_reabank(source, lines)
            or daw.read_table(source, lines)
            or plain.read_numbered(source, lines, is_title)
            or [plain.read_bare(source, lines, is_title)]
        )
    good = sum(len(each.names) for each in lists)
    faults = sum(len(each.lost) + len(each.cut) * (not each.is_marked) for each in lists)
    if not good or faults > max(1, good // (1 if lists[0].is_marked or TAGGED.search(source) else 2)):
        raise NoListError(
            f"{source} is not a name list. A list is plain text with one name of up to {WIDTH} characters a line, "
            "or a .midnam, .ins, .reabank or CSV file."
        )
    return [each for each in lists if each.names]


def _decode(data: bytes) -> str:
    """A stray byte in UTF-8 spoils its own name, and does not make the rest pass for an old code page."""
    text = data.decode("utf-8-sig", errors="replace")
    undecoded = text.count("\ufffd")
    is_utf8 = "\0" not in text and 0 < 2 * undecoded <= len(text) - len(text.encode("ascii", errors="ignore"))
    return text if is_utf8 else decode_text(data)


def _too_large(source: str) -> FileError:
    return NoListError(
        f"{source} is over {LARGEST_LIST >> 20} MB or {MOST_LINES:,} lines, which is too large for a name list. "
        "Split it up."
    )


def lists_in(path: Path, is_title: plain.IsTitle = lambda _line: False) -> _Found:
    """What cannot be read is reported in its turn. In a folder or an archive, what is no list is passed over."""
    search, is_empty = _Search(is_title), True
    for found in search.folder(path) if os.path.isdir(path) else search.file(path):  # noqa: PTH112 (it never raises)
        is_empty = False
        yield found
    if is_empty:
        yield NoListError(f"{path} holds no name list. Choose Edisyn's jar, prodatum's folder or a list of names.")


def _without_others(source: str, found: _Found) -> _Found:
    return (each for each in found if TAGGED.search(source) or not isinstance(each, NoListError))


def _may_hold_names(name: str) -> bool:
    return bool(TAGGED.search(name) or _LIST.search(name) or _ARCHIVE.search(name)) and not _CLUTTER.search(name)


class _Search:
    def __init__(self, is_title: plain.IsTitle) -> None:
        self._is_title = is_title
        self._room = LARGEST_ARCHIVE

    def folder(self, folder: Path) -> _Found:
        for parent, folders, files in os.walk(folder):
            folders.sort()
            for path in (Path(parent, name) for name in sorted(files)):
                if _may_hold_names(str(path)) and os.path.isfile(path):  # noqa: PTH113 (it never raises)
                    yield from _without_others(str(path), self.file(path))

    def file(self, path: Path) -> _Found:
        try:
            with path.open("rb") as file:
                data = file.read(LARGEST_LIST + 1)
                if data.startswith(b"PK") and len(data) > LARGEST_LIST:
                    if path.stat().st_size > LARGEST_ARCHIVE:
                        yield self._archive_too_large(str(path))
                        return
                    data += file.read(LARGEST_ARCHIVE)
        except OSError as error:
            yield FileError.failed("read", path, error)
        else:
            yield from self._content(str(path), data, depth=0)

    def _content(self, source: str, data: bytes, depth: int) -> _Found:
        try:
            if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                yield from self._archive(source, data, depth + 1)
            elif len(data) > LARGEST_LIST:
                yield _too_large(source)
            else:
                yield from read_lists(source, data, self._is_title)
        except FileError as error:
            yield error

    @staticmethod
    def _archive_too_large(source: str) -> FileError:
        return FileError(f"{source} holds more than {LARGEST_ARCHIVE >> 20} MB. Unpack its lists, and choose those.")

    def _archive(self, source: str, data: bytes, depth: int) -> _Found:
        if depth > DEEPEST:
            raise FileError(f"{source} lies more than {DEEPEST} zips deep. Unpack the outer ones first.")
        archive = open_zip(source, data)
        # A program's other text files are about other things.
        is_program = source.casefold().endswith(".jar") or any(name.endswith(".class") for name in archive.namelist())
        for member in archive.infolist():
            name = f"{source}/{member.filename}"
            if not _may_hold_names(member.filename) or (is_program and not TAGGED.search(member.filename)):
                continue
            if member.file_size > LARGEST_LIST and not _ARCHIVE.search(name):
                yield from _without_others(name, iter([_too_large(name)]))
                continue
            if member.file_size > self._room:
                raise self._archive_too_large(source)
            self._room -= member.file_size
            if isinstance(content := unpack_member(archive, member, name), FileError):
                yield content
            else:
                yield from _without_others(name, self._content(name, content, depth))
