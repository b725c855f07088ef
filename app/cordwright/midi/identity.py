"""MIDI's universal identity request, and its reply."""

import re
from typing import NamedTuple

ANY_DEVICE = 0x7F
_REQUEST = re.compile(rb"\xf0\x7e(.)\x06\x01\xf7", re.DOTALL)
_REPLY = re.compile(rb"\xf0\x7e(.)\x06\x02(\x00..|[^\x00])(..)(..)(....)\xf7", re.DOTALL)


class Identity(NamedTuple):
    device: int
    maker: bytes
    family: bytes
    member: int
    version: bytes

    @classmethod
    def decode(cls, message: bytes) -> "Identity | None":
        if match := _REPLY.fullmatch(message):
            device, maker, family, member, version = match.groups()
            return cls(device[0], maker, family, member[0] | member[1] << 7, version)
        return None

    def encode(self) -> bytes:
        member = bytes([self.member & 0x7F, self.member >> 7])
        return b"\xf0\x7e%c\x06\x02%b%b%b%b\xf7" % (self.device, self.maker, self.family, member, self.version)


def identity_request(device: int = ANY_DEVICE) -> bytes:
    return bytes([0xF0, 0x7E, device, 0x06, 0x01, 0xF7])


def device_asked(message: bytes) -> int | None:
    """The device ID in an identity request; None for any other message."""
    match = _REQUEST.fullmatch(message)
    return match[1][0] if match else None


def is_damaged_reply(message: bytes) -> bool:
    return message[:2] == b"\xf0\x7e" and message[3:5] == b"\x06\x02" and not _REPLY.fullmatch(message)
