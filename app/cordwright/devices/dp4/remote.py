"""Working the front panel from afar.

Rules:
- Events go one at a time, in order, each when the one before has been acknowledged.
- When one fails, those behind it are dropped, as they would land on another page than was meant.
- A button that was sent down is always sent up, whatever fails or is cancelled.
"""

import asyncio
from collections import deque
from collections.abc import Iterable

from cordwright.devices.dp4.client import Client
from cordwright.devices.dp4.messages import MOST_CLICKS, Button, ButtonEvent, Turn
from cordwright.errors import CordwrightError
from cordwright.events import Event
from cordwright.midi.link import Priority

PanelEvent = ButtonEvent | Turn


class Remote:
    def __init__(self, client: Client, down: set[int] | None = None) -> None:
        """``down`` is kept up to date with the buttons that the unit may take to be down. Any in it now are let go."""
        self.answered: Event[PanelEvent, CordwrightError | None] = Event()
        self.went_idle: Event[()] = Event()
        self.held: set[Button] = set()
        """The buttons that are down, once the queue has been sent."""
        self._client = client
        self._queue: deque[PanelEvent] = deque()
        self._down = set() if down is None else down
        self._sending: asyncio.Task[None] | None = None
        self._abandon()
        self._start()

    def hold(self, button: Button, pressed: bool) -> None:
        if pressed != (button in self.held):
            self.held ^= {button}
            self._queue.append(ButtonEvent(button, pressed))
            self._start()

    def turn(self, clicks: int) -> None:
        """Clicks that are still waiting go together."""
        last = self._queue[-1] if self._queue else None
        if isinstance(last, Turn) and last.clicks * clicks > 0:
            self._queue.pop()
            clicks += last.clicks
        while part := max(-MOST_CLICKS, min(MOST_CLICKS, clicks)):
            self._queue.append(Turn(part))
            clicks -= part
        self._start()

    def _start(self) -> None:
        if self._queue and self._sending is None:
            self._sending = asyncio.get_running_loop().create_task(self._send())

    def _abandon(self, given_up: Iterable[int] = ()) -> None:
        self.held.clear()
        self._queue = deque(ButtonEvent(button, False) for button in sorted(self._down.difference(given_up)))

    async def _send(self) -> None:
        given_up: set[int] = set()
        try:
            while self._queue:
                event = self._queue.popleft()
                released = {event.button} if isinstance(event, ButtonEvent) and not event.pressed else set()
                if released - self._down:  # it was already on its way up when the queue was abandoned
                    continue
                if isinstance(event, ButtonEvent) and event.pressed:
                    self._down.add(event.button)  # with no answer, it may have arrived all the same
                try:
                    await self._client.send(event, Priority.LIVE_EDIT)
                except CordwrightError as error:
                    given_up |= released
                    self._abandon(given_up)
                    self.answered.emit(event, error)
                else:
                    self._down -= released
                    self.answered.emit(event, None)
        finally:
            self._sending = None
        self.went_idle.emit()

    async def settle(self) -> None:
        if self._sending:
            await asyncio.shield(self._sending)

    async def close(self) -> None:
        """Drop what is waiting, and let go of every button."""
        self._abandon()
        self._start()
        await self.settle()


async def operate(client: Client, held: Iterable[Button], pressed: Iterable[Button], clicks: int) -> None:
    """Press buttons in turn and then turn the knob, while others are held. It raises the first failure."""
    remote, errors = Remote(client), list[CordwrightError | None]()
    remote.answered.connect(lambda _event, error: errors.append(error))
    try:
        for button in held:
            remote.hold(button, True)
        for button in pressed:
            remote.hold(button, True)
            remote.hold(button, False)
        remote.turn(clicks)
        await remote.settle()
    finally:
        await remote.close()
    if failure := next(filter(None, errors), None):
        raise failure
