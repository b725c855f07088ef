"""The connection to a unit, from the first request until the user ends it.

Rules:
- Connecting sends requests only.
- A unit that stops answering, or a port that goes away, is looked for again by name until it is back.
"""

import asyncio
import contextlib
from enum import Enum
from typing import Any

from PySide6.QtCore import QObject, Signal

from cordwright import storage
from cordwright.devices.connect import DEMO_ROUTE, Connector
from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.limits import LimitBook
from cordwright.devices.proteus2000.live import LiveBuffer
from cordwright.devices.proteus2000.name_cache import NameCache
from cordwright.devices.proteus2000.names import NameBook
from cordwright.devices.proteus2000.tables.preset import PRESET
from cordwright.errors import CordwrightError
from cordwright.midi.errors import CorruptDataError, NoReplyError, RefusedError, UnpluggedError
from cordwright.midi.identity import ANY_DEVICE, identify
from cordwright.midi.link import Link, Priority
from cordwright.midi.port import Route
from cordwright_ui.models.notices import Notices
from cordwright_ui.models.tasks import Tasks

TOPIC = "connection"
_QUIET_BEFORE_CHECK = 3.0
_RETRY_INTERVAL = 1.0


class State(Enum):
    OFFLINE = "Offline"
    CONNECTING = "Connecting…"
    ONLINE = "Connected"
    LOST = "Reconnecting…"


class Connection(QObject):
    changed = Signal()
    link_opened = Signal(object)
    buffer_found = Signal(object)
    """The edit buffer, as a ``PresetDump``, on each connection and reconnection."""
    setup_read = Signal()
    closing = Signal()
    """The last chance to send something."""

    def __init__(self, tasks: Tasks, notices: Notices, connector: Connector) -> None:
        super().__init__()
        self.state = State.OFFLINE
        self.route: Route | None = None
        self.client: Client | None = None
        """Kept while the unit is lost, so that the editor goes on showing that model."""
        self.live: LiveBuffer | None = None
        self.connector = connector
        self.limits = LimitBook(PRESET, storage.home() / "cache" / "limits")
        self.names = NameBook(NameCache(storage.home() / "cache" / "names"))
        self._tasks, self._notices = tasks, notices
        self._running: asyncio.Task[Any] | None = None

    @property
    def online(self) -> Client | None:
        return self.client if self.state is State.ONLINE else None

    @property
    def is_demo(self) -> bool:
        return self.route == DEMO_ROUTE

    def require(self) -> Client:
        if self.online is None:
            raise CordwrightError("No unit is connected. Choose Connect in the Unit menu.")
        return self.online

    async def open(self, route: Route, device: int = ANY_DEVICE) -> None:
        """Returns when the unit's preset can be edited. If that fails it raises, and does not try again."""
        await self.close()
        ready: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        self.route = route
        self._enter(State.CONNECTING)
        self._running = running = self._tasks.spawn(self._run(route, device, ready))
        running.add_done_callback(lambda _: ready.cancel())
        try:
            await ready
        except asyncio.CancelledError:
            running.cancel()
            raise

    async def close(self) -> None:
        if running := self._running:
            running.cancel()
            await asyncio.wait([running])
        if self.state is not State.OFFLINE and self._running is running:
            self._go_offline()

    def _enter(self, state: State) -> None:
        self.state = state
        self.changed.emit()

    def _go_offline(self) -> None:
        self.client = self.live = self.route = None
        self.limits.use(None)
        self.names.use(None)
        self._notices.withdraw(TOPIC)
        self._enter(State.OFFLINE)

    async def _run(self, route: Route, device: int, ready: "asyncio.Future[None]") -> None:
        try:
            while True:
                try:
                    async with self.connector.link(route) as link:
                        client, live = await self._attach(link, device)
                        device = client.identity.device
                        if not ready.done():
                            ready.set_result(None)
                        await self._serve(client, live)
                except CordwrightError as error:
                    if not ready.done():
                        ready.set_exception(error)
                        return
                    self.live = None
                    self._enter(State.LOST)
                    self._notices.post(TOPIC, f"{error} Your edits are kept, and are sent when the unit is back.")
                await asyncio.sleep(_RETRY_INTERVAL)
        finally:
            self._go_offline()

    async def _attach(self, link: Link, device: int) -> tuple[Client, LiveBuffer]:
        self.link_opened.emit(link)
        client = await Client.connect(link, device)
        found = await client.read_preset()
        self.client, self.live = client, LiveBuffer(client, found.preset, self.limits)
        self.limits.use(client)
        self.names.use(client)
        self._notices.withdraw(TOPIC)
        self.state = State.ONLINE
        self.buffer_found.emit(found)
        self.changed.emit()
        return client, self.live

    async def _serve(self, client: Client, live: LiveBuffer) -> None:
        following = asyncio.create_task(live.run())
        others = [asyncio.create_task(work) for work in (self._read_the_rest(client), self._watch(client))]
        try:
            done, _ = await asyncio.wait([following, *others], return_when=asyncio.FIRST_EXCEPTION)
            for task in done:
                task.result()
        except asyncio.CancelledError:
            self.closing.emit()
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(live.arrived(), 2.0)
            raise
        finally:
            for task in (following, *others):
                task.cancel()
            await asyncio.gather(following, *others, return_exceptions=True)

    async def _read_the_rest(self, client: Client) -> None:
        with contextlib.suppress(NoReplyError, CorruptDataError, RefusedError):  # editing does not need it
            await client.read_setup(Priority.MIRROR)
            self.setup_read.emit()
        limits = asyncio.create_task(self.limits.read(client))
        try:
            await self.names.run(client)
        finally:
            limits.cancel()
            await asyncio.gather(limits, return_exceptions=True)

    async def _watch(self, client: Client) -> None:
        """A pulled MIDI cable makes no sign, so a quiet unit is asked now and then whether it is there."""
        link, gone = client.link, asyncio.Event()
        link.lost.connect(gone.set)
        while link.is_open:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(gone.wait(), _RETRY_INTERVAL)
            if asyncio.get_running_loop().time() - link.last_heard > _QUIET_BEFORE_CHECK:
                await identify(link, client.identity.device, priority=Priority.BACKGROUND)
        raise UnpluggedError(link.name)
