"""A test of the cable, and of what is still not known about real units. Only requests are sent."""

import asyncio
from collections.abc import AsyncIterator

from cordwright import __version__
from cordwright.devices.proteus2000 import neighbours
from cordwright.devices.proteus2000.banks import UnitBanks
from cordwright.devices.proteus2000.client import CHANNEL_SELECT, LAYER_SELECT, PRESET_SELECT, Client
from cordwright.devices.proteus2000.converting import LAYOUT_TITLES
from cordwright.devices.proteus2000.describe import describe
from cordwright.devices.proteus2000.hidden_roms import preset_on
from cordwright.devices.proteus2000.protocol import codec, generic, parts, sequence, tuning
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.reading import SEQUENCES
from cordwright.devices.proteus2000.tables.models import COMMAND_STATIONS, rom_title
from cordwright.devices.proteus2000.tables.patterns import PATTERN_SELECT
from cordwright.devices.proteus2000.tables.setup import FX_A, MASTER, PACKET_DELAY, SETUP_NUMBER, channel_name
from cordwright.midi import file_dump
from cordwright.midi.errors import PASSING_FAULTS, MidiError, OutOfReachError
from cordwright.model.parameter import Address

_PATIENCE = 1.0


class Check:
    def __init__(self, client: Client) -> None:
        self.lines: list[str] = []
        self.cable_is_good = False
        self._client = client
        self._traffic: list[str] = []

    def report(self) -> str:
        """Hex text with the findings as comments, so that Cordwright can open it again."""
        head = [f"Cordwright {__version__} check", *self.lines, "", "> to the unit, < from the unit"]
        return "\n".join([*(f"# {line}" for line in head), *self._traffic, ""])

    async def run(self) -> AsyncIterator[str]:
        link, started = self._client.link, asyncio.get_running_loop().time()

        def note(way: str, message: bytes) -> None:
            self._traffic.append(
                f"{way} {message.hex(' ').upper()}  # {asyncio.get_running_loop().time() - started:.3f}"
            )

        listeners = {link.sent: lambda message: note(">", message), link.received: lambda message: note("<", message)}
        for event, listener in listeners.items():
            event.connect(listener)
        try:
            async for line in self._findings():
                self.lines.append(line)
                yield line
        finally:
            for event, listener in listeners.items():
                event.disconnect(listener)

    async def _replies(self, request: m.Message | bytes, patience: float = _PATIENCE) -> list[bytes]:
        async with self._client.link.conversation() as exchange:
            await exchange.send(request if isinstance(request, bytes) else self._client.encode(request))
            replies: list[bytes] = []
            while reply := await exchange.expect(lambda message: message, patience + self._client.pacing.expected):
                replies.append(reply)
        # The display may be being mirrored meanwhile.
        wants_screen = isinstance(request, m.ScreenRequest | m.PaletteRequest)
        return [reply for reply in replies if wants_screen or not isinstance(codec.decode(reply), m.Screen | m.Palette)]

    async def _shape(self, request: m.Message | bytes) -> str:
        replies = await self._replies(request)
        if any(isinstance(codec.decode(reply), m.Error) for reply in replies):
            return "an error message"
        if len(replies) > 1:
            return f"{len(replies)} messages, {sum(map(len, replies))} bytes in all"
        return f"{len(replies[0])} bytes" if replies else "no reply"

    async def _cable(self) -> str:
        client, resends = self._client, list[bytes]()

        def count(message: bytes) -> None:
            resends.extend([message] * isinstance(codec.decode(message), m.Nak | m.Cancel))

        client.link.sent.connect(count)
        try:
            presets = {(await client.read_preset()).preset for _ in range(3)}
        except MidiError as error:
            return f"FAILED. {error}"
        finally:
            client.link.sent.disconnect(count)
        self.cable_is_good = len(presets) == 1 and not resends
        if self.cable_is_good:
            return "good: three transfers of a preset arrived whole"
        fault = f"{len(resends)} packets had to be asked for again" if resends else "one preset came in different ways"
        return f"UNRELIABLE: {fault}. Try another MIDI interface."

    async def _neighbours(self) -> str:
        try:
            others = await neighbours.others_of_the_family(self._client)
        except MidiError as error:
            return f"could not be counted. {error}"
        return f"{', '.join(each.title for each in others)}, so stored setups are not loaded" if others else "none"

    async def _setup_findings(self) -> AsyncIterator[str]:
        client = self._client
        try:
            setup = await client.read_setup()
        except PASSING_FAULTS:
            return
        basic = preset_on(setup, client.basic_channel)
        yield f"Basic channel: {channel_name(client.basic_channel)}, preset {basic.number} of ROM {basic.rom}"
        yield f"Number of the current setup: {setup.values(None).get(SETUP_NUMBER, 'not in the dump')}"
        pause = round(1000 * (client.pacing.seen or 0))
        yield f"Packet delay: {setup.get(Address(PACKET_DELAY))} ms; pause seen before closed-loop packets: {pause} ms"
        if slowness := UnitBanks(client).slowness:
            yield slowness
        selectors = await client.read_parameters((CHANNEL_SELECT, PRESET_SELECT, LAYER_SELECT, PATTERN_SELECT), tries=1)
        yield f"Selectors: {' '.join(f'{id}={value}' for id, value in selectors.items()) or 'none answered'}"

    async def _findings(self) -> AsyncIterator[str]:
        client = self._client
        roms = client.configuration.roms
        yield f"Unit: {client.model}, firmware {client.firmware}, device ID {client.identity.device}"
        yield "ROMs: " + ", ".join(f"{rom_title(rom.id)} with {rom.presets} presets" for rom in roms)
        yield f"Other units of the family on this cable: {await self._neighbours()}"
        yield f"Cable from the unit: {await self._cable()}"
        if client.layout is None:
            return
        long = m.ParameterRequest((MASTER.ids + FX_A.ids) * 6)
        yield f"A request of {len(client.encode(long))} bytes to the unit: {await self._shape(long)}"
        counts = ", ".join(f"{name.replace('_', ' ')} {count}" for name, count in client.layout._asdict().items())
        yield f"Preset layout: {LAYOUT_TITLES.get(client.layout, 'unknown')} ({counts})"
        yield f"Preset packets: {client.packet_size} bytes"
        yield f"Setup dump: {await self._shape(m.SetupRequest())}"
        async for line in self._setup_findings():
            yield line
        last = (await self._replies(m.PresetRequest(False, *m.EDIT_BUFFER), _PATIENCE + client.pacing.allowed))[-1:]
        yield f"EOF after an open-loop download: {'yes' if last and codec.decode(last[0]) == m.EndOfFile() else 'no'}"
        for rom in [rom for rom in roms if rom.presets > 512][:1]:
            try:
                same = (await client.read_preset(m.Slot(512, rom.id))).preset.name == await client.read_name(
                    m.NameKind.PRESET, m.Slot(512, rom.id)
                )
            except MidiError:
                same = False
            yield f"Direct dump of preset 512: {'works' if same else 'does not work'}"
        values = await client.read_parameters(range(410, 424), tries=1)
        yield f"IDs 410 to 423: {' '.join(f'{id}={value}' for id, value in values.items()) or 'none answered'}"
        for id in (923, 1414):
            replies = await self._replies(m.LimitsRequest(id))
            yield "; ".join(map(describe, filter(codec.is_ours, replies))) or f"Limits of {id}: no reply"
        requests: dict[str, m.Message | bytes] = {
            "Display": m.ScreenRequest(),
            "Palette": m.PaletteRequest(),
            "Generic dump": m.GenericRequest(0, generic.MASTER_DATA, 0, 0, 0),
            "Program map": m.ProgramMapRequest(),
            "Arp pattern 0": m.ArpRequest(0, m.USER_ROM),
            **{f"Arp pattern 399 of ROM {rom.id}": m.ArpRequest(399, rom.id) for rom in roms[:1]},
            "Name of setup 0": m.NameRequest(m.NameKind.SETUP, 0, m.USER_ROM),
            **{f"Tuning {number}": tuning.tuning_request(client.identity.device, number) for number in (0, 11, 12)},
            **{
                f"Partial dump of {name}": m.PartialRequest(part.dump, (0, 0, 0) if part.is_of_a_layer else (0, 0))
                for name, part in parts.PARTS.items()
            },
        }
        for title, request in requests.items():
            yield f"{title}: {await self._shape(request)}"
        if client.identity.member in COMMAND_STATIONS:
            async for line in self._sequence_findings():
                yield line

    async def _file_replies(self, name: str) -> str:
        """Nothing is acknowledged, which also shows whether the unit waits for that."""
        device = self._client.device
        replies = await self._replies(file_dump.Request(device, sequence.FILE_TYPE, name).encode(device))
        await self._client.link.post(file_dump.Handshake(file_dump.Signal.CANCEL).encode(device))
        words = [file_dump.describe(reply) or f"{len(reply)} bytes" for reply in replies]
        return "; ".join(words[:3]) + f"; and {len(words) - 3} more" * (len(words) > 3) or "no reply"

    async def _sequence_findings(self) -> AsyncIterator[str]:
        for name in (form.format(sequence.Name("pattern", 1).address) for form in sequence.REQUEST_FORMS):
            yield f'File Dump request "{name}": {await self._file_replies(name)}'
        transfers = UnitBanks(self._client).sequences
        for kind in SEQUENCES:
            try:
                held = sequence.Sequence.of(await transfers.read(kind, 0))
            except (*PASSING_FAULTS, OutOfReachError) as error:
                yield f"Download of {kind} 0: {f'FAILED. {error}' if transfers.form else 'does not work'}"
            else:
                yield f"Download of {kind} 0: " + (f'"{held.title}", {len(held.file)} bytes' if held.file else "empty")
        for number in (128, sequence.SLOTS["pattern"] - 1) if transfers.form else ():
            name = (transfers.form or "").format(sequence.Name("pattern", number).address)
            yield f"Pattern {number}, which may be empty: {await self._file_replies(name)}"
