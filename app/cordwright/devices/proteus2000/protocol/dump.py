"""A preset cut into a header and packets, and put together again.

Rules:
- The header counts as packet 0; data packets count from 1.
- A preset is complete when the header's byte count is reached. An EOF may or may not follow.
- A checksum of 7F means "do not check".
"""

from dataclasses import dataclass, replace
from enum import Enum, auto

from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.codec import encode
from cordwright.devices.proteus2000.protocol.preset import Layout, Preset
from cordwright.devices.proteus2000.protocol.words import checksum

UNCHECKED = 0x7F
FULL_PACKET = 244
COMMAND_STATION_PACKET = 242


@dataclass(frozen=True)
class PresetDump:
    """A preset together with the way it was, or will be, written down."""

    preset: Preset
    slot: m.Slot = m.EDIT_BUFFER
    device: int = 0
    closed_loop: bool = False
    packet_size: int = FULL_PACKET
    ends_with_eof: bool = True

    def packets(self) -> list[m.PresetHeader | m.PresetPacket]:
        data, size = self.preset.data, self.packet_size
        header = m.PresetHeader(self.closed_loop, self.slot.number, len(data), self.preset.layout, self.slot.rom)
        pieces = [data[start : start + size] for start in range(0, len(data), size)]
        return [
            header,
            *(m.PresetPacket(self.closed_loop, n, piece, checksum(piece)) for n, piece in enumerate(pieces, 1)),
        ]

    def for_file(self) -> "PresetDump":
        """In open loop, since a tool that plays a file to a unit does not wait for its ACKs."""
        return replace(self, closed_loop=False, ends_with_eof=True)

    def encode_messages(self) -> list[bytes]:
        ending = [m.EndOfFile()] if self.ends_with_eof else []
        return [encode(message, self.device) for message in (*self.packets(), *ending)]

    def encode(self) -> bytes:
        return b"".join(self.encode_messages())


class Verdict(Enum):
    ACCEPTED = auto()
    REPEATED = auto()
    BAD_CHECKSUM = auto()
    OUT_OF_ORDER = auto()
    TOO_LONG = auto()


def is_plausible(header: m.PresetHeader) -> bool:
    """Whether the header announces enough bytes for its own counts."""
    return min(header.counts) >= 0 and header.size >= Layout(*header.counts).size


class Assembly:
    """Collects the packets that follow one header."""

    def __init__(self, header: m.PresetHeader, device: int) -> None:
        self.header = header
        self.device = device
        self.received = 0
        self._pieces: list[bytes] = []

    @property
    def last_packet(self) -> int:
        return len(self._pieces)

    @property
    def complete(self) -> bool:
        return self.received == self.header.size

    def add_next(self, number: int, data: bytes, given_checksum: int) -> bool:
        """Take a packet if it is sound and the next."""
        fits = number == len(self._pieces) + 1 and self.received + len(data) <= self.header.size
        if is_good := fits and given_checksum in (UNCHECKED, checksum(data)):
            self._pieces.append(data)
            self.received += len(data)
        return is_good

    def add(self, packet: m.PresetPacket) -> Verdict:
        if self.add_next(packet.number, packet.data, packet.checksum):
            return Verdict.ACCEPTED
        if packet.checksum not in (UNCHECKED, checksum(packet.data)):
            return Verdict.BAD_CHECKSUM
        if 0 < packet.number <= self.last_packet and packet.data == self._pieces[packet.number - 1]:
            return Verdict.REPEATED
        return Verdict.TOO_LONG if packet.number == self.last_packet + 1 else Verdict.OUT_OF_ORDER

    def data(self) -> bytes:
        return b"".join(self._pieces)

    def dump(self, *, ends_with_eof: bool) -> PresetDump:
        header = self.header
        preset = Preset(self.data(), Layout(*header.counts))
        packet_size = max(map(len, self._pieces))
        slot = m.Slot(header.number, header.rom)
        return PresetDump(preset, slot, self.device, header.closed_loop, packet_size, ends_with_eof)
