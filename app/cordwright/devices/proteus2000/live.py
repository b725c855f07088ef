"""Keeping a unit's edit buffer equal to the preset being edited.

Rules:
- We know what the unit holds and what it should hold, and send the difference. So only the newest value of a
  drag is sent, and whatever changed while the cable was out follows when it is back.
- A large difference goes as one dump. So does a value that the unit would clip if it came as an edit.
- Edits get no reply. Once they pause they are read back. If one went astray it may have hit another
  parameter, so the whole preset is sent.
"""

import asyncio
import contextlib
from collections.abc import Callable

from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.protocol.preset import Preset
from cordwright.devices.proteus2000.tables.preset import FX_A, PRESET
from cordwright.devices.proteus2000.tables.side_effects import disturbed_by
from cordwright.events import Event
from cordwright.midi.link import Priority
from cordwright.model.parameter import Address, Limits

_MOST_SINGLE_EDITS = 20
_PAUSE_BEFORE_CHECK = 0.25


class LiveBuffer:
    def __init__(self, client: Client, held: Preset, limits: Callable[[int], Limits]) -> None:
        self.held: Preset | None = held
        """What the unit's edit buffer holds; None if we cannot tell."""
        self.declined: Event[Address, int] = Event()
        """The unit keeps another value than the one it was sent, even in a dump."""
        self.revision = 0
        """Counts the changes that we have asked for."""
        self._client = client
        self._limits = limits
        self._wanted = held
        self._unchecked: set[Address] = set()
        self._sent_again: set[Address] = set()
        self._answers_requests = True
        self._changed = asyncio.Event()
        self._arrived = asyncio.Event()
        self._arrived.set()

    @property
    def is_settled(self) -> bool:
        return self._arrived.is_set() and not self._unchecked

    def follow(self, preset: Preset) -> None:
        self._wanted = self._client.as_held(preset)
        self.revision += 1
        self._arrived.clear()
        self._changed.set()

    def found(self, preset: Preset) -> None:
        """The edit buffer was read and holds this. Nothing is sent until the next ``follow``."""
        self.held = self._wanted = preset
        self._unchecked, self._sent_again = set(), set()

    def forget(self) -> None:
        """The edit buffer may have changed, so the next ``follow`` sends the whole preset."""
        self.held = None

    async def arrived(self) -> None:
        await self._arrived.wait()

    async def run(self) -> None:
        """Runs until it is cancelled or the unit stops answering."""
        while True:
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(_PAUSE_BEFORE_CHECK if self._unchecked else None):
                    await self._changed.wait()
            if not self._changed.is_set():
                await self._check()
                continue
            while self.held != self._wanted:
                await self._send_difference()
            self._changed.clear()
            self._arrived.set()

    async def _send_difference(self) -> None:
        # The difference is taken when our turn comes, so that it is the newest.
        async with self._client.talk(Priority.LIVE_EDIT) as unit:
            wanted, held = self._wanted, self.held
            changed = self._as_edits(held, wanted) if held else []
            if held and changed:
                layer = changed[0].part
                values = {address: wanted[address] for address in changed if address.part == layer}
                self.held = held.with_values(values)
                self._unchecked |= values.keys()
                await self._client.send_edit(unit, {address.id: value for address, value in values.items()}, layer)
                return
        if held != wanted:
            self.held = None
            self._unchecked = set(self._sent_again)
            await self._client.write_preset(wanted, priority=Priority.LIVE_EDIT)
            self.held = wanted

    def _as_edits(self, held: Preset, wanted: Preset) -> list[Address]:
        """Empty if only a dump will do."""
        changed = held.differences(wanted)
        disturbed = [Address(id, address.part) for address in changed for id in disturbed_by(address.id)]
        edits = list(dict.fromkeys(changed + [address for address in disturbed if address in wanted]))
        fit = len(edits) <= _MOST_SINGLE_EDITS and all(self._is_editable(each, wanted[each]) for each in edits)
        return edits if fit else []

    def _is_editable(self, address: Address, value: int) -> bool:
        parameter = PRESET.get(address.id)
        if parameter is None or (parameter.options and not parameter.knows(value)):
            return False
        return self._limits(address.id).holds(value)

    async def _check(self) -> None:
        layer = next(iter(self._unchecked)).part
        addresses = {address for address in self._unchecked if address.part == layer}
        values = await self._read_back(addresses, layer) if self._answers_requests else {}
        self._unchecked -= addresses
        held = self.held
        astray = {each for each in addresses if held and values.get(each.id, held[each]) != held[each]}
        for address in astray & self._sent_again:
            self.declined.emit(address, values[address.id])
        first_time = astray - self._sent_again
        self._sent_again = self._sent_again - addresses | first_time
        if first_time:
            self._send_all()

    async def _read_back(self, addresses: set[Address], layer: int | None) -> dict[int, int]:
        client = self._client
        # Requests go by the selectors too, and the message that set them may be the one that was lost.
        await client.edit_preset({}, layer)
        values = await client.read_parameters(sorted(address.id for address in addresses), tries=2)
        if len(values) < len(addresses):
            # Either the cable is out, in which case this raises, or the unit ignores such requests.
            self._send_all()
            await client.ping(Priority.USER)
            self._answers_requests = bool(await client.read_parameters([FX_A.ids[0]]))
        return values

    def _send_all(self) -> None:
        self.held = None
        self._arrived.clear()
        self._changed.set()
