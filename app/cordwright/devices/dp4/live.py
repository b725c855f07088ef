"""The unit's edit buffer, and live edits to it.

Rules:
- The algorithms, the config and what ``layouts`` has a place for are what the unit last sent. Any other value is known
  only once the unit has acknowledged it, and only until that unit's bytes change for another reason.
- Of the values waiting for one parameter, only the newest is sent.
- Parameter 0 gives its group's other numbers new meanings, so they wait until the buffer has been read again.
- The buffer is handed to ``keep`` before it is first edited, and before edits are wiped out by such a change.
- It may have been edited at the unit's panel, so it is looked at before such a change and after any pause.
- A whole preset that is wanted is worked towards one parameter 0 at a time, then by its other values, and read back.
"""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Awaitable, Callable
from functools import partial

from cordwright.devices.dp4 import config, dumps
from cordwright.devices.dp4.algorithms import SECOND_HALVES
from cordwright.devices.dp4.client import BUFFER, Client, StatusError
from cordwright.devices.dp4.firmware import Firmware
from cordwright.devices.dp4.layout import NOTHING_LEARNT, Address, Layouts
from cordwright.devices.dp4.messages import CONFIG_GROUP, Dump, ParameterChange
from cordwright.devices.dp4.preset import Preset
from cordwright.devices.dp4.target_preset import TargetPreset, TargetValues
from cordwright.errors import CordwrightError
from cordwright.events import Event
from cordwright.midi.link import Priority
from cordwright.midi.retries import patiently
from cordwright.model.footprint import EDITING
from cordwright.model.patch import Patch

_QUIET_BEFORE_READING, _WATCH_INTERVAL = 0.4, 2.0


