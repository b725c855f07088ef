"""The MIDI keyboard that plays the unit, and a second input that is heard for its knobs alone."""

import asyncio
import contextlib
from collections.abc import Callable
from typing import Any

from cordwright.events import Event
from cordwright.midi.errors import MidiError, NoMidiSystemError, NoSuchPortError
from cordwright.midi.framing import Reassembler
from cordwright.midi.notes import Player
from cordwright.midi.system import SystemPort, find_name, lasting_name, list_ports
from cordwright_ui.models.connection import Connection
from cordwright_ui.models.notices import Notices
from cordwright_ui.models.tasks import Tasks

_RETRY_INTERVAL = 2.0
_KEYBOARD, _CONTROLLER = "keyboard", "controller"


class Inputs:
    def __init__(self, player: Player, connection: Connection, tasks: Tasks, notices: Notices) -> None:
        self.keyboard_name = self.controller_name = ""
        self.changed: Event[()] = Event()
        """Another input has been chosen, or one has gone."""
        self.takes_control: Callable[[int, int, int], bool] = lambda channel, controller, value: False
        """It is offered each control change. What it takes does not reach the unit."""
        self._player, self._connection, self._tasks, self._notices = player, connection, tasks, notices
        self._listening: dict[str, tuple[str, asyncio.Task[Any]]] = {}

    def choices(self, chosen: str) -> list[str]:
        """The one that is chosen, plugged in or not, and all the others but the unit's own."""
        names: list[str] = []
        with contextlib.suppress(NoMidiSystemError, NoSuchPortError):
            names += list_ports().inputs
            if (route := self._connection.route) and not self._connection.is_demo:
                names.remove(find_name(route.input, names, "input"))
        return list(filter(None, dict.fromkeys((chosen, *map(lasting_name, names)))))

    def use_keyboard(self, name: str) -> None:
        """None if the name is empty."""
        self.keyboard_name = name
        self._listen(_KEYBOARD, name)
        self.use_controller(self.controller_name)

    def use_controller(self, name: str) -> None:
        self.controller_name = name
        self._listen(_CONTROLLER, "" if name == self.keyboard_name else name)
        self.changed.emit()

    def _listen(self, role: str, name: str) -> None:
        if role in self._listening:
            if self._listening[role][0] == name:
                return
            self._listening.pop(role)[1].cancel()
        self._notices.withdraw(role)
        if name:
            self._listening[role] = (name, self._tasks.spawn(self._keep_open(role, name)))

    async def _keep_open(self, role: str, name: str) -> None:
        has_told = False
        while True:
            try:
                port = await SystemPort(name, None).open()
            except MidiError as error:
                if not has_told:
                    self._notices.post(role, f"The MIDI {role} cannot be heard. {error}", "warning")
                has_told = True
            else:
                self._notices.withdraw(role)
                await self._hear(port, plays=role == _KEYBOARD)
                self.changed.emit()
            await asyncio.sleep(_RETRY_INTERVAL)

    def _is_the_units(self, port: SystemPort) -> bool:
        """A unit may be connected on the keyboard's input later. Its own notes must not be played back into it."""
        route, unit = self._connection.route, self._connection.unit
        if route is None or unit is None:
            return False
        # One name for both ports may be only a part of theirs; the link has it in full.
        return port.name == (unit.link.name if route.input == route.output else lasting_name(route.input))

    async def _hear(self, port: SystemPort, *, plays: bool) -> None:
        reassembler, gone = Reassembler(), asyncio.Event()

        def receive(fragment: bytes) -> None:
            for message in reassembler.feed(fragment):
                is_taken = message[0] & 0xF0 == 0xB0 and self.takes_control(message[0] & 15, message[1], message[2])
                if plays and not is_taken and not self._is_the_units(port):
                    self._player.pass_through(message)

        port.received.connect(receive)
        port.lost.connect(gone.set)
        try:
            await gone.wait()
        finally:
            port.received.disconnect(receive)
            if plays:
                self._player.release_all()
            await port.close()
