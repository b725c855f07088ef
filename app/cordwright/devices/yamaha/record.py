"""A whole record: its blocks as they came, and the title and second checksum inside them."""

import struct
from dataclasses import dataclass, replace
from functools import cached_property

from cordwright.devices.yamaha import kinds
from cordwright.devices.yamaha.bulk import Address, Block
from cordwright.midi.framing import find_sysex
from cordwright.midi.packing import pack, unpack
from cordwright.model.patch import Patch

FAMILY = "yamaha"
TITLE_LENGTH = 16
BLOCK_SIZE = 3528
"""Unpacked, as an 01V96 splits a record."""
FILLER_MARK = b"\xde\xc0"
"""Where a real record has its format version, a virtual console's meaningless one has this."""
NO_TITLE = "(no title)"
BANK_NAME_AT = {kinds.REMOTE: (1894, 20), kinds.KEYS: (54, 35)}
"""The size of an 01V96's record, and where the name is in it."""


def sealed(content: bytes) -> bytes:
    """With the word that makes all the big-endian words add up to FFFF."""
    return content + struct.pack(">H", ~sum(struct.unpack(f">{len(content) // 2}H", content)) & 0xFFFF)


def _text(data: bytes) -> str:
    return "".join(chr(byte) if 32 <= byte < 127 else "?" for byte in data.rstrip(b" \0"))


@dataclass(frozen=True)
class Record:
    address: Address
    blocks: tuple[bytes, ...] = (b"",)
    """Still packed, so that what is sent back is what came."""

    @classmethod
    def holding(cls, address: Address, data: bytes) -> "Record":
        return cls(address, tuple(pack(data[at : at + BLOCK_SIZE]) for at in range(0, len(data) or 1, BLOCK_SIZE)))

    @classmethod
    def of(cls, patch: Patch) -> "Record":
        blocks = [Block.decode(frame.message) for frame in find_sysex(patch.data)]
        return cls(blocks[0].address, tuple(block.packed for block in blocks))

    @cached_property
    def data(self) -> bytes:
        return b"".join(map(unpack, self.blocks))

    @property
    def is_empty(self) -> bool:
        """With no plug-in card fitted, an 01V96 sends four zeros."""
        return self.blocks == (b"",) or (self.address.kind is kinds.CARD and self.blocks == (bytes(4),))

    @cached_property
    def is_sealed(self) -> bool:
        """Whether the second checksum holds. It is in no manual, and has only been seen on the 01V96."""
        data = self.data
        return len(data) > TITLE_LENGTH and len(data) % 2 == 0 and sealed(data[:-2]) == data

    @property
    def is_filler(self) -> bool:
        return self.data.startswith(FILLER_MARK, TITLE_LENGTH) and self.is_sealed

    @property
    def has_title(self) -> bool:
        title = self.data[:TITLE_LENGTH].rstrip(b"\0")
        return self.address.kind.is_titled and len(self.data) > TITLE_LENGTH and all(32 <= c < 127 for c in title)

    @property
    def can_be_renamed(self) -> bool:
        return self.has_title and self.is_sealed and all(pack(unpack(block)) == block for block in self.blocks)

    @property
    def name(self) -> str:
        """Only an empty slot has none."""
        kind = self.address.kind
        if self.is_empty:
            return ""
        if kind.is_titled:
            return _text(self.data[:TITLE_LENGTH]) or NO_TITLE
        size, at = BANK_NAME_AT.get(kind, (-1, 0))
        return (_text(self.data[at : at + TITLE_LENGTH]) if size == len(self.data) else "") or kind.title

    @property
    def settings(self) -> bytes:
        """All but the title, and the checksum that depends on it."""
        if not self.has_title:
            return b"".join(self.blocks) if self.address.kind is kinds.CARD else self.data
        return self.data[TITLE_LENGTH : -2 if self.is_sealed else None]

    def renamed(self, title: str) -> "Record":
        """Only for one that ``can_be_renamed``. Its blocks keep their lengths."""
        data, blocks = sealed(title.encode("ascii", "replace")[:TITLE_LENGTH].ljust(TITLE_LENGTH) + self.settings), []
        for length in (len(unpack(block)) for block in self.blocks):
            blocks.append(pack(data[:length]))
            data = data[length:]
        return replace(self, blocks=tuple(blocks))

    def at(self, number: int, device: int | None = None) -> "Record":
        device = self.address.device if device is None else device
        return replace(self, address=self.address._replace(number=number, device=device))

    def messages(self) -> list[bytes]:
        last = len(self.blocks) - 1
        return [Block(self.address, place, last, packed).encode() for place, packed in enumerate(self.blocks)]

    def patch(self, spans: tuple[tuple[int, int], ...] = ()) -> Patch:
        return Patch(FAMILY, self.address.kind.key, self.address.number, self.name, b"".join(self.messages()), spans)


class Assembly:
    """Joins blocks that come in order. A first block begins afresh, and any other that is out of turn is ignored."""

    def __init__(self) -> None:
        self.blocks: list[Block] = []

    def expects(self, block: Block) -> bool:
        first = self.blocks[0] if self.blocks else block
        return (block.address, block.last, block.place) == (first.address, first.last, len(self.blocks))

    def add(self, block: Block) -> Record | None:
        if block.place == 0:
            self.blocks = []
        if self.expects(block):
            self.blocks.append(block)
            if block.place == block.last:
                blocks, self.blocks = self.blocks, []
                return Record(block.address, tuple(each.packed for each in blocks))
        return None
