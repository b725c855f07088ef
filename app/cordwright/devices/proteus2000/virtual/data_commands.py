"""The virtual unit's other memories and commands: arps, map, tunings, stored setups, copies and the randomizer."""

import random
from collections.abc import Callable
from typing import TYPE_CHECKING

from cordwright.devices.proteus2000.protocol import generic, parts, tuning
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.setup import Setup
from cordwright.devices.proteus2000.tables import models
from cordwright.devices.proteus2000.tables import preset as table
from cordwright.devices.proteus2000.tables.patterns import USER_PATTERNS, USER_TUNINGS
from cordwright.devices.proteus2000.tables.setup import SETUP_NUMBER, VIEW_ANGLE
from cordwright.devices.proteus2000.virtual.memory import Memory
from cordwright.devices.proteus2000.virtual.models import Quirks
from cordwright.model.parameter import Address

if TYPE_CHECKING:
    from cordwright.devices.proteus2000.virtual.sequence_store import SequenceStore

_PARTIAL_REQUEST, _ARP_REQUEST, _RANDOMIZE = 0x11, 0x19, 0x71
_RANDOMIZED = (*table.FILTER.ids, *(id for section in (*table.LFOS, *table.ENVELOPES) for id in section.ids))


_KINDS = {
    m.SetupRequest: "setup", m.SetupDump: "setup", m.GenericRequest: "master", m.GenericDump: "master",
    m.ArpRequest: "arp", m.ArpDump: "arp", m.ProgramMapRequest: "map", m.ProgramMap: "map",
}  # fmt: skip


class DataCommands:
    def __init__(
        self, memory: Memory, quirks: Quirks, send: Callable[[m.Message], None], sequences: "SequenceStore | None"
    ) -> None:
        self._memory, self._quirks, self._send, self._sequences = memory, quirks, send, sequences
        self._chance = random.Random(0)

    def handle(self, message: m.Message) -> bool:
        """False for a message that is not one of these."""
        memory = self._memory
        match message:
            case _ if _KINDS.get(type(message)) in self._quirks.ignores:
                pass
            case m.SetupRequest():
                self._send(memory.setup.to_dump())
            case m.SetupDump() if setup := Setup.from_dump(message):
                memory.take_setup(setup)
            case m.GenericRequest() if memory.model.member in models.HAVE_MASTER_DATA:
                loose = {at: value for at, value in memory.loose.items() if at.id != VIEW_ANGLE}
                self._send(generic.generic_dump({at: memory.setup[at] for at in memory.setup} | loose))
            case m.GenericDump() if places := generic.places_in(message):
                memory.take_master({at: message.words[place] for at, place in places.items()})
            case m.ArpRequest(number, rom):
                self._send(
                    memory.arp(m.Slot(number, rom))
                    or memory.past_the_arps(m.Slot(number, rom))
                    or m.Error(_ARP_REQUEST, 0)
                )
            case m.ArpDump() if 0 <= message.number < USER_PATTERNS:
                memory.write_arp(message)
            case m.ProgramMapRequest():
                self._send(memory.program_map)
            case m.ProgramMap():
                memory.program_map = message
            case m.PartialRequest(part, (number, *layer, rom)):
                preset = memory.preset(m.Slot(number, rom))
                dump = preset and parts.partial_dump(parts.BY_DUMP[part], preset, (*layer, 0)[0])
                self._send(dump or m.Error(_PARTIAL_REQUEST, part))
            case m.Copy(command, words):
                if not self._copy(command, words):
                    self._send(m.Error(command, 0))
            case m.Randomize(number, rom) | m.RandomizeFromSeed(number, rom):
                self._randomize(m.Slot(number, rom), getattr(message, "seed", None))
            case _:
                return False
        return True

    def handle_universal(self, data: bytes, device: int) -> bytes | None:
        if "tuning" in self._quirks.ignores:
            return None
        tunings = self._memory.tunings
        if (number := tuning.tuning_asked_for(data)) is not None and number < USER_TUNINGS:
            return tunings[number].encode(device)
        if (whole := tuning.Tuning.decode(data)) and whole.number < USER_TUNINGS:
            tunings[whole.number] = whole
        elif (change := tuning.notes_changed(data)) and change[0] < USER_TUNINGS:
            tunings[change[0]] = tunings[change[0]].with_pitches(change[1])
        return None

    def _copy(self, command: int, words: tuple[int, ...]) -> bool:
        memory = self._memory
        match command, words:
            case parts.COPY_SETUP, (number, -1) if 0 <= number <= memory.setup_count:
                stored, memory.selected_setup = memory.stored_setup(number), number
                memory.take_setup(stored.with_values({at: number for at in [Address(SETUP_NUMBER)] if at in stored}))
                memory.loose |= memory.setups_loose.get(number, {})
            case parts.COPY_SETUP, (-1, number) if 0 <= number < memory.setup_count:
                if self._quirks.guards_setup and number == memory.selected_setup:
                    return False
                memory.setups[number] = memory.setup
                memory.setups_loose[number] = {at: value for at, value in memory.loose.items() if at.id != VIEW_ANGLE}
            case parts.COPY_ARP_PATTERN, (source, number, rom) if arp := memory.arp(m.Slot(source, rom)):
                memory.write_arp(arp.but(number=number))
            case parts.COPY_PATTERN | parts.COPY_SONG, (source, number, rom):
                kind = "pattern" if command == parts.COPY_PATTERN else "song"
                return self._sequences is not None and self._sequences.copy(kind, source, number, rom)
            case _, (source, number, rom):
                return self._copy_part(command, m.Slot(source, rom), None, number, None)
            case _, (source, source_layer, number, layer, rom):
                return self._copy_part(command, m.Slot(source, rom), source_layer, number, layer)
            case _:
                return False
        return True

    def _copy_part(self, command: int, slot: m.Slot, source_layer: int | None, number: int, layer: int | None) -> bool:
        source, target = self._memory.preset(slot), self._memory.preset(m.Slot(number))
        part = next((each for each in parts.PARTS.values() if each.copy == command), None)
        if source is None or target is None or (part is None and command != parts.COPY_PRESET):
            return False
        if part:
            moved = {Address(at.id, layer): source[at] for at in part.addresses(source, source_layer)}
            source = target.with_values({at: value for at, value in moved.items() if at in target})
        self._memory.write(number, source)
        return True

    def _randomize(self, slot: m.Slot, seed: int | None) -> None:
        chance, preset = self._chance if seed is None else random.Random(seed), self._memory.preset(slot)
        if preset is None or slot.rom != m.USER_ROM:
            self._send(m.Error(_RANDOMIZE, 0))
            return
        values = {}
        for address in (at for at in preset if at.id in _RANDOMIZED):
            parameter = table.PRESET[address.id]
            choices = [option.value for option in parameter.options] or range(parameter.minimum, parameter.maximum + 1)
            values[address] = chance.choice(choices)
        self._memory.write(slot.number, preset.with_values(values))
