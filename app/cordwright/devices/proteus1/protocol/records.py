"""Presets, program maps, tuning tables and settings as immutable values. Words are kept even if out of range."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import ClassVar, Self

from cordwright.devices.proteus1.protocol.messages import FAMILY, WORDS_IN_A_DUMP, Command, Message, decode_words
from cordwright.devices.proteus1.tables.models import set_and_number
from cordwright.devices.proteus1.tables.preset import LAYERS, LINKS, NAME_LENGTH, PRESET
from cordwright.devices.proteus1.tables.settings import BASIC_CHANNEL, CHANNEL, PROGRAM_MAP, SETTINGS, TUNING
from cordwright.midi.framing import find_sysex
from cordwright.model.parameter import Address, Table
from cordwright.model.patch import Patch

TITLES = {
    "map": "Program map",
    "tuning": "Tuning table",
    "settings": "Master settings",
    "channels": "Channel mix",
    "edits": "Preset edits",
}
"""The names of the kinds that have none of their own."""


def name_in(characters: Iterable[int]) -> str:
    return "".join([chr(each) if 32 <= each < 128 else "?" for each in characters]).rstrip(" ")


class _Values(Mapping[Address, int]):
    def differences(self, other: Mapping[Address, int]) -> list[Address]:
        """Where ``other`` has a value that this lacks or has otherwise."""
        return [address for address, value in other.items() if self.get(address) != value]


@dataclass(frozen=True)
class Dump(_Values):
    words: tuple[int, ...]
    table: ClassVar[Table]
    kind: ClassVar[str]
    command: ClassVar[Command]
    first_id: ClassVar[int] = 0

    @classmethod
    def blank(cls) -> Self:
        return cls(tuple(cls.table[id].default for id in sorted(cls.table)))

    @classmethod
    def from_patch(cls, patch: Patch) -> Self:
        start = 7 if cls.command == Command.PRESET else 5
        return cls(decode_words(patch.data[start : start + 2 * WORDS_IN_A_DUMP]))

    def __getitem__(self, address: Address) -> int:
        if address.part is not None or address.id not in self.table:
            raise KeyError(address)
        return self.words[address.id - self.first_id]

    def __iter__(self) -> Iterator[Address]:
        return map(Address, range(self.first_id, self.first_id + len(self.words)))

    def __len__(self) -> int:
        return len(self.words)

    def with_values(self, values: Mapping[Address, int]) -> Self:
        if unknown := [address for address in values if address not in self]:
            raise KeyError(unknown[0])
        return type(self)(tuple(values.get(address, word) for address, word in zip(self, self.words, strict=True)))


class _Single(Dump):
    """A unit has one."""

    def to_patch(self, device: int = 0) -> Patch:
        return Patch(FAMILY, self.kind, None, TITLES[self.kind], Message.of(self.command, *self.words).encode(device))


class ProgramMap(_Single):
    """``words`` has the preset for each program."""

    table, kind, command, first_id = PROGRAM_MAP, "map", Command.MAP, 512


class Tuning(_Single):
    """``words`` has each key's pitch, in 64ths of a semitone above key 0."""

    table, kind, command = TUNING, "tuning", Command.TUNING


class Preset(Dump):
    table, kind, command = PRESET, "preset", Command.PRESET

    @classmethod
    def blank(cls) -> Self:
        return super().blank().renamed("Untitled")

    @property
    def name(self) -> str:
        return name_in(self.words[:NAME_LENGTH])

    def renamed(self, name: str) -> Self:
        characters = name.encode("ascii", "replace")[:NAME_LENGTH].ljust(NAME_LENGTH)
        return type(self)((*(max(32, each) for each in characters), *self.words[NAME_LENGTH:]))

    @property
    def instruments(self) -> dict[Address, int]:
        """Those that are not None."""
        ids = (layer.instrument.id for layer in LAYERS)
        return {Address(id): self.words[id] for id in ids if set_and_number(self.words[id])[1]}

    @property
    def sound_sets(self) -> frozenset[int]:
        return frozenset(set_and_number(each)[0] for each in self.instruments.values())

    @property
    def links(self) -> dict[Address, int]:
        """Those that are not Off."""
        return {Address(link.ids[0]): self.words[link.ids[0]] for link in LINKS if self.words[link.ids[0]] >= 0}

    def to_patch(self, number: int, device: int = 0) -> Patch:
        return Patch(FAMILY, self.kind, number, self.name, Message.of(self.command, number, *self.words).encode(device))


class Settings(_Values):
    """Any parameters. A channel's volume, pan and preset have the channel as their part, once one has been named."""

    def __init__(self, values: Mapping[Address, int]) -> None:
        self._values = dict(values)

    @classmethod
    def blank(cls) -> Self:
        """Without the channels' volume, pan and preset."""
        return cls({Address(id): each.default for id, each in SETTINGS.items() if each.section is not CHANNEL})

    @classmethod
    def after(cls, pairs: Iterable[tuple[int, int]]) -> Self:
        """What these IDs and values leave behind when they are sent in order."""
        values: dict[Address, int] = {}
        for id, value in pairs:
            values[Address(id, values.get(Address(BASIC_CHANNEL)) if id in CHANNEL.ids else None)] = value
        return cls(values)

    @classmethod
    def from_patch(cls, patch: Patch) -> Self:
        messages = (Message(Command.PARAMETER, frame.message[5:-1]) for frame in find_sysex(patch.data))
        return cls.after(pair for message in messages for pair in message.pairs)

    def __getitem__(self, address: Address) -> int:
        return self._values[address]

    def __iter__(self) -> Iterator[Address]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def with_values(self, values: Mapping[Address, int]) -> Self:
        return type(self)({**self._values, **values})

    def pairs(self) -> list[tuple[int, int]]:
        """The IDs and values that set these. The basic channel comes back after it has reached the other channels."""
        common = sorted((at.id, value) for at, value in self.items() if at.part is None)
        by_channel: list[tuple[int, int]] = []
        for channel in sorted({at.part for at in self if at.part is not None}):
            values = sorted((at.id, value) for at, value in self.items() if at.part == channel)
            by_channel += [(BASIC_CHANNEL, channel), *values]
        if not by_channel:
            return common
        basic = [pair for pair in common if pair[0] == BASIC_CHANNEL]
        return [pair for pair in common if pair not in basic] + by_channel + basic

    def to_patch(self, device: int = 0) -> Patch:
        kind = "channels" if is_channel_mix([at.id for at in self]) else "settings"
        data = b"".join(Message.of(Command.PARAMETER, *pair).encode(device) for pair in self.pairs())
        return Patch(FAMILY, kind, None, TITLES[kind], data)


def is_channel_mix(ids: Iterable[int]) -> bool:
    rest = set(ids) - {BASIC_CHANNEL}
    return bool(rest) and rest <= set(CHANNEL.ids)
