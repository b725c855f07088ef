"""A virtual Command Station's patterns and songs, and its side of their File Dumps."""

from collections.abc import Callable, Iterable

from cordwright.devices.proteus2000.protocol.messages import USER_ROM
from cordwright.devices.proteus2000.protocol.sequence import FILE_TYPE, REQUEST_FORMS, SLOTS, Name, Sequence, name_in
from cordwright.devices.proteus2000.virtual.demo_sequences import blank_file, demo_sequences
from cordwright.devices.proteus2000.virtual.models import Quirks
from cordwright.midi import file_dump
from cordwright.midi.file_dump import Assembly, BadPacket, Handshake, Header, Packet, Request, Signal
from cordwright.model.patch import Patch

_Reply = Header | Packet | Handshake


class SequenceStore:
    def __init__(self, patches: Iterable[Patch], quirks: Quirks, output: Callable[[bytes, float], object]) -> None:
        """Each patch goes to its own slot if that is free, and otherwise to the first that is."""
        self._quirks, self._output = quirks, output
        self.slots: dict[tuple[str, int], Sequence] = {}
        self.not_loaded: list[Patch] = []
        self._outgoing: list[_Reply] = []
        self._incoming: Assembly | None = None
        homeless = []
        for patch in patches:
            if patch.number in range(SLOTS[patch.kind]) and (patch.kind, patch.number) not in self.slots:
                self.store(Sequence.of(patch))
            else:
                homeless.append(patch)
        for patch in homeless:
            free = next((n for n in range(SLOTS[patch.kind]) if (patch.kind, n) not in self.slots), None)
            self.not_loaded.append(patch) if free is None else self.store(Sequence.of(patch)._replace(number=free))
        for sequence in () if self.slots else demo_sequences():
            self.store(sequence)

    def store(self, sequence: Sequence) -> None:
        self.slots[sequence.kind, sequence.number] = sequence._replace(rom=USER_ROM, device=0)

    def copy(self, kind: str, source: int, destination: int, rom: int) -> bool:
        """It has no edit buffer for sequences, so a copy to or from that is taken and changes nothing."""
        if -1 in (source, destination):
            return True
        held = self.slots.get((kind, source)) if rom == USER_ROM and destination in range(SLOTS[kind]) else None
        if held:
            self.store(held._replace(number=destination))
        return held is not None

    def handle(self, message: bytes, device: int) -> None:
        for reply in self._replies(file_dump.decode(message), device):
            self._output(reply.encode(device), 0.0)

    def _replies(self, message: file_dump.Message | None, device: int) -> list[_Reply]:
        due = self._outgoing[0] if self._outgoing else None
        number = due.number if isinstance(due, Packet) else 0
        match message:
            case Request():
                self._outgoing, self._incoming = [], None
                return self._start_sending(message, device)
            case Handshake(Signal.ACK, packet) if due and packet == number:
                del self._outgoing[0]
                return self._outgoing[:1] or [Handshake(Signal.EOF, number)]
            case Handshake(Signal.NAK, packet) if due and packet == number:
                return [due]
            case Handshake(Signal.CANCEL):
                self._outgoing, self._incoming = [], None
            case Header() if not self._quirks.no_sequence_uploads:
                return self._start_receiving(message)
            case Packet() | BadPacket() if self._incoming:
                return self._receive(self._incoming, message)
        return []

    def _is_ours(self, name: Name) -> bool:
        return name.rom == USER_ROM and name.number in range(SLOTS[name.kind])

    def _start_sending(self, request: Request, device: int) -> list[_Reply]:
        quirks, name = self._quirks, Name.parse(request.name) if request.type == FILE_TYPE else None
        form = REQUEST_FORMS[quirks.request_form - 1]
        if name is None or name.kind in quirks.ignores or request.name != form.format(name.address):
            return []
        held = self.slots.get((name.kind, name.number)) if self._is_ours(name) else None
        if held is None and quirks.blank_slots and self._is_ours(name):
            held = Sequence(name.kind, name.number, "untitled", blank_file())
        if held is None:
            return [] if quirks.silent_slots else [Handshake(Signal.CANCEL)]
        messages: list[_Reply] = [held._replace(device=device).header, *file_dump.packets_of(held.file)]
        self._outgoing = [] if quirks.no_handshakes else messages
        return [Handshake(Signal.WAIT), *(messages if quirks.no_handshakes else messages[:1])]

    def _start_receiving(self, header: Header) -> list[_Reply]:
        if (name := name_in(header)) and name.kind in self._quirks.ignores:
            return []
        self._outgoing = []
        self._incoming = Assembly(header) if name and self._is_ours(name) and header.length else None
        return self._answer(Signal.ACK if self._incoming else Signal.CANCEL, 0)

    def _receive(self, assembly: Assembly, packet: Packet | BadPacket) -> list[_Reply]:
        if not assembly.is_repeat(packet):
            if assembly.add(packet):
                return self._answer(Signal.NAK, assembly.next_number)
            if assembly.is_complete and (name := name_in(assembly.header)):
                self.store(Sequence(name.kind, name.number, name.title, bytes(assembly.file)))
        return self._answer(Signal.ACK, (assembly.count - 1) % file_dump.PACKET_NUMBERS)

    def _answer(self, signal: Signal, number: int) -> list[_Reply]:
        return [] if self._quirks.no_handshakes else [Handshake(signal, number)]
