"""Eight-bit data in seven-bit messages, as MIDI File Dumps and Yamaha's bulk dumps carry it.

Each seven bytes follow one that has their top bits, from bit 6 down. A last, shorter group is not padded.
Both ways work on one place of every group at a time, which is many times quicker than byte by byte.
"""

_LOW_BITS = bytes(byte & 0x7F for byte in range(256))
_TO_PLACE = [bytes(byte >> 7 << 6 - place for byte in range(256)) for place in range(7)]
_FROM_PLACE = [bytes(byte << 1 + place & 0x80 for byte in range(256)) for place in range(7)]


def pack(data: bytes) -> bytes:
    groups = -(-len(data) // 7)
    packed, top_bits = bytearray(len(data) + groups), 0
    for place, table in enumerate(_TO_PLACE):
        packed[place + 1 :: 8] = data[place::7].translate(_LOW_BITS)
        top_bits |= int.from_bytes(data[place::7].translate(table), "little")
    packed[::8] = top_bits.to_bytes(groups, "little")
    return bytes(packed)


def unpack(packed: bytes) -> bytes:
    low_bits, top_bits = bytearray(packed), packed[::8]
    del low_bits[::8]
    spread = bytearray(7 * len(top_bits))
    for place, table in enumerate(_FROM_PLACE):
        spread[place::7] = top_bits.translate(table)
    return (int.from_bytes(low_bits) | int.from_bytes(spread[: len(low_bits)])).to_bytes(len(low_bits))
