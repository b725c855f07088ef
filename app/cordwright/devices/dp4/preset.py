"""A preset's bytes. Where an algorithm keeps its parameters in them is a matter for ``layout``."""

from dataclasses import dataclass
from enum import IntEnum

NAME_LENGTH, BANK_SIZE, BLOCK_SIZE = 16, 50, 34
NAME = slice(1, 1 + NAME_LENGTH)
BLOCKS = (17, 51, 87, 121)
"""Where units A to D begin, each with its algorithm's number."""
UNIT_LETTERS = "ABCD"
MODULATOR_BYTES = range(24, 32)
"""Within a unit's block."""


class Type(IntEnum):
    ONE_UNIT = 0
    TWO_UNIT = 1
    FOUR_UNIT = 2
    CONFIG = 3

    @property
    def size(self) -> int:
        return (51, 87, 158, 163)[self]

    @property
    def units(self) -> int:
        return (1, 2, 4, 4)[self]

    @property
    def kind(self) -> str:
        return ("1-unit preset", "2-unit preset", "4-unit preset", "config preset")[self]


TYPES_BY_KIND = {each.kind: each for each in Type}


class Field(IntEnum):
    """The bytes outside the units, by offset. A shorter preset ends before the later ones."""

    AB_ROUTING = 85
    AB_AMOUNT = 86
    CD_ROUTING = 155
    CD_AMOUNT = 156
    AB_TO_CD = 157
    SOURCES = 158
    AB_INPUT = 159
    CD_INPUT = 160
    BYPASS = 161
    """Two bits for each unit: it is bypassed, and bypassing silences it."""


@dataclass(frozen=True)
class Preset:
    type: Type
    data: bytes

    @property
    def name(self) -> str:
        return "".join(chr(code) if 32 <= code < 127 else "?" for code in self.data[NAME].rstrip(b" \0"))

    @property
    def has_readable_name(self) -> bool:
        return all(32 <= code < 127 for code in self.data[NAME])

    def renamed(self, name: str) -> "Preset":
        padded = name.encode("ascii", "replace")[:NAME_LENGTH].ljust(NAME_LENGTH)
        return Preset(self.type, self.data[: NAME.start] + padded + self.data[NAME.stop :])

    @property
    def algorithms(self) -> tuple[int, ...]:
        return tuple(self.data[start] for start in BLOCKS[: self.type.units])

    def block(self, unit: int) -> bytes:
        return self.data[BLOCKS[unit] : BLOCKS[unit] + BLOCK_SIZE]

    def with_bytes(self, offset: int, data: bytes) -> "Preset":
        return Preset(self.type, self.data[:offset] + data + self.data[offset + len(data) :])

    def field(self, field: Field) -> int | None:
        return self.data[field] if field < len(self.data) else None

    @property
    def sources(self) -> int:
        return (self.field(Field.SOURCES) or 0) + 1

    def is_bypassed(self, unit: int) -> bool:
        return bool((self.field(Field.BYPASS) or 0) >> 2 * unit & 1)

    def kills(self, unit: int) -> bool:
        return bool((self.field(Field.BYPASS) or 0) >> 2 * unit & 2)
