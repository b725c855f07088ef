"""Talking to one DP/4.

Rules:
- Each command and dump waits for its status, and the next message waits as long as the unit needs to recover.
- What the unit is too busy for is sent again. What it does not answer is sent again only if twice does no harm.
- Nothing has a checksum, so ``read`` waits for two readings that agree.
"""

import asyncio
from collections.abc import Callable
from functools import partial

from cordwright.devices.dp4 import codec
from cordwright.devices.dp4 import messages as m
from cordwright.devices.dp4.describe import status_words, subject_words
from cordwright.devices.dp4.dumps import FAMILY
from cordwright.devices.dp4.firmware import Firmware
from cordwright.devices.dp4.messages import Code, Subject
from cordwright.devices.dp4.preset import Type
from cordwright.devices.renumbering import find_again, require_alone
from cordwright.midi.errors import RefusedError, TooLongError
from cordwright.midi.identity import Identity, identity_request
from cordwright.midi.link import REPLY_TIMEOUT, TRIES, Conversation, Link, Priority
from cordwright.midi.port import wire_time
from cordwright.midi.retries import patiently, read_twice
from cordwright.model.unit import Unit

BUTTON_PAUSE, KNOB_PAUSE, CHANGE_PAUSE, CONFIG_PAUSE, REBUILD_PAUSE = 0.1, 0.05, 0.02, 0.25, 2.5
BUFFER = m.Request(Subject.EDIT_BUFFER)
_STATUS_TIMEOUT, _BUSY_PAUSE, _LONGEST_BUSY = 1.5, 0.2, 6.0
_Heard = m.Message | m.Malformed
_LONGEST_SAFE = 1024
"""Longer messages are the ones that drivers and interfaces drop."""
_LONGER_THAN_SYSTEM = m.Request.for_bank(Type.ONE_UNIT)
_GARBLED = (Code.TIMED_OUT, Code.NO_COMMAND, Code.TOO_SHORT, Code.TOO_LONG)
_REFUSED = (m.Status(Code.BAD_ARGUMENT), m.Status(Code.BAD_VALUE))
_REMEDIES: dict[int, str] = {
    **dict.fromkeys(_GARBLED, "Check the cable, or try another MIDI interface."),
    Code.BUSY: "Wait a moment, and try again.",
}


class StatusError(RefusedError):
    def __init__(self, title: str, code: int) -> None:
        remedy = _REMEDIES.get(code, "Nothing was changed.")
        super().__init__(f"The {title} answered: {status_words(code)}. {remedy}")
        self.code = code


def dp4_identity(message: bytes) -> Identity | None:
    identity = Identity.decode(message)
    return identity if identity and (identity.maker, identity.family) == (m.MAKER, m.PRODUCT_FAMILY) else None


def _pause_after(message: m.Message) -> float:
    match message:
        case m.ButtonEvent():
            return BUTTON_PAUSE
        case m.Turn():
            return KNOB_PAUSE
        case m.ParameterChange(m.CONFIG_GROUP, parameter):
            return CONFIG_PAUSE if parameter else REBUILD_PAUSE  # the number of sources rebuilds all four units
        case m.ParameterChange():
            return CHANGE_PAUSE
    return 0.0


