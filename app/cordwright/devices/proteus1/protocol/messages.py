"""Every message, as one table: F0 18 04, the device ID, a command, its data, F7."""

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

FAMILY = "proteus1"
HEADER = b"\xf0\x18\x04"
DEVICES = range(16)
WORDS_IN_A_DUMP = 128
FIRST_BANK_CODE = 1024
"""A request for this preset number plus n brings the nth bank of 64."""
BANK_CODES = {-1: range(64, 128), -2: range(64), -3: range(256), -4: range(256, 384)}


class Command(IntEnum):
    """A reply is its request plus one."""

    PRESET_REQUEST = 0x00
    PRESET = 0x01
    PARAMETER_REQUEST = 0x02
    PARAMETER = 0x03
    TUNING_REQUEST = 0x04
    TUNING = 0x05
    MAP_REQUEST = 0x06
    MAP = 0x07
    SETTINGS_REQUEST = 0x08
    VERSION_REQUEST = 0x0A
    VERSION = 0x0B
    CONFIGURATION_REQUEST = 0x0C
    CONFIGURATION = 0x0D
    INSTRUMENT_LIST_REQUEST = 0x0E
    INSTRUMENT_LIST = 0x0F
    PRESET_LIST_REQUEST = 0x12
    PRESET_LIST = 0x13


class Form(NamedTuple):
    title: str
    size: int = 0
    """Of its data, in bytes."""
    repeats: bool = False
    """It holds any number of entries of that size."""


FORMS: dict[int, Form] = {
    Command.PRESET_REQUEST: Form("Preset request", 2),
    Command.PRESET: Form("Preset", 2 + 2 * WORDS_IN_A_DUMP + 1),
    Command.PARAMETER_REQUEST: Form("Parameter request", 2),
    Command.PARAMETER: Form("Parameter value", 4, repeats=True),  # the spec has one pair; real files have two
    Command.TUNING_REQUEST: Form("Tuning table request"),
    Command.TUNING: Form("Tuning table", 2 * WORDS_IN_A_DUMP),
    Command.MAP_REQUEST: Form("Program map request"),
    Command.MAP: Form("Program map", 2 * WORDS_IN_A_DUMP),
    Command.SETTINGS_REQUEST: Form("Master settings request"),
    Command.VERSION_REQUEST: Form("Version request"),
    Command.VERSION: Form("Version", 4),
    Command.CONFIGURATION_REQUEST: Form("Configuration request"),
    Command.CONFIGURATION: Form("Configuration", 8),
    Command.INSTRUMENT_LIST_REQUEST: Form("Instrument list request"),
    Command.INSTRUMENT_LIST: Form("Instrument list", 14, repeats=True),
    Command.PRESET_LIST_REQUEST: Form("Preset list request"),
    Command.PRESET_LIST: Form("Preset list", 13, repeats=True),
}


def encode_words(values: Iterable[int]) -> bytes:
    """Two 7-bit bytes each, low first, in 14-bit two's complement."""
    data = bytearray()
    for value in values:
        if not -8192 <= value < 8192:
            raise ValueError(f"{value} does not fit in 14 bits")
        data += bytes([value & 0x7F, value >> 7 & 0x7F])
    return bytes(data)


def decode_words(data: bytes) -> tuple[int, ...]:
    return tuple(
        [low | (high - 128 if high > 63 else high) << 7 for low, high in zip(data[::2], data[1::2], strict=False)]
    )


def _checksum(values: bytes) -> int:
    return sum(values) & 0x7F


class Message(NamedTuple):
    command: int
    data: bytes = b""

    @classmethod
    def of(cls, command: Command, *words: int) -> "Message":
        data = encode_words(words)
        return cls(command, data + bytes([_checksum(data[2:])]) if command == Command.PRESET else data)

    @property
    def words(self) -> tuple[int, ...]:
        return decode_words(self.data)

    @property
    def pairs(self) -> list[tuple[int, int]]:
        words = self.words
        return list(zip(words[::2], words[1::2], strict=False))

    @property
    def entries(self) -> list[bytes]:
        size = FORMS[self.command].size
        return [self.data[at : at + size] for at in range(0, len(self.data), size)]

    def encode(self, device: int) -> bytes:
        return HEADER + bytes([device, self.command]) + self.data + b"\xf7"


def is_ours(message: bytes) -> bool:
    return message.startswith(HEADER)


def device_of(message: bytes) -> int:
    return message[3]


def command_of(message: bytes) -> int | None:
    return message[4] if is_ours(message) and len(message) > 4 and message[4] < 0x80 else None


def fault_in(message: bytes) -> str:
    """What is wrong with one of this family's messages; empty if nothing is, or if we do not know its command."""
    if message[-1] != 0xF7 or len(message) < 6:
        return f"it is cut off after {len(message)} bytes"
    if (form := FORMS.get(message[4])) is None:
        return ""
    data = message[5:-1]
    if form.repeats:
        return "" if data and len(data) % form.size == 0 else "it does not hold a whole number of entries"
    if len(data) != form.size:
        return f"it has {len(message)} bytes instead of {form.size + 6}"
    if message[4] == Command.PRESET and data[-1] != _checksum(data[2:-1]):
        return "its checksum is wrong"
    return ""


def decode(message: bytes) -> Message | None:
    """None for another family's message, or a damaged one."""
    return Message(message[4], message[5:-1]) if is_ours(message) and not fault_in(message) else None
