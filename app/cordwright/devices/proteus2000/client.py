"""Everything that can be asked of, or told to, a connected unit."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable, Mapping
from functools import partial

from cordwright.devices.proteus2000 import neighbours, patch_values, transfer
from cordwright.devices.proteus2000.exchange import Exchange
from cordwright.devices.proteus2000.hidden_roms import HiddenRoms, preset_on
from cordwright.devices.proteus2000.pacing import Pacing
from cordwright.devices.proteus2000.protocol import codec, parts
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.dump import FULL_PACKET, PresetDump
from cordwright.devices.proteus2000.protocol.preset import Layout, Preset
from cordwright.devices.proteus2000.protocol.setup import Setup
from cordwright.devices.proteus2000.tables import models
from cordwright.devices.proteus2000.tables.setup import (
    BASIC_CHANNEL,
    CHANNEL,
    CHANNEL_PRESET,
    CHANNEL_ROM,
    DEVICE_ID,
    PACKET_DELAY,
)
from cordwright.devices.proteus2000.tables.side_effects import in_sending_order
from cordwright.events import Event
from cordwright.midi.errors import PASSING_FAULTS, MidiLoopError, NoReplyError, RefusedError
from cordwright.midi.identity import Identity, identity_request, is_damaged_reply
from cordwright.midi.link import REPLY_TIMEOUT, TRIES, Link, Priority
from cordwright.midi.port import wire_time
from cordwright.midi.retries import LONGEST_SILENCE, read_twice, to_the_end, unless_ignored
from cordwright.model.footprint import Area, Footprint
from cordwright.model.parameter import Address, Limits
from cordwright.model.patch import Patch
from cordwright.model.unit import Unit

CHANNEL_SELECT, PRESET_SELECT, LAYER_SELECT = 129, 897, 898
_MOST_EDITS_IN_A_MESSAGE = 37  # 41 with the selectors
_EDIT_GAP, _SHORT_EDIT = 0.02, 20
_PING_TIMEOUT = 0.6
_SETUP_TIMEOUT = 1.5
_FLASH_TIME = 1.0
_PAUSE_AFTER_UPLOAD = 0.2
_PAUSE_AFTER_COPY = 0.05
_QUICK_REPLY = 0.15
_PAUSE_AFTER_GIVING_WAY = 0.5


Keep = Callable[[Area, Patch], Awaitable[object]]
"""Keeps a safety copy, or raises."""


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
        self.pacing = Pacing()
        self.hidden_roms = HiddenRoms()
        self.live_state = asyncio.Lock()
        """Held by whoever works on the live setup and edit buffer, so that nobody meets a borrowed one."""
        self.answers_quickly = True
        """False once a request for a parameter has gone unanswered for long."""
        self.sends_master = True
        self.sends_sequences = False
        """True once a pattern or song has been downloaded."""
        self._setup_as_held: Setup | None = None
        self._sends_setup = True
        self._transferred_since_edit = True
        self._knows_basic_channel = False
        self._takes_edits_at = 0.0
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
        async with client.exchange() as unit:
            client.configuration = await read_twice(
                partial(unit.ask, m.ConfigurationRequest(), m.Configuration), link.name
            )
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

    async def ping(self, priority: Priority = Priority.BACKGROUND) -> None:
        request = identity_request(self.device)
        async with self.link.conversation(priority) as exchange:

            def recognise(message: bytes) -> Identity | None:
                if message == request:
                    raise MidiLoopError(self.link.name)
                exchange.saw_damage |= is_damaged_reply(message)
                return identity if (identity := Identity.decode(message)) and identity.device == self.device else None

            await exchange.ask(request, recognise, timeout=_PING_TIMEOUT)

    @contextlib.asynccontextmanager
    async def exchange(self, priority: Priority = Priority.USER) -> AsyncIterator[Exchange]:
        async with self.link.conversation(priority) as conversation:
            yield Exchange(conversation, self.identity.device, self.title, self.pacing)

    def post(self, message: m.Message) -> None:
        """Send something that has no reply, without waiting for a turn."""
        self.link.post(self.encode(message))

    def encode(self, message: m.Message, device: int | None = None) -> bytes:
        return codec.encode(message, self.identity.device if device is None else device)

    @property
    def basic_channel(self) -> int:
        return self.setup.get(Address(BASIC_CHANNEL)) if self.setup else 0

    async def read_setup(self, priority: Priority = Priority.USER) -> Setup:
        """It has no checksum, so it counts once it has come the same way twice. Each channel has its true ROM."""

        async def read() -> Setup:
            async with self.exchange(priority) as unit:
                dump = await unit.ask(
                    m.SetupRequest(), m.SetupDump, lambda reply: bool(Setup.from_dump(reply)), timeout=_SETUP_TIMEOUT
                )
            return Setup(dump.data, dump.counts)

        self._setup_as_held = await read_twice(read, self.link.name, self._setup_as_held)
        self.setup = self.hidden_roms.reveal(self._setup_as_held)
        self.pacing.now_set_to(self.setup.get(Address(PACKET_DELAY)))
        return self.setup

    async def read_name(
        self, kind: m.NameKind, slot: m.Slot, priority: Priority = Priority.USER, *, tries: int = TRIES
    ) -> str:
        async with self.exchange(priority) as unit:
            if kind is m.NameKind.ARP and slot.rom != m.USER_ROM:  # known to work on real units, unlike the request
                with contextlib.suppress(NoReplyError, RefusedError):
                    arp = await unit.ask(
                        m.ArpRequest(*slot), m.ArpDump, lambda each: each.number == slot.number, tries=1
                    )
                    return arp.name.rstrip(" ")
            reply = await unit.ask(
                m.NameRequest(kind, *slot), m.NameReply,
                lambda reply: (reply.kind, reply.number, reply.rom) == (kind, *slot), tries=tries,
            )  # fmt: skip
        name = reply.name[:12] if kind is m.NameKind.ARP else reply.name
        return name[:1] if name[:1] == "\0" and kind is m.NameKind.RIFF else name.rstrip(" \0")

    async def read_limits(self, id: int) -> Limits:
        async with self.exchange(Priority.BACKGROUND) as unit:
            reply = await unit.ask(m.LimitsRequest(id), m.LimitsReply, lambda reply: reply.id == id, tries=1)
        return Limits(reply.minimum, reply.maximum, reply.default, reply.read_only == 1)

    async def read_parameters(
        self, ids: Iterable[int], priority: Priority = Priority.USER, *, tries: int = TRIES
    ) -> dict[int, int]:
        """By the selectors as they stand. What the unit does not answer is left out."""
        missing, values = list(dict.fromkeys(ids)), dict[int, int]()
        async with self.exchange(priority) as unit:
            for _ in range(tries):
                for start in range(0, len(missing), _MOST_EDITS_IN_A_MESSAGE):
                    await self._request_parameters(unit, missing[start : start + _MOST_EDITS_IN_A_MESSAGE], values)
                missing = [id for id in missing if id not in values]
        return values

    @staticmethod
    async def _request_parameters(
        unit: Exchange, ids: list[int], values: dict[int, int], timeout: float | None = None
    ) -> None:
        await unit.send(m.ParameterRequest(tuple(ids)))
        awaited = set(ids)
        # The values may come in one message or in one each.
        timeout = REPLY_TIMEOUT + unit.pacing.allowed if timeout is None else timeout
        while awaited and (
            reply := await unit.expect(lambda reply: isinstance(reply, m.ParameterEdit | m.Error), timeout)
        ):
            if isinstance(reply, m.ParameterEdit):
                values.update({id: value for id, value in reply.values if id in awaited})
                awaited -= values.keys()
            elif isinstance(reply, m.Error):
                awaited.discard(reply.detail)

    async def select(self, unit: Exchange, selector: int, value: int, *ids: int) -> dict[int, int] | None:
        """Sets a selector, and reads it back with those parameters. None unless all of them come, and soon."""
        await self._send_values(unit, [(selector, value)], {})
        found = await self._ask_quickly(unit, selector, *ids)
        return found if found and found[selector] == value else None

    async def _ask_quickly(self, unit: Exchange, *ids: int) -> dict[int, int] | None:
        found: dict[int, int] = {}
        if self.answers_quickly and not self.pacing.is_slow:
            await self._request_parameters(unit, [*ids], found, _QUICK_REPLY)
            self.answers_quickly = bool(found)
        return found if len(found) == len(ids) else None

    async def read_preset(
        self, slot: m.Slot = m.EDIT_BUFFER, priority: Priority = Priority.USER, *, closed_loop: bool = True
    ) -> PresetDump:
        def gives_way() -> bool:
            return priority is not Priority.LIVE_EDIT and self.pacing.is_slow and self.link.holds_up(Priority.LIVE_EDIT)

        while True:
            try:
                async with self.exchange(priority) as unit:
                    self._note_transfer()
                    dump = await transfer.download(unit, slot, closed_loop=closed_loop, gives_way=gives_way)
                break
            except transfer.GaveWayError:
                await asyncio.sleep(_PAUSE_AFTER_GIVING_WAY)
        self.layout, self.packet_size = dump.preset.layout, dump.packet_size
        return dump

    async def read_buffer_if_idle(self) -> PresetDump | None:
        """None if an edit or a transfer wants the link meanwhile, or somebody has borrowed the edit buffer."""
        with contextlib.suppress(transfer.GaveWayError):
            async with self.exchange(Priority.BACKGROUND) as unit:
                if not self.live_state.locked():
                    self._note_transfer()
                    return await transfer.download(
                        unit, m.EDIT_BUFFER, gives_way=partial(self.link.holds_up, Priority.USER)
                    )
        return None

    async def copy_to_buffer(self, unit: Exchange, slot: m.Slot) -> None:
        """It has no reply, so only a reading of the edit buffer proves it."""
        self._note_transfer()
        await unit.send(m.Copy(parts.COPY_PRESET, (slot.number, m.EDIT_BUFFER.number, slot.rom)))
        await unit.conversation.rest(_PAUSE_AFTER_COPY)

    def _note_transfer(self) -> None:
        self._transferred_since_edit, self._knows_basic_channel = True, False

    def as_held(self, preset: Preset) -> Preset:
        """The preset as this unit would hold it."""
        return preset.in_layout(self.layout) if self.layout else preset

    async def write_preset(
        self, preset: Preset, number: int = -1, priority: Priority = Priority.USER, *, closed_loop: bool = True
    ) -> None:
        """To the edit buffer unless a user slot is given. For a slot, ``WriteTransfer`` is the safe way."""
        dump = PresetDump(self.as_held(preset), m.Slot(number), self.identity.device, closed_loop, self.packet_size)
        async with self.exchange(priority) as unit:
            self._note_transfer()
            await transfer.upload(unit, dump)
            self._takes_edits_at = asyncio.get_running_loop().time() + _PAUSE_AFTER_UPLOAD
            if number >= 0:
                await asyncio.sleep(_FLASH_TIME)  # the last ACK comes before the flash is written

    async def prepare_to_edit(self, keep: Keep | None = None) -> None:
        """The first edit after a transfer sets the basic channel's ROM to 0, so that channel must be known afresh."""
        if not self._transferred_since_edit or self._knows_basic_channel or not self._sends_setup:
            return
        if not await self._has_same_basic_preset():
            self._sends_setup = bool(await unless_ignored(partial(self.read_setup, Priority.LIVE_EDIT), self.ping))
        if self._sends_setup and self.setup and preset_on(self.setup, self.basic_channel).rom != m.USER_ROM:
            if keep:
                await keep(Area.SETTINGS, patch_values.patch_of(self.setup.to_dump(), device=self.device))
            self.declare(Footprint(borrows=Area.SETTINGS))
        self._knows_basic_channel = self._sends_setup

    async def _has_same_basic_preset(self) -> bool:
        """Far quicker than reading the setup again."""
        if self.setup is None:
            return False
        channel, known = self.basic_channel, preset_on(self.setup, self.basic_channel)
        async with self.exchange(Priority.LIVE_EDIT) as unit:
            found = await self.select(unit, CHANNEL_SELECT, channel, BASIC_CHANNEL, CHANNEL_PRESET, CHANNEL_ROM)
        roms = (known.rom, m.USER_ROM) if channel in self.hidden_roms else (known.rom,)
        return (
            found is not None
            and (found[BASIC_CHANNEL], found[CHANNEL_PRESET]) == (channel, known.number)
            and found[CHANNEL_ROM] in roms
        )

    async def edit_preset(self, values: Mapping[int, int], layer: int | None = None, keep: Keep | None = None) -> None:
        """Change parameters in the edit buffer: of one layer, or common ones."""
        await self.prepare_to_edit(keep)
        async with self.exchange(Priority.LIVE_EDIT) as unit:
            await self.send_edit(unit, values, layer)

    async def send_edit(self, unit: Exchange, values: Mapping[int, int], layer: int | None) -> None:
        """After ``prepare_to_edit``."""
        selectors = []
        if self._transferred_since_edit and self._knows_basic_channel and self.setup:
            # After a transfer, units ignore edits until the ROM half of the preset's address is set to 0.
            selectors = [(CHANNEL_SELECT, self.basic_channel), (CHANNEL_ROM, m.USER_ROM)]
            self.hidden_roms.hide(self.basic_channel, preset_on(self.setup, self.basic_channel))
            self._transferred_since_edit = False
        # Every message carries its selectors: with a stale 897 an edit would go to a stored preset.
        selectors.append((PRESET_SELECT, m.EDIT_BUFFER.number))
        if layer is not None:
            selectors.append((LAYER_SELECT, layer))
        await self._send_values(unit, selectors, values)

    async def edit_setup(self, values: Mapping[int, int], part: int | None = None) -> None:
        """Change master parameters, or those of one channel, trigger or knob."""
        is_channel = any(id in CHANNEL.ids for id in values)
        selectors = [] if part is None else [(CHANNEL_SELECT if is_channel else LAYER_SELECT, part)]
        values = self.hidden_roms.with_edit(part, values) if is_channel and part is not None else values
        if others := {id: value for id, value in values.items() if id != DEVICE_ID}:
            async with self.exchange(Priority.LIVE_EDIT) as unit:
                await self._send_values(unit, selectors, others)
        if values.get(DEVICE_ID, self.device) != self.device:
            await to_the_end(self._renumber(values[DEVICE_ID]))
        if self.setup:
            changes = {Address(id, part): value for id, value in values.items() if Address(id, part) in self.setup}
            self.setup = self.setup.with_values(changes)
        if PACKET_DELAY in values:
            self.pacing.now_set_to(values[PACKET_DELAY])
        if values.keys() & {CHANNEL_PRESET, CHANNEL_ROM, BASIC_CHANNEL}:
            self._note_transfer()

    async def _renumber(self, device: int) -> None:
        """We change to the new ID only once the unit has answered on it."""
        await neighbours.require_free(self, device)
        clock = asyncio.get_running_loop().time
        deadline = clock() + LONGEST_SILENCE
        async with self.exchange(Priority.LIVE_EDIT) as unit:
            while clock() < deadline:
                await self._send_values(unit, [], {DEVICE_ID: device})
                with contextlib.suppress(*PASSING_FAULTS):
                    await unit.conversation.ask(identity_request(device), neighbours.family_member, tries=1)
                    self.identity = self.identity._replace(device=device)
                    return
        raise RefusedError(f"The {self.title} does not answer on device ID {device}. Check the ID in its MIDI menu.")

    async def _send_values(self, unit: Exchange, selectors: list[tuple[int, int]], values: Mapping[int, int]) -> None:
        if (wait := self._takes_edits_at - asyncio.get_running_loop().time()) > 0:
            await asyncio.sleep(wait)  # a unit is still busy with a preset after its last ACK
        pairs = [(id, values[id]) for id in in_sending_order(values)]
        for start in range(0, len(pairs) or 1, _MOST_EDITS_IN_A_MESSAGE):
            edit = m.ParameterEdit((*selectors, *pairs[start : start + _MOST_EDITS_IN_A_MESSAGE]))
            await unit.send(edit)
            # Any faster, and the unit reports "Sysex too fast". A long message takes its own time to get there.
            await unit.conversation.rest(_EDIT_GAP - wire_time(min(len(self.encode(edit)), _SHORT_EDIT)))
