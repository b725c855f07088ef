"""What a unit needs to sound as it does: its setup, its edit buffer, and the user memory that those play."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType

from cordwright.devices.proteus2000 import dump_transfer, patch_values
from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.family import FAMILY
from cordwright.devices.proteus2000.hidden_roms import preset_on
from cordwright.devices.proteus2000.protocol import codec
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.preset import Preset
from cordwright.devices.proteus2000.protocol.reading import decode_preset, decode_setup, preset_in, preset_patch
from cordwright.devices.proteus2000.protocol.record import Record
from cordwright.devices.proteus2000.protocol.setup import Setup
from cordwright.devices.proteus2000.tables import ids
from cordwright.devices.proteus2000.tables import setup as table
from cordwright.devices.proteus2000.tables.models import rom_name
from cordwright.devices.proteus2000.tables.patterns import PATTERN_NAME_IDS, PATTERN_SELECT
from cordwright.devices.proteus2000.tables.preset import LINKS
from cordwright.midi.errors import PASSING_FAULTS
from cordwright.midi.framing import find_sysex
from cordwright.model.banks import SafetyCopies
from cordwright.model.footprint import StoredSlot
from cordwright.model.parameter import Address
from cordwright.model.patch import FROM_EDIT_BUFFER, Patch
from cordwright.model.snapshots import Cue, Piece, Role, SnapshotRules, Voice

_CHANNEL_ARP, _CHANNEL_ENABLE, _ARP_ON, _ARP_MASTER, _PATTERN_MODE = 134, 135, -1, 1, 7
_PRESET_ARP = tuple(map(Address, (ids.ARP_STATUS, ids.ARP_MODE, ids.ARP_PATTERN, ids.ARP_PATTERN_ROM)))
_MASTER_ARP = tuple(map(Address, (641, 642, 643, 660)))
_TUNING, _FIRST_USER_TUNING = Address(ids.KEYBOARD_TUNING), 12
_MIDI_MODE, _MULTI, _MODE_CHANGE, _FX_CHANNEL = Address(385), 2, Address(386), Address(140)
_TRIGGERS_AND_KNOBS = {
    *(id for section in (*table.ELEMENTS, table.ROUTING) for id in section.ids),
    *(table.KNOB_IDS[letter] for letter in "MNOP"),
}
"""What master data adds to the setup, but for the display's angle."""
_BETWEEN_PACKETS, _FLASH_TIME = 0.15, 1.0
_Pointers = dict[Address, StoredSlot]


def _is_multitimbral(setup: Setup) -> bool:
    """A song can switch to Multi mode, if the unit accepts mode changes."""
    return setup.get(_MIDI_MODE) == _MULTI or bool(setup.get(_MODE_CHANGE))


def _channels(setup: Setup) -> list[int]:
    """Those that play."""
    basic, is_multi = setup.get(Address(table.BASIC_CHANNEL)), _is_multitimbral(setup)
    return [n for n in range(setup.channels) if n == basic or (is_multi and setup.get(Address(_CHANNEL_ENABLE, n)))]


def _arp_pointer(record: Record, addresses: tuple[Address, ...], *, is_forced: bool) -> _Pointers:
    status, mode, pattern, rom = addresses
    plays = (is_forced or record.get(status)) and record.get(mode) == _PATTERN_MODE and record.get(rom) == m.USER_ROM
    return {pattern: StoredSlot("arp", record[pattern])} if plays else {}


def _setup_pointers(setup: Setup, arp_modes: set[int]) -> _Pointers:
    """The FX channel's preset gives every channel its effects, even if that channel is not enabled."""
    effects = setup.get(_FX_CHANNEL, -1)
    heard = _channels(setup) + [effects] * (_is_multitimbral(setup) and effects in range(setup.channels))
    presets = {Address(table.CHANNEL_PRESET, each): preset_on(setup, each) for each in heard}
    own = {at: StoredSlot("preset", slot.number) for at, slot in presets.items() if slot.rom == m.USER_ROM}
    return own | _arp_pointer(setup, _MASTER_ARP, is_forced=bool(arp_modes & {_ARP_ON, _ARP_MASTER}))


def _preset_pointers(preset: Preset, arp_modes: set[int]) -> _Pointers:
    links = ((Address(link.ids[0]), Address(link.ids[-1])) for link in LINKS)
    found = {
        at: StoredSlot("preset", preset[at])
        for at, rom in links
        if preset.get(at, -1) >= 0 and preset.get(rom) == m.USER_ROM
    }
    if preset.get(_TUNING) >= _FIRST_USER_TUNING:
        found[_TUNING] = StoredSlot("tuning", preset[_TUNING] - _FIRST_USER_TUNING)
    return found | _arp_pointer(preset, _PRESET_ARP, is_forced=_ARP_ON in arp_modes)


def _pointers(patches: Sequence[Patch]) -> Iterator[_Pointers]:
    """For each patch, where it points into user memory. A channel can switch on an arpeggiator that is itself off."""
    setups = [decode_setup(each.data) for each in patches if each.kind == "setup"]
    arp_modes = {setup.get(Address(_CHANNEL_ARP, each)) for setup in setups for each in _channels(setup)}
    for patch in patches:
        if patch.kind == "setup":
            yield _setup_pointers(decode_setup(patch.data), arp_modes)
        else:
            yield _preset_pointers(preset_in(patch.data), arp_modes) if patch.kind == "preset" else {}


