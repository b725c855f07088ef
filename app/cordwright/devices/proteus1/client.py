"""One connected Proteus/1, /2 or /3."""

import contextlib
from collections.abc import AsyncGenerator, AsyncIterator, Iterable, Mapping
from functools import partial

from cordwright.devices.census import Answer, census
from cordwright.devices.proteus1 import settings
from cordwright.devices.proteus1.exchange import Exchange
from cordwright.devices.proteus1.identifying import Identity, identify
from cordwright.devices.proteus1.parameter_writer import ParameterWriter
from cordwright.devices.proteus1.protocol import replies
from cordwright.devices.proteus1.protocol.messages import BANK_CODES, FAMILY, FIRST_BANK_CODE, FORMS, Command, Message
from cordwright.devices.proteus1.protocol.records import Preset, ProgramMap, Settings, Tuning
from cordwright.devices.proteus1.tables.models import BANK_SIZE, set_name
from cordwright.devices.proteus1.tables.settings import BASIC_CHANNEL, CURRENT_PRESET, DEVICE_ID, PARAMETERS, limits_on
from cordwright.devices.registry import KEYS
from cordwright.errors import CordwrightError
from cordwright.events import Event
from cordwright.midi.errors import NotPutBackError, OutOfReachError, RefusedError
from cordwright.midi.link import REPLY_TIMEOUT, Link, Priority
from cordwright.midi.port import wire_time
from cordwright.midi.retries import patiently, read_twice, to_the_end
from cordwright.model.parameter import Address
from cordwright.model.unit import Unit

_USER = Priority.USER


