"""One connected Proteus/1, /2 or /3."""

import contextlib
from collections.abc import AsyncGenerator, AsyncIterator, Mapping

from cordwright.devices.proteus1 import settings, strays
from cordwright.devices.proteus1.identifying import Identity, identify
from cordwright.devices.proteus1.protocol import replies
from cordwright.devices.proteus1.protocol.messages import BANK_CODES, FAMILY, FIRST_BANK_CODE, FORMS, Command, Message
from cordwright.devices.proteus1.protocol.records import Preset, ProgramMap, Settings, Tuning
from cordwright.devices.proteus1.tables.models import BANK_SIZE, set_name
from cordwright.devices.proteus1.tables.preset import PRESET
from cordwright.devices.proteus1.tables.settings import BASIC_CHANNEL, CURRENT_PRESET, PARAMETERS, limits_on
from cordwright.devices.proteus1.talk import Talk
from cordwright.devices.registry import BANKS
from cordwright.errors import CordwrightError
from cordwright.events import Event
from cordwright.midi.errors import RefusedError
from cordwright.midi.link import REPLY_TIMEOUT, TRIES, Link, Priority
from cordwright.midi.port import wire_time
from cordwright.model.banks import Banks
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
            return cls(link, device, await identify(Talk(conversation, device)))

    @property
    def device(self) -> int:
        return self._device

    @property
    def fitted(self) -> str:
        return ", ".join(map(set_name, self.hardware.sets)) + ("" if self.knows_its_sets else " (assumed)")

    @property
    def channel(self) -> int:
        return self.basic_channel

    def banks(self) -> Banks:
        return BANKS[self.family](self)

    @contextlib.asynccontextmanager
    async def talk(self, priority: Priority = _USER) -> AsyncIterator[Talk]:
        async with self.link.conversation(priority) as conversation:
            yield Talk(conversation, self._device)

    async def ping(self) -> None:
        async with self.talk(Priority.BACKGROUND) as unit:
            if not await unit.ask_if_known(Message.of(Command.PARAMETER_REQUEST, BASIC_CHANNEL)):
                raise unit.conversation.failure()

    async def read_preset(self, number: int, priority: Priority = _USER) -> Preset:
        """As it is stored, without any edits."""
        self._check_number(number)
        async with self.talk(priority) as unit:
            reply = await unit.ask(Message.of(Command.PRESET_REQUEST, number), lambda each: each.words[0] == number)
        return Preset(reply.words[1:])

    async def read_bank(self, index: int, priority: Priority = _USER) -> AsyncGenerator[tuple[int, Preset], None]:
        """The 64 presets from ``64 * index``, by one request. Any that it does not bring are asked for singly."""
        numbers = range(index * BANK_SIZE, (index + 1) * BANK_SIZE)
        self._check_number(numbers.start)
        # Where there are two codes, the older works on all firmware.
        code = next((code for code, brings in BANK_CODES.items() if brings == numbers), FIRST_BANK_CODE + index)
        missing, last = set(numbers), numbers.start - 1
        async with self.talk(priority) as unit:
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
        """It is not checked: use ``library.transfers.Writing``."""
        if number not in self.hardware.user:
            raise CordwrightError(self.hardware.not_in_ram(number))
        await self.write_dump(Message.of(Command.PRESET, number, *preset.words))
        self.sound_replaced.emit()

    async def write_dump(self, message: Message, priority: Priority = _USER) -> None:
        async with self.talk(priority) as unit:
            await unit.send(message)

    async def _read_list(self, request: Command, count: int, priority: Priority) -> Message | None:
        if not self.knows_its_sets:
            return None
        size = count * FORMS[request + 1].size
        async with self.talk(priority) as unit:
            wait = 2 * REPLY_TIMEOUT + wire_time(size)
            return await unit.ask_if_known(Message(request), lambda each: len(each.data) >= size, timeout=wait, tries=2)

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
        async with self.talk(priority) as unit:
            values = await unit.get_confirmed(ids)
        self.last_seen |= values
        self.basic_channel = values.get(BASIC_CHANNEL, self.basic_channel) % 16
        return values

    async def current_preset(self, priority: Priority = _USER) -> int:
        return (await self.read_parameters([CURRENT_PRESET, BASIC_CHANNEL], priority))[CURRENT_PRESET]

    async def read_sounding(self, priority: Priority = _USER) -> Preset:
        """The preset being played, edits included. The stored one stands in for a second reading of each value."""
        stored = await self.read_preset(await self.current_preset(priority), priority)
        async with self.talk(priority) as unit:
            values = await unit.get_confirmed(sorted(PRESET), [dict(enumerate(stored.words))])
        return Preset(tuple(values.values()))

    async def select(self, number: int, priority: Priority = _USER) -> None:
        """Play a stored preset on the basic channel. The edits are dropped."""
        self._check_number(number)
        is_current = await self.current_preset(priority) == number
        async with self.talk(priority) as unit, strays.guarding(unit, [CURRENT_PRESET]):
            self.sound_replaced.emit()
            if is_current:
                await unit.set(CURRENT_PRESET, number ^ 1)  # choosing it again might keep the edits
            for _ in range(TRIES):
                await unit.set(CURRENT_PRESET, number)
                if await unit.get(CURRENT_PRESET) == number:
                    return
        programs = (await self.read_map(priority)).words
        if number in programs:
            await self.link.post(bytes([0xC0 | self.basic_channel, programs.index(number)]))
        if await self.current_preset(priority) != number:
            raise RefusedError(f"The {self.model} did not go to preset {number:03}. Leave its Edit menu and try again.")

    async def read_settings(self, priority: Priority = _USER) -> Settings:
        """With the volume, pan and preset of the basic channel only."""
        async with self.talk(priority) as unit:
            found = await settings.read(unit, as_a_group=bool(self.firmware))
        self._note(found)
        self.basic_channel = found[Address(BASIC_CHANNEL)] % 16
        return found

    async def read_channels(self, priority: Priority = _USER) -> Settings:
        """Every channel's volume, pan and preset. The basic channel steps through them and comes back."""
        async with self.talk(priority) as unit:
            self.sound_replaced.emit()
            return await settings.read_channels(unit)

    async def write_settings(self, values: Mapping[Address, int], priority: Priority = _USER) -> None:
        """Global settings, program map entries, or values of the sound being played. They are read back."""
        for address, value in values.items():
            self._check_value(address.id, value)
        async with self.talk(priority) as unit:
            if any(at.id in (BASIC_CHANNEL, CURRENT_PRESET) or at.part not in (None, self.channel) for at in values):
                self.sound_replaced.emit()
            await settings.write(unit, values)
            self._device = unit.device
        self._note(values)
        self.basic_channel = values.get(Address(BASIC_CHANNEL), self.basic_channel)

    async def read_map(self, priority: Priority = _USER) -> ProgramMap:
        async with self.talk(priority) as unit:
            programs = ProgramMap((await unit.confirmed(Message(Command.MAP_REQUEST))).words)
        self._note(programs)
        return programs

    async def read_tuning(self, priority: Priority = _USER) -> Tuning:
        async with self.talk(priority) as unit:
            return Tuning((await unit.confirmed(Message(Command.TUNING_REQUEST))).words)

    def _note(self, values: Mapping[Address, int]) -> None:
        self.last_seen |= {at.id: value for at, value in values.items()}

    def _check_number(self, number: int) -> None:
        if not 0 <= number < (count := self.hardware.preset_count):
            raise CordwrightError(f"The {self.model} has no preset {number:03}. Choose one from 000 to {count - 1}.")

    def _check_value(self, id: int, value: int) -> None:
        """A value out of range may damage what the unit stores."""
        parameter = PARAMETERS[id]
        if not (limits := limits_on(self.hardware, parameter)).holds(value):
            raise CordwrightError(
                f"{parameter.full_name} cannot be {value} on the {self.model}, so nothing was sent. "
                f"It takes {limits.minimum} to {limits.maximum}."
            )
