"""The computer's own MIDI ports. Each lives in a host process, so that no driver can harm this one."""

import asyncio
import contextlib
import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

from cordwright.events import Event
from cordwright.midi import hosting
from cordwright.midi.errors import MidiError, NoMidiSystemError, NoVirtualPortsError, PortInUseError, UnpluggedError
from cordwright.midi.host.channel import Line
from cordwright.midi.hosting import ENDED, Host, lister
from cordwright.midi.notes import HeldNotes
from cordwright.midi.port import Inlet, Port, Route, Thru
from cordwright.midi.port_names import ListedPort, find_port, is_still_there, present_names
from cordwright.midi.retries import to_the_end

_PRESENCE_INTERVAL = 1.0
_SHORTEST_LIFE = 10.0
"""A host that was itself a restart, and dies sooner, is not started again."""
_WHOLE_MESSAGE = re.compile(
    rb"\xf0[\0-\x7f]*\xf7|[\x80-\xbf\xe0-\xef\xf2][\0-\x7f]{2}|[\xc0-\xdf\xf1\xf3][\0-\x7f]|[\xf6\xf8-\xff]"
)


class PortNames(NamedTuple):
    inputs: list[str]
    outputs: list[str]


def list_ports() -> PortNames:
    """Names that last, without our own ports. It blocks, so it is not for the window's thread."""
    return PortNames(*map(present_names, lister.list()))


def _among_twins(port: ListedPort, ports: Sequence[ListedPort]) -> tuple[str, int, int]:
    twins = [each for each in ports if each.label == port.label and each.number is not None]
    return port.label, twins.index(port), len(twins)


