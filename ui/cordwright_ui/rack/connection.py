"""The connection to one unit, from the first request until the user ends it.

Rules:
- Connecting sends requests only.
- A unit that stops answering, or a port that goes away, is looked for again by name until it is back.
  If its device ID has been changed meanwhile, it is followed there, unless it could be taken for a neighbour.
- It never takes a unit that another member of the rack has.
- Closing first lets work put back what it has borrowed.
"""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable, Coroutine, Iterator
from enum import Enum
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from cordwright.devices import discovery
from cordwright.devices.connect import Connector, is_demo
from cordwright.devices.registry import FAMILIES, banks_of
from cordwright.errors import CordwrightError
from cordwright.events import Event
from cordwright.library.rack import RackUnit
from cordwright.midi.errors import UnpluggedError
from cordwright.midi.link import Link
from cordwright.midi.port import Route
from cordwright.model.banks import Bank, Banks
from cordwright.model.patch import Patch
from cordwright.model.programs import Reach
from cordwright.model.unit import Unit
from cordwright_ui.rack.played import PlayedSounds
from cordwright_ui.rack.slot_names import ListedNames, SlotNames
from cordwright_ui.services.services import Services

TOPIC = "connection"
_NO_UNIT = "No unit is connected. Choose Connect in the Unit menu."
_EDITS_FOLLOW = "Your edits are kept, and are sent when the unit is back."
_WAITING = "Cordwright connects again when the unit is back."
_QUIET_BEFORE_CHECK, _LONGEST_WITHOUT_CHECK = 3.0, 8.0
_RETRY_INTERVAL, _MOST_TURNS_GIVEN_WAY = 1.0, 20
_LONGEST_FAREWELL, _LONGEST_TIDYING = 2.0, 60.0
_Unit = TypeVar("_Unit", bound=Unit)


class State(Enum):
    OFFLINE = "Offline"
    CONNECTING = "Connecting…"
    ONLINE = "Connected"
    LOST = "Reconnecting…"


class BackgroundWork(NamedTuple):
    words: str = ""
    done: int = 0
    total: int = 0


