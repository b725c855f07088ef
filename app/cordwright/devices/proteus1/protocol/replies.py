"""What a unit says of itself: its version, its configuration and its lists."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from cordwright.devices.proteus1.protocol.messages import Command, Message, decode_words, encode_words
from cordwright.devices.proteus1.protocol.records import name_in

FIRST_WITH_LISTS = "2.10"
"""This firmware brought the configuration, both lists and the chorus's depth."""
DEMO_FIRMWARE = "2.99"
"""What our virtual units report."""
_NO_SET = 0x7F


class Version(NamedTuple):
    is_xr: bool
    firmware: str

    @classmethod
    def of(cls, message: Message) -> "Version":
        digits = name_in(message.data[1:])
        return cls(message.data[0] == 1, f"{digits[:1]}.{digits[1:]}")

    def message(self) -> Message:
        return Message(Command.VERSION, bytes([self.is_xr]) + self.firmware.replace(".", "").encode())


class Configuration(NamedTuple):
    preset_count: int
    sets: Mapping[int, int]

    @classmethod
    def of(cls, message: Message) -> "Configuration":
        data = message.data
        sets = {data[at]: decode_words(data[at + 1 : at + 3])[0] for at in (2, 5) if data[at] != _NO_SET}
        return cls(message.words[0], sets)

    def message(self) -> Message:
        sets = b"".join(bytes([id]) + encode_words([size]) for id, size in [*self.sets.items(), (_NO_SET, 0)][:2])
        return Message(Command.CONFIGURATION, encode_words([self.preset_count]) + sets)


def _terminated(name: str, length: int) -> bytes:
    return name.encode()[:length].ljust(length) + b"\0"


def instrument_list(names: Mapping[int, str]) -> Message:
    entries = (encode_words([word]) + _terminated(name, 11) for word, name in names.items())
    return Message(Command.INSTRUMENT_LIST, b"".join(entries))


def instruments_in(message: Message) -> dict[int, str]:
    """In the order of the unit's own display."""
    return {decode_words(entry[:2])[0]: name_in(entry[2:].split(b"\0")[0]).strip() for entry in message.entries}


def preset_list(names: Iterable[str]) -> Message:
    return Message(Command.PRESET_LIST, b"".join(_terminated(name, 12) for name in names))


def preset_names_in(message: Message) -> list[str]:
    return [name_in(entry[:12]) for entry in message.entries]
