"""All that a unit holds, as banks for the librarian."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Collection
from functools import cached_property, partial
from typing import TYPE_CHECKING

from cordwright.devices.proteus2000 import dump_transfer, patch_values, setups
from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.converting import losses
from cordwright.devices.proteus2000.family import FAMILY
from cordwright.devices.proteus2000.pacing import BRISK_DELAY
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.reading import SEQUENCES, decode_preset, decode_setup, preset_patch
from cordwright.devices.proteus2000.protocol.tuning import STEPS_IN_A_SEMITONE, Tuning
from cordwright.devices.proteus2000.tables import models
from cordwright.devices.proteus2000.tables.patterns import USER_PATTERNS, USER_TUNINGS
from cordwright.devices.proteus2000.tables.setup import DEVICE_ID, SETUP_NUMBER
from cordwright.midi.errors import PASSING_FAULTS, CorruptDataError, OutOfReachError, RefusedError
from cordwright.midi.retries import read_twice
from cordwright.model.banks import Bank, Banks
from cordwright.model.family import Converted
from cordwright.model.footprint import CHANGING_SETTINGS, Area, Footprint
from cordwright.model.parameter import Address
from cordwright.model.patch import Patch

if TYPE_CHECKING:
    from cordwright.devices.proteus2000.sequence_transfer import SequenceTransfers

ARPS = Bank(m.USER_ROM, "Arp patterns", "arp", USER_PATTERNS, writable=True, effort=0.4)
MAP = Bank(m.USER_ROM, "Program map", "map", 1, writable=True)
TUNINGS = Bank(m.USER_ROM, "Tunings", "tuning", USER_TUNINGS, writable=True)
MASTER = Bank(m.USER_ROM, "Master data", "master", 1, writable=True)
SETUP = Bank(m.USER_ROM, "Current setup", "setup", 1, writable=True)
PATTERNS = Bank(
    m.USER_ROM,
    "Patterns",
    "pattern",
    SEQUENCES["pattern"],
    True,
    effort=0.5,
    is_sparse=True,
    is_unconfirmed=True,
)
SONGS = PATTERNS._replace(title="Songs", kind="song", size=SEQUENCES["song"])
_NAME_KINDS = {"preset": m.NameKind.PRESET, "arp": m.NameKind.ARP}
_ARP_ADVICE = (
    "To make an arp pattern that was sent permanent, open any user pattern once in the unit's own pattern editor "
    "(the Multi or Arp button)."
)
_UNCONFIRMED = (
    "Sending patterns and songs is unconfirmed: it has never been tried on a real unit. Each is read back, and sending "
    "stops at the first that differs. A slot that was empty can be emptied again only at the unit."
)
_FINEST_TUNING = STEPS_IN_A_SEMITONE // 64


async def _looked_into(sequence: Patch) -> Patch:
    """What it needs is remembered. Working that out for a whole bank at once would hold up the window."""
    FAMILY.rom_uses(sequence)
    await asyncio.sleep(0)
    return sequence


class UnitBanks(Banks):
    family = FAMILY
    disturbance = "They can be read only by loading each in turn. The current setup is then put back."
    beyond_reach = ""
    seconds_to_store = 1.0

    def __init__(self, client: Client) -> None:
        super().__init__(client)
        self._client = client
        self._is_borrowed = False
        self._master_addresses: set[Address] | None = None
        user, roms, member = client.configuration.user_presets, client.configuration.roms, client.identity.member
        self.roms = frozenset(rom.id for rom in roms)
        effort = 5.5 if member in models.HAVE_MASTER_DATA else 2.5
        self.stored_setups = Bank(
            m.USER_ROM, "Stored setups", "setup", models.stored_setups(member), True, disturbs=True, effort=effort
        )
        # A restore goes in this order, so that the current setup comes last and finds its presets.
        self.banks = (
            Bank(m.USER_ROM, "User", "preset", user, writable=True),
            *(Bank(rom.id, models.rom_name(rom.id), "preset", rom.presets, writable=False) for rom in roms),
            ARPS, MAP, TUNINGS,
            *[PATTERNS, SONGS] * (member in models.COMMAND_STATIONS),
            self.stored_setups,
            *[MASTER] * (member in models.HAVE_MASTER_DATA),
            SETUP,
        )  # fmt: skip

    @cached_property
    def sequences(self) -> "SequenceTransfers":
        from cordwright.devices.proteus2000.sequence_transfer import SequenceTransfers

        return SequenceTransfers(self._client)

    def why_no_bank(self, patch: Patch) -> str:
        return "only a Command Station has a sequencer" if patch.kind in SEQUENCES else ""

    def bank_for(self, patch: Patch) -> Bank | None:
        if patch.family == self.family.key and patch.kind == "setup":
            return SETUP if patch.number is None else self.stored_setups
        return super().bank_for(patch)

    @property
    def seconds_to_read(self) -> float:
        return self._client.pacing.preset_time

    @property
    def slowness(self) -> str:
        words = self._client.pacing.slowness(self.title, self.banks[0].size)
        return words and f"{words} To lower it, use the Setup page or `cordwright set packet-delay={BRISK_DELAY}`."

    def footprint_of_writing(self, bank: Bank, number: int) -> Footprint:
        return CHANGING_SETTINGS if bank in (SETUP, MASTER) else super().footprint_of_writing(bank, number)

    def advice(self, bank: Bank) -> str:
        return _ARP_ADVICE if bank == ARPS else ""

    def caution(self, bank: Bank) -> str:
        return _UNCONFIRMED if bank.is_unconfirmed else ""

    async def check_reach(self, bank: Bank) -> None:
        if bank.kind in SEQUENCES:
            try:
                await self.sequences.find_form()
            except (RefusedError, CorruptDataError) as error:
                raise OutOfReachError(str(error)) from error
        if bank.disturbs and not self._is_borrowed:
            await setups.check_reach(self._client)

    @contextlib.asynccontextmanager
    async def reaching(self, bank: Bank) -> AsyncIterator[None]:
        if not bank.disturbs or self._is_borrowed:
            yield
            return
        async with setups.borrowed(self._client):
            self._is_borrowed = True
            try:
                yield
            finally:
                self._is_borrowed = False

    async def read(self, bank: Bank, number: int) -> Patch:
        client = self._client
        if bank.kind == "preset":
            dump = await client.read_preset(m.Slot(number, bank.key))
            if client.pacing.is_slow and client.pacing.setting is None:
                with contextlib.suppress(*PASSING_FAULTS):
                    await client.read_setup()  # to tell the user why
            return preset_patch(dump.for_file())
        if bank.kind in SEQUENCES:
            return await _looked_into(await self.sequences.read(bank.kind, number))
        if bank.disturbs:
            async with self.reaching(bank):
                return await setups.read_stored(client, number)
        return patch_values.patch_of(await self._read_content(bank, number), device=client.device)

    async def read_together(self, bank: Bank, numbers: Collection[int]) -> AsyncIterator[tuple[int, Patch]]:
        """The first sequence that is wanted may be the only one that the unit has, and so shows how to ask."""
        if bank.kind in SEQUENCES and self.sequences.form is None:
            yield min(numbers), await self.read(bank, min(numbers))

    async def read_live(self, area: Area) -> list[Patch]:
        client = self._client
        if area is Area.EDIT_BUFFER:
            return [preset_patch((await client.read_preset()).for_file())]
        setup, master = await self.read(SETUP, 0), await dump_transfer.read_master_if_any(client)
        return [setup, patch_values.patch_of(master, device=client.device)] if master else [setup]

    async def _read_content(self, bank: Bank, number: int) -> m.Message | Tuning:
        """Only a tuning has a checksum, and what that covers is not known."""
        client = self._client
        match bank.kind:
            case "arp":
                return await read_twice(
                    partial(dump_transfer.read_arp, client, m.Slot(number, bank.key)), client.link.name
                )
            case "map":
                return await read_twice(partial(dump_transfer.read_map, client), client.link.name)
            case "tuning":
                return await read_twice(partial(dump_transfer.read_tuning, client, number), client.link.name)
            case "master":
                return await dump_transfer.read_master(client)
        return (await client.read_setup()).to_dump()

    def tells_names(self, bank: Bank) -> bool:
        return bank.kind in _NAME_KINDS

    async def read_name(self, bank: Bank, number: int) -> str:
        if self.tells_names(bank):
            return await self._client.read_name(_NAME_KINDS[bank.kind], m.Slot(number, bank.key))
        if bank.kind in SEQUENCES:
            return await self.sequences.read_title(bank.kind, number)
        if bank.disturbs:
            async with self.reaching(bank):
                return (await setups.load_setup(self._client, number)).name
        return (await self.read(bank, number)).name

    async def fit(self, bank: Bank, patch: Patch, number: int) -> Converted:
        client, device = self._client, self._client.identity.device
        if patch.kind == "preset":
            layout = client.layout or (await client.read_preset()).preset.layout
            preset = decode_preset(patch.data).preset
            dump = PresetDump(preset.in_layout(layout), m.Slot(number), device, packet_size=client.packet_size)
            return Converted(preset_patch(dump), losses(preset, layout))
        if patch.kind in SEQUENCES:
            return Converted(await _looked_into(await self.sequences.fit(patch, number)))
        if patch.kind not in ("setup", "master"):
            return Converted(patch_values.numbered(patch, number, device))
        return await self._fit_settings(bank, patch, number)

    async def _fit_settings(self, bank: Bank, patch: Patch, number: int) -> Converted:
        """Another model's values are written into a dump of this unit's own."""
        device, own = self._client.device, await self._own(SETUP if bank.disturbs else bank)
        master, patch = patch_values.master_in(patch), patch_values.numbered(patch, None)
        values, held = patch_values.values_of(patch), patch_values.values_of(own)
        if values.keys() != held.keys() or len(patch.data) != len(own.data):
            patch = patch_values.with_values(own, values)
        ours = {Address(DEVICE_ID): device} | ({Address(SETUP_NUMBER): number} if bank.disturbs else {})
        fitted = patch_values.numbered(patch_values.with_values(patch, ours), None, device)
        lost = len(values.keys() - held.keys())
        lacks = (f"{lost} settings that this model lacks",) * bool(lost)
        kept = master if master and bank.disturbs and await self._takes(master) else None
        if bank.disturbs:
            kept = kept and patch_values.with_values(kept, patch_values.values_of(fitted))
            fitted = patch_values.stored_setup(fitted, kept, number, device)
        return Converted(fitted, lacks + ("its triggers and knobs",) * bool(master and not kept))

    async def _takes(self, master: Patch) -> bool:
        """Another model's triggers and knobs are not this one's."""
        if self._master_addresses is None:
            own = await dump_transfer.read_master_if_any(self._client)
            self._master_addresses = set(patch_values.values_of(patch_values.patch_of(own)) if own else ())
        return patch_values.values_of(master).keys() == self._master_addresses

    async def _own(self, bank: Bank) -> Patch:
        """A restore fits dozens of setups, and one reading serves them all."""
        if bank == SETUP and (setup := self._client.setup):
            return patch_values.patch_of(setup.to_dump(), device=self._client.device)
        return await self.read(bank, 0)

    async def write(self, bank: Bank, patch: Patch) -> None:
        client = self._client
        if patch.kind == "preset":
            dump = decode_preset(patch.data)
            await client.write_preset(dump.preset, dump.slot.number)
        elif patch.kind in SEQUENCES:
            await self.sequences.write(patch)
        elif bank.disturbs:
            master = next((each for each in patch_values.contents(patch) if isinstance(each, m.GenericDump)), None)
            async with self.reaching(bank):
                await setups.store_setup(client, patch.number or 0, decode_setup(patch.data), master)
        elif isinstance(arp := patch_values.contents(patch)[0], m.ArpDump):
            await dump_transfer.write_arp(client, arp)
        elif bank in (SETUP, MASTER):
            await setups.send_current(client, patch.data)
        else:
            await dump_transfer.send_dump(client, patch.data)

    def same(self, found: Patch, wanted: Patch) -> bool:
        """A unit may round a tuning to its own 64ths of a semitone, and need not keep its name."""
        if wanted.kind in SEQUENCES:
            return self.sequences.has_arrived(found, wanted)
        one, other = Tuning.decode(found.data), Tuning.decode(wanted.data)
        if one and other:
            return all(abs(a - b) <= _FINEST_TUNING for a, b in zip(one.pitches, other.pitches, strict=True))
        if found.kind == wanted.kind == "setup":
            setup, held = decode_setup(wanted.data), patch_values.values_of(found)
            extras = ((at, value) for at, value in patch_values.values_of(wanted).items() if at not in setup)
            return setups.same_setup(decode_setup(found.data), setup) and all(held.get(at) == v for at, v in extras)
        return super().same(found, wanted)


BANKS = UnitBanks
