"""The MIDI keyboard that plays the unit, and a second input that is heard for its knobs alone."""

import asyncio
import contextlib
from collections.abc import Callable, Collection
from typing import Any

from PySide6.QtCore import QObject, Signal

from cordwright.events import Event
from cordwright.midi.errors import MidiError, NoMidiSystemError
from cordwright.midi.framing import Reassembler
from cordwright.midi.link import Link
from cordwright.midi.notes import Player
from cordwright.midi.port import Thru
from cordwright.midi.port_names import name_meant
from cordwright.midi.system import SystemPort, list_ports
from cordwright.model.footprint import PLAYING
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.rack import Rack
from cordwright_ui.services.notices import Notices
from cordwright_ui.services.tasks import Tasks

_SETTLING = 0.005
_RETRY_INTERVAL = 2.0
_KEYBOARD, _CONTROLLER = "keyboard", "controller"


class Inputs(QObject):
    listed = Signal()
    """``choices`` has changed."""

    def __init__(self, player: Player, rack: Rack, tasks: Tasks, notices: Notices) -> None:
        super().__init__()
        self.keyboard_name = self.controller_name = ""
        self.changed: Event[()] = Event()
        """Another input has been chosen, or one has gone."""
        self.takes_control: Callable[[int, int, int], bool] = lambda channel, controller, value: False
        """It is offered each control change. What it takes does not reach the unit."""
        self.may_take: Callable[[], Collection[tuple[int, int]]] = tuple
        """The channels and controllers that ``takes_control`` may want. Call ``reroute`` when they change."""
        self._player, self._rack, self._tasks, self._notices = player, rack, tasks, notices
        self._listening: dict[str, tuple[str, asyncio.Task[Any]]] = {}
        self._keyboard: SystemPort | None = None
        self._names: list[str] = []
        self._listing: asyncio.Task[Any] | None = None
        self._is_closing = False
        self._watch(rack.showing)
        rack.added.connect(self._watch)
        rack.switched.connect(self._route)  # at once, or a note could still begin on the last unit
        rack.showing_changed.connect(self._connection_changed)
        rack.connector.opened.connect(self._link_opened)

    def _watch(self, connection: Connection) -> None:
        connection.closing.connect(lambda: self._connection_closing() if connection is self._rack.showing else None)

    def choices(self, chosen: str) -> list[str]:
        """The one that is chosen, plugged in or not, and all the others but the units' own, as last listed."""
        self._list_again()
        units = set(map(self._input_of, self._rack.members))
        return list(filter(None, dict.fromkeys((chosen, *(name for name in self._names if name not in units)))))

    def _list_again(self) -> None:
        if self._listing is None or self._listing.done():
            self._listing = self._tasks.spawn(self._list())

    async def _list(self) -> None:
        names: list[str] = []
        with contextlib.suppress(NoMidiSystemError):
            names = (await asyncio.to_thread(list_ports)).inputs
        if names != self._names:
            self._names = names
            self.listed.emit()

    def _input_of(self, connection: Connection) -> str | None:
        route, unit = connection.route, connection.unit
        if route is None or connection.is_demo:
            return None
        if unit and isinstance(port := unit.link.port, SystemPort):
            return port.input_name
        # One name for both ports may be only a part of theirs; the link has it in full.
        wanted = unit.link.name if unit and route.input == route.output else route.input
        return name_meant(wanted, self._names) or wanted

    def reroute(self) -> None:
        """It waits a moment, so that a change in several steps counts as one."""
        if self._keyboard:
            asyncio.get_running_loop().call_later(_SETTLING, self._route)

    def _route(self) -> None:
        """Notes go straight to a unit on one of the computer's ports, and to any other by way of the player."""
        if (keyboard := self._keyboard) is None:
            return
        unit = None if self._is_closing or self._is_the_units(keyboard) else self._rack.showing.online_unit
        if unit and unit.channel is not None and (inlet := unit.link.port.inlet):
            keyboard.pass_to(Thru(inlet, unit.channel, self.may_take()))
        else:
            keyboard.pass_to(None)

    def _link_opened(self, link: Link) -> None:
        link.port.inlet_changed.connect(self.reroute)
        link.port.inlet_changed.connect(self._player.release_all)  # a dead host may not have told of its last notes
        # A unit's channel changes only with SysEx that it is sent or sends, and not every family has a signal for it.
        for event in (link.sent, link.received):
            event.connect(lambda message: self.reroute() if message[0] == 0xF0 else None)

    def _connection_changed(self) -> None:
        self._is_closing = False
        self.reroute()

    def _connection_closing(self) -> None:
        self._is_closing = True
        self._route()

    def use_keyboard(self, name: str) -> None:
        """None if the name is empty."""
        self.keyboard_name = name
        self._list_again()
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
        return any(each.unit and port.name == self._input_of(each) for each in self._rack.members)

    async def _hear(self, port: SystemPort, *, plays: bool) -> None:
        reassembler, gone = Reassembler(), asyncio.Event()

        def receive(fragment: bytes) -> None:
            for message in reassembler.feed(fragment):
                is_taken = message[0] & 0xF0 == 0xB0 and self.takes_control(message[0] & 15, message[1], message[2])
                if plays and not is_taken and not self._is_the_units(port):
                    self._player.pass_through(message)

        def follow(message: bytes) -> None:
            if message[0] & 0xF0 == 0xB0:
                self.takes_control(message[0] & 15, message[1], message[2])  # pick-up needs every knob's place
            if unit := self._rack.showing.online_unit:
                unit.declare(PLAYING)
            self._player.follow(message)

        port.received.connect(receive)
        port.passed.connect(follow)
        port.lost.connect(gone.set)
        if plays:
            self._keyboard = port
            self._route()
        try:
            await gone.wait()
        finally:
            port.received.disconnect(receive)
            port.passed.disconnect(follow)
            if self._keyboard is port:
                self._keyboard = None
            if plays:
                self._player.release_all()
            await port.close()