class Client(Unit):
    family = FAMILY
    first_device = 1

    def __init__(self, link: Link, identity: Identity) -> None:
        self.link, self._device = link, identity.device
        self.is_plain_dp4 = identity.member == 0
        self.model = "DP/4" if self.is_plain_dp4 else f"DP/4 family member {identity.member}"
        self.firmware = f"{identity.version[2]}.{identity.version[3]:02}"
        self.system_version = Firmware.of(identity)
        """Which layouts are its own."""
        self._clock = asyncio.get_running_loop().time
        self._ready_at = 0.0

    @property
    def device(self) -> int:
        return self._device

    async def ready(self) -> None:
        if (wait := self._ready_at - self._clock()) > 0:
            await asyncio.sleep(wait)

    async def ping(self) -> None:
        async with self.link.conversation(Priority.BACKGROUND) as exchange:
            await self.ready()
            await self._greet(exchange)

    async def confirm_firmware(self) -> Firmware:
        """The identity reply has no checksum either, and a layout must never be filed under the wrong firmware."""

        async def ask() -> Firmware:
            async with self.link.conversation() as exchange:
                await self.ready()
                return Firmware.of(await self._greet(exchange))

        self.system_version = await read_twice(ask, self.link.name, self.system_version)
        return self.system_version

    async def _greet(self, exchange: Conversation) -> Identity:
        def recognise(data: bytes) -> Identity | None:
            return identity if (identity := dp4_identity(data)) and identity.device == self._device else None

        return await exchange.ask(identity_request(self._device), recognise)

    async def _exchange(
        self, exchange: Conversation, message: m.Message, wanted: Callable[[m.Message], bool], timeout: float
    ) -> m.Message | None:
        """The reply, once the unit is no longer busy; None if there is none, or a damaged one."""

        def recognise(data: bytes) -> _Heard | None:
            if (reply := codec.decode(data)) is None or codec.device_of(data) != self._device:
                return None
            exchange.saw_damage |= isinstance(reply, m.Malformed)
            return reply if isinstance(reply, m.Malformed) or wanted(reply) else None

        await self.ready()
        data, deadline = codec.encode(message, self._device), self._clock() + _LONGEST_BUSY
        while True:
            try:
                await exchange.send(data)
                reply: _Heard | None = await exchange.expect(recognise, timeout + wire_time(len(data)))
            finally:
                self._ready_at = self._clock() + _pause_after(message)
            if reply in _REFUSED:  # nothing has changed that the unit would have to recover from
                self._ready_at = self._clock()
            if reply != m.Status(Code.BUSY):
                return None if isinstance(reply, m.Malformed) else reply
            if self._clock() > deadline:
                raise StatusError(self.title, Code.BUSY)
            await asyncio.sleep(_BUSY_PAUSE)

    async def send(self, message: m.Command | m.Dump, priority: Priority = Priority.USER) -> int:
        """The status: done or, for a preset, stored but not loaded. Any other raises."""
        # A second press or turn would be a second action, and a dump has to be read back anyway.
        may_repeat = isinstance(message, m.ParameterChange) or (
            isinstance(message, m.ButtonEvent) and not message.pressed
        )
        async with self.link.conversation(priority) as exchange:
            for _ in range(TRIES):
                reply = await self._exchange(
                    exchange, message, lambda each: isinstance(each, m.Status), _STATUS_TIMEOUT
                )
                if not (reply.code in _GARBLED if isinstance(reply, m.Status) else may_repeat):
                    break
            if not isinstance(reply, m.Status):
                raise exchange.failure()
            if reply.code not in (Code.DONE, Code.NOT_LOADED):
                raise StatusError(self.title, reply.code)
            return reply.code

    async def _request(self, exchange: Conversation, request: m.Request) -> m.Dump:
        def answers(reply: m.Message) -> bool:
            if isinstance(reply, m.Status):  # an acknowledgement here is a late one, for something else
                return reply.code not in (Code.DONE, Code.NOT_LOADED)
            return isinstance(reply, m.Dump) and request.is_answered_by(reply)

        length = codec.reply_length(request)
        for _ in range(TRIES):
            reply = await self._exchange(exchange, request, answers, REPLY_TIMEOUT + 1.2 * wire_time(length))
            if isinstance(reply, m.Dump):
                return reply
        if isinstance(reply, m.Status):
            raise StatusError(self.title, reply.code)
        if length > _LONGEST_SAFE:
            await self._greet(exchange)
            if request.subject == Subject.SYSTEM and await self._carries_long_messages(exchange):
                raise exchange.failure()
            raise TooLongError(
                self.link.name, f"The dump of {subject_words(request.subject, request.arguments)}", length
            )
        raise exchange.failure()

    async def _carries_long_messages(self, exchange: Conversation) -> bool:
        timeout = REPLY_TIMEOUT + 1.2 * wire_time(codec.reply_length(_LONGER_THAN_SYSTEM))
        return (
            await self._exchange(exchange, _LONGER_THAN_SYSTEM, lambda each: isinstance(each, m.Dump), timeout)
            is not None
        )

    async def glance(self, request: m.Request, priority: Priority = Priority.USER) -> m.Dump:
        """One reading, of which only the length and the form of each byte can be checked."""
        async with self.link.conversation(priority) as exchange:
            return await self._request(exchange, request)

    async def read(
        self, request: m.Request, priority: Priority = Priority.USER, earlier: m.Dump | None = None
    ) -> m.Dump:
        """An ``earlier`` reading counts as one of the two, so what has not changed since is asked for once."""
        is_first = True

        async def reading() -> m.Dump:
            nonlocal is_first
            if not is_first:
                await self._greet(exchange)  # once this is answered, no echo of the last reading can pass for the next
            is_first = False
            return await self._request(exchange, request)

        async with self.link.conversation(priority) as exchange:
            return await read_twice(reading, self.link.name, earlier)

    async def read_buffer(self) -> m.Dump:
        """As ``read``, and through a passing silence."""
        return await patiently(partial(self.read, BUFFER), self.ping)

    async def load_system(self, dump: m.Dump) -> None:
        await self.ready()
        await require_alone(self)
        async with self.link.conversation() as exchange:
            reply = await self._exchange(exchange, dump, lambda each: isinstance(each, m.Status), _STATUS_TIMEOUT)
        self._device = await find_again(
            self, "They hold its SysEx ID and the switch for SysEx reception: check both in System mode (50 and 51)."
        )
        if isinstance(reply, m.Status) and reply.code != Code.DONE:
            raise StatusError(self.title, reply.code)
        if reply is None and await self.read(m.Request(Subject.SYSTEM)) != dump:
            raise TooLongError(self.link.name, "The dump of system parameters", len(codec.encode(dump, 0)))
