"""Every message of the DP/4's SysEx protocol. Nothing here does I/O."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from cordwright.devices.dp4.preset import BANK_SIZE, Preset, Type

MAKER, PRODUCT_FAMILY = b"\x0f", b"\x40\x00"
SYSTEM_SIZE, MOST_CLICKS = 1312, 63
CONFIG_GROUP, SYSTEM_GROUP = 4, 5
"""Parameter Change's groups, after units A to D."""


class Button(IntEnum):
    A = 0
    B = 1
    C = 2
    D = 3
    CONFIG = 4
    SELECT = 5
    EDIT = 6
    SYSTEM = 7
    LEFT = 8
    RIGHT = 9
    CANCEL = 10
    WRITE = 11
    FOOT1 = 12
    FOOT2 = 13


class Code(IntEnum):
    DONE = 0
    TIMED_OUT = 1
    NO_COMMAND = 2
    BUSY = 3
    TOO_SHORT = 4
    TOO_LONG = 5
    BAD_ARGUMENT = 6
    BAD_VALUE = 7
    BAD_BUTTON = 8
    BAD_TURN = 9
    NOT_LOADED = 10


class Subject(IntEnum):
    """What a request asks for and a dump holds: the low part of their message types."""

    PRESET = 0
    BANK = 1
    ALL_PRESETS = 2
    SYSTEM = 3
    EVERYTHING = 4
    EDIT_BUFFER = 5


class Memory(IntEnum):
    RAM = 0
    ROM = 1
    INITIAL = 2
    """The ROM presets from which the unit fills its RAM when it is initialised."""


@dataclass(frozen=True)
class ParameterChange:
    group: int
    parameter: int
    value: int
    """A negative one goes as a 16-bit two's complement, the form that has been seen to work."""


@dataclass(frozen=True)
class ButtonEvent:
    button: int
    pressed: bool


@dataclass(frozen=True)
class Turn:
    clicks: int
    """Clockwise is positive."""


@dataclass(frozen=True)
class Status:
    code: int


class Piece(NamedTuple):
    """One preset in a dump's data or, with no type, the system parameters."""

    type: Type | None
    number: int | None
    start: int
    end: int


@dataclass(frozen=True)
class Request:
    subject: Subject
    arguments: bytes = b""

    @classmethod
    def for_preset(cls, type: Type, number: int) -> "Request":
        return cls(Subject.PRESET, bytes([type, number]))

    @classmethod
    def for_bank(cls, type: Type, memory: Memory = Memory.RAM) -> "Request":
        return cls(Subject.BANK, bytes([memory << 4 | type]))

    def is_answered_by(self, dump: "Dump") -> bool:
        if dump.subject == self.subject == Subject.BANK:  # a ROM's dump does not say that it is one
            return dump.arguments[0] == self.arguments[0] & 3
        return dump.subject == self.subject and dump.arguments.startswith(self.arguments)


@dataclass(frozen=True)
class Dump:
    subject: Subject
    arguments: bytes
    """The plain bytes before the data: a type and a number, a type, or the edit buffer's active unit."""
    data: bytes

    @classmethod
    def of_preset(cls, preset: Preset, number: int) -> "Dump":
        return cls(Subject.PRESET, bytes([preset.type, number]), preset.data)

    def pieces(self) -> list[Piece]:
        return pieces(self.subject, self.arguments)

    def presets(self) -> list[Preset]:
        return [Preset(type, self.data[start:end]) for type, _, start, end in self.pieces() if type is not None]


@dataclass(frozen=True)
class Malformed:
    code: Code
    """What a DP/4 answers to it."""
    cause: str


Command = ParameterChange | ButtonEvent | Turn
Message = Command | Status | Request | Dump


def pieces(subject: Subject, arguments: bytes) -> list[Piece]:
    slots: list[tuple[Type | None, int | None]] = []
    if subject == Subject.PRESET:
        slots.append((Type(arguments[0] & 3), arguments[1]))
    elif subject == Subject.EDIT_BUFFER:
        slots.append((Type.CONFIG, None))
    elif subject != Subject.SYSTEM:
        types = [Type(arguments[0] & 3)] if subject == Subject.BANK else list(Type)
        slots += [(type, number) for type in types for number in range(BANK_SIZE)]
    if subject in (Subject.SYSTEM, Subject.EVERYTHING):
        slots.append((None, None))
    found: list[Piece] = []
    for type, slot in slots:
        start = found[-1].end if found else 0
        found.append(Piece(type, slot, start, start + (SYSTEM_SIZE if type is None else type.size)))
    return found
