"""The MIDI standard's File Dump: a request, a header, numbered packets and handshakes.

Each is ``F0 7E``, the receiver's device ID, and a body. Only packets have a checksum, which covers that ID too.
"""

from enum import IntEnum
from functools import reduce
from operator import xor
from typing import NamedTuple

from cordwright.midi.packing import pack, unpack

PACKET_SIZE = 112
"""The file's bytes in a full packet."""
PACKET_NUMBERS = 128
_HEADER, _PACKET, _REQUEST = b"\x07\x01", b"\x07\x02", b"\x07\x03"


def _message(device: int, body: bytes) -> bytes:
    return b"\xf0\x7e%c%b\xf7" % (device, body)


class Request(NamedTuple):
    sender: int
    type: str
    name: str

    def encode(self, device: int) -> bytes:
        return _message(device, _REQUEST + bytes([self.sender]) + (self.type + self.name).encode())


class Header(NamedTuple):
    sender: int
    type: str
    length: int
    name: str

    def encode(self, device: int) -> bytes:
        length = bytes(self.length >> 7 * place & 0x7F for place in range(4))
        return _message(device, _HEADER + bytes([self.sender]) + self.type.encode() + length + self.name.encode())


class Packet(NamedTuple):
    number: int
    data: bytes

    def encode(self, device: int) -> bytes:
        packed = pack(self.data)
        body = _PACKET + bytes([self.number, len(packed) - 1]) + packed
        return _message(device, body + bytes([reduce(xor, body, 0x7E ^ device)]))


class BadPacket(NamedTuple):
    cause: str


class Signal(IntEnum):
    EOF = 0x7B
    WAIT = 0x7C
    CANCEL = 0x7D
    NAK = 0x7E
    ACK = 0x7F


class Handshake(NamedTuple):
    signal: Signal
    packet: int = 0

    def encode(self, device: int) -> bytes:
        return _message(device, bytes(self))


Message = Request | Header | Packet | BadPacket | Handshake


def _packet(message: bytes) -> Packet | BadPacket:
    if message[-1] != 0xF7 or len(message) < 11 or message[6] != len(message) - 10:
        return BadPacket("is cut off")
    if reduce(xor, message[1:-1]):
        return BadPacket("has a wrong checksum")
    return Packet(message[5], unpack(message[7:-2]))


def decode(message: bytes) -> Message | None:
    """None for any other message. It never raises."""
    if message[:2] != b"\xf0\x7e" or not message[1:-1].isascii():
        return None
    if (kind := message[3:5]) == _PACKET:
        return _packet(message)
    if message[-1] != 0xF7:
        return None
    if kind == _HEADER and len(message) >= 15:
        length = sum(byte << 7 * place for place, byte in enumerate(message[10:14]))
        return Header(message[5], message[6:10].decode(), length, message[14:-1].decode())
    if kind == _REQUEST and len(message) >= 11:
        return Request(message[5], message[6:10].decode(), message[10:-1].decode())
    if len(message) == 6 and message[3] >= Signal.EOF:
        return Handshake(Signal(message[3]), message[4])
    return None


def packets_of(file: bytes) -> list[Packet]:
    starts = range(0, len(file), PACKET_SIZE)
    return [Packet(count % PACKET_NUMBERS, file[start : start + PACKET_SIZE]) for count, start in enumerate(starts)]


class Assembly:
    """A file as its packets arrive. It is complete at the header's length, whether or not an EOF follows."""

    def __init__(self, header: Header) -> None:
        self.header = header
        self.file = bytearray()
        self.count = 0
        """Of the packets that it has taken."""
        self._last: Packet | None = None

    @property
    def next_number(self) -> int:
        return self.count % PACKET_NUMBERS

    @property
    def is_complete(self) -> bool:
        return len(self.file) == self.header.length

    def is_repeat(self, packet: Packet | BadPacket) -> bool:
        return packet == self._last

    def add(self, packet: Packet | BadPacket) -> str:
        """Empty if it was taken; otherwise what is wrong with the packet that is due."""
        if isinstance(packet, BadPacket):
            return f"packet {self.count} {packet.cause}"
        if packet.number != self.next_number:
            return f"packet {self.count} is missing"
        if len(self.file) + len(packet.data) > self.header.length:
            return f"packet {self.count} holds more bytes than the header announces"
        self.file += packet.data
        self.count, self._last = self.count + 1, packet
        return ""


def describe(message: bytes) -> str:
    """Empty for any other message."""
    match decode(message):
        case Request(_, _, name):
            return f'File Dump request: "{name}"'
        case Header(_, _, length, name):
            return f'File Dump header: "{name.rstrip()}", {length} bytes'
        case Packet(number, data):
            return f"File Dump packet {number}: {len(data)} bytes"
        case BadPacket(cause):
            return f"File Dump packet that {cause}"
        case Handshake(signal, packet):
            return f"Dump handshake: {signal.name} {packet}"
    return ""
