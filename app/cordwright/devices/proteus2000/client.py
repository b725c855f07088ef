"""Everything that can be asked of, or told to, a connected unit."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Callable, Iterable, Mapping

from cordwright.devices.proteus2000 import transfer
from cordwright.devices.proteus2000.protocol import codec
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.dump import FULL_PACKET, PresetDump
from cordwright.devices.proteus2000.protocol.preset import Layout, Preset
from cordwright.devices.proteus2000.protocol.setup import Setup
from cordwright.devices.proteus2000.tables import models
from cordwright.devices.proteus2000.tables.setup import BASIC_CHANNEL, CHANNEL, CHANNEL_ROM, DEVICE_ID, PACKET_DELAY
from cordwright.devices.proteus2000.tables.side_effects import in_sending_order
from cordwright.devices.proteus2000.talk import Talk
from cordwright.devices.registry import BANKS
from cordwright.errors import CordwrightError
from cordwright.events import Event
from cordwright.midi.errors import MidiLoopError, NoReplyError, RefusedError
from cordwright.midi.identity import Identity, identity_request, is_damaged_reply
from cordwright.midi.link import TRIES, Link, Priority
from cordwright.midi.notes import program_change
from cordwright.model.banks import Banks
from cordwright.model.parameter import Address, Limits
from cordwright.model.patch import in_quotes
from cordwright.model.unit import Unit

CHANNEL_SELECT, PRESET_SELECT, LAYER_SELECT = 129, 897, 898
_MOST_EDITS_IN_A_MESSAGE = 38  # 41 with the selectors
_EDIT_GAP = 0.02
_PING_TIMEOUT = 0.6
_SETUP_TIMEOUT = 1.5
_FLASH_TIME = 1.0
_PROGRAM_CHANGE_TIME = 0.1
_DIRECTLY_READABLE = 512


class NotStoredError(CordwrightError):
    pass


def is_family_member(identity: Identity) -> bool:
    return (identity.maker, identity.family) == (models.MAKER, models.FAMILY_CODE)


class Client(Unit):
    family = "proteus2000"

    def __init__(self, link: Link, identity: Identity) -> None:
        self.link = link
        self.identity = identity
        self.model = models.model_name(identity.member)
        self.firmware = identity.version.decode("ascii").strip("\0 ")
        self.configuration = m.Configuration(0, ())
        self.setup: Setup | None = None
        self.layout: Layout | None = None
        """Learnt from the first preset that the unit sends, as is its packet size."""
        self.packet_size = FULL_PACKET
        self._transferred_since_edit = True
        self.heard: Event[m.Message] = Event()
        """Every message from this unit, asked for or not."""
        link.received.connect(self._hear)

    def _hear(self, data: bytes) -> None:
        if (message := codec.decode(data)) and codec.device_of(data) == self.identity.device:
            self.heard.emit(message)

    @classmethod
    async def connect(cls, link: Link, identity: Identity) -> "Client":
        """Sends requests only."""
        client = cls(link, identity)
        async with client.talk() as unit:
            client.configuration = await unit.ask(m.ConfigurationRequest(), m.Configuration)
        return client

    @property
    def device(self) -> int:
        return self.identity.device

    @property
    def fitted(self) -> str:
        return ", ".join(models.rom_name(rom.id) for rom in self.configuration.roms)

    @property
    def channel(self) -> int:
        return self.basic_channel % 16

    def banks(self) -> Banks:
        return BANKS[self.family](self)

    async def ping(self, priority: Priority = Priority.BACKGROUND) -> None:
        request = identity_request(self.device)
        async with self.link.conversation(priority) as talk:

            def recognise(message: bytes) -> Identity | None:
                if message == request:
                    raise MidiLoopError(self.link.name)
                talk.saw_damage |= is_damaged_reply(message)
                return identity if (identity := Identity.decode(message)) and identity.device == self.device else None

            await talk.ask(request, recognise, timeout=_PING_TIMEOUT)

    @contextlib.asynccontextmanager
    async def talk(self, priority: Priority = Priority.USER) -> AsyncIterator[Talk]:
        async with self.link.conversation(priority) as conversation:
            yield Talk(conversation, self.identity.device, self.model)

    def post(self, message: m.Message) -> None:
        """Send something that has no reply, without waiting for a turn."""
        self.link.post(self.encode(message))

    def encode(self, message: m.Message, device: int | None = None) -> bytes:
        return codec.encode(message, self.identity.device if device is None else device)

    @property
    def basic_channel(self) -> int:
        return self.setup.get(Address(BASIC_CHANNEL)) if self.setup else 0

    async def read_setup(self, priority: Priority = Priority.USER) -> Setup:
        async with self.talk(priority) as unit:
            dump = await unit.ask(
                m.SetupRequest(), m.SetupDump, lambda reply: bool(Setup.from_dump(reply)), timeout=_SETUP_TIMEOUT
            )
        self.setup = Setup(dump.data, dump.counts)
        return self.setup

    async def read_name(
        self, kind: m.NameKind, slot: m.Slot, priority: Priority = Priority.USER, *, tries: int = TRIES
    ) -> str:
        async with self.talk(priority) as unit:
            reply = await unit.ask(
                m.NameRequest(kind, *slot), m.NameReply,
                lambda reply: (reply.kind, reply.number, reply.rom) == (kind, *slot), tries=tries,
            )  # fmt: skip
        return (reply.name[:12] if kind is m.NameKind.ARP else reply.name).rstrip(" \0")

    async def read_limits(self, id: int) -> Limits:
        async with self.talk(Priority.BACKGROUND) as unit:
            reply = await unit.ask(m.LimitsRequest(id), m.LimitsReply, lambda reply: reply.id == id, tries=1)
        return Limits(reply.minimum, reply.maximum, reply.default, reply.read_only == 1)

    async def read_parameters(
        self, ids: Iterable[int], priority: Priority = Priority.USER, *, tries: int = TRIES
    ) -> dict[int, int]:
        """By the selectors as they stand. What the unit does not answer is left out."""
        missing, values = list(dict.fromkeys(ids)), dict[int, int]()
        async with self.talk(priority) as unit:
            for _ in range(tries):
                for start in range(0, len(missing), _MOST_EDITS_IN_A_MESSAGE):
                    await self._request_parameters(unit, missing[start : start + _MOST_EDITS_IN_A_MESSAGE], values)
                missing = [id for id in missing if id not in values]
        return values

    @staticmethod
    async def _request_parameters(unit: Talk, ids: list[int], values: dict[int, int]) -> None:
        await unit.send(m.ParameterRequest(tuple(ids)))
        awaited = set(ids)
        # The values may come in one message or in one each.
        while awaited and (reply := await unit.expect(lambda reply: isinstance(reply, m.ParameterEdit | m.Error))):
            if isinstance(reply, m.ParameterEdit):
                values.update({id: value for id, value in reply.values if id in awaited})
                awaited -= values.keys()
            elif isinstance(reply, m.Error):
                awaited.discard(reply.detail)

    async def read_preset(
        self, slot: m.Slot = m.EDIT_BUFFER, priority: Priority = Priority.USER, *, closed_loop: bool = True
    ) -> PresetDump:
        delay = self.setup.get(Address(PACKET_DELAY)) / 1000 if self.setup and not closed_loop else 0.0
        async with self.talk(priority) as unit:
            self._transferred_since_edit = True
            dump = await transfer.download(unit, slot, closed_loop=closed_loop, packet_delay=delay)
        self.layout, self.packet_size = dump.preset.layout, dump.packet_size
        return dump

    async def fetch_for_editing(self, slot: m.Slot) -> PresetDump:
        """Like ``read_preset``, but it may select the preset on the unit, which replaces the edit buffer.

        Some units are said not to dump numbers of 512 and up, so those are checked against their names.
        """
        if slot.number < _DIRECTLY_READABLE:
            return await self.read_preset(slot)
        name = await self.read_name(m.NameKind.PRESET, slot)
        with contextlib.suppress(NoReplyError, RefusedError):
            if (dump := await self.read_preset(slot)).preset.name == name:
                return dump
        for message in program_change(self.basic_channel % 16, slot.rom, *divmod(slot.number, 128)):
            await self.link.post(message)
        await asyncio.sleep(_PROGRAM_CHANGE_TIME)
        if (dump := await self.read_preset()).preset.name != name:
            raise RefusedError(
                f"The {self.model} would neither send nor select {in_quotes(name)}. "
                "Switch on program changes for its basic channel, or select the preset on the unit."
            )
        return PresetDump(dump.preset, slot, dump.device, dump.closed_loop, dump.packet_size, dump.ends_with_eof)

    def as_held(self, preset: Preset) -> Preset:
        """The preset as this unit would hold it."""
        return preset.in_layout(self.layout) if self.layout else preset

    async def write_preset(
        self, preset: Preset, number: int = -1, priority: Priority = Priority.USER, *, closed_loop: bool = True
    ) -> None:
        """To the edit buffer unless a user slot is given. For a slot, ``store`` is the safe way."""
        dump = PresetDump(self.as_held(preset), m.Slot(number), self.identity.device, closed_loop, self.packet_size)
        async with self.talk(priority) as unit:
            self._transferred_since_edit = True
            await transfer.upload(unit, dump)
            if number >= 0:
                await asyncio.sleep(_FLASH_TIME)  # the last ACK comes before the flash is written

    async def store(self, preset: Preset, number: int, keep: Callable[[PresetDump], object]) -> PresetDump:
        """Write a user slot and read it back. ``keep`` gets the old content first, and may refuse by raising."""
        if not 0 <= number < self.configuration.user_presets:
            last = self.configuration.user_presets - 1
            raise NotStoredError(f"The {self.model} has no user slot {number}. Choose one from 0 to {last}.")
        slot = m.Slot(number)
        found = await self.read_preset(slot)
        wanted = self.as_held(preset)
        if found.preset != wanted:
            keep(found)
        for _ in range(TRIES):
            if found.preset == wanted:
                break
            await self.write_preset(wanted, number)
            found = await self.read_preset(slot)
        if found.preset != wanted:
            raise NotStoredError(
                f"Slot {number} of the {self.model} does not read back as it was sent: "
                f"{len(found.preset.differences(wanted))} values differ. Save your sound to a file, then try "
                "another slot or MIDI interface. A copy of what the slot held has been kept."
            )
        return found

    async def edit_preset(self, values: Mapping[int, int], layer: int | None = None) -> None:
        """Change parameters in the edit buffer: of one layer, or common ones."""
        async with self.talk(Priority.LIVE_EDIT) as unit:
            await self.send_edit(unit, values, layer)

    async def send_edit(self, unit: Talk, values: Mapping[int, int], layer: int | None) -> None:
        # After a transfer, units ignore edits until the ROM half of the preset's address is set to 0.
        selectors = [(CHANNEL_ROM, 0)] if self._transferred_since_edit else []
        # Every message carries its selectors: with a stale 897 an edit would go to a stored preset.
        selectors.append((PRESET_SELECT, m.EDIT_BUFFER.number))
        if layer is not None:
            selectors.append((LAYER_SELECT, layer))
        self._transferred_since_edit = False
        await self._send_values(unit, selectors, values)

    async def edit_setup(self, values: Mapping[int, int], part: int | None = None) -> None:
        """Change master parameters, or those of one channel, trigger or knob."""
        is_channel = any(id in CHANNEL.ids for id in values)
        selectors = [] if part is None else [(CHANNEL_SELECT if is_channel else LAYER_SELECT, part)]
        async with self.talk(Priority.LIVE_EDIT) as unit:
            await self._send_values(unit, selectors, values)
            if DEVICE_ID in values:
                self.identity = self.identity._replace(device=values[DEVICE_ID])
            if self.setup:
                changes = {Address(id, part): value for id, value in values.items() if Address(id, part) in self.setup}
                self.setup = self.setup.with_values(changes)
            if is_channel:
                # A preset edit sets the selected channel's ROM to 0, which must not hit any other channel.
                await self._send_values(unit, [(CHANNEL_SELECT, self.basic_channel)], {})
                self._transferred_since_edit = True

    @staticmethod
    async def _send_values(unit: Talk, selectors: list[tuple[int, int]], values: Mapping[int, int]) -> None:
        pairs = [(id, values[id]) for id in in_sending_order(values)]
        for start in range(0, len(pairs) or 1, _MOST_EDITS_IN_A_MESSAGE):
            await unit.send(m.ParameterEdit((*selectors, *pairs[start : start + _MOST_EDITS_IN_A_MESSAGE])))
            await asyncio.sleep(_EDIT_GAP)  # any faster, and the unit reports "Sysex too fast"
