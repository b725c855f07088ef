"""The events and the SysEx in a Standard MIDI File.

mido is not used here: it closes every piece of a split message with its own F7, and gives up on a whole
file for one bad byte.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

_TRACK = re.compile(rb"MTrk(....)", re.DOTALL)
META = 0xFF


class TrackEvent(NamedTuple):
    tick: int
    position: int
    """That of its data."""
    status: int
    meta: int
    """A meta event's type."""
    data: bytes


def _variable_length(data: bytes, position: int) -> tuple[int, int]:
    value = 0
    for index in range(position, position + 4):
        value = value << 7 | data[index] & 0x7F
        if data[index] < 0x80:
            return value, index + 1
    raise IndexError("a length of more than four bytes")


def events_in(data: bytes, position: int) -> Iterator[TrackEvent]:
    """From the start of a track to the end of ``data``. It raises IndexError where it cannot go on."""
    tick, status = 0, 0x90
    while position < len(data):
        delta, position = _variable_length(data, position)
        tick, event = tick + delta, data[position]
        if event in (META, 0xF0, 0xF7):
            meta = data[position + 1] if event == META else 0
            length, position = _variable_length(data, position + (2 if event == META else 1))
        else:
            if event >= 0x80:
                status, position = event, position + 1
            event, meta, length = status, 0, 1 if status & 0xF0 in (0xC0, 0xD0) else 2
        yield TrackEvent(tick, position, event, meta, data[position : position + length])
        position += length


def track_spans(data: bytes) -> Iterator[tuple[int, int]]:
    """Where each track's events start and end, whatever the header counts. The last may end beyond the file."""
    position = 0
    while header := _TRACK.search(data, position):
        position = header.end() + int.from_bytes(header[1])
        yield header.end(), position


def lacks_tracks(data: bytes) -> bool:
    """Whether it has fewer than its header counts, as when it is cut off between two."""
    return len([*track_spans(data)]) < max(1, int.from_bytes(data[10:12]))


def read_midi_file(data: bytes) -> tuple[bytes, bool]:
    """The SysEx of all tracks as one stream, and whether the file was whole."""
    pieces: list[bytes] = []
    whole = True
    for start, end in track_spans(data):
        whole &= end <= len(data)
        try:
            for event in events_in(data[start:end], 0):
                if event.status in (0xF0, 0xF7):
                    pieces.append(b"\xf0" * (event.status == 0xF0) + event.data)
        except IndexError:
            whole = False
    return b"".join(pieces), whole
