"""Single bulk messages: requests, and the blocks of a dump.

A request is ``F0 43 2n 7E``, the console's ID, a letter, a number and ``F7``. A block is ``F0 43 0n 7E``, a count, the
ID, letter and number, a block field, packed data, a checksum and ``F7``.
"""

from typing import NamedTuple

from cordwright.devices.yamaha import kinds
from cordwright.devices.yamaha.consoles import BY_ID, Console
from cordwright.devices.yamaha.kinds import Kind

_REQUEST = 0x20
_UNCOUNTED = 8
_LONG_BLOCK_FIELD = (kinds.AUTOMIX, kinds.CARD)


class BadBlockError(ValueError):
    """Its text is the cause."""


def _pair(number: int) -> bytes:
    return bytes(divmod(number, 128))


def _number(message: bytes, at: int) -> int:
    return message[at] * 128 + message[at + 1]


class Address(NamedTuple):
    console: Console
    device: int
    kind: Kind
    number: int

    def __str__(self) -> str:
        return f"{self.console.name} {self.kind.title} {self.kind.label(self.number)}"

    def encode(self) -> bytes:
        return self.console.bulk_id + self.kind.letter.encode() + _pair(self.number)

    def request(self) -> bytes:
        return b"\xf0\x43%c\x7e%b\xf7" % (_REQUEST | self.device, self.encode())


def _address(message: bytes, at: int) -> Address | None:
    console = BY_ID.get(message[at : at + 8])
    if console is None or len(message) < at + 11 or not message[at : at + 11].isascii():
        return None
    return Address(console, message[2] & 0x0F, kinds.lettered(chr(message[at + 8])), _number(message, at + 9))


def requested(message: bytes) -> Address | None:
    address = _address(message, 4)
    return address if address and address.request() == message else None


def claimed(message: bytes) -> Address | None:
    """What a block says that it is, however damaged the rest."""
    return _address(message, 6)


def is_block(message: bytes) -> bool:
    """Also one whose header is damaged or cut short, so that it can be reported."""
    found = message[6:14]
    if found in BY_ID:
        return True
    if message[:2] != b"\xf0\x43" or message[3:4] != b"\x7e" or message[2] > 0x0F:
        return False
    if len(found) < 8:
        return message[-1] != 0xF7 and any(known.startswith(found) for known in BY_ID)
    # Other Yamaha products have IDs as near as this, but their checksums hold.
    return bool(sum(message[6:-1]) & 0x7F) and any(sum(map(int.__ne__, found, known)) == 1 for known in BY_ID)


class Block(NamedTuple):
    address: Address
    place: int
    last: int
    """Both count from 0."""
    packed: bytes

    def encode(self) -> bytes:
        is_long = self.address.kind in _LONG_BLOCK_FIELD
        field = _pair(self.place) + _pair(self.last) if is_long else bytes([self.last, self.place])
        body = self.address.encode() + field + self.packed
        return b"\xf0\x43%c\x7e%b%b%c\xf7" % (self.address.device, _pair(len(body)), body, -sum(body) & 0x7F)

    @classmethod
    def decode(cls, message: bytes) -> "Block":
        if message[-1] != 0xF7:
            raise BadBlockError("it is cut off")
        address = claimed(message)
        if address is None or message[1] != 0x43 or message[2] > 0x0F or message[3] != 0x7E:
            raise BadBlockError("its header is not a console's")
        count, present = _number(message, 4), len(message) - _UNCOUNTED
        if count != present:
            raise BadBlockError(f"its count says {count} bytes, and it has {present}")
        if sum(message[6:-1]) & 0x7F:
            raise BadBlockError("its checksum is wrong")
        start = 21 if address.kind in _LONG_BLOCK_FIELD else 19
        if len(message) < start + 2:
            raise BadBlockError("it has no block numbers")
        place, last = (_number(message, 17), _number(message, 19)) if start == 21 else (message[18], message[17])
        if place > last:
            raise BadBlockError(f"it says that it is block {place + 1} of {last + 1}")
        return cls(address, place, last, message[start:-2])
