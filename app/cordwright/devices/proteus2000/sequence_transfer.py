"""Fetching and sending a Command Station's patterns and songs, of which no whole transfer has ever been captured.

Rules:
- The name in a request is a guess. Each harmless form is tried until one brings the very slot that was asked for.
- Nothing is sent to a unit until a download from it has worked.
- What an empty slot answers is not known. A refusal or a silence counts as empty only if it comes again, the unit
  answers a ping after each, and a filled slot has answered lately. Before a write it is asked once more, between
  two answers from a filled slot of its own kind, since a unit that sends patterns may not send songs.
- A header has no checksum, so it counts once it has come the same way twice.
"""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Awaitable, Callable
from functools import partial
from typing import TypeVar

from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.protocol.messages import USER_ROM
from cordwright.devices.proteus2000.protocol.sequence import FILE_TYPE, REQUEST_FORMS, Name, Sequence, name_in
from cordwright.midi.errors import CorruptDataError, NoReplyError, OutOfReachError, RefusedError
from cordwright.midi.file_dump import BadPacket, Handshake, Header, Packet, Request, Signal
from cordwright.midi.file_transfer import LONGEST_WAIT, FileExchange
from cordwright.midi.link import REPLY_TIMEOUT, Priority
from cordwright.midi.retries import patiently, read_twice, until_it_answers
from cordwright.model.patch import Patch

_Found = TypeVar("_Found")
# Slot 0 is not the first, as a unit that misread the name might send that one for any.
_LIKELY_FILLED = (Name("pattern", 1), Name("pattern", 0), Name("song", 0))
_LEAST_PATIENCE, _LATELY, _FLASH_TIME = 0.1, 2.0, 1.0
_ASKS, _ASKS_ON_A_BAD_CABLE = 2, 5
_MOST_BEFORE_A_HEADER = 16
_PAUSE_AFTER_NO_ANSWER = 60.0


