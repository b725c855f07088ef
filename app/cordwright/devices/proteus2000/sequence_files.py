"""Patterns and songs as E-Loader saves them: the MIDI file itself, named like ``P.0.043-StarSeeker.mid``."""

import re
import unicodedata

from cordwright import storage
from cordwright.devices.proteus2000.protocol.sequence import BANK_SIZE, NO_SLOT, SLOTS, TITLE_LENGTH, Sequence
from cordwright.formats.midi_file import lacks_tracks
from cordwright.model.family import OwnFile
from cordwright.model.patch import Damage, Patch, in_quotes

_KINDS = {"P": "pattern", "S": "song"}
_NAME = re.compile(r"(?is)([PS])\.([0-9]{1,3})\.([0-9]{3,4})(?:-(.*))?")
_ENDING = re.compile(r"(?i)\.(midi?|smf)(\.gz)?$")
_DIVISION = (384).to_bytes(2)
# By these, one that has been renamed is told from any other MIDI file. A pattern's is the edit of its master effects.
_MARKS = {
    "song": re.compile(rb"\xff\x01..?(Pattern Change: |Song Dest: |Event Sources: )", re.DOTALL),
    "pattern": re.compile(rb"\xf0.\x18\x0f\x7f\x55\x01\x20\x01\x04|Main Channel Dests: ", re.DOTALL),
}


def _title(text: str) -> str:
    unaccented = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    return re.sub(r"[^ -~]", "_", unaccented)[:TITLE_LENGTH].rstrip(" ")


def _slot(kind: str, bank: int, number: int) -> int:
    """Only bank 0 has been seen, so slot 130 is read both as 1.002 and as 0.130."""
    slot = bank * BANK_SIZE + number
    return slot if slot < SLOTS[kind] and (bank == 0 or number < BANK_SIZE) else NO_SLOT


def read_file(name: str, file: bytes) -> Patch | Damage | None:
    """One that has been renamed has no slot, and its file's name for a title."""
    stem = _ENDING.sub("", name)
    if match := _NAME.fullmatch(stem):
        kind = _KINDS[match[1].upper()]
        sequence = Sequence(kind, _slot(kind, int(match[2]), int(match[3])), _title(match[4] or ""), file)
    elif file[12:14] == _DIVISION and (kind := next((kind for kind, mark in _MARKS.items() if mark.search(file)), "")):
        sequence = Sequence(kind, NO_SLOT, _title(stem), file)
    else:
        return None
    if lacks_tracks(file):
        return Damage(0, f"{kind} {in_quotes(sequence.title)}", "some of its tracks are missing")
    return sequence.patch()


def own_file(patch: Patch) -> OwnFile:
    sequence = Sequence.of(patch)
    bank, number = divmod(sequence.number, BANK_SIZE)
    start = "" if sequence.number == NO_SLOT else f"{sequence.kind[0].upper()}.{bank}.{number:03}-"
    title = sequence.title[:TITLE_LENGTH] or "untitled" * (not start)
    return OwnFile(storage.safe_file_name(f"{start}{title}.mid"), sequence.file)
