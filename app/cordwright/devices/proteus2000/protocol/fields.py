"""The kinds of field that messages are made of. A reader that runs out of bytes raises ValueError."""

from collections.abc import Callable
from typing import Any, NamedTuple

from cordwright.devices.proteus2000.protocol.messages import Rom
from cordwright.devices.proteus2000.protocol.words import decode_word, decode_words, encode_word, encode_words


class Reader:
    def __init__(self, data: bytes) -> None:
        self._data = data
        self._position = 0

    @property
    def remaining(self) -> int:
        return len(self._data) - self._position

    def take(self, count: int) -> bytes:
        if not 0 <= count <= self.remaining:
            raise ValueError("message too short")
        self._position += count
        return self._data[self._position - count : self._position]

    def byte(self) -> int:
        return self.take(1)[0]


class Field(NamedTuple):
    read: Callable[[Reader], Any]
    write: Callable[[Any], bytes]


BYTE = Field(Reader.byte, lambda value: bytes([value]))
WORD = Field(lambda reader: decode_word(reader.take(2)), encode_word)
LONG = Field(
    lambda reader: sum(byte << 7 * place for place, byte in enumerate(reader.take(4))),
    lambda value: bytes(value >> 7 * place & 0x7F for place in range(4)),
)
COUNTED_BYTES = Field(lambda reader: reader.take(reader.byte()), lambda data: bytes([len(data)]) + data)
COUNTED_WORDS = Field(
    lambda reader: decode_words(reader.take(2 * reader.byte())),
    lambda values: bytes([len(values)]) + encode_words(values),
)
REMAINING_WORDS = Field(lambda reader: decode_words(reader.take(reader.remaining // 2 * 2)), encode_words)


def flag(true: int, false: int) -> Field:
    return Field(lambda reader: reader.byte() == true, lambda value: bytes([true if value else false]))


def words(count: int) -> Field:
    return Field(lambda reader: decode_words(reader.take(2 * count)), encode_words)


def rest(leaving: int = 0) -> Field:
    return Field(lambda reader: reader.take(reader.remaining - leaving), bytes)


def text(length: int | None = None) -> Field:
    return Field(lambda reader: reader.take(length or reader.remaining).decode("ascii"), str.encode)


def _read_pairs(reader: Reader) -> tuple[tuple[int, int], ...]:
    flat = COUNTED_WORDS.read(reader)  # the count is of words, not of parameters
    return tuple(zip(flat[::2], flat[1::2], strict=True))


PAIRS = Field(_read_pairs, lambda pairs: COUNTED_WORDS.write([word for pair in pairs for word in pair]))

# The configuration gives the length of each of its blocks, so that firmware can add to them.
USER_PRESETS = Field(
    lambda reader: WORD.read(Reader(COUNTED_BYTES.read(reader))), lambda count: COUNTED_BYTES.write(encode_word(count))
)


def _read_roms(reader: Reader) -> tuple[Rom, ...]:
    count, size = reader.take(2)
    return tuple(Rom(*words(3).read(Reader(reader.take(size)))) for _ in range(count))


ROMS = Field(_read_roms, lambda roms: bytes([len(roms), 6]) + b"".join(map(encode_words, roms)))


def _read_glyphs(reader: Reader) -> tuple[bytes, ...]:
    count = reader.byte()
    # The spec's example has a second header byte that its table lacks. The glyphs come last either way.
    reader.take(reader.remaining - 8 * count)
    return tuple(reader.take(8) for _ in range(count))


GLYPHS = Field(_read_glyphs, lambda glyphs: bytes([len(glyphs)]) + b"".join(glyphs))