class SystemPort(Port):
    """An input, an output or one of each. ``virtual`` makes new ports for other programs to connect to."""

    def __init__(self, input_name: str | None, output_name: str | None, *, virtual: bool = False) -> None:
        super().__init__(output_name or input_name or "")
        self.input_name, self.output_name = input_name, output_name
        """In full, once it is open."""
        self.sent: Event[bytes] = Event()
        self.passed: Event[bytes] = Event()
        """A message that arrived and has gone on to a unit by ``pass_to``. It is not also ``received``."""
        self.pacer = self
        self._virtual = virtual
        self._loop = asyncio.get_running_loop()
        self._host: Host | None = None
        self._is_open = False
        self._listed: list[ListedPort | None] = [None, None]
        self._answer: asyncio.Future[Line] = self._loop.create_future()
        self._ended = asyncio.Event()
        self._keeper: asyncio.Task[None] | None = None
        self._tickets = itertools.count()
        self._unsent: dict[int, tuple[bytes, asyncio.Future[bool]]] = {}
        self._sounding = HeldNotes()
        self._thru: Thru | None = None

    async def open(self) -> "SystemPort":
        try:
            await self._start()
        except BaseException:
            await to_the_end(self._end_host())  # or what it has opened would stay locked against other programs
            raise
        self._is_open = True
        self._keeper = asyncio.create_task(self._keep())
        return self

    async def _start(self) -> None:
        wanted = [self.input_name, self.output_name] if self._virtual else await self._find()
        self._answer, self._ended = self._loop.create_future(), asyncio.Event()
        await to_the_end(self._launch(wanted))
        await asyncio.wait([self._answer], timeout=4 * hosting.PATIENCE)
        match self._answer.result() if self._answer.done() else [ENDED]:
            case ["opened", inlet]:
                self.inlet = Inlet(*inlet) if inlet else None
            case ["busy"]:
                raise PortInUseError(self.name)
            case ["gone"]:
                raise UnpluggedError(self.name)
            case ["no virtual ports"]:
                raise NoVirtualPortsError
            case ["failed", cause]:
                raise NoMidiSystemError(cause)
            case _:
                raise MidiError(f"The driver of {self.name} crashed or does not answer. Plug the interface in again.")

    async def _find(self) -> list[object]:
        listing = await asyncio.to_thread(lister.list)
        wanted = zip((self.input_name, self.output_name), listing, ("input", "output"), strict=True)
        self._listed = [find_port(name, ports, direction) if name else None for name, ports, direction in wanted]
        self.input_name, self.output_name = (port.name if port else None for port in self._listed)
        self.name = self.output_name or self.input_name or ""
        self.place = Route(self.input_name or "", self.output_name or "")
        return [port and _among_twins(port, ports) for port, ports in zip(self._listed, listing, strict=True)]

    async def _launch(self, wanted: Sequence[object]) -> None:
        answer, ended = self._answer, self._ended

        def hand_over(lines: list[Line]) -> None:
            with contextlib.suppress(RuntimeError):  # the loop has closed
                self._loop.call_soon_threadsafe(hear, lines)

        def hear(lines: list[Line]) -> None:
            for line in lines:
                if not answer.done():
                    answer.set_result(line)
                if line[0] == ENDED:
                    ended.set()
                try:
                    self._hear(line)
                except Exception as error:  # a listener's fault must not cost the lines that came with this one
                    self._loop.call_exception_handler({"message": str(error), "exception": error})

        self._host = await asyncio.to_thread(Host, hand_over, "open", *wanted)

    def _hear(self, line: Line) -> None:
        match line:
            case ["heard", text]:
                self.received.emit(bytes.fromhex(text))
            case ["passed", text]:
                self.passed.emit(bytes.fromhex(text))
            case ["sent", text, ticket]:
                if (entry := self._unsent.pop(ticket, None)) and not entry[1].done():
                    entry[1].set_result(True)
                if message := bytes.fromhex(text):
                    self._sounding.note(message)
                    self.sent.emit(message)
            case ["lost"]:
                self._lose()

    async def _keep(self) -> None:
        restarted_at = float("-inf")
        with contextlib.suppress(MidiError):
            while await self._outlives_its_host() and self._loop.time() > restarted_at + _SHORTEST_LIFE:
                restarted_at = self._loop.time()
                if not await self._restart():
                    break
        self._lose()

    async def _outlives_its_host(self) -> bool:
        """False once it is unplugged. No driver reports that; its name just leaves the list."""
        while True:
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(_PRESENCE_INTERVAL):
                    await self._ended.wait()
                return True
            if not self._virtual:
                with contextlib.suppress(NoMidiSystemError):  # the lister's trouble says nothing of this port
                    pairs = zip(self._listed, await asyncio.to_thread(lister.list), strict=True)
                    if not all(is_still_there(port, ports) for port, ports in pairs if port):
                        return False

    async def _restart(self) -> bool:
        """A new host ends the old one's notes. False if something may have gone missing, which its user must know."""
        if not self.output_name:
            return False
        for message, _ in self._unsent.values():
            self._sounding.note(message, may_be_lost=True)
        await self._start()
        was_idle = not self._unsent
        releases = [self.post(message) for message in (*self._sounding.releases(), b"")]
        await asyncio.wait(releases, timeout=hosting.PATIENCE)
        self._tell("thru", self._thru)
        self.inlet_changed.emit()
        return was_idle

    def _lose(self) -> None:
        if self._is_open:
            self._is_open = False
            self.abandon()
            if self._host:
                self._host.hang_up()
            self.lost.emit()

    def _tell(self, *line: object) -> None:
        if self._host:
            self._host.tell(*line)

    def pass_to(self, thru: Thru | None) -> None:
        """From now on, what is played on this input goes straight to that unit, or to none."""
        thru = thru and thru._replace(withheld=sorted(thru.withheld))
        if thru != self._thru:
            self._thru = thru
            self._tell("thru", thru)

    def post(self, message: bytes) -> "asyncio.Future[bool]":
        left: asyncio.Future[bool] = self._loop.create_future()
        if not self._is_open:
            left.set_result(False)
        elif not self.output_name or (message and not _WHOLE_MESSAGE.fullmatch(message)):
            left.set_result(True)  # drivers take whole messages only; just a faulty virtual cable makes others
        else:
            self._unsent[ticket := next(self._tickets)] = (message, left)
            self._tell("send", message.hex(), ticket)
        return left

    def abandon(self) -> None:
        unsent, self._unsent = self._unsent, {}
        for _, left in unsent.values():
            if not left.done():
                left.set_result(False)

    def write(self, message: bytes) -> None:
        self.post(message)

    async def close(self) -> None:
        """What has been written leaves first."""
        try:
            if self._unsent:
                await self.post(b"")
        finally:
            self._is_open = False
            self.abandon()
            await to_the_end(self._shut())

    async def _shut(self) -> None:
        if self._keeper:
            self._keeper.cancel()
            await asyncio.wait([self._keeper])
        await self._end_host()

    async def _end_host(self) -> None:
        running, self._host = self._host, None
        if running:
            await asyncio.to_thread(running.end)