class SequenceTransfers:
    """It keeps what it learns of the unit."""

    def __init__(self, client: Client) -> None:
        self._client, self._clock = client, asyncio.get_running_loop().time
        self.form: str | None = None
        """The one of ``REQUEST_FORMS`` by which a download has worked."""
        self._unanswered_until: dict[Name, float] = {}
        """Trying every form takes seconds, so it is not done again at once."""
        self._known_headers: set[tuple[str, int]] = set()
        self._filled, self._filled_at = _LIKELY_FILLED[0], 0.0
        self._filled_of_kind: dict[str, Name] = {}
        self._last_empty: Name | None = None
        self._taken_for_empty: set[Name] = set()
        self._slowest, self._asks = 0.0, _ASKS

    @contextlib.asynccontextmanager
    async def _exchange(self, priority: Priority) -> AsyncIterator[FileExchange]:
        client = self._client
        async with client.link.conversation(priority) as conversation:
            exchange = FileExchange(conversation, client.device, client.title, client.pacing.expected)
            try:
                with exchange.cancelling_if_left():
                    yield exchange
            finally:
                self._asks = _ASKS_ON_A_BAD_CABLE if exchange.has_faltered else self._asks

    async def _header(self, unit: FileExchange, form: str, slot: Name) -> Header | None:
        """None if the unit refuses, or says nothing."""
        patience = REPLY_TIMEOUT if self.form is None else max(_LEAST_PATIENCE, 3 * self._slowest)
        await unit.send(Request(self._client.device, FILE_TYPE, form.format(slot.address)))
        asked, has_begun = self._clock(), False
        for _ in range(_MOST_BEFORE_A_HEADER):
            message = await unit.expect(LONGEST_WAIT if has_begun else patience)
            if message and not has_begun:
                self._slowest = max(self._slowest, self._clock() - asked)
            match message:
                case Header():
                    return await self._checked(unit, message, slot)
                case Handshake(Signal.CANCEL | Signal.NAK):
                    return None
                case None if not has_begun:
                    return None
                case None | Packet() | BadPacket():  # its header was lost
                    break
                case Handshake(Signal.WAIT):
                    has_begun = True
        unit.has_faltered = True
        await unit.cancel()
        raise CorruptDataError(self._client.link.name)

    async def _checked(self, unit: FileExchange, header: Header, slot: Name) -> Header:
        sent = (name := name_in(header)) and name._replace(title="")
        if sent == slot:
            return header
        await unit.cancel()
        if sent and sent == self._last_empty:
            self._slowest += REPLY_TIMEOUT
            raise OutOfReachError(
                f"The {self._client.title} answered so late that {sent.kind} {sent.number} was taken for empty. "
                "Stop its sequencer, and start again."
            )
        raise RefusedError(f'The {self._client.title} sent "{header.name.rstrip()}" when asked for "{slot.address}".')

    async def _peek(self, slot: Name, priority: Priority) -> Header | None:
        async with self._exchange(priority) as unit:
            if header := await self._header(unit, self.form or REQUEST_FORMS[0], slot):
                await unit.cancel()
        return self._noted(slot, header)

    def _noted(self, slot: Name, header: Header | None) -> Header | None:
        if header and header.length:
            self._filled, self._filled_at, self._filled_of_kind[slot.kind] = slot, self._clock(), slot
        return header

    async def _download(self, form: str, slot: Name, priority: Priority) -> tuple[Header, bytes] | None:
        async with self._exchange(priority) as unit:
            if (header := await self._header(unit, form, slot)) is None:
                return None
            file = await unit.receive(header)
        self._noted(slot, header)
        return header, file

    async def find_form(self, *slots: Name, priority: Priority = Priority.USER) -> None:
        """It tries these slots too, and raises ``RefusedError`` if nothing comes. It sends requests only."""
        likely = dict.fromkeys((*_LIKELY_FILLED, *slots))
        untried = [slot for slot in likely if self._unanswered_until.get(slot, 0) <= self._clock()]
        for form in REQUEST_FORMS * _ASKS if untried and self.form is None else ():
            for slot in untried:
                with contextlib.suppress(RefusedError):
                    found = await patiently(partial(self._download, form, slot, priority), self._client.ping)
                    if found and found[1]:
                        self.form, self._client.sends_sequences = form, True
                        return
            await until_it_answers(partial(self._client.ping, priority))
        if self.form is None:
            self._unanswered_until |= dict.fromkeys(untried, self._clock() + _PAUSE_AFTER_NO_ANSWER)
            raise RefusedError(
                f"The {self._client.title} answers none of the requests for patterns and songs that Cordwright knows. "
                "They are tried on patterns 0 and 1 and song 0, so if those are empty, save one there and wait a "
                "minute. Otherwise please send us the report of Check the Unit (`cordwright check`)."
            )

    async def _unless_empty(
        self, ask: Callable[[], Awaitable[_Found | None]], slot: Name, priority: Priority
    ) -> _Found | None:
        for count in range(self._asks):
            if found := await ask():
                self._asks = _ASKS_ON_A_BAD_CABLE if count else self._asks
                return found
            await self._client.ping(priority)
        if self._clock() - self._filled_at > _LATELY and not await self._peek(self._filled, priority):
            self.form = None  # that slot may have been erased since, or the unit may be too busy to send any
            raise NoReplyError(self._client.link.name)
        self._last_empty = slot
        return None

    async def read(self, kind: str, number: int) -> Patch:
        slot, user = Name(kind, number), Priority.USER
        await self.find_form(slot)
        found = await self._unless_empty(partial(self._download, self.form or REQUEST_FORMS[0], slot, user), slot, user)
        (self._taken_for_empty.discard if found else self._taken_for_empty.add)(slot)
        if not found or not found[1]:
            return Sequence(kind, number, "", b"").patch()
        header, file = found
        if _essence(header) not in self._known_headers:
            again: Header | None = await read_twice(partial(self._peek, slot, user), self._client.link.name, header)
            if again is None or again.length != header.length:
                raise CorruptDataError(self._client.link.name)
            self._known_headers.add(_essence(header := again))
        return Sequence(kind, number, _essence(header)[0], file, device=self._client.device).patch()

    async def read_title(self, kind: str, number: int) -> str:
        """In the background. An empty slot has none."""
        slot, background = Name(kind, number), Priority.BACKGROUND
        await self.find_form(priority=background)
        peek = partial(self._unless_empty, partial(self._peek, slot, background), slot, background)
        header = await patiently(peek, partial(self._client.ping, background))
        return _essence(header)[0] if header and header.length else ""

    async def fit(self, patch: Patch, number: int) -> Patch:
        await self.find_form(Name(patch.kind, number))
        return Sequence.of(patch)._replace(number=number, rom=USER_ROM, device=self._client.device).patch()

    @staticmethod
    def has_arrived(found: Patch, wanted: Patch) -> bool:
        """Real units' files are padded with zeros to a multiple of four bytes."""
        held, sent = Sequence.of(found).file, Sequence.of(wanted).file
        return found.name == wanted.name and held in (sent, sent + bytes(-len(sent) % 4))

    async def sends(self, kind: str, *numbers: int) -> bool:
        """Whether a slot of this kind has been seen filled. If none has yet, it looks at the first two and these."""
        for slot in (Name(kind, number) for number in (0, 1, *numbers) * _ASKS):
            if kind not in self._filled_of_kind:
                await patiently(partial(self._peek, slot, Priority.USER), self._client.ping)
        return kind in self._filled_of_kind

    async def make_sure_of_empty(self, kind: str, number: int) -> None:
        """For a slot of which no copy has been kept: a unit that was busy for a moment would have answered the same."""
        if (slot := Name(kind, number)) not in self._taken_for_empty:
            return
        if not await self.sends(kind):
            raise OutOfReachError(
                f"The {self._client.title} has not sent a {kind} yet, so its empty slots cannot be told from full "
                f"ones, and nothing was sent. Save any {kind} as {kind} 0 on the unit, and start again."
            )
        filled, user = self._filled_of_kind[kind], Priority.USER
        if not await self._peek(filled, user) or await self._peek(slot, user) or not await self._peek(filled, user):
            raise OutOfReachError(
                f"The {self._client.title} does not show for certain that {slot.kind} {slot.number} is empty, so "
                "nothing was sent there. Stop its sequencer, and start again."
            )

    async def write(self, patch: Patch) -> None:
        """It is not checked. ``WriteTransfer`` is the safe way."""
        await self.find_form()
        sequence = Sequence.of(patch)
        await self.make_sure_of_empty(sequence.kind, sequence.number)
        self._last_empty, client = None, self._client
        async with client.link.conversation() as conversation:
            await FileExchange(conversation, client.device, client.title, client.pacing.expected).deliver(
                sequence.header, sequence.file
            )
            await conversation.rest(_FLASH_TIME)


def _essence(header: Header) -> tuple[str, int]:
    """Its title and length."""
    return name.title if (name := name_in(header)) else "", header.length
