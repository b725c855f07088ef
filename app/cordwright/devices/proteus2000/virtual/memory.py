"""What the virtual unit holds: user slots, ROMs, the current setup and the edit buffer."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from cordwright.devices.proteus2000 import patch_values
from cordwright.devices.proteus2000.presets import blank_preset, roms_needed
from cordwright.devices.proteus2000.protocol import reading
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.messages import (
    EDIT_BUFFER,
    USER_ROM,
    ArpDump,
    GenericDump,
    NameKind,
    ProgramMap,
    Rom,
    SetupDump,
    Slot,
)
from cordwright.devices.proteus2000.protocol.preset import Preset
from cordwright.devices.proteus2000.protocol.setup import NAME_IDS as SETUP_NAME_IDS
from cordwright.devices.proteus2000.protocol.setup import Setup
from cordwright.devices.proteus2000.protocol.tuning import Tuning
from cordwright.devices.proteus2000.tables.models import DEMO_ROM, ROMS, stand_in_name, stored_setups
from cordwright.devices.proteus2000.tables.patterns import USER_PATTERNS, USER_TUNINGS
from cordwright.devices.proteus2000.tables.setup import BASIC_CHANNEL, CHANNEL_PRESET, CHANNEL_ROM, DEVICE_ID
from cordwright.devices.proteus2000.virtual import demo
from cordwright.devices.proteus2000.virtual.models import VirtualModel
from cordwright.model.parameter import Address
from cordwright.model.patch import Patch

USER_PRESETS = 512
_ROM_SOCKETS = 4
_RIFFS, _DEMOS = 32, 2
NOT_INSTALLED = "(not installed)"
_PAST_THE_END = {NameKind.ARP: "(not instld)", NameKind.RIFF: "f" * 16}


class VirtualRom(NamedTuple):
    counts: Rom
    preset: Callable[[int], Preset | None]
    instrument: Callable[[int], str]


def _demo_rom() -> VirtualRom:
    counts = Rom(DEMO_ROM, len(demo.preset_names()), len(demo.instrument_names()))
    return VirtualRom(counts, demo.demo_preset, demo.instrument_names().__getitem__)


def _stand_in_rom(id: int, dumps: list[PresetDump]) -> VirtualRom:
    """A real ROM, of which we have the size and whichever presets were loaded, but no instrument names."""
    presets = {dump.slot.number: dump.preset for dump in dumps if dump.slot.rom == id}
    known = ROMS.get(id)
    counts = Rom(
        id, max(known.presets if known else 1, max(presets, default=0) + 1), known.instruments if known else 1280
    )
    return VirtualRom(counts, presets.get, stand_in_name)


class Memory:
    def __init__(self, model: VirtualModel, patches: Iterable[Patch] = ()) -> None:
        self.model = model
        self.setup = model.new_setup()
        self.loose = model.loose_values()
        self.setup_count = stored_setups(model.member)
        self.setups: dict[int, Setup] = {}
        self.selected_setup = 0
        self.setups_device = 0
        """The device ID in those that have not been stored over."""
        self.setups_loose: dict[int, dict[Address, int]] = {}
        self.arps: dict[int, ArpDump] = {}
        self.program_map = patch_values.blank_map()
        self.tunings = [Tuning.equal(number) for number in range(USER_TUNINGS)]
        self.flash_writes = 0
        self.not_loaded: list[Patch] = []
        self._user: dict[int, Preset] = {}
        dumps, has_setup = [], False
        for patch in patches:
            if reading.is_preset(patch):
                dumps.append(reading.decode_preset(patch.data))
            elif patch.family == reading.FAMILY and patch.kind not in reading.SEQUENCES:
                self._load(patch)
                has_setup |= patch.kind in ("setup", "master") and patch.number is None
            else:
                self.not_loaded.append(patch)
        self._is_demo = not dumps
        self.roms = {DEMO_ROM: _demo_rom()} if self._is_demo else self._fit_roms(dumps)
        self._blank = blank_preset(model.layout, next(iter(self.roms), USER_ROM))
        self.edit_buffer = self._blank
        numbers = self._fill_user_slots(dumps)
        if numbers and not has_setup:
            self.setup = self.setup.with_values({Address(CHANNEL_PRESET, 0): numbers[0]})
        self.reload_edit_buffer()

    def _load(self, patch: Patch) -> None:
        match content := patch_values.contents(patch)[0]:
            case SetupDump() if patch.number is None:
                self.setup = reading.decode_setup(patch.data)
            case SetupDump():
                self.setups[patch.number or 0] = reading.decode_setup(patch.data)
            case GenericDump():
                self._set_master(patch_values.values_of(patch))
            case ArpDump() if 0 <= content.number < USER_PATTERNS:
                self.arps[content.number] = content.but(rom=USER_ROM)
            case ProgramMap():
                self.program_map = content
            case Tuning() if content.number < USER_TUNINGS:
                self.tunings[content.number] = content
            case _:
                self.not_loaded.append(patch)

    def _set_master(self, values: dict[Address, int]) -> None:
        held = {
            at: value & 0x7F if at.id in SETUP_NAME_IDS else value for at, value in values.items() if at in self.setup
        }
        self.setup = self.setup.with_values(held)
        self.loose |= {at: value for at, value in values.items() if at in self.loose}

    def take_master(self, values: dict[Address, int]) -> None:
        self._set_master(values)
        self.reload_edit_buffer()

    def take_setup(self, setup: Setup) -> None:
        if (setup.counts, len(setup.data)) == (self.setup.counts, len(self.setup.data)):
            self.setup = setup
        self.take_master({at: setup[at] for at in setup})

    def stored_setup(self, number: int) -> Setup:
        fresh = self.model.new_setup().with_name(f"Setup {number}")
        return self.setups.get(number) or fresh.with_values({Address(DEVICE_ID): self.setups_device})

    def arp(self, slot: Slot) -> ArpDump | None:
        if not 0 <= slot.number < self.count(NameKind.ARP, slot.rom):
            return None
        if slot.rom == USER_ROM and slot.number in self.arps:
            return self.arps[slot.number]
        is_demo = slot.rom == DEMO_ROM or (self._is_demo and slot.number < 8)
        return (demo.demo_arp(slot.number) if is_demo else patch_values.blank_arp(slot.number)).but(rom=slot.rom)

    def past_the_arps(self, slot: Slot) -> ArpDump | None:
        """A fitted ROM answers for any number."""
        blank = patch_values.blank_arp(slot.number).but(name=_PAST_THE_END[NameKind.ARP], rom=slot.rom)
        return blank if slot.rom in self.roms and slot.number >= 0 else None

    def write_arp(self, arp: ArpDump) -> None:
        self.arps[arp.number] = arp.but(rom=USER_ROM)
        self.flash_writes += 1

    @staticmethod
    def _fit_roms(dumps: list[PresetDump]) -> dict[int, VirtualRom]:
        uses = Counter(rom for dump in dumps for rom in (*roms_needed(dump.preset), dump.slot.rom) if rom > 0)
        fitted = sorted(id for id, _ in uses.most_common(_ROM_SOCKETS))
        return {id: _demo_rom() if id == DEMO_ROM else _stand_in_rom(id, dumps) for id in fitted}

    def _fill_user_slots(self, dumps: list[PresetDump]) -> list[int]:
        """Each goes to the slot in its header if that is free, and otherwise to the first that is."""
        placed, homeless = [], []
        for dump in dumps:
            if 0 <= dump.slot.number < USER_PRESETS and dump.slot.number not in self._user:
                self._user[dump.slot.number] = dump.preset
                placed.append(dump.slot.number)
            else:
                homeless.append(dump)
        free = [number for number in range(USER_PRESETS) if number not in self._user]
        self._user.update({number: dump.preset for number, dump in zip(free, homeless, strict=False)})
        left = (dump for dump in homeless[len(free) :] if dump.slot.rom not in self.roms)
        self.not_loaded += map(reading.preset_patch, left)
        return placed + free[: len(homeless)]

    @property
    def basic_channel(self) -> int:
        return self.setup.get(Address(BASIC_CHANNEL))

    def slot_of(self, channel: int) -> Slot:
        return Slot(self.setup.get(Address(CHANNEL_PRESET, channel)), self.setup.get(Address(CHANNEL_ROM, channel)))

    def reload_edit_buffer(self) -> None:
        self.edit_buffer = self.preset(self.slot_of(self.basic_channel)) or self._blank

    def count(self, kind: NameKind, rom: int) -> int:
        if rom == USER_ROM:
            return {NameKind.PRESET: USER_PRESETS, NameKind.ARP: USER_PATTERNS}.get(kind, 0)
        if rom not in self.roms:
            return 0
        _, presets, instruments = self.roms[rom].counts
        listed = {NameKind.ARP: USER_PATTERNS, NameKind.RIFF: _RIFFS, NameKind.DEMO: _DEMOS} if rom == DEMO_ROM else {}
        return {NameKind.PRESET: presets, NameKind.INSTRUMENT: instruments, **listed}.get(kind, 0)

    def preset(self, slot: Slot) -> Preset | None:
        if slot == EDIT_BUFFER:
            return self.edit_buffer
        if not 0 <= slot.number < self.count(NameKind.PRESET, slot.rom):
            return None
        if slot.rom != USER_ROM:
            found = self.roms[slot.rom].preset(slot.number)
        elif self._is_demo and slot.number not in self._user:
            found = self.preset(Slot(slot.number, DEMO_ROM))
        else:
            found = self._user.get(slot.number)
        return (found or self._blank).in_layout(self.model.layout)

    def write(self, number: int, preset: Preset) -> None:
        fitted = preset.in_layout(self.model.layout)
        if number == EDIT_BUFFER.number:
            self.edit_buffer = fitted
        else:
            self._user[number] = fitted
            self.flash_writes += 1

    def name(self, kind: NameKind, slot: Slot) -> str:
        if kind is NameKind.SETUP:
            return self.setup.name  # units ignore the number
        if not 0 <= slot.number < self.count(kind, slot.rom):
            return _PAST_THE_END.get(kind, NOT_INSTALLED) if slot.rom in self.roms else NOT_INSTALLED
        if kind is NameKind.INSTRUMENT:
            return self.roms[slot.rom].instrument(slot.number)
        if kind is NameKind.PRESET:
            return (self.preset(slot) or self._blank).name
        arp = self.arp(slot) if kind is NameKind.ARP else None
        return arp.name if arp else f"{kind.name.capitalize()} {slot.number}"
