"""A Command Station's patterns and songs. Each is a Standard MIDI File, and its patch is the File Dump that carries it.

The slot and the title are not in the file. They travel in the header's name, such as ``PAT:0.43:StarSeeker``.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from cordwright.devices.proteus2000.protocol.messages import USER_ROM
from cordwright.devices.proteus2000.protocol.reading import FAMILY, SEQUENCES
from cordwright.midi import file_dump
from cordwright.midi.file_dump import Assembly, BadPacket, Handshake, Header, Packet, Signal
from cordwright.midi.framing import Frame, find_sysex
from cordwright.model.patch import FROM_EDIT_BUFFER, Damage, Patch, in_quotes

FILE_TYPE = "SMF "
"""Not the standard's "MIDI"."""
TITLE_LENGTH = 16
BANK_SIZE = 128
SLOTS = SEQUENCES
NO_SLOT = FROM_EDIT_BUFFER
REQUEST_FORMS = ("{}:", "{}:" + " " * TITLE_LENGTH, "{}")
"""What may follow a slot's address in a request, the likeliest first. No real request has been seen."""
_TAGS = {"pattern": "PAT", "song": "SNG"}
_KINDS = {tag: kind for kind, tag in _TAGS.items()}
_NAME = re.compile(r"(PAT|SNG):(\d{1,5})\.(-1|\d{1,5})(?::(.*))?", re.DOTALL)


class Name(NamedTuple):
    kind: str
    number: int
    title: str = ""
    rom: int = USER_ROM

    @classmethod
    def parse(cls, text: str) -> "Name | None":
        match = _NAME.fullmatch(text)
        return cls(_KINDS[match[1]], int(match[3]), (match[4] or "").rstrip(" "), int(match[2])) if match else None

    @property
    def address(self) -> str:
        return f"{_TAGS[self.kind]}:{self.rom}.{self.number}"

    def __str__(self) -> str:
        return f"{self.address}:{self.title:<{TITLE_LENGTH}}"


class Sequence(NamedTuple):
    """``Sequence.of(patch)._replace(file=...).patch()`` gives a changed patch."""

    kind: str
    """Either "pattern" or "song"."""
    number: int
    """128 for each bank, plus the number in it; or ``NO_SLOT``."""
    title: str
    file: bytes
    """The .mid file, byte for byte. An empty slot has none."""
    rom: int = USER_ROM
    device: int = 0

    @classmethod
    def of(cls, patch: Patch) -> "Sequence":
        """Anything but a whole pattern or song, or an empty slot, raises ValueError."""
        if not patch.data:
            return cls(patch.kind, NO_SLOT if patch.number is None else patch.number, "", b"")
        return _decoded(patch.data)

    @property
    def name(self) -> Name:
        return Name(self.kind, self.number, self.title, self.rom)

    @property
    def header(self) -> Header:
        return Header(self.device, FILE_TYPE, len(self.file), str(self.name))

    def patch(self) -> Patch:
        """An empty slot has no messages, since nobody knows what a unit would make of a header without a file."""
        messages: list[Header | Packet] = [self.header, *file_dump.packets_of(self.file)] if self.file else []
        data = b"".join(message.encode(self.device) for message in messages)
        return Patch(FAMILY, self.kind, self.number, self.title, data)


def name_in(header: Header) -> Name | None:
    """None for some other file."""
    return Name.parse(header.name) if header.type == FILE_TYPE else None


@lru_cache(maxsize=sum(SLOTS.values()))
def _decoded(data: bytes) -> Sequence:
    header, *packets = [file_dump.decode(frame.message) for frame in find_sysex(data)] or [None]
    if isinstance(header, Header) and (name := name_in(header)):
        file = b"".join(packet.data for packet in packets if isinstance(packet, Packet))
        if len(file) == header.length:
            return Sequence(name.kind, name.number, name.title, file, name.rom, data[2])
    raise ValueError("not a whole pattern or song")


class _InProgress:
    def __init__(self, header: Header, frame: Frame) -> None:
        self.assembly, self._frames, self._cause = Assembly(header), [frame], ""
        self.was_cancelled = False

    def is_over_at(self, packet: Packet | BadPacket) -> bool:
        """The packets of another file, whose header was lost, must not fill a gap in this one."""
        assembly = self.assembly
        is_foreign = name_in(assembly.header) is None  # and may give no length
        if is_foreign or not isinstance(packet, Packet) or assembly.is_repeat(packet):
            return False
        return assembly.is_complete or packet.number == 0 != assembly.next_number

    def add(self, packet: Packet | BadPacket, frame: Frame) -> None:
        if self.assembly.is_repeat(packet):
            return
        if cause := self.assembly.add(packet):
            self._cause = self._cause or cause
        else:
            self._frames.append(frame)
            self._cause = ""  # in a recorded conversation, a bad packet is followed by a good copy

    def results(self) -> Iterator[Patch | Damage]:
        header, file, frames = self.assembly.header, self.assembly.file, self._frames
        if (name := name_in(header)) is None or not header.length:
            return
        if self.assembly.is_complete:
            data, spans = b"".join(frame.message for frame in frames), tuple(frame[1:] for frame in frames)
            yield Patch(FAMILY, name.kind, name.number, name.title, data, spans)
        elif file or not self.was_cancelled:  # a header may be asked for alone, for its title
            cause = self._cause or f"it ends after {len(file)} of {header.length} bytes"
            yield Damage(frames[0].start, f"{name.kind} {name.number} {in_quotes(name.title)}", cause)


def read_sequences(frames: Iterable[Frame]) -> Iterator[Patch | Damage]:
    """Other makers' File Dumps are passed over."""
    current: _InProgress | None = None
    has_strays = False
    for frame in frames:
        message = file_dump.decode(frame.message)
        if isinstance(message, Header):
            yield from current.results() if current else ()
            current, has_strays = _InProgress(message, frame), False
        elif current and message == Handshake(Signal.CANCEL):
            current.was_cancelled = True
        elif isinstance(message, Packet | BadPacket):
            if current and current.is_over_at(message):
                yield from current.results()
                current = None
            if current:
                current.add(message, frame)
            elif isinstance(message, Packet) and (message.number == 0 or not has_strays):
                has_strays = True
                yield Damage(frame.start, "a pattern or song", "its header is missing")
    yield from current.results() if current else ()
