"""The MIDI Tuning Standard's messages, and master volume: the universal messages that the family heeds."""

import re
from functools import reduce
from operator import xor
from typing import NamedTuple

KEYS, STEPS_IN_A_SEMITONE = 128, 1 << 14
HIGHEST_PITCH = KEYS * STEPS_IN_A_SEMITONE - 2  # 7F 7F 7F is kept for "no change"
_REQUEST = re.compile(rb"\xf0\x7e.\x08\x00(.)\xf7", re.DOTALL)
# The spec puts these two under 7E, and the MIDI standard under 7F. Both are read, and the standard's is sent.
_NOTE_CHANGE = re.compile(rb"\xf0[\x7e\x7f].\x08\x02(.).((?:....)*)\xf7", re.DOTALL)
_VOLUME = re.compile(rb"\xf0[\x7e\x7f].\x04\x01(.).\xf7", re.DOTALL)


def _pitch_bytes(pitch: int) -> bytes:
    return bytes([pitch >> 14, pitch >> 7 & 0x7F, pitch & 0x7F])


def _pitch(data: bytes) -> int:
    return data[0] << 14 | data[1] << 7 | data[2]


def is_tuning_dump(message: bytes) -> bool:
    return message[:2] == b"\xf0\x7e" and message[3:5] == b"\x08\x01"


class Tuning(NamedTuple):
    number: int
    name: str
    pitches: tuple[int, ...]
    """For each key, in 16384ths of a semitone above key 0."""

    @classmethod
    def equal(cls, number: int = 0) -> "Tuning":
        return cls(number, f"User {number + 1}", tuple(key * STEPS_IN_A_SEMITONE for key in range(KEYS)))

    @classmethod
    def decode(cls, message: bytes) -> "Tuning | None":
        if not is_tuning_dump(message) or len(message) != 24 + 3 * KEYS or message[-1] != 0xF7:
            return None
        name, whole = message[6:22], reduce(xor, message[1:-2])
        # The spec's list of what the checksum covers can be read with or without the 08, and the name.
        if message[-2] not in {whole ^ sub_id ^ named for sub_id in (0, 8) for named in (0, reduce(xor, name))}:
            return None
        pitches = tuple(_pitch(message[at : at + 3]) for at in range(22, 22 + 3 * KEYS, 3))
        return cls(message[5], name.decode().rstrip(" "), pitches)

    def encode(self, device: int) -> bytes:
        body = bytes([0x7E, device, 8, 1, self.number]) + self.name.encode()[:16].ljust(16)
        body += b"".join(map(_pitch_bytes, self.pitches))
        return b"\xf0" + body + bytes([reduce(xor, body), 0xF7])

    def with_pitches(self, changes: dict[int, int]) -> "Tuning":
        return self._replace(pitches=tuple(changes.get(key, pitch) for key, pitch in enumerate(self.pitches)))


def tuning_request(device: int, number: int) -> bytes:
    return bytes([0xF0, 0x7E, device, 8, 0, number, 0xF7])


def tuning_asked_for(message: bytes) -> int | None:
    return match[1][0] if (match := _REQUEST.fullmatch(message)) else None


def note_change(device: int, number: int, pitches: dict[int, int]) -> bytes:
    changes = b"".join(bytes([key]) + _pitch_bytes(pitch) for key, pitch in pitches.items())
    return bytes([0xF0, 0x7F, device, 8, 2, number, len(pitches)]) + changes + b"\xf7"


def notes_changed(message: bytes) -> tuple[int, dict[int, int]] | None:
    if (match := _NOTE_CHANGE.fullmatch(message)) is None:
        return None
    changes = (match[2][at : at + 4] for at in range(0, len(match[2]), 4))
    return match[1][0], {change[0]: _pitch(change[1:]) for change in changes if _pitch(change[1:]) <= HIGHEST_PITCH}


def master_volume(device: int, volume: int) -> bytes:
    """0 to 127 in the low byte: what units do with the high one is not known."""
    return bytes([0xF0, 0x7F, device, 4, 1, volume, 0, 0xF7])


def volume_set(message: bytes) -> int | None:
    return match[1][0] if (match := _VOLUME.fullmatch(message)) else None