class Connection(QObject):
    """It is for one family, which may extend it. With no unit, it is what that family's pages work with offline."""

    changed = Signal()
    rack_changed = Signal()
    """It or another has changed, and with that perhaps its ``title``."""
    renumbered = Signal()
    """We have given the unit another device ID."""
    closing = Signal()
    """The last chance to send something."""
    saved_at_panel = Signal()
    """Something has been saved on the unit itself, into a slot that we cannot know."""
    recalled = Signal()
    """A snapshot has been recalled, so its settings and its edit buffer may be others."""
    instruments_changed = Signal()
    programs_changed = Signal()
    """``reach`` has other answers."""
    transfer_changed = Signal()

    def __init__(self, family: str, services: Services, connector: Connector) -> None:
        super().__init__()
        self.family, self.connector = family, connector
        self._name = ""
        self.is_on_trial = False
        """It is of the demo rack, which is not remembered."""
        self.rack_mates: Callable[[], list[Connection]] = list
        """The rack's other members."""
        self.services = services.for_unit(lambda: self.title * self.is_one_of_several)
        self.state = State.OFFLINE
        self.trouble = ""
        """Why the unit cannot be reached."""
        self._is_showing = False
        self.route: Route | None = None
        self.device = 0
        self.unit: Unit | None = None
        """Kept while the unit is lost, so that the editor goes on showing that model."""
        self.model = ""
        """As it was last seen, also in an earlier run."""
        self.banks: Banks | None = None
        self.slot_names: SlotNames | None = None
        self.heard: Event[bytes] = Event()
        """Each message on its cable, a neighbour's too."""
        self.slots_written: Event[dict[tuple[Bank, int], Patch]] = Event()
        self.auditioned: Event[Patch | None] = Event()
        """A sound from elsewhere is to be heard; with None, the editor's own again."""
        self.cannot_play: Callable[[Patch], str] = lambda _patch: ""
        """Why a sound of a kind that it plays cannot be auditioned now, in a sentence. Its editor may supply this."""
        self.slot_auditioned: Event[Bank, int] = Event()
        """One of its own sounds is to be heard. ``auditioned`` follows, once that has been read."""
        self.browsed: Event[bool] = Event()
        """The user has stirred in a list of its sounds; with False, has left it."""
        self.played = PlayedSounds(self.services.tasks)
        self.auditioned.connect(self.played.note)
        self.transfer = ""
        """The long transfer that has the unit to itself, such as "backup"; empty if there is none."""
        self.back_up: Callable[[QWidget], Awaitable[None]] | None = None
        """Leads the user through a backup of this unit. The window supplies it."""
        self._notices, self._tasks, _ = self.services
        self._neighbours: set[tuple[str, int]] = set()
        self._farewells: list[tuple[Awaitable[object], float]] = []
        self._borrowing: set[asyncio.Task[Any]] = set()
        self._running: asyncio.Task[Any] | None = None

    @property
    def name(self) -> str:
        """What the user calls the unit."""
        return self._name

    @name.setter
    def name(self, name: str) -> None:
        self._name = name
        if self.unit:
            self.unit.given_name = name

    @property
    def title(self) -> str:
        """No other member has the same."""
        title = self._own_title
        has_twin = not self.name and any(each._own_title == title for each in self.rack_mates())
        return f"{title} on {self.route}" if has_twin and self.route else title

    @property
    def short_title(self) -> str:
        """Its model says enough, unless another member is of that model too, or is called so."""
        is_only = self.route and all(self.model not in (each.model, each.name) for each in self.rack_mates())
        return self.name or (self.model if is_only else "") or self.title

    @property
    def _own_title(self) -> str:
        family = FAMILIES[self.family]
        if self.name or self.state is State.OFFLINE:
            return self.name or family.short_name
        return f"{self.model or family.short_name} (ID {self._device_now + family.first_device})"

    @property
    def description(self) -> tuple[str, str]:
        """Two short lines: what it is, and how it is connected."""
        if unit := self.online_unit:
            if self.is_demo:
                return f"Demo {unit.model}", "Virtual: it makes no sound"
            firmware = f" · OS {unit.firmware}" * bool(unit.firmware)
            return unit.model, f"ID {unit.device + unit.first_device}{firmware} · {unit.link.name}"
        if self.state is State.OFFLINE:
            return "No unit", "Offline · click to connect"
        is_off = self.state is State.LOST and self.unit is None
        return self.model or str(self.route), f"No answer on {self.route}" if is_off else self.state.value

    @property
    def entry(self) -> RackUnit:
        """For a member. It has a port's whole name, but a host as it was typed, whose address may change."""
        assert self.route is not None
        place = self.unit.link.port.place if self.unit else None
        route = place if place and "://" not in place.output else self.route
        return RackUnit(route, self.family, self._device_now, self.model, self.name)

    @property
    def is_one_of_several(self) -> bool:
        return len(self.rack_mates()) > (self.state is State.OFFLINE)

    @property
    def _device_now(self) -> int:
        return self.unit.device if self.unit else self.device  # a restore may change it

    def ports_among(self, route: Route) -> tuple[bool, bool]:
        """Whether that route has our input, and our output, however they are spelt."""
        if self.route is None:
            return False, False
        inputs, outputs = zip(self.route, self.entry.route, self.connector.place_of(self.route), strict=True)
        theirs = (route, self.connector.place_of(route))
        return any(each.input in inputs for each in theirs), any(each.output in outputs for each in theirs)

    def is_at(self, route: Route, family: str, device: int) -> bool:
        return (family, device) == (self.family, self._device_now) and any(self.ports_among(route))

    @property
    def online_unit(self) -> Unit | None:
        return self.unit if self.state is State.ONLINE else None

    def online_as(self, kind: type[_Unit]) -> _Unit | None:
        return unit if isinstance(unit := self.online_unit, kind) else None

    def require_as(self, kind: type[_Unit]) -> _Unit:
        if (unit := self.online_as(kind)) is None:
            raise CordwrightError(_NO_UNIT)
        return unit

    def require_banks(self) -> Banks:
        if self.online_unit is None or self.banks is None:
            raise CordwrightError(_NO_UNIT)
        return self.banks

    def require_no_transfer(self) -> None:
        if self.transfer:
            raise CordwrightError(f"The {self.title} is busy with a {self.transfer}. Let it finish, or cancel it.")

    @property
    def is_demo(self) -> bool:
        return is_demo(self.route)

    async def sound_arrived(self) -> None:
        """Waits until the unit has been told to play the slot that was auditioned."""

    def reach(self, bank: Bank, number: int) -> Reach | None:
        """The programs that select one of its slots, if any are known to."""
        return None

    def instrument_names(self) -> dict[int, dict[int, str]]:
        """By ROM and number, for the library's search."""
        return {}

    def background_work(self) -> BackgroundWork:
        """What is being read unasked, such as names."""
        return BackgroundWork()

    def stop_background_work(self) -> None:
        pass

    async def _meet(self, unit: Unit) -> None:
        """What a family reads before the unit counts as connected."""

    def _begin(self, unit: Unit | None) -> None:
        """The unit has been connected; with None, it has been disconnected."""

    def _names_of(self, banks: Banks) -> SlotNames:
        return ListedNames(banks, self._tasks)

    def _work(self, unit: Unit) -> list[Coroutine[Any, Any, None]]:
        """What runs while the unit is connected. An error in it means that the unit is lost."""
        return []

    async def _leave(self) -> None:
        """What is put right on the unit once all other work has ended."""

    async def open(self, route: Route, device: int, found: discovery.Choice | None = None) -> None:
        """Returns when the unit can be edited. If that fails it raises, and does not try again."""
        ready: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        await self.close()
        running = self._start(route, device, found, ready)
        running.add_done_callback(lambda _: ready.cancel())
        try:
            await ready
        except asyncio.CancelledError:
            running.cancel()
            raise

    def look_for(self, route: Route, device: int) -> None:
        """For a unit that may be switched on later."""
        self._start(route, device, None, None)

    def _start(
        self, route: Route, device: int, found: discovery.Choice | None, ready: "asyncio.Future[None] | None"
    ) -> "asyncio.Task[Any]":
        self.route, self.device = route, device
        self._enter(State.CONNECTING)
        self._running = self._tasks.spawn(self._run(route, found, ready))
        return self._running

    async def close(self) -> None:
        if running := self._running:
            running.cancel()
            await asyncio.wait([running])
        if self.state is not State.OFFLINE and self._running is running:
            self._go_offline()

    def _enter(self, state: State) -> None:
        self.state = state
        self.changed.emit()

    def _use(self, unit: Unit | None) -> None:
        if self.slot_names:
            self.slot_names.close()
        self.unit, self.banks = unit, banks_of(unit) if unit else None
        self.slot_names = self._names_of(self.banks) if self.banks else None
        self.trouble = ""
        self._tell_trouble()

    def set_showing(self, is_showing: bool) -> None:
        self._is_showing = is_showing
        self._tell_trouble()

    def _tell_trouble(self) -> None:
        """The rack bar is enough for a unit that is not showing, or that has been off all along."""
        if self.trouble and self._is_showing and (self.unit or not self.is_one_of_several):
            follows = self.banks and self.banks.family.audible
            self._notices.post(TOPIC, f"{self.trouble} {_EDITS_FOLLOW if follows else _WAITING}")
        else:
            self._notices.withdraw(TOPIC)

    def _go_offline(self) -> None:
        self._use(None)
        self.route, self._neighbours = None, set()
        self._begin(None)
        self._enter(State.OFFLINE)

    async def _run(self, route: Route, found: discovery.Choice | None, ready: "asyncio.Future[None] | None") -> None:
        try:
            while True:
                try:
                    async with self.connector.link(route) as link:
                        unit = await self._attach(found or await self._find(link))
                        if ready and not ready.done():
                            ready.set_result(None)
                        await self._serve(unit)
                except CordwrightError as error:
                    if ready and not ready.done():
                        ready.set_exception(error)
                        return
                    self.device = self._device_now
                    self._enter(State.LOST)
                    if self.trouble != str(error):  # or a notice that was dismissed would be back in a second
                        self.trouble = str(error)
                        self._tell_trouble()
                found = None
                await self._wait_to_retry()
        finally:
            self._go_offline()

    async def _wait_to_retry(self) -> None:
        """Asking for a unit that is off holds up its cable, so it waits for a pause in a neighbour's transfer."""
        for _ in range(_MOST_TURNS_GIVEN_WAY):
            await asyncio.sleep(_RETRY_INTERVAL)
            units = filter(None, (each.online_unit for each in self._cable_mates()))
            if all(asyncio.get_running_loop().time() - each.link.last_heard > _RETRY_INTERVAL for each in units):
                return

    def _refuse_if_taken(self, unit: Unit) -> None:
        """A member that is only waiting keeps its device ID too, against one that has been renumbered."""
        for other in self.rack_mates():
            has_claim = other.online_unit or unit.device != self.device
            if has_claim and self.route and other.is_at(self.route, unit.family, unit.device):
                raise CordwrightError(
                    f"The unit that answers as {unit.title} is in the rack already, as {other.title}. "
                    "Give each unit on a cable its own device ID."
                )

    def _cable_mates(self) -> "list[Connection]":
        return [each for each in self.rack_mates() if self.route and all(each.ports_among(self.route))]

    async def _find(self, link: Link) -> discovery.Choice:
        families, lost = [self.family], self.unit
        try:
            return await discovery.choose(link, self.device, families, for_writing=True)
        except discovery.WhichUnitError as error:
            known = self._neighbours | {(each.family, each.device) for each in self._cable_mates()}
            new = [each for each in error.answering if each.family == self.family and each.address not in known]
            if lost is None or len(new) != 1:
                raise
            found = await discovery.choose(link, new[0].device, families, for_writing=True)
            if (found.unit.model, found.unit.firmware, found.unit.fitted) != (lost.model, lost.firmware, lost.fitted):
                raise
            return found

    async def _attach(self, found: discovery.Choice) -> Unit:
        unit, neighbours = found
        self._neighbours |= {each.address for each in neighbours}
        self._refuse_if_taken(unit)
        await self._meet(unit)
        self._refuse_if_taken(unit)  # another may have been quicker
        was_renumbered = self.unit is not None and self.unit.device != unit.device
        unit.given_name = self.name
        self._use(unit)
        self.state, self.device, self.model = State.ONLINE, unit.device, unit.model
        self._begin(unit)
        self.changed.emit()
        if was_renumbered:
            self._notices.post("device ID", f"The unit's device ID has changed. It is now the {unit.title}.", "info")
        return unit

    async def _serve(self, unit: Unit) -> None:
        running: list[asyncio.Future[Any]] = [
            asyncio.create_task(each) for each in (self._watch(unit), *self._work(unit))
        ]
        unit.link.received.connect(self.heard.emit)
        try:
            done, _ = await asyncio.wait(running, return_when=asyncio.FIRST_EXCEPTION)
            for task in done:
                task.result()
        except asyncio.CancelledError:
            if borrowing := [task for task in self._borrowing if task.cancel()]:
                await asyncio.wait(borrowing, timeout=_LONGEST_TIDYING)
            self.closing.emit()
            farewells, self._farewells = self._farewells, []
            if last := [asyncio.ensure_future(each) for each, _ in farewells]:
                running += last
                usual = _LONGEST_FAREWELL + 2 * (self.banks.seconds_to_read if self.banks else 0)
                await asyncio.wait(last, timeout=max(usual, *(seconds for _, seconds in farewells)))
            for task in running:
                task.cancel()
            await self._leave()
            raise
        finally:
            unit.link.received.disconnect(self.heard.emit)
            for task in running:
                task.cancel()
            await asyncio.gather(*running, return_exceptions=True)

    def finish_first(self, work: Awaitable[object], seconds: float = 0.0) -> None:
        """For those who hear ``closing``: the link stays open until this is done, or for that long or a few seconds."""
        self._farewells.append((work, seconds))

    @contextlib.contextmanager
    def tidying_up(self) -> Iterator[None]:
        """For a task that changes the unit for a moment. Closing cancels it first, so that it can put that back."""
        task = asyncio.current_task()
        assert task is not None
        self._borrowing.add(task)
        try:
            yield
        finally:
            self._borrowing.discard(task)

    async def _watch(self, unit: Unit) -> None:
        """A pulled MIDI cable makes no sign, so a quiet unit is asked now and then whether it is there."""
        link, gone, clock = unit.link, asyncio.Event(), asyncio.get_running_loop().time
        checked = clock()
        link.lost.connect(gone.set)
        while link.is_open:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(gone.wait(), _RETRY_INTERVAL)
            # What is heard on a shared cable may all be a neighbour's.
            is_overdue = (self._neighbours or self._cable_mates()) and clock() - checked > _LONGEST_WITHOUT_CHECK
            if is_overdue or clock() - link.last_heard > _QUIET_BEFORE_CHECK:
                await unit.ping()
                checked = clock()
        raise UnpluggedError(link.name)
