"""Working a unit's front panel from afar.

Rules:
- The unit heeds panel events, and sends its own, only while a session is open.
- Closing lets go of every held button first.
- A Command Station's own buttons go to no other model, which might take their numbers for others.
- What the unit sends is reported and never sent back.
- Turns of the encoder are summed, and of a knob only the newest position is sent, at most once in 20 ms.
"""

import asyncio

from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.panel import AnyButton, Button, Rotary, StationButton
from cordwright.devices.proteus2000.protocol.words import WORD_MAXIMUM
from cordwright.devices.proteus2000.tables.models import COMMAND_STATIONS
from cordwright.errors import CordwrightError
from cordwright.events import Event

_TURN_INTERVAL = 0.02


def is_command_station(client: Client) -> bool:
    return client.identity.member in COMMAND_STATIONS


class Remote:
    def __init__(self, client: Client) -> None:
        self.heard: Event[m.Message] = Event()
        """A button, rotary or LED event of the unit's."""
        self.sent: Event[m.Message] = Event()
        self.is_open = False
        self._client = client
        self._held: list[AnyButton] = []
        self._turns: dict[int, int] = {}
        self._timer: asyncio.Handle | None = None
        client.heard.connect(self._hear)

    def _hear(self, message: m.Message) -> None:
        if isinstance(message, m.ButtonEvent | m.StationEvent | m.RotaryEvent | m.LedEvent):
            self.heard.emit(message)

    def _send(self, message: m.Message) -> None:
        self._client.post(message)
        self.sent.emit(message)

    def open(self) -> None:
        if not self.is_open:
            self.is_open = True
            self._client.post(m.OpenPanel())

    def close(self) -> None:
        if self.is_open:
            self.release_all()
            self._send_turns()
            self.is_open = False
            self._client.post(m.ClosePanel())

    def hold(self, button: AnyButton, pressed: bool) -> None:
        if isinstance(button, StationButton) and not is_command_station(self._client):
            raise CordwrightError(f"The {self._client.title} has no such button. Only a Command Station has.")
        if self.is_open and pressed != (button in self._held):
            self._send_turns()  # so that they stay on their side of the press
            self._held = [each for each in self._held if each is not button] + [button] * pressed
            self._send(
                m.ButtonEvent(button, pressed) if isinstance(button, Button) else m.StationEvent(button, pressed)
            )

    def release_all(self) -> None:
        for button in self._held[:]:
            self.hold(button, False)

    def tap(self, button: AnyButton) -> None:
        """Press and release, in a session of its own if none is open."""
        was_open = self.is_open
        self.open()
        self.hold(button, True)
        self.hold(button, False)
        if not was_open:
            self.close()

    def turn(self, rotary: int, value: int) -> None:
        """Clicks for the encoder, clockwise if positive; a position from 0 to 127 for a knob."""
        if self.is_open:
            earlier = self._turns.get(rotary, 0) if rotary == Rotary.ENCODER else 0
            self._turns[rotary] = max(-WORD_MAXIMUM, min(WORD_MAXIMUM, earlier + value))
            if self._timer is None:
                self._send_turns_and_wait()

    def _send_turns_and_wait(self) -> None:
        loop = asyncio.get_running_loop()
        self._timer = loop.call_later(_TURN_INTERVAL, self._send_turns_and_wait) if self._turns else None
        self._send_turns()

    def _send_turns(self) -> None:
        turns, self._turns = self._turns, {}
        for rotary, value in turns.items():
            if value or rotary != Rotary.ENCODER:
                self._send(m.RotaryEvent(rotary, value))
