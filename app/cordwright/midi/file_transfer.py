"""Our side of a MIDI File Dump, in either direction.

Rules:
- A sender need not wait for our answers, and a receiver need not give any. Both kinds are served.
- Messages that bear another device's ID are not heard, so a neighbour on the cable cannot add to a file or refuse one.
- A file is whole at its header's length. No EOF is waited for.
- However we leave a transfer unfinished, the other side is sent CANCEL.
"""

import contextlib
from collections.abc import Iterator

from cordwright.midi import file_dump
from cordwright.midi.errors import CorruptDataError, RefusedError
from cordwright.midi.file_dump import Assembly, BadPacket, Handshake, Header, Message, Packet, Signal
from cordwright.midi.identity import ANY_DEVICE
from cordwright.midi.link import TRIES, Conversation

LONGEST_WAIT = 10.0
"""After a WAIT."""
_PACKET_TIMEOUT = 0.7
_HEADER_TIMEOUT = 2.0
_OPEN_LOOP_GAP = 0.2
_QUIET = 0.25
"""Longer than a sender waits for an answer before it goes on without."""
_MOST_MISSES = 5
_MOST_STRAYS = 4096


class FileExchange:
    def __init__(self, conversation: Conversation, device: int, unit_name: str, slowness: float = 0.0) -> None:
        """``slowness`` is added to every time-out."""
        self._conversation, self._device, self._unit_name, self._slowness = conversation, device, unit_name, slowness
        self.has_faltered = False
        """Something had to be asked for again."""

    async def send(self, message: file_dump.Request | Header | Packet | Handshake) -> None:
        await self._conversation.send(message.encode(self._device))

    def _if_ours(self, message: bytes) -> Message | None:
        """A computer has no ID of its own, so we use the unit's. A header also names its sender."""
        decoded = file_dump.decode(message)
        is_from_the_unit = isinstance(decoded, Header) and decoded.sender == self._device
        return decoded if decoded and (is_from_the_unit or message[2] in (self._device, ANY_DEVICE)) else None

    async def expect(self, timeout: float) -> Message | None:
        return await self._conversation.expect(self._if_ours, timeout + self._slowness)

    @contextlib.contextmanager
    def cancelling_if_left(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self._conversation.link.post(Handshake(Signal.CANCEL).encode(self._device))
            raise

    async def cancel(self) -> None:
        """Returns when the sender has stopped, or has finished all the same."""
        await self.send(Handshake(Signal.CANCEL))
        for _ in range(_MOST_STRAYS):
            if await self.expect(_QUIET) is None:
                return

    async def receive(self, header: Header) -> bytes:
        assembly, misses, timeout = Assembly(header), 0, _PACKET_TIMEOUT
        await self.send(Handshake(Signal.ACK))
        for _ in range(_MOST_STRAYS + header.length):
            if assembly.is_complete:
                return bytes(assembly.file)
            message = await self.expect(timeout)
            timeout = _PACKET_TIMEOUT
            match message:
                case Handshake(Signal.WAIT):
                    timeout = LONGEST_WAIT
                case Packet(number) if assembly.is_repeat(message) or not assembly.add(message):
                    misses = 0
                    await self.send(Handshake(Signal.ACK, number))
                case Header() if message == header and not assembly.count:
                    await self.send(Handshake(Signal.ACK))
                case Handshake(Signal.CANCEL):
                    raise RefusedError(f"The {self._unit_name} broke off. Stop its sequencer, and try again.")
                case BadPacket() | None:
                    self.has_faltered, misses = True, misses + 1
                    if misses > _MOST_MISSES:
                        break
                    if message is None and assembly.count:  # it may be our last answer that was lost
                        await self.send(Handshake(Signal.ACK, (assembly.count - 1) % file_dump.PACKET_NUMBERS))
                    await self.send(Handshake(Signal.NAK, assembly.next_number))
        raise CorruptDataError(self._conversation.link.name)

    async def deliver(self, header: Header, file: bytes) -> None:
        """Only reading it back can prove that it was taken."""
        packets = file_dump.packets_of(file)
        with self.cancelling_if_left():
            answers = await self._offer(header, 0, _HEADER_TIMEOUT, insists=False)
            for packet in packets:
                await self._offer(
                    packet, packet.number, _HEADER_TIMEOUT if answers else _OPEN_LOOP_GAP, insists=answers
                )
        await self.send(Handshake(Signal.EOF, packets[-1].number))

    async def _offer(self, message: Header | Packet, number: int, timeout: float, *, insists: bool) -> bool:
        """Whether it was acknowledged."""
        for _ in range(TRIES):
            await self.send(message)
            if (signal := await self._verdict(number, timeout)) is Signal.CANCEL:
                break
            if signal is Signal.ACK or (signal is None and not insists):
                return signal is Signal.ACK
        raise RefusedError(f"The {self._unit_name} did not take it. Its memory may be full.")

    async def _verdict(self, number: int, timeout: float) -> Signal | None:
        for _ in range(_MOST_STRAYS):
            match await self.expect(timeout):
                case None:
                    break
                case Handshake(Signal.WAIT):
                    timeout = LONGEST_WAIT
                case Handshake(signal, packet) if signal is Signal.CANCEL or packet == number:
                    return signal
        return None
