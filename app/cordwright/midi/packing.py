"""Eight-bit data in seven-bit messages, as MIDI File Dumps and Yamaha's bulk dumps carry it."""


def pack(data: bytes) -> bytes:
    """Each seven bytes follow one that has their top bits, from bit 6 down. A last, shorter group is not padded."""
    packed = bytearray()
    for start in range(0, len(data), 7):
        group = data[start : start + 7]
        packed.append(sum(byte >> 7 << 6 - place for place, byte in enumerate(group)))
        packed.extend(byte & 0x7F for byte in group)
    return bytes(packed)


def unpack(packed: bytes) -> bytes:
    return bytes(byte | packed[at & ~7] << (at & 7) & 0x80 for at, byte in enumerate(packed) if at & 7)
