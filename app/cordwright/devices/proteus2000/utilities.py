"""The unit's own commands: its copy utilities and its randomizer."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from cordwright.devices.proteus2000 import patch_values, setups
from cordwright.devices.proteus2000.banks import ARPS, UnitBanks
from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol import parts
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.reading import SEQUENCES, preset_in, preset_patch
from cordwright.devices.proteus2000.protocol.setup import Setup
from cordwright.devices.proteus2000.tables import models
from cordwright.devices.proteus2000.tables.setup import CHANNEL_PRESET, CHANNEL_ROM
from cordwright.errors import CordwrightError
from cordwright.midi.errors import PASSING_FAULTS, NoReplyError, RefusedError
from cordwright.midi.link import TRIES
from cordwright.midi.retries import patiently
from cordwright.model.footprint import BORROWING, CHANGING_SETTINGS, EDITING, Footprint, writing
from cordwright.model.parameter import Address
from cordwright.model.patch import Patch, in_quotes

COPIES = {
    "preset": parts.COPY_PRESET,
    **{name: part.copy for name, part in parts.PARTS.items() if part.copy},
    "arp-pattern": parts.COPY_ARP_PATTERN,
    "setup": parts.COPY_SETUP,
    "pattern": parts.COPY_PATTERN,
    "song": parts.COPY_SONG,
}
_FLASH_TIME = 1.0
_SELECTING_TIME = 0.1
_DIRECTLY_READABLE = 512


def copies_a_layer(what: str) -> bool:
    return what in parts.PARTS and parts.PARTS[what].is_of_a_layer


KeepSlot = Callable[[int, Patch], Awaitable[None]]


class Outcome(NamedTuple):
    """What the destination held and holds; None for a pattern or song that cannot be read."""

    old: Patch | None
    new: Patch | None

    def words(self) -> str:
        if self.new is None:
            return "Sent. It cannot be read back."
        return f"It now holds {in_quotes(self.new.name)}" + ", as it did before" * (self.new == self.old) + "."


class CopyOrder(NamedTuple):
    """A number of -1 is the edit buffer, or the current setup."""

    what: str
    source: m.Slot
    destination: int
    source_layer: int = 0
    destination_layer: int = 0

    def message(self) -> m.Copy:
        (number, rom), command = self.source, COPIES[self.what]
        if copies_a_layer(self.what):
            return m.Copy(command, (number, self.source_layer, self.destination, self.destination_layer, rom))
        return m.Copy(command, (number, self.destination) if self.what == "setup" else (number, self.destination, rom))

    def check(self, client: Client) -> None:
        if self.what in SEQUENCES and client.identity.member not in models.COMMAND_STATIONS:
            raise CordwrightError(f"The {client.model} has no {self.what}s. Only Command Stations do.")
        if self.what == "setup" and (self.source.number < 0) == (self.destination < 0):
            raise CordwrightError("A setup is copied to or from the current one. Give -1 for just one of the two.")
        if self.source.rom not in (m.USER_ROM, *(rom.id for rom in client.configuration.roms)):
            raise CordwrightError(f"The {client.model} lacks {models.rom_title(self.source.rom)}. Choose a fitted ROM.")
        sizes = {"arp-pattern": ARPS.size, "setup": UnitBanks(client).stored_setups.size, **SEQUENCES}
        size = sizes.get(self.what, client.configuration.user_presets)
        first = 0 if self.what in ("arp", "arp-pattern") else -1
        if not first <= self.destination < size:
            raise CordwrightError(f"There is no such place to copy to. Choose one from {first} to {size - 1}.")

    @property
    def _may_mean_master(self) -> bool:
        """For effects and arp settings the spec lets -1 stand for the master's, as well as for the edit buffer."""
        return self.what in ("effects", "arp")

    @property
    def footprint(self) -> Footprint:
        if self.what == "setup":
            return CHANGING_SETTINGS if self.destination < 0 else BORROWING | writing("setup", self.destination)
        if self.destination >= 0 or self.what in SEQUENCES:
            kind = {"arp-pattern": "arp", "pattern": "pattern", "song": "song"}.get(self.what, "preset")
            return writing(kind, self.destination)
        return CHANGING_SETTINGS if self._may_mean_master else EDITING

    async def _read(self, client: Client, slot: m.Slot) -> Patch:
        async def read() -> Patch:
            if self.what == "arp-pattern":
                return await UnitBanks(client).read(ARPS._replace(key=slot.rom), slot.number)
            return preset_patch((await client.read_preset(slot)).for_file())

        return await patiently(read, client.ping)

    async def question(self, client: Client) -> str:
        """It only looks. So it cannot name a stored setup, which would have to be loaded."""
        if self.what in SEQUENCES:
            if (held := await self._read_sequence(client, UnitBanks(client), self.destination)) is not None:
                what = f", {in_quotes(held.name)}," if held.data else ", which is empty,"
                copy = " A copy of it is kept." * bool(held.data)
                return f"Overwrite {self.what} {self.destination:03}{what} on the {client.title}?{copy}"
            return (
                f"Overwrite {self.what} {self.destination} on the {client.title}? "
                "It cannot be read, so no copy of it can be kept."
            )
        if self.what == "setup":
            await setups.check_reach(client)
            if self.destination >= 0:
                return f"Overwrite setup {self.destination:03} on the {client.title}? A copy of it is kept."
            name = in_quotes((await patiently(client.read_setup, client.ping)).name)
            return f"Overwrite the current setup, {name}, and the edit buffer on the {client.title}? Copies are kept."
        old = await self._read(client, m.Slot(self.destination))
        place = "the edit buffer" if self.destination < 0 else f"{old.kind} {self.destination:03}"
        part = f"the {self.what} of " if self.what in parts.PARTS else ""
        master = f" It may replace the master {self.what} instead." * (self._may_mean_master and self.destination < 0)
        return f"Overwrite {part}{place}, {in_quotes(old.name)}, on the {client.title}?{master} A copy of it is kept."

    def source_name(self) -> str:
        if self.source.number < 0:
            return "the current setup" if self.what == "setup" else "the edit buffer"
        return f"number {self.source.number:03} of {models.rom_name(self.source.rom)}"

    async def carry_out(self, client: Client, keep_slot: KeepSlot) -> Outcome:
        """The caller has prepared its ``footprint``."""
        if self.what in SEQUENCES:
            return await self._copy_sequence(client, keep_slot)
        if self.what == "setup":
            return await self._copy_setup(client, keep_slot)
        new = old = await self._read(client, m.Slot(self.destination))
        if self.destination >= 0:
            await keep_slot(self.destination, old)
        source = await self._read_source(client)
        for _ in range(TRIES):
            await _command(client, self.message())
            new = await self._read(client, m.Slot(self.destination))
            if self._has_arrived(source, new) if source else new != old:
                return Outcome(old, new)
        if source and new == old:
            raise RefusedError(f"The {client.title} did not make that copy. Check that its memory is not protected.")
        return Outcome(old, new)

    async def _read_source(self, client: Client) -> Patch | None:
        """None where it is not sure what the unit copies from or to, or the unit will not send it."""
        if not (self._may_mean_master and min(self.source.number, self.destination) < 0):
            with contextlib.suppress(*PASSING_FAULTS):
                return await self._read(client, self.source) if self.source.number < _DIRECTLY_READABLE else None
        return None

    def _has_arrived(self, source: Patch, new: Patch) -> bool:
        if self.what == "arp-pattern":
            return patch_values.numbered(source, self.destination).data == new.data
        wanted, found = preset_in(source.data), preset_in(new.data)
        if self.what not in parts.PARTS:
            return wanted == found
        layers = (self.source_layer, self.destination_layer) if copies_a_layer(self.what) else (None, None)
        addresses = parts.PARTS[self.what].addresses(wanted, layers[0])
        return all(found.get(Address(at.id, layers[1])) == wanted[at] for at in addresses)

    async def _read_sequence(self, client: Client, unit: UnitBanks, number: int) -> Patch | None:
        """None for the edit buffer, and on a unit that sends none of this kind."""
        if number < 0:
            return None
        try:
            await unit.sequences.find_form()
        except RefusedError:
            if client.sends_sequences:  # a copy may have been promised
                raise
            return None
        held = await patiently(partial(unit.sequences.read, self.what, number), unit.ping)
        return held if held.data or await unit.sequences.sends(self.what, max(0, self.source.number)) else None

    async def _copy_sequence(self, client: Client, keep_slot: KeepSlot) -> Outcome:
        unit = UnitBanks(client)
        if (old := await self._read_sequence(client, unit, self.destination)) is None:
            await _command(client, self.message())
            return Outcome(None, None)
        await keep_slot(self.destination, old)
        source = await self._read_sequence(client, unit, self.source.number) if self.source.rom == m.USER_ROM else None
        await unit.sequences.make_sure_of_empty(self.what, self.destination)
        for _ in range(TRIES):
            await _command(client, self.message())
            new = await self._read_sequence(client, unit, self.destination)
            if new != old or source is None or (new and unit.same(new, source)):
                return Outcome(old, new)
        raise RefusedError(f"The {client.title} did not make that copy. Check that its memory is not full.")

    async def _copy_setup(self, client: Client, keep_slot: KeepSlot) -> Outcome:
        def as_patch(setup: Setup) -> Patch:
            patch = patch_values.patch_of(setup.to_dump(), device=client.device)
            return patch if self.destination < 0 else patch_values.numbered(patch, self.destination)

        async def load(number: int) -> Setup:
            return await patiently(partial(setups.load_setup, client, number), client.ping)

        async with setups.borrowed(client) as live:
            if self.destination < 0:
                loaded, live.is_given_up = await load(self.source.number), True
                return Outcome(as_patch(live.setup), as_patch(loaded))
            old = await patiently(partial(setups.read_stored, client, self.destination), client.ping)
            await keep_slot(self.destination, old)
            await patiently(partial(setups.store_setup, client, self.destination, live.setup, live.master), client.ping)
            return Outcome(old, as_patch(live.setup))


