"""Writing SysEx and text as a Standard MIDI File. mido could, but it is not among what users must install."""

import struct
from collections.abc import Iterable, Sequence
from typing import NamedTuple

TEXT, TRACK_NAME, TEMPO, END = 0x01, 0x03, 0x51, 0x2F


class TrackEvent(NamedTuple):
    ticks: int
    """Since the one before."""
    data: bytes


def _variable_length(value: int) -> bytes:
    groups = [value & 0x7F]
    while value := value >> 7:
        groups.append(value & 0x7F | 0x80)
    return bytes(reversed(groups))


def meta(kind: int, content: bytes | str = b"", ticks: int = 0) -> TrackEvent:
    """The format names no encoding, so text is kept to ASCII."""
    data = content.encode("ascii", "replace") if isinstance(content, str) else content
    return TrackEvent(ticks, bytes([0xFF, kind]) + _variable_length(len(data)) + data)


def sysex(message: bytes, ticks: int) -> TrackEvent:
    return TrackEvent(ticks, message[:1] + _variable_length(len(message) - 1) + message[1:])


def midi_file(tracks: Sequence[Iterable[TrackEvent]], ticks_in_a_beat: int) -> bytes:
    """Of format 1. Each track ends with its own ``END``."""
    bodies = (b"".join(_variable_length(ticks) + data for ticks, data in track) for track in tracks)
    header = struct.pack(">4sIHHH", b"MThd", 6, 1, len(tracks), ticks_in_a_beat)
    return header + b"".join(struct.pack(">4sI", b"MTrk", len(body)) + body for body in bodies)
