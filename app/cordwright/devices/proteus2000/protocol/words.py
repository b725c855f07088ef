"""The family's numbers: two 7-bit bytes, low first, in 14-bit two's complement."""

from collections.abc import Iterable

WORD_MINIMUM, WORD_MAXIMUM = -8192, 8191


def encode_word(value: int) -> bytes:
    if not WORD_MINIMUM <= value <= WORD_MAXIMUM:
        raise ValueError(f"{value} does not fit in 14 bits")
    return bytes([value & 0x7F, value >> 7 & 0x7F])


def decode_word(data: bytes, offset: int = 0) -> int:
    value = data[offset] | data[offset + 1] << 7
    return value - 16384 if value > WORD_MAXIMUM else value


def encode_words(values: Iterable[int]) -> bytes:
    return b"".join(map(encode_word, values))


def decode_words(data: bytes) -> tuple[int, ...]:
    """Whole presets pass through here, so it makes no call for each word."""
    values = [low | high << 7 for low, high in zip(data[::2], data[1::2], strict=True)]
    return tuple([value - 16384 if value > WORD_MAXIMUM else value for value in values])


def checksum(data: bytes) -> int:
    """The spec also calls it an XOR; real units send the complement of the sum."""
    return ~sum(data) & 0x7F