class LiveEdits:
    def __init__(
        self, client: Client, keep: Callable[[Patch], Awaitable[object]], layouts: Layouts = NOTHING_LEARNT
    ) -> None:
        """``layouts`` are ``layout_store.for_firmware(client.system_version)``. Give it new ones with ``use``."""
        self.client, self.layouts = client, layouts
        self.changed: Event[()] = Event()
        self.forgot: Event[()] = Event()
        """Values that were known are so no longer."""
        self.followed: Event[Preset, Preset] = Event()
        """The buffer has changed, and not by our doing: what was expected, and what was read."""
        self.failed: Event[Address | None, str] = Event()
        self.is_watched = False
        """While it is, the unit's own panel is followed."""
        self.preset: Preset | None = None
        self._dump: Dump | None = None
        self._keep = keep
        self._known: dict[Address, int] = {}
        self._waiting: dict[Address, int] = {}
        self._unread: dict[Address, int] = {}
        """Sent since the buffer was last read."""
        self._target_values = TargetValues()
        self._is_kept = self._has_edits = self._is_stale = False
        self._turn = asyncio.Lock()
        self._clock, self._last_sent = asyncio.get_running_loop().time, 0.0
        self._wake, self._all_sent = asyncio.Event(), asyncio.Event()
        self._all_sent.set()

    @property
    def patch(self) -> Patch | None:
        """The buffer as it was last read."""
        return dumps.patch_of(self._dump, self.client.device) if self._dump else None

    @property
    def expected(self) -> Preset | None:
        """The buffer with the values that are on their way, as far as they have places."""
        return self.preset and self._with(self.preset, self._unread | self._waiting)

    @property
    def is_settled(self) -> bool:
        """Nothing waits to be sent or read back, so ``preset`` is what came of all that was asked for."""
        return self.preset is not None and not (self._waiting or self._unread or self._target_values)

    def _with(self, preset: Preset, values: dict[Address, int]) -> Preset:
        for address, value in values.items():
            with contextlib.suppress(ValueError):
                preset = self.layouts.with_value(preset, address, value)
        return preset

    def use(self, layouts: Layouts) -> None:
        """After learning or importing."""
        self.layouts = layouts
        if preset := self.preset:
            stored = (each for each in list(self._known) if each not in self._unread and layouts.place(preset, each))
            for address in stored:
                del self._known[address]
        self.changed.emit()

    def value(self, address: Address) -> int | None:
        found = (each[address] for each in (self._waiting, self._known) if address in each)
        return next(found, self.layouts.value(self.preset, address) if self.preset else None)

    def accepts(self, address: Address) -> bool:
        chooser = (address[0], 0)
        is_changing = chooser in self._waiting | self._unread or self._target_values.get(chooser) not in (
            None,
            self.value(chooser),
        )
        return self.preset is not None and (address == chooser or not is_changing)

    def change(self, address: Address, value: int) -> None:
        if self.accepts(address):
            self._target_values.leave_out(address)
            self._waiting[address] = value
            self._start()

    def _start(self) -> None:
        self._all_sent.clear()
        self._wake.set()
        self.changed.emit()

    def _target_preset(self, preset: Preset, layouts: Layouts | None, at: int) -> TargetPreset:
        is_foreign = Firmware.of_virtual_preset(preset) and not self.client.system_version.is_virtual
        return TargetPreset(preset, self.layouts if layouts is None else NOTHING_LEARNT if is_foreign else layouts, at)

    def obstacles(self, preset: Preset, layouts: Layouts | None = None, at: int = 0) -> list[str]:
        """Ask before ``want``: what it could not bring about, in phrases such as "Flanger has not been learnt"."""
        return (
            self._target_preset(preset, layouts, at).obstacles(self.preset)
            if self.preset
            else ["the unit is not yet read"]
        )

    def want(self, preset: Preset, layouts: Layouts | None = None, at: int = 0) -> None:
        """Make the buffer sound as this preset, by parameter changes alone. It returns at once, and the newest wins.

        For undo and A/B, give an earlier state of the buffer. To audition a stored preset, give its own ``layouts``
        from ``layout_store.for_preset``, and for a 1-unit or 2-unit one, the unit that it goes ``at``.
        The name and the bypass switches stay as they are, and so do config bytes that its number of sources does not
        use. An algorithm that is not learnt is loaded with its defaults.
        """
        if self.preset is None:
            return
        values = self._target_preset(preset, layouts, at).values(self.preset)
        self._give_up()
        self._target_values = TargetValues(
            {at: each for at, each in values.items() if at[0] != CONFIG_GROUP or self.client.is_plain_dp4}
        )
        self._pursue()
        self._start()

    def _give_up(self) -> None:
        """A parameter 0 may be on its way already, and what follows has to wait for it."""
        self._waiting = {
            at: value for at, value in self._waiting.items() if at not in self._target_values or at[1] == 0
        }
        self._target_values = TargetValues()

    def _pursue(self) -> None:
        """Queues the next step towards the target. A parameter 0 goes alone, between two readings."""
        step, under_way = self._target_values.next_step(self.value), self._waiting | self._unread
        if under_way and any(number == 0 for _, number in under_way | step):
            self._is_stale = True
        else:
            self._waiting |= step
            self._target_values.sendings.update(step.keys())

    @contextlib.asynccontextmanager
    async def paused(self) -> AsyncIterator[None]:
        """For learning: what waits is sent first, and then the unit is neither edited nor followed until the end."""
        await self.sent()
        async with self._turn:
            try:
                yield
            finally:
                self.refresh()

    def refresh(self) -> None:
        self._is_stale = True
        self._wake.set()

    async def sent(self) -> None:
        await self._all_sent.wait()

    async def snapshot(self) -> Patch:
        """The buffer with every edit made so far."""
        await self.sent()
        return dumps.patch_of(await self.client.read_buffer(), self.client.device)

    async def run(self) -> None:
        self.refresh()
        try:
            await self._serve()
        finally:
            self._all_sent.set()

    async def _needs_reading(self, *, is_quiet: bool) -> bool:
        """A reading holds up edits for a quarter of a second, so it waits for a pause in them."""
        is_stale, self._is_stale = self._is_stale, False
        if is_stale or not is_quiet:
            return is_stale
        if self._unread or self.preset is None:
            return True
        return self.is_watched and await self.client.glance(BUFFER, Priority.MIRROR) != self._dump

    async def _serve(self) -> None:
        while True:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._wake.wait(), _QUIET_BEFORE_READING if self._unread else _WATCH_INTERVAL)
            async with self._turn:
                await self._take_a_turn()
            self.changed.emit()

    async def _take_a_turn(self) -> None:
        is_quiet = not self._wake.is_set()
        self._wake.clear()
        try:
            await self._send_what_waits()
            if not self._target_values:
                self._all_sent.set()
            if await self._needs_reading(is_quiet=is_quiet):
                await self._read(Priority.MIRROR)
            if self._target_values:
                self._pursue()
            if self._waiting or self._is_stale:
                self._wake.set()
            elif not (self._target_values and self._unread):
                self._target_values = TargetValues()
                self._all_sent.set()
        except CordwrightError as error:
            # A silent unit is otherwise the connection's to report.
            if self._waiting or self._target_values or self.preset is None:
                self._waiting, self._target_values = {}, TargetValues()
                self._all_sent.set()
                self.failed.emit(None, str(error))

    async def _keep_what_is_at_risk(self, *, wipes: bool) -> None:
        if self._is_kept and not (wipes and self._has_edits):
            if not wipes and self._clock() - self._last_sent < _QUIET_BEFORE_READING:
                return
            if await self.client.glance(BUFFER, Priority.LIVE_EDIT) == self._dump:
                return
        self._is_kept = False
        await self._keep(dumps.patch_of(await self._read(Priority.LIVE_EDIT), self.client.device))
        self.client.declare(EDITING)
        self._is_kept, self._has_edits = True, False

    async def _send_what_waits(self) -> None:
        while self._waiting:
            address = next(iter(self._waiting))
            await patiently(partial(self._keep_what_is_at_risk, wipes=address[1] == 0), self.client.ping)
            if (value := self._waiting.get(address)) is None:
                continue
            try:
                change = ParameterChange(*address, value)
                await patiently(partial(self.client.send, change, Priority.LIVE_EDIT), self.client.ping)
            except CordwrightError as error:
                self.failed.emit(address, str(error))
                if not isinstance(error, StatusError):  # it may or may not have arrived
                    self._known.pop(address, None)
                    self._waiting, self._target_values = {}, TargetValues()
                    self._is_stale = True
            else:
                if address[1] == 0:
                    self._is_stale = True
                    self._forget(address[0])
                self._known[address] = self._unread[address] = value
                self._has_edits |= (
                    address[1] != 0 and address not in self._target_values
                )  # a wanted preset is held elsewhere
            self._last_sent = self._clock()
            # A newer value goes to the back, so that one knob cannot hold up another.
            if (newest := self._waiting.pop(address, value)) != value:
                self._waiting[address] = newest
            self.changed.emit()

    def _forget(self, group: int) -> None:
        self._known = {address: value for address, value in self._known.items() if address[0] != group}
        self._unread = {address: value for address, value in self._unread.items() if address[0] != group}
        self.forgot.emit()

    async def _read(self, priority: Priority) -> Dump:
        dump = await self.client.read(BUFFER, priority)
        before, (preset,), unread = self.preset, dump.presets(), self._unread
        self._dump, self.preset, self._unread = dump, preset, {}
        if before and before != preset:
            self._compare(before, preset, {group for group, _ in unread} if before.name == preset.name else None)
        for address, value in unread.items():
            if (found := self.layouts.value(preset, address)) is not None:
                self._known.pop(address, None)
                if found != value and not self._target_values.will_try(address):
                    self.failed.emit(address, "The unit took that for another setting. The page shows what it has now.")
        if before and all(self.layouts.can_change(before, each) for each in unread):
            ours = {address: self.layouts.value(preset, address) or 0 for address in unread}
            if (expected := self._with(before, ours)) != preset:
                self.followed.emit(expected, preset)
        return dump

    def _compare(self, before: Preset, after: Preset, edited: set[int] | None) -> None:
        """``edited`` are the groups that we have changed; None if another preset has been loaded."""
        self._is_kept &= bool(edited) and (
            CONFIG_GROUP in (edited or ()) or config.values(before) == config.values(after)
        )
        if edited is None:
            self._give_up()
        for unit in range(CONFIG_GROUP):
            if edited is None or (unit not in edited and before.block(unit) != after.block(unit)):
                is_paired = any(each.algorithms[unit | 1] in SECOND_HALVES for each in (before, after))
                self._is_kept &= is_paired and before.algorithms[unit ^ 1] != after.algorithms[unit ^ 1]
                self._forget(unit)
        # What waits was meant for the parameters as they were.
        self._waiting = {
            address: value
            for address, value in self._waiting.items()
            if address[1] == 0
            or self.layouts.value(before, (address[0], 0)) == self.layouts.value(after, (address[0], 0))
        }