class Client(Unit):
    family = FAMILY

    def __init__(self, link: Link, device: int, identity: Identity) -> None:
        self.link = link
        self.hardware, self.firmware, self.knows_its_sets, self.basic_channel = identity
        self.model = self.hardware.title
        self.is_demo = self.firmware == replies.DEMO_FIRMWARE
        self.sound_replaced: Event[()] = Event()
        """One of our messages may have made the unit drop its edits."""
        self.last_seen: dict[int, int] = {}
        """Settings and map entries, as they were last read or written."""
        self._device = device
        self._rom_names: dict[int, str] = {}

    @classmethod
    async def connect(cls, link: Link, device: int) -> "Client":
        async with link.conversation() as conversation:
            return cls(link, device, await identify(Exchange(conversation, device)))

    @property
    def device(self) -> int:
        return self._device

    @property
    def fitted(self) -> str:
        return ", ".join(map(set_name, self.hardware.sets)) + ("" if self.knows_its_sets else " (assumed)")

    @property
    def channel(self) -> int:
        return self.basic_channel

    @contextlib.asynccontextmanager
    async def exchange(self, priority: Priority = _USER) -> AsyncIterator[Exchange]:
        async with self.link.conversation(priority) as conversation:
            yield Exchange(conversation, self._device)

    async def ping(self) -> None:
        async with self.exchange(Priority.BACKGROUND) as unit:
            await unit.ping()

    @contextlib.asynccontextmanager
    async def _changing(self, priority: Priority) -> AsyncIterator[ParameterWriter]:
        async with self.exchange(priority) as unit:
            try:
                yield ParameterWriter(unit, self.title)
            except NotPutBackError:
                self.sound_replaced.emit()
                raise

    async def _neighbours(self) -> list[Answer]:
        """The other units on the cable, as far as they answer."""
        found = await patiently(partial(census, self.link, KEYS), self.ping)
        if own := next((each for each in found if each.address == (FAMILY, self._device)), None):
            found.remove(own)
        return found

    async def read_preset(self, number: int, priority: Priority = _USER) -> Preset:
        """As it is stored, without any edits."""
        self._check_number(number)
        async with self.exchange(priority) as unit:
            reply = await unit.ask(Message.of(Command.PRESET_REQUEST, number), lambda each: each.words[0] == number)
        return Preset(reply.words[1:])

    async def read_bank(self, index: int, priority: Priority = _USER) -> AsyncGenerator[tuple[int, Preset], None]:
        """The 64 presets from ``64 * index``, by one request. Any that it does not bring are asked for singly."""
        numbers = range(index * BANK_SIZE, (index + 1) * BANK_SIZE)
        self._check_number(numbers.start)
        # Where there are two codes, the older works on all firmware.
        code = next((code for code, brings in BANK_CODES.items() if brings == numbers), FIRST_BANK_CODE + index)
        missing, last = set(numbers), numbers.start - 1
        async with self.exchange(priority) as unit:
            await unit.send(Message.of(Command.PRESET_REQUEST, code))
            for _ in range(2 * BANK_SIZE):
                if not (reply := await unit.expect(lambda each: each.command == Command.PRESET, 2 * REPLY_TIMEOUT)):
                    break
                # The checksum leaves out the number, so one that is out of sequence is not believed.
                follows, last = reply.words[0] == last + 1, reply.words[0]
                if follows and last in missing:
                    missing.remove(last)
                    yield last, Preset(reply.words[1:])
                if last == numbers[-1]:
                    break
        for number in sorted(missing):
            yield number, await self.read_preset(number, priority)

    async def write_preset(self, number: int, preset: Preset) -> None:
        """It is not checked: use ``library.transfers.WriteTransfer``."""
        if number not in self.hardware.user:
            raise CordwrightError(self.hardware.not_in_ram(number))
        await self.write_dump(Message.of(Command.PRESET, number, *preset.words))
        self.sound_replaced.emit()

    async def write_dump(self, message: Message, priority: Priority = _USER) -> None:
        async with self.exchange(priority) as unit:
            await unit.send(message)

    async def _read_list(self, request: Command, count: int, priority: Priority) -> Message | None:
        if not self.knows_its_sets:
            return None
        size = count * FORMS[request + 1].size
        wait = 2 * REPLY_TIMEOUT + wire_time(size)

        async def read() -> Message | None:
            async with self.exchange(priority) as unit:
                return await unit.ask_if_known(
                    Message(request), lambda each: len(each.data) >= size, timeout=wait, tries=2
                )

        first = await read()
        return first and await read_twice(read, self.link.name, first)

    async def read_instruments(self, priority: Priority = Priority.BACKGROUND) -> dict[int, str]:
        """Empty before firmware 2.10, or if the MIDI interface cannot carry so long a message."""
        reply = await self._read_list(Command.INSTRUMENT_LIST_REQUEST, sum(self.hardware.sets.values()), priority)
        return replies.instruments_in(reply) if reply else {}

    async def preset_names(
        self, numbers: range | None = None, priority: Priority = Priority.BACKGROUND
    ) -> AsyncIterator[tuple[int, str]]:
        """Without a list they come from single dumps, as a bank request would hold up edits for seconds."""
        count, user = self.hardware.preset_count, self.hardware.user
        numbers = range(count) if numbers is None else numbers
        names = dict(self._rom_names)
        if not names.keys() >= set(numbers) and (
            reply := await self._read_list(Command.PRESET_LIST_REQUEST, count, priority)
        ):
            names = dict(enumerate(replies.preset_names_in(reply)))
        for number in sorted(numbers, key=lambda each: each not in user):
            name = names[number] if number in names else (await self.read_preset(number, priority)).name
            if number not in user:
                self._rom_names[number] = name
            yield number, name

    async def read_parameters(self, ids: list[int], priority: Priority = _USER) -> dict[int, int]:
        async with self.exchange(priority) as unit:
            values = await unit.get_confirmed(ids)
        self.last_seen |= values
        self.basic_channel = values.get(BASIC_CHANNEL, self.basic_channel) % 16
        return values

    async def current_preset(self, priority: Priority = _USER) -> int:
        return (await self.read_parameters([CURRENT_PRESET, BASIC_CHANNEL], priority))[CURRENT_PRESET]

    async def read_sounding(self, priority: Priority = _USER) -> Preset:
        """The preset being played, edits included."""
        async with self.exchange(priority) as unit:
            return await unit.read_sounding()

    async def select(self, number: int, priority: Priority = _USER) -> None:
        """Play a stored preset on the basic channel. The edits are dropped."""
        self._check_number(number)
        is_current = await self.current_preset(priority) == number
        with contextlib.suppress(RefusedError):
            async with self._changing(priority) as changes:
                self.sound_replaced.emit()
                if is_current:
                    await changes.put(CURRENT_PRESET, number ^ 1)  # choosing it again might keep the edits
                await changes.put(CURRENT_PRESET, number)
                self.last_seen[CURRENT_PRESET] = number
                return
        await self._select_by_program(number, priority)

    async def _select_by_program(self, number: int, priority: Priority) -> None:
        """A program change has no device ID, so every unit on that channel would follow it."""
        failure = f"The {self.title} did not go to preset {number:03}."
        if neighbours := await self._neighbours():
            raise RefusedError(
                f"{failure} A program change could also reach the {neighbours[0].title}, so none was sent. "
                "Choose the preset at the panel."
            )
        programs = (await self.read_map(priority)).words
        if number in programs:
            await self.link.post(bytes([0xC0 | self.basic_channel, programs.index(number)]))
        if await self.current_preset(priority) != number:
            raise RefusedError(f"{failure} Leave its Edit menu and try again.")

    async def read_settings(self, priority: Priority = _USER) -> Settings:
        """With the volume, pan and preset of the basic channel only."""
        async with self.exchange(priority) as unit:
            found = await settings.read(unit, as_a_group=bool(self.firmware))
        self._note(found)
        self.basic_channel = found[Address(BASIC_CHANNEL)] % 16
        return found

    async def read_channels(self, priority: Priority = _USER, *, channels: Iterable[int] = range(16)) -> Settings:
        """Their volume, pan and preset. The basic channel steps through them, and comes back with its edits."""
        async with self._changing(priority) as changes:
            return await changes.read_channels(channels)

    async def check_settings(self, values: Mapping[Address, int]) -> None:
        """Raises if one is out of range, or is a neighbour's device ID. It sends requests only."""
        for address, value in values.items():
            self._check_value(address.id, value)
        if (device := values.get(Address(DEVICE_ID), self._device)) != self._device:
            for other in await self._neighbours():
                if other.family == FAMILY and other.device in (device, self._device):
                    raise OutOfReachError(
                        f"The {self.title} was not changed, as another unit on {self.link.name} has device ID "
                        f"{other.device}. Give each unit an ID of its own."
                    )

    async def write_settings(self, values: Mapping[Address, int], priority: Priority = _USER) -> None:
        """Global settings, program map entries, or values of the sound being played. They are read back.

        No copy is kept: use ``parameter_access.prepare_to_set`` first.
        """
        await self.check_settings(values)
        async with self._changing(priority) as changes:
            if any(at.id in (BASIC_CHANNEL, CURRENT_PRESET) and at.part in (None, self.channel) for at in values):
                self.sound_replaced.emit()
            await changes.write(values)
            self._note(values)
            self.basic_channel = values.get(Address(BASIC_CHANNEL), self.basic_channel)
            if (device := values.get(Address(DEVICE_ID), self._device)) != self._device:
                await to_the_end(self._renumber(changes, device))

    async def _renumber(self, changes: ParameterWriter, device: int) -> None:
        await changes.renumber(device)
        self._device = device

    async def read_map(self, priority: Priority = _USER) -> ProgramMap:
        async with self.exchange(priority) as unit:
            programs = ProgramMap((await unit.confirmed(Message(Command.MAP_REQUEST))).words)
        self._note(programs)
        return programs

    async def read_tuning(self, priority: Priority = _USER) -> Tuning:
        async with self.exchange(priority) as unit:
            return Tuning((await unit.confirmed(Message(Command.TUNING_REQUEST))).words)

    def _note(self, values: Mapping[Address, int]) -> None:
        self.last_seen |= {at.id: value for at, value in values.items()}

    def _check_number(self, number: int) -> None:
        if not 0 <= number < (count := self.hardware.preset_count):
            raise CordwrightError(f"The {self.title} has no preset {number:03}. Choose one from 000 to {count - 1}.")

    def _check_value(self, id: int, value: int) -> None:
        """A value out of range may damage what the unit stores."""
        parameter = PARAMETERS[id]
        if not (limits := limits_on(self.hardware, parameter)).holds(value):
            raise CordwrightError(
                f"{parameter.full_name} cannot be {value} on the {self.title}, so nothing was sent. "
                f"It takes {limits.minimum} to {limits.maximum}."
            )
