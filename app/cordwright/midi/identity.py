"""Finding out who is on a link, with MIDI's universal identity request."""

import re
from typing import NamedTuple

from cordwright.midi.errors import MidiLoopError
from cordwright.midi.link import Link, Priority

ANY_DEVICE = 0x7F
_WAIT = 0.6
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


async def identify(
    link: Link, device: int = ANY_DEVICE, *, linger: float = 0.0, tries: int = 3, priority: Priority = Priority.USER
) -> list[Identity]:
    """Ask who is there. After the first reply, listen for ``linger`` seconds for other units."""
    request = identity_request(device)
    async with link.conversation(priority) as talk:

        def recognise(message: bytes) -> Identity | None:
            if message == request:
                raise MidiLoopError(link.name)
            identity = Identity.decode(message)
            talk.saw_damage |= is_damaged_reply(message)
            return identity if identity and device in (ANY_DEVICE, identity.device) else None

        found = [await talk.ask(request, recognise, timeout=_WAIT, tries=tries)]
        while linger and (
            another := await talk.expect(lambda m: None if (new := recognise(m)) in found else new, linger)
        ):
            found.append(another)
    return found
