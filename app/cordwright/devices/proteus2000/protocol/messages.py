"""The messages of E-MU's editor protocol, as values. ``codec`` turns them into bytes and back."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

USER_ROM = 0


class Slot(NamedTuple):
    number: int
    rom: int = USER_ROM


EDIT_BUFFER = Slot(-1)


class Rom(NamedTuple):
    id: int
    presets: int
    instruments: int


class NameKind(IntEnum):
    PRESET = 1
    INSTRUMENT = 2
    ARP = 3
    SETUP = 4
    DEMO = 5
    RIFF = 6


@dataclass(frozen=True)
class Message:
    pass


@dataclass(frozen=True)
class ParameterEdit(Message):
    """Also the reply to a request for parameters."""

    values: tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class ParameterRequest(Message):
    ids: tuple[int, ...]


@dataclass(frozen=True)
class LimitsReply(Message):
    id: int
    minimum: int
    maximum: int
    default: int
    read_only: int


@dataclass(frozen=True)
class LimitsRequest(Message):
    id: int


@dataclass(frozen=True)
class Configuration(Message):
    user_presets: int
    roms: tuple[Rom, ...]


class ConfigurationRequest(Message):
    pass


@dataclass(frozen=True)
class NameReply(Message):
    kind: int
    number: int
    rom: int
    name: str


@dataclass(frozen=True)
class NameRequest(Message):
    kind: int
    number: int
    rom: int


@dataclass(frozen=True)
class PresetHeader(Message):
    closed_loop: bool
    number: int
    size: int
    counts: tuple[int, ...]
    rom: int


@dataclass(frozen=True)
class PresetPacket(Message):
    closed_loop: bool
    number: int
    data: bytes
    checksum: int


@dataclass(frozen=True)
class PresetRequest(Message):
    closed_loop: bool
    number: int
    rom: int


@dataclass(frozen=True)
class ArpDump(Message):
    number: int
    steps: int
    values_per_step: int
    loop_point: int
    name: str
    data: bytes
    rom: int


@dataclass(frozen=True)
class SetupDump(Message):
    counts: tuple[int, ...]
    data: bytes


class SetupRequest(Message):
    pass


@dataclass(frozen=True)
class Error(Message):
    command: int
    detail: int


@dataclass(frozen=True)
class Ack(Message):
    packet: int


@dataclass(frozen=True)
class Nak(Message):
    packet: int


class Cancel(Message):
    pass


class Wait(Message):
    pass


class EndOfFile(Message):
    pass


class OpenPanel(Message):
    pass


class ClosePanel(Message):
    pass


@dataclass(frozen=True)
class ButtonEvent(Message):
    button: int
    pressed: bool


@dataclass(frozen=True)
class RotaryEvent(Message):
    """Clicks turned, for the data encoder; the position, for a knob."""

    rotary: int
    value: int


@dataclass(frozen=True)
class LedEvent(Message):
    led: int
    state: int


@dataclass(frozen=True)
class Screen(Message):
    """``custom`` says which glyph of the palette each of the lowest character codes stands for."""

    rows: int
    columns: int
    custom: bytes
    characters: bytes


class ScreenRequest(Message):
    pass


@dataclass(frozen=True)
class Palette(Message):
    glyphs: tuple[bytes, ...]


class PaletteRequest(Message):
    pass


@dataclass(frozen=True)
class Unknown(Message):
    """A command that is not in our table."""

    body: bytes


@dataclass(frozen=True)
class Malformed(Message):
    """A known command that is cut off or of the wrong length."""

    body: bytes
