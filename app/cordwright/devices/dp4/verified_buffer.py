"""Sure answers about the edit buffer, from a unit whose messages have no checksum."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial
from typing import TypeVar

from cordwright.devices.dp4.client import BUFFER, Client, StatusError
from cordwright.devices.dp4.layout import Address
from cordwright.devices.dp4.messages import Code, Dump, ParameterChange
from cordwright.devices.dp4.preset import NAME, Preset
from cordwright.errors import CordwrightError
from cordwright.midi.errors import PASSING_FAULTS, CorruptDataError

_REFUSALS = (Code.BAD_ARGUMENT, Code.BAD_VALUE)
# A spoilt message is far more often refused than taken.
_LEAD_TO_TAKE, _LEAD_TO_REFUSE, _LEAD_FOR_A_SURPRISE, _MOST_ANSWERS = 2, 3, 2, 24
_WIDEST_PARAMETER, _MOST_FAILURES = 2, 4
# Time to plug a cable in again. One flipped bit can also ask for all presets, which holds the cable for 16 s.
_LONGEST_SILENCE = 30
_Result = TypeVar("_Result")


class OtherPresetError(CordwrightError):
    def __init__(self, title: str) -> None:
        super().__init__(f"Another preset was chosen at the {title} meanwhile. Leave its panel alone, and try again.")


def differing(one: bytes, other: bytes) -> set[int]:
    return {offset for offset, (a, b) in enumerate(zip(one, other, strict=True)) if a != b}


class Retrier:
    """Does work on a unit with more patience than ``patiently``, as giving up would leave a sound altered."""

    def __init__(self, client: Client, tell: Callable[[str], None]) -> None:
        self.client, self.tell = client, tell
        self._clock = asyncio.get_running_loop().time
        self._silent_since: float | None = None

    async def _until_it_answers(self) -> None:
        """One silence has one allowance, whoever waits for its end."""
        self._silent_since = since = self._clock() if self._silent_since is None else self._silent_since
        while True:
            try:
                await self.client.ping()
            except PASSING_FAULTS:
                if self._clock() > since + _LONGEST_SILENCE:
                    raise
                self.tell(f"The unit is silent. Check its cables: Cordwright waits {_LONGEST_SILENCE} s for it")
            else:
                self._silent_since = None
                return

    async def __call__(self, work: Callable[[], Awaitable[_Result]]) -> _Result:
        for _ in range(_MOST_FAILURES):
            if self._silent_since is not None:
                await self._until_it_answers()
            try:
                return await work()
            except PASSING_FAULTS:
                await self._until_it_answers()
        return await work()


class VerifiedBuffer:
    def __init__(self, retrier: Retrier, dump: Dump) -> None:
        self.retrier, self.client = retrier, retrier.client
        self.dump = dump
        """The edit buffer as it was last believed to be."""
        self.last_sent: Address | None = None
        self.unread: set[Address] = set()
        """What has been sent since then, and not refused."""

    @classmethod
    async def begin(cls, client: Client, tell: Callable[[str], None] = lambda _words: None) -> "VerifiedBuffer":
        """``tell`` is given words for the user on what is being done."""
        retrier = Retrier(client, tell)
        await retrier(client.confirm_firmware)
        return cls(retrier, await retrier(partial(client.read, BUFFER)))

    @property
    def preset(self) -> Preset:
        return self.dump.presets()[0]

    async def _send(self, change: ParameterChange) -> bool | None:
        await self.client.ready()  # outside the conversation, which so hears no echo of the last answer
        try:
            await self.client.send(change)
        except StatusError as error:
            if error.code == Code.BUSY:
                raise
            return False if error.code in _REFUSALS else None
        return True

    async def send(self, address: Address, value: int) -> bool | None:
        """One answer, which may be wrong: taken, refused, or None for one that makes no sense."""
        self.last_sent, was_untouched = address, address not in self.unread
        self.unread.add(address)
        answer = await self.retrier(partial(self._send, ParameterChange(*address, value)))
        if answer is False and was_untouched:
            self.unread.discard(address)
        return answer

    async def takes(self, address: Address, value: int, expected: bool | None, *, will_look: bool = False) -> bool:
        """Asks until one answer leads clearly. If the caller ``will_look`` at the buffer, one yes is enough."""
        to_take = 1 if will_look else _LEAD_TO_TAKE + _LEAD_FOR_A_SURPRISE * (expected is not True)
        to_refuse, lead = _LEAD_TO_REFUSE + _LEAD_FOR_A_SURPRISE * (expected is not False), 0
        for _ in range(_MOST_ANSWERS):
            lead += {True: 1, False: -1, None: 0}[await self.send(address, value)]
            if lead >= to_take or -lead >= to_refuse:
                return lead > 0
        raise CorruptDataError(self.client.link.name)

    async def glance(self) -> Dump:
        """One reading, not to be believed by itself."""
        return await self.retrier(partial(self.client.glance, BUFFER))

    async def read(self, earlier: Dump | None = None) -> Preset:
        """A reading that repeats, or that agrees with the ``earlier`` one."""
        dump = await self.retrier(partial(self.client.read, BUFFER, earlier=earlier))
        moved, name = differing(dump.data, self.dump.data), set(range(NAME.start, NAME.stop))
        chose_algorithm = any(number == 0 for _, number in self.unread)
        if moved & name and len(moved - name) > _WIDEST_PARAMETER and not chose_algorithm:
            raise OtherPresetError(self.client.title)
        self.dump, self.unread = dump, set()
        return self.preset

    async def expect(self, data: bytes) -> Preset:
        """As ``read``, but bytes that are just as expected need not come twice."""
        if (dump := await self.glance()).data != data:
            return await self.read(dump)
        self.dump, self.unread = dump, set()
        return self.preset