def _with_values(patch: Patch, values: Mapping[Address, int]) -> Patch:
    if patch.kind != "preset":
        return patch_values.with_values(patch, values)
    dump = decode_preset(patch.data)
    return preset_patch(replace(dump, preset=dump.preset.with_values(values)))


class Proteus2000Snapshots(SnapshotRules[Client]):
    family = FAMILY
    slots = MappingProxyType({"preset": "User", "arp": "Arp pattern", "tuning": "Tuning"})
    settings = MappingProxyType({"master": "Triggers and knobs", "setup": "Current setup"})
    optional_kind = "master"
    buffer_kind = "preset"
    left_out = "A snapshot leaves out the program map, and a Command Station's patterns and songs."

    def holds(self, piece: Piece) -> bool:
        return super().holds(piece) and (piece.role is not Role.BUFFER or piece.patch.number == FROM_EDIT_BUFFER)

    async def read_optional(self, client: Client) -> Patch | None:
        master = await dump_transfer.read_master_if_any(client)
        return patch_values.patch_of(master, device=client.device) if master else None

    def needs(self, patches: Sequence[Patch]) -> list[StoredSlot]:
        return [slot for pointers in _pointers(patches) for slot in pointers.values()]

    def redirected(self, patches: Sequence[Patch], moves: Mapping[StoredSlot, int]) -> list[Patch]:
        changes = (
            {at: moves[slot] + _FIRST_USER_TUNING * (at == _TUNING) for at, slot in pointers.items() if slot in moves}
            for pointers in _pointers(patches)
        )
        return [
            _with_values(patch, values) if values else patch for patch, values in zip(patches, changes, strict=True)
        ]

    async def voices(self, client: Client, pieces: Sequence[Piece]) -> list[Voice]:
        setup = next((decode_setup(patch.data) for _, patch in pieces if patch.kind == "setup"), None)
        if setup is None:
            return []
        presets = (patch for _, patch in pieces if patch.kind == "preset")
        names = {m.Slot(patch.number or 0): patch.name for patch in presets}
        playing = {channel: preset_on(setup, channel) for channel in _channels(setup)}
        fitted = {rom.id for rom in client.configuration.roms}
        with contextlib.suppress(*PASSING_FAULTS):  # they are only for showing
            for slot in [each for each in dict.fromkeys(playing.values()) if each.rom in fitted]:
                names[slot] = await client.read_name(m.NameKind.PRESET, slot)
        basic = setup.get(Address(table.BASIC_CHANNEL))
        return [
            Voice(
                table.channel_name(channel),
                names.get(m.EDIT_BUFFER if channel == basic else slot, ""),
                f"{rom_name(slot.rom)} {slot.number:03}",
                setup.get(Address(table.CHANNEL_VOLUME, channel)),
            )
            for channel, slot in playing.items()
        ]

    def keeping_its_own(self, wanted: Patch, found: Patch) -> Patch:
        if wanted.kind == "master":
            values = patch_values.values_of(wanted).items()
            return patch_values.with_values(found, {at: value for at, value in values if at.id in _TRIGGERS_AND_KNOBS})
        delay = Address(table.PACKET_DELAY)
        return patch_values.with_values(wanted, {delay: decode_setup(found.data).get(delay)})

    def agreeing(self, patches: Sequence[Patch]) -> list[Patch]:
        """Master data holds the setup too."""
        setup = next((patch_values.values_of(each) for each in patches if each.kind == "setup"), {})
        setup.pop(Address(table.SETUP_NUMBER), None)  # the unit decides that for itself
        return [patch_values.with_values(each, setup) if each.kind == "master" else each for each in patches]

    def same_buffer(self, client: Client, found: Patch, wanted: Patch) -> bool:
        return preset_in(found.data) == client.as_held(preset_in(wanted.data))

    async def load_buffer(self, client: Client, patch: Patch, safety: SafetyCopies) -> None:
        async with client.live_state:
            await dump_transfer.restore_edit_buffer(client, client.as_held(preset_in(patch.data)))

    def cues(self, piece: Piece) -> Iterator[Cue]:
        patch, settling = piece.patch, dump_transfer.SETTLING_TIME
        if patch.kind == "preset":
            *packets, last = decode_preset(patch.data).for_file().encode_messages()
            yield from (Cue(each, _BETWEEN_PACKETS) for each in packets)
            yield Cue(last, _FLASH_TIME if piece.role is Role.SLOT else settling)
        elif patch.kind == "arp":  # in the order of ``dump_transfer.write_arp``
            device, letters = patch_values.device_of(patch), patch.name.ljust(len(PATTERN_NAME_IDS)).encode()
            yield Cue(codec.encode(m.ParameterEdit(((PATTERN_SELECT, patch.number or 0),)), device), _BETWEEN_PACKETS)
            yield Cue(patch.data, settling)
            yield Cue(
                codec.encode(m.ParameterEdit(tuple(zip(PATTERN_NAME_IDS, letters, strict=True))), device), settling
            )
        else:
            yield from (Cue(frame.message, settling) for frame in find_sysex(patch.data))


SNAPSHOTS = Proteus2000Snapshots()