async def fetch_for_editing(
    client: Client, slot: m.Slot, prepare: Callable[[Footprint], Awaitable[None]]
) -> PresetDump:
    """Some units are said not to dump numbers of 512 and up, so those are checked against their names.

    Such a preset then has to come through the edit buffer. A program change would do that too, but would reach
    every unit on the cable, and the wrong channel if the basic one is a B channel.
    """
    if slot.number < _DIRECTLY_READABLE:
        return await client.read_preset(slot)
    name = await client.read_name(m.NameKind.PRESET, slot)
    with contextlib.suppress(NoReplyError, RefusedError):
        if (dump := await client.read_preset(slot)).preset.name == name:
            return dump
    async with client.live_state:
        await prepare(EDITING)
        async with client.exchange() as unit:
            await client.copy_to_buffer(unit, slot)
        await asyncio.sleep(_SELECTING_TIME)
        if (dump := await client.read_preset()).preset.name != name:
            await prepare(CHANGING_SETTINGS)
            await client.edit_setup({CHANNEL_ROM: slot.rom, CHANNEL_PRESET: slot.number}, client.basic_channel)
            await asyncio.sleep(_SELECTING_TIME)
            dump = await client.read_preset()
    if dump.preset.name != name:
        raise RefusedError(
            f"The {client.title} would neither send nor select {in_quotes(name)}. "
            "Select the preset on the unit, and then read the edit buffer."
        )
    return replace(dump, slot=slot)


async def randomize(client: Client, seed: int | None = None) -> PresetDump:
    """The edit buffer. A seed may give the sound that it already holds, so only without one is no change a fault."""
    old = await patiently(client.read_preset, client.ping)
    for _ in range(TRIES):
        await _command(
            client, m.Randomize(*m.EDIT_BUFFER) if seed is None else m.RandomizeFromSeed(*m.EDIT_BUFFER, seed)
        )
        if (new := await patiently(client.read_preset, client.ping)).preset != old.preset:
            return new
    if seed is None:
        raise RefusedError(f"The {client.title} did not randomize its edit buffer. Its firmware may lack that command.")
    return old


async def _command(client: Client, message: m.Message) -> None:
    """These have no reply, unless they fail. A refusal may be of a damaged message, so it is tried once more."""
    async with client.exchange() as unit:
        for _ in range(2):
            await unit.send(message)
            if not await unit.expect(lambda reply: isinstance(reply, m.Error), _FLASH_TIME):
                return
    raise CordwrightError(f"The {client.title} refused that. Check that the source exists.")
