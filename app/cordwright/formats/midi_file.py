"""The SysEx in a Standard MIDI File.

mido is not used here: it closes every piece of a split message with its own F7, and gives up on a whole
file for one bad byte.
"""

import re
from collections.abc import Iterator

_TRACK = re.compile(rb"MTrk(....)", re.DOTALL)
_META = 0xFF


def _variable_length(data: bytes, position: int) -> tuple[int, int]:
    value = 0
    for index in range(position, position + 4):
        value = value << 7 | data[index] & 0x7F
        if data[index] < 0x80:
            return value, index + 1
    raise IndexError("a length of more than four bytes")


def _sysex_pieces(track: bytes) -> Iterator[bytes]:
    position, status = 0, 0x90
    while position < len(track):
        _, position = _variable_length(track, position)
        event = track[position]
        if event in (_META, 0xF0, 0xF7):
            length, position = _variable_length(track, position + (2 if event == _META else 1))
            if event != _META:
                yield (b"\xf0" if event == 0xF0 else b"") + track[position : position + length]
            position += length
        else:
            if event >= 0x80:
                status, position = event, position + 1
            position += 1 if status & 0xF0 in (0xC0, 0xD0) else 2


def lacks_tracks(data: bytes) -> bool:
    """Whether it has fewer than its header counts, as when it is cut off between two."""
    found, position = 0, 0
    while header := _TRACK.search(data, position):
        found, position = found + 1, header.end() + int.from_bytes(header[1])
    return found < max(1, int.from_bytes(data[10:12]))


def read_midi_file(data: bytes) -> tuple[bytes, bool]:
    """The SysEx of all tracks as one stream, and whether the file was whole."""
    pieces: list[bytes] = []
    whole, position = True, 0
    while header := _TRACK.search(data, position):
        position = header.end() + int.from_bytes(header[1])
        whole &= position <= len(data)
        try:
            for piece in _sysex_pieces(data[header.end() : position]):
                pieces.append(piece)
        except IndexError:
            whole = False
    return b"".join(pieces), whole
